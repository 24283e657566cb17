//! What makes the numbers and lists of a model valid. Its texts are left to the `model` module.

use super::coupling::Coupling;
use super::error::{Error, number};
use super::grid::Grid;
use super::model::{Input, Model};
use super::spec::Spec;
use super::validate::{MAX_VALUES, NOISE, within};

const MAX_STATES: usize = 16;
/// Of either kind.
const MAX_CONTROLS: usize = 8;
const MAX_PARAMETERS: usize = 100;
/// Of either kind.
const MAX_CONSTRAINTS: usize = 32;
const MAX_INPUTS: usize = 16;
/// Of one input.
pub(crate) const MAX_INPUT_VALUES: usize = 100_000;
const MAX_STEPS: u32 = 1_000_000;

fn finite(place: impl FnOnce() -> String, value: f64) -> Result<(), Error> {
    match value.is_finite() {
        true => Ok(()),
        false => Err(Error::invalid(place(), number(value), "a finite number")),
    }
}

fn ordered(owner: &str, lower: f64, upper: f64) -> Result<(), Error> {
    finite(|| format!("{owner}.lower"), lower)?;
    finite(|| format!("{owner}.upper"), upper)?;
    if lower > upper {
        let expected = format!("at least the lower bound, {}", number(lower));
        return Err(Error::invalid(
            format!("{owner}.upper"),
            number(upper),
            expected,
        ));
    }
    Ok(())
}

fn duration(place: &str, value: f64) -> Result<(), Error> {
    match (1e-100..=1e100).contains(&value) {
        true => Ok(()),
        false => Err(Error::invalid(place, number(value), "a number above 0")),
    }
}

/// Checks a model by itself.
pub(crate) fn check_model(model: &Model) -> Result<(), Error> {
    for (list, count, limit, unit) in [
        ("states", model.states.len(), MAX_STATES, "states"),
        ("controls", model.controls.len(), MAX_CONTROLS, "controls"),
        (
            "continuous",
            model.continuous.len(),
            MAX_CONTROLS,
            "controls",
        ),
        (
            "parameters",
            model.parameters.len(),
            MAX_PARAMETERS,
            "parameters",
        ),
        (
            "constraints",
            model.constraints.len(),
            MAX_CONSTRAINTS,
            "constraints",
        ),
        (
            "finalConstraints",
            model.final_constraints.len(),
            MAX_CONSTRAINTS,
            "constraints",
        ),
        ("inputs", model.inputs.len(), MAX_INPUTS, "inputs"),
    ] {
        let place = format!("model.{list}");
        within(&place, count, limit, unit)?;
        if count == 0 && matches!(list, "states" | "controls") {
            return Err(Error::invalid(place, "empty", "a list of at least one"));
        }
    }
    duration("model.horizon", model.horizon)?;
    if let Some(steps) = model.steps.filter(|steps| !(1..=MAX_STEPS).contains(steps)) {
        let place = "model.integrator.steps";
        return Err(Error::invalid(
            place,
            steps.to_string(),
            "from 1 to 1,000,000",
        ));
    }
    for (i, state) in model.states.iter().enumerate() {
        let owner = format!("model.states[{i}]");
        finite(|| format!("{owner}.initial"), state.initial)?;
        let (lower, upper) = (
            state.lower.unwrap_or(f64::MIN),
            state.upper.unwrap_or(f64::MAX),
        );
        ordered(&owner, lower, upper)?;
        if let Some(value) = state
            .final_value
            .filter(|value| !(lower..=upper).contains(value))
        {
            let expected = "a finite number within the state's bounds";
            return Err(Error::invalid(
                format!("{owner}.final"),
                number(value),
                expected,
            ));
        }
    }
    for (name, value) in &model.parameters {
        finite(|| format!("model.parameters.{name}"), *value)?;
    }
    for (k, control) in model.continuous.iter().enumerate() {
        ordered(
            &format!("model.continuous[{k}]"),
            control.lower,
            control.upper,
        )?;
    }
    (model.inputs.iter().enumerate()).try_for_each(|(k, input)| series(k, input))?;
    free_horizon(model)
}

/// Whether the bounds of a free horizon allow this one, round-off aside.
fn admits((lower, upper): (f64, f64), horizon: f64) -> bool {
    (lower * (1.0 - 1e-9)..=upper * (1.0 + 1e-9)).contains(&horizon)
}

fn free_horizon(model: &Model) -> Result<(), Error> {
    let Some((lower, upper)) = model.free_horizon else {
        return Ok(());
    };
    duration("model.freeHorizon.lower", lower)?;
    duration("model.freeHorizon.upper", upper)?;
    ordered("model.freeHorizon", lower, upper)?;
    if !model.inputs.is_empty() {
        let how = "cannot go with inputs, whose times are fixed";
        return Err(Error::malformed("model.freeHorizon", how));
    } else if !admits((lower, upper), model.horizon) {
        let expected = format!(
            "from {} to {}, its bounds as a free horizon",
            number(lower),
            number(upper)
        );
        return Err(Error::invalid(
            "model.horizon",
            number(model.horizon),
            expected,
        ));
    }
    Ok(())
}

