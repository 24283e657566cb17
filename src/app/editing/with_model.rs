//! Keeping a problem and its model in step.

use super::coupling::{couple, relink};
use super::document::Document;
use crate::problem::{Control, Error, Model, Spec};

impl Document {
    /// Takes the model's horizon, controls and coupling. Each of its controls gets the curve of the
    /// same name, or else the next that is left.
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
            (self.source, self.example) = (None, None);
        }
        if is_rearranged || spec.coupling != model.coupling {
            couple(spec, model.coupling);
        }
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
        let is_free = |name: &String| {
            !model.controls.contains(name) && !model.states.iter().any(|state| state.name == *name)
        };
        let name = (model.controls.len() + 1..)
            .map(|number| format!("w{number}"))
            .find(is_free)
            .unwrap_or_default();
        control.name.get_or_insert_with(|| name.clone());
        model.controls.push(name);
    }
}
