//! Menus, boxes and buttons whose change to the work depends on the rest of the state.

use super::clock;
use crate::app::editing::examples::Example;
use crate::app::editing::{Edit, Origin};
use crate::app::jobs::Answers;
use crate::app::state::State;
use crate::app::{rules, terms, words};
use crate::formats::schema::ObjectiveKind;
use crate::problem::{Control, Coupling, Error, Objective, Spec, TimeUnit};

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
    Objective(ObjectiveKind),
}

pub(super) fn apply(state: &mut State, setting: Setting, answers: &Answers) -> Result<(), Error> {
    let edit = match setting {
        Setting::Example(example) => {
            state.open(example.document(), Origin::default());
            return Ok(());
        }
        Setting::Unit(unit) => return clock::set_unit(state, unit),
        Setting::Coupling(coupling) => return recouple(state, Edit::Coupling(coupling), None),
        Setting::AddControl => {
            let added = state.document().edited(Edit::AddControl)?;
            let spec = rules::with_rules_shared(state.problem(), &added.problem)?;
            state.record(added.with_spec(spec)?);
            if state
                .problem()
                .spec()
                .joint
                .iter()
                .any(|joint| joint.need().is_none())
            {
                state.note("The new control counts as 0 in the limit that they share. Give it its weight under More rules.");
            }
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
        Setting::Objective(kind) => objective(kind, answers),
    };
    state.edit(edit)?;
    if matches!(setting, Setting::Objective(ObjectiveKind::Cost))
        && !state.problem().spec().has_costs()
    {
        state.note("Nothing has a cost yet. Add one under Add a rule.");
    }
    Ok(())
}

/// Makes an edit after which modes must sum to 1 again, and says if that has changed their values
/// or dropped a rule.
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
    let between = |spec: &Spec| {
        spec.joint.len()
            + spec.forbidden_transitions.len()
            + spec.transition_costs.len()
            + spec.max_mode_changes.iter().count()
    };
    let lost = between(before.spec()).saturating_sub(between(state.problem().spec()));
    if lost > 0 {
        let lost = words::counted(
            lost,
            "rule between controls has",
            "rules between controls have",
        );
        let is_scaled = kept.zip(state.problem().controls()).any(differs);
        let scaled = if is_scaled {
            ", and the modes were scaled to a sum of 1"
        } else {
            ""
        };
        state.note(format!(
            "{lost} gone with that{scaled}. Undo takes this back."
        ));
    } else if kept.zip(state.problem().controls()).any(differs) {
        state.note("Modes must sum to 1, so the values in each cell were divided by their sum. Undo brings them back.");
    } else if state.problem().controls().len() > before.controls().len() {
        state.note(
            "One control cannot be all the modes, so a second was added for the rest of the time.",
        );
    }
    Ok(())
}

/// A new objective starts from values that suit the answer on show.
pub(super) fn objective(kind: ObjectiveKind, answers: &Answers) -> Edit {
    let (solution, grid) = (&answers.rounding.best.solution, answers.problem.grid());
    let eta = solution.eta.unwrap_or(0.0).max(grid.largest_cell() / 2.0);
    let switches: u32 = solution
        .controls
        .iter()
        .map(|rounded| rounded.switches)
        .sum();
    let max_deviation = terms::rounded(&answers.problem, eta * 1.05, 2);
    match kind {
        ObjectiveKind::Cost => Edit::Objective(Objective::Cost { max_deviation }),
        ObjectiveKind::Switches
            if matches!(answers.problem.spec().objective, Objective::Cost { .. }) =>
        {
            Edit::Objective(Objective::Switches { max_deviation })
        }
        ObjectiveKind::Deviation => Edit::Objective(Objective::Deviation),
        ObjectiveKind::Switches => Edit::Corridor(max_deviation),
        ObjectiveKind::Weighted => Edit::Objective(Objective::Weighted {
            switch_cost: terms::rounded(&answers.problem, eta / f64::from(switches + 1), 1),
        }),
    }
}