fn series(k: usize, Input { time, values, .. }: &Input) -> Result<(), Error> {
    let place = |field: &str| format!("model.inputs[{k}].{field}");
    within(&place("values"), values.len(), MAX_INPUT_VALUES, "values")?;
    if values.is_empty() {
        return Err(Error::invalid(
            place("values"),
            "empty",
            "at least one value",
        ));
    } else if time.len() != values.len() + 1 {
        let (points, count) = (time.len(), values.len());
        let how = format!(
            "has length {points}, but needs {} points to bound the {count} values",
            count + 1
        );
        return Err(Error::malformed(place("time"), how));
    }
    Grid::new(time.clone()).map_err(|error| Error::new(place(&error.place), error.cause))?;
    let mut each = values.iter().enumerate();
    each.try_for_each(|(i, &value)| finite(|| place(&format!("values[{i}]")), value))
}

/// Checks that the model is one of this problem, and clamps the noise of its continuous controls.
pub(super) fn in_problem(spec: &mut Spec, grid: &Grid) -> Result<(), Error> {
    let declared = spec
        .model
        .as_ref()
        .map_or(&[][..], |model| &model.continuous);
    if !spec.continuous.is_empty() && spec.continuous.len() != declared.len() {
        let (given, declared) = (spec.continuous.len(), declared.len());
        let how = format!("has {given} lists, but the model has {declared} continuous controls");
        return Err(Error::malformed("continuous", how));
    }
    within(
        "continuous",
        spec.continuous.len() * grid.cells(),
        MAX_VALUES,
        "values",
    )?;
    for (k, (values, control)) in spec.continuous.iter_mut().zip(declared).enumerate() {
        if values.len() != grid.cells() {
            let how = format!("has {} cells in place of {}", values.len(), grid.cells());
            return Err(Error::malformed(format!("continuous[{k}]"), how));
        }
        let (lower, upper) = (control.lower, control.upper);
        ordered(&format!("model.continuous[{k}]"), lower, upper)?;
        let noise = NOISE * (upper - lower);
        if let Some(i) =
            (values.iter()).position(|value| !(lower - noise..=upper + noise).contains(value))
        {
            let expected = format!("from {} to {}", number(lower), number(upper));
            return Err(Error::invalid(
                format!("continuous[{k}][{i}]"),
                number(values[i]),
                expected,
            ));
        } else if values.iter().any(|value| !(lower..=upper).contains(value)) {
            (values.to_mut().iter_mut()).for_each(|value| *value = value.clamp(lower, upper));
        }
    }
    // A free horizon is only a first guess, and a result has a time of its own.
    if let Some(model) = &mut spec.model
        && (model.free_horizon).is_some_and(|bounds| admits(bounds, grid.horizon()))
        && !has_horizon(model, grid)
    {
        model.horizon = grid.horizon();
    }
    spec.model
        .as_ref()
        .map_or(Ok(()), |model| fits(model, spec, grid))
}

fn has_horizon(model: &Model, grid: &Grid) -> bool {
    (model.horizon / grid.horizon() - 1.0).abs() <= 1e-6
}

fn fits(model: &Model, spec: &Spec, grid: &Grid) -> Result<(), Error> {
    let (named, given) = (model.controls.len(), spec.controls.len());
    if named != given {
        let how = format!("has {named} names, but the problem has {given} controls");
        return Err(Error::malformed("model.controls", how));
    } else if model.coupling == Coupling::Sos1 && spec.coupling != Coupling::Sos1 {
        return Err(Error::invalid(
            "coupling",
            "independent",
            "\"sos1\", as in the model",
        ));
    } else if !has_horizon(model, grid) {
        let expected = format!("the length of time, {}", number(grid.horizon()));
        return Err(Error::invalid(
            "model.horizon",
            number(model.horizon),
            expected,
        ));
    }
    check_cover(model, grid)
}

/// Checks that each input covers the horizon of `grid`.
pub(crate) fn check_cover(model: &Model, grid: &Grid) -> Result<(), Error> {
    for (k, input) in model.inputs.iter().enumerate() {
        if let [from, .., to] = input.time[..]
            && (from > grid.start() + grid.slack() || to < grid.end() - grid.slack())
        {
            let [from, to, start, end] = [from, to, grid.start(), grid.end()].map(number);
            let how = format!(
                "goes from {from} to {to}, but must cover the horizon, from {start} to {end}"
            );
            return Err(Error::malformed(format!("model.inputs[{k}].time"), how));
        }
    }
    Ok(())
}
