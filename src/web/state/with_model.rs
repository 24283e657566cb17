//! Keeping a problem and its model in step.

use super::document::Document;
use crate::problem::{Control, Coupling, Error, Model, Spec};

impl Document {
    /// Takes the model's horizon and controls. The curves stay if they are of the same kind.
    pub(super) fn adopt(&mut self, spec: &mut Spec, model: Model) -> Result<(), Error> {
        if (model.horizon / self.problem.grid().horizon() - 1.0).abs() > 1e-12 {
            self.stretch(spec, model.horizon)?;
        }
        let (count, cells) = (model.controls.len(), self.problem.grid().cells());
        if (count, model.coupling) != (spec.controls.len(), spec.coupling) {
            let share = if model.coupling == Coupling::Sos1 {
                1.0 / count as f64
            } else {
                0.5
            };
            let control = Control {
                max_switches: spec.controls[0].max_switches,
                ..Control::new(vec![share; cells])
            };
            *spec = Spec {
                time: spec.time.take(),
                coupling: model.coupling,
                objective: spec.objective,
                ..Spec::new(vec![control; count])
            };
            (self.source, self.example) = (None, None);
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
