//! What makes the rules of a [`Spec`] valid. Places are named as in the JSON format.

use super::control::Control;
use super::coupling::{Coupling, Joint};
use super::error::{Error, number};
use super::grid::Grid;
use super::rule::{Owner, Value};
use super::spec::{Objective, Spec};

/// In longest cells. A search resolves deviations up to this size as finely as those of a longest horizon.
const MOST_CARRIED: f64 = 1e6;
/// Leaves room to add weights without overflow.
const LARGEST: f64 = 1e250;

pub(super) fn all(spec: &Spec, grid: &Grid) -> Result<(), Error> {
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
        control_rules(control, grid, &format!("controls[{k}]"))?;
    }
    for (i, own) in spec.joint.iter().enumerate() {
        joint(own, spec.controls.len(), &format!("joint[{i}]"))?;
    }
    if spec.cyclic {
        cycle(spec)?;
    }
    match spec.objective {
        Objective::Deviation => {}
        Objective::Switches { max_deviation } | Objective::Cost { max_deviation } => {
            amount("objective.maxDeviation", max_deviation)?
        }
        Objective::Weighted { switch_cost } => amount("objective.switchCost", switch_cost)?,
    }
    match spec.coupling {
        Coupling::Sos1 => mode_rules(spec),
        Coupling::Independent if spec.transition_costs.is_empty() => Ok(()),
        Coupling::Independent => Err(Error::malformed(
            "transitionCosts",
            "needs coupling \"sos1\"",
        )),
    }
}

fn amount(place: &str, value: f64) -> Result<(), Error> {
    if !(0.0..=LARGEST).contains(&value) {
        let expected = "a finite number, 0 or more";
        return Err(Error::invalid(place, number(value), expected));
    }
    Ok(())
}

fn control_rules(control: &Control, grid: &Grid, place: &str) -> Result<(), Error> {
    if let Some(run) = control.previous {
        amount(&format!("{place}.previous.for"), run.held_for)?;
        let most = MOST_CARRIED * grid.largest_cell();
        if !(-most..=most).contains(&run.deviation) {
            return Err(Error::invalid(
                format!("{place}.previous.deviation"),
                number(run.deviation),
                format!("within ±{}, a million of the longest cell", number(most)),
            ));
        }
    }
    amount(
        &format!("{place}.startCost"),
        control.start_cost.unwrap_or(0.0),
    )?;
    let within = |list: &str, i: usize, error: Error| {
        Error::new(format!("{place}.{list}[{i}].{}", error.place), error.cause)
    };
    for (i, window) in control.fixed.iter().enumerate() {
        ends(window.from, window.to).map_err(|error| within("fixed", i, error))?;
    }
    for (i, quota) in control.quotas.iter().enumerate() {
        ends(quota.from, quota.to)
            .and_then(|()| amount("minOn", quota.min_on.unwrap_or(0.0)))
            .and_then(|()| amount("maxOn", quota.max_on.unwrap_or(0.0)))
            .map_err(|error| within("quotas", i, error))?;
    }
    Ok(())
}

/// Checks the ends of a window.
fn ends(from: f64, to: f64) -> Result<(), Error> {
    for (field, value) in [("from", from), ("to", to)] {
        if !value.is_finite() {
            return Err(Error::invalid(field, number(value), "a finite number"));
        }
    }
    if to < from {
        let expected = format!("at least from = {}", number(from));
        return Err(Error::invalid("to", number(to), expected));
    }
    Ok(())
}

fn mode_rules(spec: &Spec) -> Result<(), Error> {
    let modes = spec.controls.len();
    let pair =
        |list: &str, i: usize, from: usize, to: usize| match from == to || from.max(to) >= modes {
            true => Err(Error::invalid(
                format!("{list}[{i}]"),
                format!("[{from}, {to}]"),
                format!("two different control indices from 0 to {}", modes - 1),
            )),
            false => Ok(()),
        };
    for (i, &(from, to)) in spec.forbidden_transitions.iter().enumerate() {
        pair("forbiddenTransitions", i, from, to)?;
    }
    let mut is_priced = vec![false; modes * modes];
    for (i, &(from, to, cost)) in spec.transition_costs.iter().enumerate() {
        pair("transitionCosts", i, from, to)?;
        amount(&format!("transitionCosts[{i}][2]"), cost)?;
        if std::mem::replace(&mut is_priced[from * modes + to], true) {
            let how = format!("gives the change from {from} to {to} a second cost");
            return Err(Error::malformed(format!("transitionCosts[{i}]"), how));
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

fn cycle(spec: &Spec) -> Result<(), Error> {
    let carrying = spec.controls.iter().position(|c| c.previous.is_some());
    match carrying {
        Some(k) => Err(Error::malformed(
            format!("controls[{k}].previous"),
            "does not go with cyclic, where the last cell comes before the first",
        )),
        None if spec.finish_last_run => Err(Error::malformed(
            "finishLastRun",
            "does not go with cyclic, where every run must meet its minimum",
        )),
        None => Ok(()),
    }
}

fn joint(joint: &Joint, controls: usize, place: &str) -> Result<(), Error> {
    let count = joint.weights.len();
    if count != controls {
        let how = format!("has {count} weights, but the problem has {controls} controls");
        return Err(Error::malformed(format!("{place}.weights"), how));
    }
    let finite = |field: String, value: f64| match value.abs() <= LARGEST {
        true => Ok(()),
        false => Err(Error::invalid(
            format!("{place}.{field}"),
            number(value),
            "a finite number",
        )),
    };
    for (k, &weight) in joint.weights.iter().enumerate() {
        finite(format!("weights[{k}]"), weight)?;
    }
    finite("atLeast".into(), joint.at_least.unwrap_or(0.0))?;
    finite("atMost".into(), joint.at_most.unwrap_or(0.0))
}
