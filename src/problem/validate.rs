//! What makes a [`Spec`] valid. Places are named as in the JSON format.

use super::control::Control;
use super::coupling::Coupling;
use super::error::{Cause, Error, number};
use super::grid::Grid;
use super::rule::{Owner, Value};
use super::series::Series;
use super::spec::{Objective, Spec};
use super::time::MAX_CLOCK_CHANGES;

pub(crate) const MAX_CELLS: usize = 1_000_000;
pub(crate) const MAX_CONTROLS: usize = 32;
pub(crate) const MAX_VALUES: usize = 4_000_000;
/// Over all controls.
pub(crate) const MAX_WINDOWS: usize = 100_000;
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
    let mut windows = 0;
    for (k, control) in spec.controls.iter().enumerate() {
        let name = control.name.as_ref().filter(|name| name.len() > MAX_NAME);
        let characters = name.map_or(0, |name| name.chars().count());
        within(
            &format!("controls[{k}].name"),
            characters,
            MAX_NAME,
            "characters",
        )?;
        let place = match windows {
            0 => format!("controls[{k}].fixed"),
            _ => format!("controls[{k}].fixed, with that of the controls before it,"),
        };
        windows += control.fixed.len();
        within(&place, windows, MAX_WINDOWS, "windows")?;
    }
    let transitions = spec.forbidden_transitions.len();
    within(
        "forbiddenTransitions",
        transitions,
        MAX_TRANSITIONS,
        "transitions",
    )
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

pub(super) fn rules(spec: &Spec) -> Result<(), Error> {
    for (declared, k) in spec.declarations() {
        if let Value::Duration(get, _) = declared.value
            && let Some(duration) = get(spec, k)
        {
            amount(&declared.place(k), duration)?;
        }
        let has_modes = spec.coupling == Coupling::Sos1;
        if declared.owner == Owner::Modes && !has_modes && declared.count(spec, k) > 0 {
            return Err(Error::malformed(
                declared.place(k),
                "needs coupling \"sos1\"",
            ));
        }
    }
    for (k, control) in spec.controls.iter().enumerate() {
        control_rules(control, &format!("controls[{k}]"))?;
    }
    match spec.objective {
        Objective::Deviation => {}
        Objective::Switches { max_deviation } => amount("objective.maxDeviation", max_deviation)?,
        Objective::Weighted { switch_cost } => amount("objective.switchCost", switch_cost)?,
    }
    match spec.coupling {
        Coupling::Sos1 => mode_rules(spec),
        Coupling::Independent => Ok(()),
    }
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

/// Checks that the model is one of this problem.
pub(super) fn model(spec: &Spec, grid: &Grid) -> Result<(), Error> {
    let Some(model) = &spec.model else {
        return Ok(());
    };
    let (named, given) = (model.controls.len(), spec.controls.len());
    if named != given {
        Err(Error::malformed(
            "model.controls",
            format!("has {named} names, but the problem has {given} controls"),
        ))
    } else if model.coupling == Coupling::Sos1 && spec.coupling != Coupling::Sos1 {
        Err(Error::invalid(
            "coupling",
            "independent",
            "\"sos1\", as in the model",
        ))
    } else if (model.horizon / grid.horizon() - 1.0).abs() <= 1e-6 {
        Ok(())
    } else {
        Err(Error::invalid(
            "model.horizon",
            number(model.horizon),
            format!("the length of time, {}", number(grid.horizon())),
        ))
    }
}

fn amount(place: &str, value: f64) -> Result<(), Error> {
    if !(0.0..=1e250).contains(&value) {
        let expected = "a finite number, 0 or more";
        return Err(Error::invalid(place, number(value), expected));
    }
    Ok(())
}

fn control_rules(control: &Control, place: &str) -> Result<(), Error> {
    if let Some(run) = control.previous {
        amount(&format!("{place}.previous.for"), run.held_for)?;
    }
    for (w, window) in control.fixed.iter().enumerate() {
        let invalid = |field: &str, value: f64, expected: String| {
            let place = format!("{place}.fixed[{w}].{field}");
            Err(Error::invalid(place, number(value), expected))
        };
        for (field, value) in [("from", window.from), ("to", window.to)] {
            if !value.is_finite() {
                return invalid(field, value, "a finite number".into());
            }
        }
        if window.to < window.from {
            let expected = format!("at least from = {}", number(window.from));
            return invalid("to", window.to, expected);
        }
    }
    Ok(())
}

fn mode_rules(spec: &Spec) -> Result<(), Error> {
    let modes = spec.controls.len();
    for (i, &(from, to)) in spec.forbidden_transitions.iter().enumerate() {
        if from == to || from.max(to) >= modes {
            return Err(Error::invalid(
                format!("forbiddenTransitions[{i}]"),
                format!("[{from}, {to}]"),
                format!("two different control indices from 0 to {}", modes - 1),
            ));
        }
    }
    let previous = || spec.controls.iter().map(|control| control.previous);
    if previous().all(|run| run.is_none()) {
        return Ok(());
    }
    if let Some(k) = previous().position(|run| run.is_none()) {
        let how = "is missing: under sos1, all controls give it or none does";
        return Err(Error::malformed(format!("controls[{k}].previous"), how));
    }
    match previous().flatten().filter(|run| run.on).count() {
        1 => Ok(()),
        on => Err(Error::invalid(
            "controls[…].previous",
            format!("on for {on} controls"),
            "on for exactly one under sos1",
        )),
    }
}
