//! Keeping a problem and its model in step.

use super::coupling::{couple, relink};
use super::document::{Document, Spacing};
use crate::model::texts::Texts;
use crate::problem::{Continuous, Control, Error, Model, Problem, Series, Spec};

impl Document {
    /// This work with what Relax has found for it, which may have another horizon.
    pub fn with_relaxed(&self, problem: Problem) -> Self {
        let mut next = Self {
            problem,
            ..self.clone()
        };
        if next.problem.grid() != self.problem.grid() {
            next.source = None;
            if let Spacing::Own(own) = &mut next.spacing {
                *own = next.problem.grid().points().into();
            }
        }
        next
    }

    /// Takes the model's horizon, controls and coupling. Each of its controls gets the curve of the
    /// same name, or else the next that is left. A continuous one keeps its values by name alone.
    pub(super) fn adopt(&mut self, spec: &mut Spec, model: Model) -> Result<(), Error> {
        if (model.horizon / self.problem.grid().horizon() - 1.0).abs() > 1e-12 {
            self.stretch(spec, model.horizon)?;
        }
        let named = |name: &String| {
            spec.controls
                .iter()
                .position(|control| control.name.as_ref() == Some(name))
        };
        let matches: Vec<Option<usize>> = model.controls.iter().map(named).collect();
        let mut left = (0..spec.controls.len()).filter(|&k| !matches.contains(&Some(k)));
        let order: Vec<Option<usize>> = matches.iter().map(|k| k.or_else(|| left.next())).collect();
        let is_rearranged = !order.iter().copied().eq((0..spec.controls.len()).map(Some));
        if is_rearranged {
            let new = Control {
                max_switches: spec.controls[0].max_switches,
                ..Control::new(vec![0.5; self.problem.grid().cells()])
            };
            spec.controls = order
                .iter()
                .map(|k| k.map_or(&new, |k| &spec.controls[k]).clone())
                .collect();
            relink(spec, &order);
            self.follow_order(&order);
            (self.source, self.example) = (None, None);
        }
        if is_rearranged || spec.coupling != model.coupling {
            couple(spec, model.coupling);
        }
        let held = |control: &Continuous| {
            let earlier = spec
                .model
                .iter()
                .flat_map(|model| &model.continuous)
                .zip(&spec.continuous);
            let same = earlier
                .into_iter()
                .find(|(other, _)| other.name == control.name);
            let within = |values: &Series| {
                values
                    .iter()
                    .map(|value| value.clamp(control.lower, control.upper))
                    .collect()
            };
            same.map_or_else(
                || control.first_guess(self.problem.grid().cells()),
                |(_, values)| within(values),
            )
        };
        spec.continuous = model.continuous.iter().map(held).collect();
        let earlier = spec
            .model
            .take()
            .map(|model| model.controls)
            .unwrap_or_default();
        for (control, name) in spec.controls.iter_mut().zip(&model.controls) {
            if control
                .name
                .as_ref()
                .is_none_or(|own| earlier.contains(own))
            {
                control.name = Some(name.clone());
            }
        }
        spec.model = Some(model);
        Ok(())
    }
}

/// Gives the model the horizon, the coupling and any new controls of the problem.
pub(super) fn follow(spec: &mut Spec) {
    let (Some(model), Some(time)) = (&mut spec.model, &spec.time) else {
        return;
    };
    let horizon = time[time.len() - 1] - time[0];
    if (model.horizon / horizon - 1.0).abs() > 1e-12 {
        model.horizon = horizon;
    }
    model.coupling = spec.coupling;
    for control in spec.controls.iter_mut().skip(model.controls.len()) {
        let taken = Texts::new(model)
            .map(|texts| texts.scope.names)
            .unwrap_or_default();
        let is_free = |name: &String| !taken.contains(name);
        let name = (model.controls.len() + 1..)
            .map(|number| format!("w{number}"))
            .find(is_free)
            .unwrap_or_default();
        control.name.get_or_insert_with(|| name.clone());
        model.controls.push(name);
    }
}
