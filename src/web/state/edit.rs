//! Every change to the user's work but drawing. An edit that fails leaves the work as it was.

use super::document::{Document, Spacing};
use super::{regrid, with_model};
use crate::model;
use crate::problem::{
    Cause, Control, Coupling, Error, Model, Objective, Previous, Problem, Series, Spec, Window,
    average, number,
};

/// The most cells that the slider offers. Imported data may have more.
pub const MOST_SLIDER_CELLS: usize = 10_000;

/// The rules of a control that are a length of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Duration {
    MinUp,
    MinDown,
    MaxUp,
    TotalUp,
}

/// A change. A leading number is the index of a control.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Sets a switch limit, and so asks for the least deviation again after [`Self::Corridor`].
    Limit(usize, Option<u32>),
    /// Asks for the fewest switches within this deviation, in place of any switch limits.
    Corridor(f64),
    Objective(Objective),
    Cells(usize),
    Spacing(Spacing),
    Horizon(f64),
    AddControl,
    RemoveControl(usize),
    Rename(usize, String),
    Duration(usize, Duration, Option<f64>),
    Previous(usize, Option<Previous>),
    /// Replaces or removes the fixed window with this index, or adds one past the end.
    Window(usize, usize, Option<Window>),
    Coupling(Coupling),
    ModeChanges(Option<u32>),
    /// Allows or forbids the transition (from, to).
    Transition((usize, usize), bool),
    FinishLastRun(bool),
    Model(Option<Model>),
    /// Paints these cells of the user's own schedule on or off.
    Paint(usize, std::ops::Range<usize>, bool),
    ClearAttempt,
}

impl Document {
    pub fn edited(&self, edit: Edit) -> Result<Self, Error> {
        let (mut next, mut spec) = (self.clone(), self.problem.spec().clone());
        match edit {
            Edit::Limit(k, limit) => {
                spec.controls[k].max_switches = limit;
                if matches!(spec.objective, Objective::Switches { .. }) {
                    spec.objective = Objective::Deviation;
                }
            }
            Edit::Corridor(max_deviation) => {
                spec.objective = Objective::Switches { max_deviation };
                spec.controls.iter_mut().for_each(|c| c.max_switches = None);
            }
            Edit::Objective(objective) => spec.objective = objective,
            Edit::Cells(cells) if cells == self.problem.grid().cells() => {}
            Edit::Cells(cells) => next.regrid(&mut spec, cells),
            Edit::Spacing(spacing) => {
                next.spacing = spacing;
                next.regrid(&mut spec, self.problem.grid().cells());
            }
            Edit::Horizon(horizon) => next.stretch(&mut spec, horizon)?,
            Edit::AddControl => next.add_control(&mut spec),
            Edit::RemoveControl(k) => next.remove_control(&mut spec, k),
            Edit::Rename(k, name) => spec.controls[k].name = (!name.is_empty()).then_some(name),
            Edit::Duration(k, rule, duration) => {
                let control = &mut spec.controls[k];
                *match rule {
                    Duration::MinUp => &mut control.min_up,
                    Duration::MinDown => &mut control.min_down,
                    Duration::MaxUp => &mut control.max_up,
                    Duration::TotalUp => &mut control.total_up,
                } = duration;
            }
            Edit::Previous(k, previous) => {
                spec.controls[k].previous = previous;
                agree_on_previous(&mut spec, k);
            }
            Edit::Window(k, index, window) => {
                let fixed = &mut spec.controls[k].fixed;
                fixed.splice(index.min(fixed.len())..fixed.len().min(index + 1), window);
            }
            Edit::Coupling(coupling) => {
                // A control alone gets its complement as the other mode.
                if let (Coupling::Sos1, [only]) = (coupling, &spec.controls[..]) {
                    let rest = |values: &Series| values.iter().map(|q| 1.0 - q).collect::<Series>();
                    spec.controls.push(Control::new(rest(&only.relaxed)));
                    next.source
                        .iter_mut()
                        .for_each(|source| source.relaxed.push(rest(&source.relaxed[0])));
                }
                couple(&mut spec, coupling);
            }
            Edit::ModeChanges(most) => spec.max_mode_changes = most,
            Edit::Transition(pair, is_allowed) => {
                spec.forbidden_transitions.retain(|&other| other != pair);
                spec.forbidden_transitions
                    .extend((!is_allowed).then_some(pair));
            }
            Edit::FinishLastRun(finish) => spec.finish_last_run = finish,
            Edit::Model(None) => spec.model = None,
            Edit::Model(Some(model)) => next.adopt(&mut spec, model)?,
            Edit::Paint(k, cells, on) => {
                next.attempt.resize(
                    spec.controls.len(),
                    vec![false; self.problem.grid().cells()],
                );
                next.attempt[k][cells].fill(on);
            }
            Edit::ClearAttempt => next.attempt.clear(),
        }
        with_model::follow(&mut spec);
        let next = next.with_spec(spec)?;
        model::check(&next.problem).map_err(|error| match error.cause {
            Cause::Syntax { .. } => Error::malformed(
                "The model’s equations",
                "use this control. Change them first",
            ),
            _ => error,
        })?;
        Ok(next)
    }

