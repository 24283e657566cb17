//! What a control delivers, in the unit of its rating.

use super::durations::{duration, unit};
use crate::app::figures::{editable, figure};
use crate::problem::{Problem, Rating};

/// "3 kW".
pub fn rating(rating: &Rating) -> String {
    format!("{} {}", editable(rating.value), rating.unit)
        .trim_end()
        .into()
}

/// A relaxed value `q` of control `k`.
pub fn relaxed(problem: &Problem, k: usize, q: f64) -> String {
    match &problem.controls()[k].rating {
        Some(Rating { value, unit }) => {
            format!("{} {unit} (q = {q:.3})", figure(q * value, 3)).replace("  ", " ")
        }
        None => format!("q = {q:.3}"),
    }
}

/// What control `k` delivers while it is on for `time`, such as "1.0 kWh".
pub fn delivered(problem: &Problem, k: usize, time: f64) -> Option<String> {
    let (rate, unit) = problem.controls()[k]
        .rating
        .as_ref()?
        .delivered(unit(problem)?)?;
    let (amount, unit) = match (rate * time, unit.as_str()) {
        (amount @ 1e3.., "Wh") => (amount / 1e3, "kWh"),
        (amount @ 1e4.., "kWh") => (amount / 1e3, "MWh"),
        other => other,
    };
    Some(format!("{} {unit}", figure(amount, 2)))
}

/// A cumulative deviation of control `k`: "1.0 kWh behind", or "20 min ahead".
pub fn deviation(problem: &Problem, k: usize, value: f64) -> String {
    let size = delivered(problem, k, value.abs()).unwrap_or_else(|| duration(problem, value.abs()));
    match unit(problem) {
        None => format!("deviation {}", figure(value, 3)),
        _ if value == 0.0 => "level".into(),
        _ => format!("{size} {}", if value > 0.0 { "behind" } else { "ahead" }),
    }
}

/// The unit of a joint rule's sum, if all the controls that count in it are rated in the same one,
/// and some weight is a rating.
pub fn unit_of_weights<'a>(problem: &'a Problem, weights: &[f64]) -> Option<&'a str> {
    let counted = || {
        problem
            .controls()
            .iter()
            .zip(weights)
            .filter(|own| *own.1 != 0.0)
    };
    let unit = &counted().next()?.0.rating.as_ref()?.unit;
    let ratings = || {
        counted().map(|(control, weight)| {
            (
                control.rating.as_ref().filter(|own| own.unit == *unit),
                *weight,
            )
        })
    };
    let is_rated = ratings().all(|(rating, _)| rating.is_some())
        && ratings().any(|(rating, weight)| rating.is_some_and(|own| own.value == weight));
    (is_rated && !unit.is_empty()).then_some(unit)
}
