//! Keeping values and rules in step with the coupling.

use crate::problem::{Control, Coupling, Spec};

/// Changes the coupling, and makes the values and rules fit it.
pub fn couple(spec: &mut Spec, coupling: Coupling) {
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
pub fn agree_on_previous(spec: &mut Spec, k: usize) {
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