    pub fn with_spec(mut self, spec: Spec) -> Result<Self, Error> {
        self.problem = Problem::new(spec)?;
        self.fit_attempt();
        Ok(self)
    }

    fn regrid(&mut self, spec: &mut Spec, cells: usize) {
        let (source, grid) = (regrid::current_source(self), self.problem.grid());
        let mut time = regrid::points(&self.spacing, cells, grid.start(), grid.end());
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= grid.round_off();
        let is_home =
            time.len() == source.time.len() && time.iter().zip(&*source.time).all(is_near);
        if is_home {
            time = source.time.clone();
        }
        for (control, values) in spec.controls.iter_mut().zip(&source.relaxed) {
            control.relaxed = average(&source.time, values, &time);
        }
        spec.time = Some(time);
        self.source = (!is_home).then_some(source);
    }

    /// Scales the time axis, with the curves and windows on it. Durations stay as they are.
    pub(super) fn stretch(&mut self, spec: &mut Spec, horizon: f64) -> Result<(), Error> {
        if !(1e-100..=1e100).contains(&horizon) {
            return Err(Error::invalid(
                "horizon",
                number(horizon),
                "a number above 0",
            ));
        }
        let grid = self.problem.grid().clone();
        let moved = |time: f64| grid.start() + (time - grid.start()) / grid.horizon() * horizon;
        let all_moved = |times: &[f64]| times.iter().copied().map(moved).collect::<Series>();
        if let Spacing::Own(own) = &mut self.spacing {
            *own = all_moved(own);
        }
        if let Some(source) = &mut self.source {
            source.time = all_moved(&source.time);
        }
        for window in spec.controls.iter_mut().flat_map(|c| &mut c.fixed) {
            (window.from, window.to) = (moved(window.from), moved(window.to));
        }
        let (start, end) = (grid.start(), moved(grid.end()));
        spec.time = Some(match self.spacing {
            Spacing::Own(_) => all_moved(grid.points()),
            _ => regrid::points(&self.spacing, grid.cells(), start, end),
        });
        Ok(())
    }

    fn add_control(&mut self, spec: &mut Spec) {
        let level = if self.problem.is_sos1() { 0.0 } else { 0.5 };
        let mut control = Control::new(vec![level; self.problem.grid().cells()]);
        control.max_switches = spec.controls.last().and_then(|last| last.max_switches);
        spec.controls.push(control);
        agree_on_previous(spec, 0);
        if let Some(source) = &mut self.source {
            source
                .relaxed
                .push(vec![level; source.time.len() - 1].into());
        }
    }

    fn remove_control(&mut self, spec: &mut Spec, k: usize) {
        spec.controls.remove(k);
        spec.model
            .iter_mut()
            .for_each(|model| _ = model.controls.remove(k));
        if let Some(source) = &mut self.source {
            source.relaxed.remove(k);
        }
        spec.forbidden_transitions
            .retain(|&(from, to)| from != k && to != k);
        for (from, to) in &mut spec.forbidden_transitions {
            *from -= usize::from(*from > k);
            *to -= usize::from(*to > k);
        }
        match spec.controls.len() {
            0 | 1 => couple(spec, Coupling::Independent),
            _ => couple(spec, spec.coupling),
        }
    }
}

/// Changes the coupling, and makes the values and rules fit it.
pub(super) fn couple(spec: &mut Spec, coupling: Coupling) {
    spec.coupling = coupling;
    if coupling == Coupling::Independent {
        spec.max_mode_changes = None;
        return spec.forbidden_transitions.clear();
    }
    let (cells, count) = (spec.controls[0].relaxed.len(), spec.controls.len());
    let sum = |i: usize| spec.controls.iter().map(|c| c.relaxed[i]).sum::<f64>();
    let sums: Vec<f64> = (0..cells).map(sum).collect();
    for control in &mut spec.controls {
        for (value, &sum) in control.relaxed.to_mut().iter_mut().zip(&sums) {
            *value = if sum > 0.0 {
                *value / sum
            } else {
                1.0 / count as f64
            };
        }
    }
    let was_on = |control: &Control| control.previous.is_some_and(|run| run.on);
    match spec.controls.iter().position(was_on) {
        Some(k) => agree_on_previous(spec, k),
        None => spec.controls.iter_mut().for_each(|c| c.previous = None),
    }
}

/// Under SOS1, makes the other controls' previous states fit that of control `k`.
fn agree_on_previous(spec: &mut Spec, k: usize) {
    if spec.coupling != Coupling::Sos1 {
        return;
    }
    let Some(given) = spec.controls[k].previous else {
        return spec.controls.iter_mut().for_each(|c| c.previous = None);
    };
    let was_on = |control: &Control| control.previous.is_some_and(|run| run.on);
    let mode = match spec.controls.iter().position(was_on) {
        _ if given.on => k,
        Some(mode) => mode,
        None => (k + 1) % spec.controls.len(),
    };
    for (other, control) in spec.controls.iter_mut().enumerate() {
        control.previous.get_or_insert(given).on = other == mode;
    }
}
