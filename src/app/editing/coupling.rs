//! Keeping values and rules in step with the coupling.

use crate::problem::{Control, Coupling, Spec};

/// Changes the coupling, and makes the values and rules fit it.
pub fn couple(spec: &mut Spec, coupling: Coupling) {
    spec.coupling = coupling;
    if coupling == Coupling::Independent {
        spec.max_mode_changes = None;
        spec.transition_costs.clear();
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

/// Makes the rules between controls follow them to their new places. `order` has the old index of each
/// control, or `None` for a new one. A rule that has lost a control of a pair goes with it.
pub fn relink(spec: &mut Spec, order: &[Option<usize>]) {
    let place = |old: usize| order.iter().position(|&own| own == Some(old));
    let pairs = spec.forbidden_transitions.iter();
    spec.forbidden_transitions = pairs
        .filter_map(|&(from, to)| place(from).zip(place(to)))
        .collect();
    let costs = spec.transition_costs.iter();
    spec.transition_costs = costs
        .filter_map(|&(from, to, cost)| Some((place(from)?, place(to)?, cost)))
        .collect();
    spec.joint.retain_mut(|joint| {
        let count = |weights: &[f64]| weights.iter().filter(|&&weight| weight != 0.0).count();
        let before = count(&joint.weights);
        joint.weights = order
            .iter()
            .map(|old| old.map_or(0.0, |k| joint.weights[k]))
            .collect();
        count(&joint.weights) >= before.min(2)
    });
}
