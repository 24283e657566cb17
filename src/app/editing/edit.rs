//! Every change to the user's work but drawing. An edit that fails leaves the work as it was.

use std::ops::Range;

use super::coupling::{agree_on_previous, couple, relink};
use super::document::{Document, Spacing};
use super::with_model;
use crate::problem::{
    Cause, Clock, Control, Coupling, Error, Model, Objective, Rating, Series, Spec,
};

/// A change. A leading number is the index of a control.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Sets a switch limit, and so asks for the least deviation again after [`Self::Corridor`].
    Limit(usize, Option<u32>),
    /// The same for every control.
    AllLimits(Option<u32>),
    /// Makes the first control ask for this share throughout.
    Level(f64),
    /// Asks for the fewest switches within this deviation, in place of any switch limits. A least
    /// cost stays the objective.
    Corridor(f64),
    Objective(Objective),
    Cells(usize),
    Spacing(Spacing),
    Horizon(f64),
    Clock(Option<Clock>),
    AddControl,
    RemoveControl(usize),
    Rename(usize, String),
    Rating(usize, Option<Rating>),
    /// The same problem with other rules. Under SOS1, the previous states follow that of this control.
    Rules(Box<Spec>, usize),
    Coupling(Coupling),
    Model(Option<Model>),
    /// Sets the model's parameter with this index, if it has one.
    Parameter(usize, f64),
    /// Paints these cells of the user's own schedule on or off. A mode that goes off gives
    /// way to the next.
    Paint(usize, Range<usize>, bool),
    ClearAttempt,
}

impl Edit {
    /// The control that it is about. If that has gone, the edit does nothing.
    fn control(&self) -> Option<usize> {
        match *self {
            Self::Limit(k, _)
            | Self::RemoveControl(k)
            | Self::Rename(k, _)
            | Self::Rating(k, _)
            | Self::Rules(_, k)
            | Self::Paint(k, ..) => Some(k),
            Self::Corridor(_)
            | Self::AllLimits(_)
            | Self::Level(_)
            | Self::Objective(_)
            | Self::Cells(_)
            | Self::Spacing(_)
            | Self::Horizon(_)
            | Self::Clock(_)
            | Self::AddControl
            | Self::Coupling(_)
            | Self::Model(_)
            | Self::Parameter(..)
            | Self::ClearAttempt => None,
        }
    }
}

fn limit(spec: &mut Spec, controls: Range<usize>, most: Option<u32>) {
    (spec.controls[controls].iter_mut()).for_each(|control| control.max_switches = most);
    if matches!(spec.objective, Objective::Switches { .. }) {
        spec.objective = Objective::Deviation;
    }
}

impl Document {
    pub fn edited(&self, edit: Edit) -> Result<Self, Error> {
        let (mut next, mut spec) = (self.clone(), self.problem.spec().clone());
        match edit {
            _ if edit.control().is_some_and(|k| k >= spec.controls.len()) => {}
            Edit::Limit(k, most) => limit(&mut spec, k..k + 1, most),
            Edit::AllLimits(most) => limit(&mut spec, 0..self.problem.controls().len(), most),
            Edit::Level(share) => {
                spec.controls[0].relaxed.to_mut().fill(share);
                let coupling = spec.coupling;
                couple(&mut spec, coupling);
                next.source = None;
            }
            Edit::Corridor(max_deviation) => {
                spec.objective = spec.objective.within(max_deviation);
                if matches!(spec.objective, Objective::Switches { .. }) {
                    spec.controls.iter_mut().for_each(|c| c.max_switches = None);
                }
            }
            Edit::Objective(objective) => spec.objective = objective,
            Edit::Cells(cells) if cells == self.problem.grid().cells() => {}
            Edit::Cells(cells) => next.regrid(&mut spec, cells),
            Edit::Spacing(spacing) => {
                next.spacing = spacing;
                next.regrid(&mut spec, self.problem.grid().cells());
            }
            Edit::Horizon(horizon) => next.stretch(&mut spec, horizon)?,
            Edit::Clock(clock) => spec.clock = clock,
            Edit::Rating(k, rating) => next.rate(&mut spec, k, rating)?,
            Edit::AddControl => next.add_control(&mut spec),
            Edit::RemoveControl(k) => next.remove_control(&mut spec, k),
            Edit::Rename(k, name) => spec.controls[k].name = (!name.is_empty()).then_some(name),
            Edit::Rules(ruled, k) => {
                spec = *ruled;
                agree_on_previous(&mut spec, k);
            }
            Edit::Coupling(coupling) => {
                // A control alone gets its complement as the other mode.
                if let (Coupling::Sos1, [only]) = (coupling, &spec.controls[..]) {
                    let rest = |values: &Series| values.iter().map(|q| 1.0 - q).collect::<Series>();
                    spec.controls.push(Control::new(rest(&only.relaxed)));
                    relink(&mut spec, &[Some(0), None]);
                    next.source
                        .iter_mut()
                        .for_each(|source| source.relaxed.push(rest(&source.relaxed[0])));
                }
                couple(&mut spec, coupling);
            }
            Edit::Model(None) => (spec.model, spec.continuous) = (None, Vec::new()),
            Edit::Parameter(k, value) => {
                let parameters = spec
                    .model
                    .iter_mut()
                    .flat_map(|model| model.parameters.get_mut(k));
                parameters.for_each(|parameter| parameter.1 = value);
            }
            Edit::Model(Some(model)) => next.adopt(&mut spec, model)?,
            Edit::Paint(k, cells, on) => next.paint(k, cells, on),
            Edit::ClearAttempt => next.attempt.clear(),
        }
        with_model::follow(&mut spec);
        next.problem = spec.build().map_err(|error| match error.cause {
            Cause::Syntax { .. } => Error::malformed(
                "The model’s equations",
                "use this control. Change them first",
            ),
            _ => error,
        })?;
        next.fit_attempt();
        Ok(next)
    }

    fn paint(&mut self, k: usize, cells: Range<usize>, on: bool) {
        self.attempt = self.own_schedule();
        if !self.problem.is_sos1() {
            return self.attempt[k][cells].fill(on);
        }
        let chosen = if on { k } else { (k + 1) % self.attempt.len() };
        for cell in cells {
            if on || self.attempt[k][cell] {
                (self.attempt.iter_mut().enumerate())
                    .for_each(|(mode, binary)| binary[cell] = mode == chosen);
            }
        }
    }

    fn add_control(&mut self, spec: &mut Spec) {
        let level = if self.problem.is_sos1() { 0.0 } else { 0.5 };
        let mut control = Control::new(vec![level; self.problem.grid().cells()]);
        control.max_switches = spec.controls.last().and_then(|last| last.max_switches);
        spec.controls.push(control);
        spec.joint
            .iter_mut()
            .for_each(|joint| joint.weights.push(0.0));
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
        let order = Vec::from_iter(
            (0..=spec.controls.len())
                .filter(|&other| other != k)
                .map(Some),
        );
        relink(spec, &order);
        self.follow_order(&order);
        match spec.controls.len() {
            0 | 1 => couple(spec, Coupling::Independent),
            _ => couple(spec, spec.coupling),
        }
    }
}
