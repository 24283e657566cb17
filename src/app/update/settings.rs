//! Menus, boxes and buttons whose change to the work depends on the rest of the state.

use super::clock;
use crate::app::editing::examples::Example;
use crate::app::editing::{Edit, Origin};
use crate::app::jobs::Answers;
use crate::app::state::State;
use crate::app::terms;
use crate::formats::schema::ObjectiveKind;
use crate::problem::{Control, Coupling, Error, Objective, Previous, RuleKind, TimeUnit, Window};

/// A setting that does not name its control is of the selected one.
#[derive(Clone, Copy, Debug)]
pub enum Setting {
    Example(&'static Example),
    Unit(Option<TimeUnit>),
    Coupling(Coupling),
    AddControl,
    RemoveControl(usize),
    /// Lifts the switch limit of a control, or sets it to the switches in use.
    Unlimited(usize, bool),
    /// The same for all controls.
    AllUnlimited(bool),
    /// A rule that holds or does not.
    Flag(RuleKind, bool),
    /// The value before the horizon.
    Previous(Option<bool>),
    AddWindow,
    RemoveWindow(usize),
    WindowValue(usize, bool),
    /// Allows or forbids a change to this mode.
    Transition(usize, bool),
    Objective(ObjectiveKind),
}

pub(super) fn apply(state: &mut State, setting: Setting, answers: &Answers) -> Result<(), Error> {
    let k = state.view.selected;
    let (grid, control) = (state.problem().grid(), &state.problem().controls()[k]);
    let edit = match setting {
        Setting::Example(example) => {
            state.open(example.document(), Origin::default());
            return Ok(());
        }
        Setting::Unit(unit) => return clock::set_unit(state, unit),
        Setting::Coupling(coupling) => return recouple(state, Edit::Coupling(coupling), None),
        Setting::AddControl => {
            state.edit(Edit::AddControl)?;
            state.view.selected = state.problem().controls().len() - 1;
            return Ok(());
        }
        Setting::RemoveControl(k) => {
            state.let_go();
            return recouple(state, Edit::RemoveControl(k), Some(k));
        }
        Setting::Unlimited(k, is_unlimited) => {
            let used = answers.rounding.best.solution.controls.get(k);
            Edit::Limit(
                k,
                (!is_unlimited).then(|| used.map_or(4, |rounded| rounded.switches)),
            )
        }
        Setting::AllUnlimited(is_unlimited) => {
            let used = answers.rounding.best.solution.controls.iter();
            let most = used.map(|rounded| rounded.switches).max();
            Edit::AllLimits((!is_unlimited).then(|| most.unwrap_or(4)))
        }
        Setting::Flag(kind, holds) => Edit::Flag(kind, k, holds),
        Setting::Previous(on) => {
            let held_for = control.previous.map_or(0.0, |run| run.held_for);
            Edit::Previous(k, on.map(|on| Previous::new(on, held_for)))
        }
        Setting::AddWindow => {
            let (from, to) = state.view.zoom.times(grid);
            let cell = |share: f64| grid.cell_at(from + share * (to - from));
            let window = Window::new(
                grid.points()[cell(0.45)],
                grid.points()[cell(0.55) + 1],
                false,
            );
            Edit::Window(k, control.fixed.len(), Some(window))
        }
        Setting::RemoveWindow(i) => Edit::Window(k, i, None),
        Setting::WindowValue(i, on) => Edit::Window(
            k,
            i,
            control.fixed.get(i).map(|&window| Window { on, ..window }),
        ),
        Setting::Transition(to, is_allowed) => Edit::Transition((k, to), is_allowed),
        Setting::Objective(kind) => objective(kind, answers),
    };
    state.edit(edit)
}

/// Makes an edit after which modes must sum to 1 again, and says if that has changed their values.
fn recouple(state: &mut State, edit: Edit, removed: Option<usize>) -> Result<(), Error> {
    let before = state.problem().clone();
    state.edit(edit)?;
    let kept = (before.controls().iter().enumerate()).filter(|(k, _)| Some(*k) != removed);
    let differs = |((_, old), new): ((usize, &Control), &Control)| {
        old.relaxed
            .iter()
            .zip(&*new.relaxed)
            .any(|(a, b)| (a - b).abs() > 1e-9)
    };
    if kept.zip(state.problem().controls()).any(differs) {
        state.note("Modes must sum to 1, so the values in each cell were divided by their sum. Undo brings them back.");
    } else if state.problem().controls().len() > before.controls().len() {
        state.note(
            "One control cannot be all the modes, so a second was added for the rest of the time.",
        );
    }
    Ok(())
}

/// A new objective starts from values that suit the answer on show.
fn objective(kind: ObjectiveKind, answers: &Answers) -> Edit {
    let (solution, grid) = (&answers.rounding.best.solution, answers.problem.grid());
    let eta = solution.eta.unwrap_or(0.0).max(grid.largest_cell() / 2.0);
    let switches: u32 = solution
        .controls
        .iter()
        .map(|rounded| rounded.switches)
        .sum();
    match kind {
        ObjectiveKind::Deviation => Edit::Objective(Objective::Deviation),
        ObjectiveKind::Switches => Edit::Corridor(terms::rounded(&answers.problem, eta * 1.05, 2)),
        ObjectiveKind::Weighted => Edit::Objective(Objective::Weighted {
            switch_cost: terms::rounded(&answers.problem, eta / f64::from(switches + 1), 1),
        }),
    }
}
