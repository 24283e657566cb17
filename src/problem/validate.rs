//! What makes a [`Spec`] valid, but for its rules. Places are named as in the JSON format.

use super::coupling::Coupling;
use super::error::{Cause, Error, number};
use super::series::Series;
use super::spec::Spec;
use super::time::MAX_CLOCK_CHANGES;

pub(crate) const MAX_CELLS: usize = 1_000_000;
pub(crate) const MAX_CONTROLS: usize = 32;
pub(crate) const MAX_VALUES: usize = 4_000_000;
/// Over all controls.
pub(crate) const MAX_WINDOWS: usize = 100_000;
/// Over all controls.
pub(crate) const MAX_QUOTAS: usize = 50_000;
/// The checker tries each on every set of controls that is ever on together.
pub(crate) const MAX_JOINT: usize = 100;
/// Ten times the pairs that there are of the most modes.
pub(crate) const MAX_TRANSITIONS: usize = 10_000;
/// In characters.
pub(crate) const MAX_NAME: usize = 100_000;
/// In characters.
pub(crate) const MAX_UNIT: usize = 40;

/// How far outside [0, 1] a relaxed value may lie and still be clamped.
pub(crate) const NOISE: f64 = 1e-5;
/// How far the values of a cell may miss a sum of 1 under SOS1.
pub(crate) const SUM_NOISE: f64 = 1e-4;
/// Keeps a decimal that lies exactly on one of those bounds inside it.
const ROUND_OFF: f64 = 1e-14;

/// Refuses a count past its limit.
pub(crate) fn within(
    place: &str,
    count: usize,
    limit: usize,
    unit: &'static str,
) -> Result<(), Error> {
    if count > limit {
        return Err(Error::new(place, Cause::TooLarge { count, limit, unit }));
    }
    Ok(())
}

pub(crate) fn is_relaxed_value(value: f64) -> bool {
    (-NOISE - ROUND_OFF..=1.0 + NOISE + ROUND_OFF).contains(&value)
}

pub(crate) fn is_sum_of_modes(sum: f64) -> bool {
    (sum - 1.0).abs() <= SUM_NOISE + ROUND_OFF
}

/// Checks sizes alone, so that a refusal is immediate. Returns the number of cells.
pub(super) fn shape(spec: &Spec) -> Result<usize, Error> {
    let Some(first) = spec.controls.first() else {
        return Err(Error::invalid("controls", "empty", "at least one control"));
    };
    within("controls", spec.controls.len(), MAX_CONTROLS, "controls")?;
    let cells = first.relaxed.len();
    for (k, control) in spec.controls.iter().enumerate() {
        let (place, length) = (format!("controls[{k}].relaxed"), control.relaxed.len());
        if length == 0 {
            return Err(Error::invalid(place, "empty", "at least one value"));
        }
        within(&place, length, MAX_CELLS, "cells")?;
        if length != cells {
            let how = format!("has length {length}, but controls[0].relaxed has length {cells}");
            return Err(Error::malformed(place, how));
        }
    }
    lists(spec)?;
    let values = cells * spec.controls.len();
    within("controls", values, MAX_VALUES, "values")?;
    match &spec.time {
        Some(time) if time.len() != cells + 1 => {
            let (points, needed) = (time.len(), cells + 1);
            let how = format!(
                "has length {points}, but needs {needed} points to bound the {cells} values \
                 of controls[0].relaxed"
            );
            Err(Error::malformed("time", how))
        }
        _ => Ok(cells),
    }
}

fn lists(spec: &Spec) -> Result<(), Error> {
    let (mut windows, mut quotas) = (0, 0);
    for (k, control) in spec.controls.iter().enumerate() {
        let name = control.name.as_ref().filter(|name| name.len() > MAX_NAME);
        let characters = name.map_or(0, |name| name.chars().count());
        within(
            &format!("controls[{k}].name"),
            characters,
            MAX_NAME,
            "characters",
        )?;
        let place = |list: &str, before: usize| match before {
            0 => format!("controls[{k}].{list}"),
            _ => format!("controls[{k}].{list}, with that of the controls before it,"),
        };
        let (own_windows, own_quotas) = (control.fixed.len(), control.quotas.len());
        within(
            &place("fixed", windows),
            windows + own_windows,
            MAX_WINDOWS,
            "windows",
        )?;
        within(
            &place("quotas", quotas),
            quotas + own_quotas,
            MAX_QUOTAS,
            "quotas",
        )?;
        (windows, quotas) = (windows + own_windows, quotas + own_quotas);
    }
    within("joint", spec.joint.len(), MAX_JOINT, "rules")?;
    let transitions =
        |place: &str, count: usize| within(place, count, MAX_TRANSITIONS, "transitions");
    transitions("forbiddenTransitions", spec.forbidden_transitions.len())?;
    transitions("transitionCosts", spec.transition_costs.len())
}

/// Checks the relaxed values and clamps their noise.
pub(super) fn values(spec: &mut Spec) -> Result<(), Error> {
    let mut curves: Vec<_> = spec.controls.iter_mut().map(|c| &mut c.relaxed).collect();
    let place = |k: Option<usize>, i: usize| match k {
        Some(k) => format!("controls[{k}].relaxed[{i}]"),
        None => format!("the sum of relaxed[{i}] over the controls"),
    };
    checked_values(&mut curves, spec.coupling, place)
}

/// The same for any `curves` of one length. `place` names a cell of one curve, or of their sum.
pub(crate) fn checked_values(
    curves: &mut [&mut Series],
    coupling: Coupling,
    place: impl Fn(Option<usize>, usize) -> String,
) -> Result<(), Error> {
    for (k, curve) in curves.iter_mut().enumerate() {
        if curve.iter().all(|q| (0.0..=1.0).contains(q)) {
            continue;
        }
        for (i, value) in curve.to_mut().iter_mut().enumerate() {
            if !is_relaxed_value(*value) {
                return Err(Error::invalid(
                    place(Some(k), i),
                    number(*value),
                    "from 0 to 1",
                ));
            }
            *value = value.clamp(0.0, 1.0);
        }
    }
    if coupling == Coupling::Sos1 {
        for i in 0..curves[0].len() {
            let sum: f64 = curves.iter().map(|curve| curve[i]).sum();
            if !is_sum_of_modes(sum) {
                let found = number((sum * 1e9).round() / 1e9);
                return Err(Error::invalid(
                    place(None, i),
                    found,
                    "1 under sos1 coupling",
                ));
            }
        }
    }
    Ok(())
}

/// Checks the clock and the ratings.
pub(super) fn terms(spec: &Spec) -> Result<(), Error> {
    for (k, control) in spec.controls.iter().enumerate() {
        let Some(rating) = &control.rating else {
            continue;
        };
        let place = |field: &str| format!("controls[{k}].rating.{field}");
        if !(1e-100..=1e100).contains(&rating.value) {
            let expected = "a finite number above 0";
            return Err(Error::invalid(
                place("value"),
                number(rating.value),
                expected,
            ));
        }
        within(
            &place("unit"),
            rating.unit.chars().count(),
            MAX_UNIT,
            "characters",
        )?;
    }
    spec.clock.iter().try_for_each(|clock| {
        within(
            "clock.changes",
            clock.changes.len(),
            MAX_CLOCK_CHANGES,
            "changes",
        )?;
        clock.check()
    })
}
