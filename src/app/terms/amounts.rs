//! What a control delivers, in the unit of its rating.

use std::ops::Range;

use super::durations::{duration, duration_in_full, unit};
use crate::app::figures::{self, editable, figure, rounded_up};
use crate::app::typed::Typed;
use crate::problem::unit::{convert, is_known};
use crate::problem::{Error, Problem, Rating, quoted};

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

/// What control `k` delivers while it is on for `time`, in a unit that suits it.
fn amount(problem: &Problem, k: usize, time: f64) -> Option<(f64, String)> {
    let (rate, unit) = (problem.controls()[k].rating.as_ref()?).delivered(unit(problem)?)?;
    Some(match (rate * time, unit.as_str()) {
        (amount @ 1e3.., "Wh") => (amount / 1e3, "kWh".into()),
        (amount @ 1e4.., "kWh") => (amount / 1e3, "MWh".into()),
        (amount, _) => (amount, unit),
    })
}

/// The same as a text such as "2.03 kWh". It is rounded up, so a deviation is always within it.
pub fn delivered(problem: &Problem, k: usize, time: f64) -> Option<String> {
    let (amount, unit) = amount(problem, k, time)?;
    Some(format!("{} {unit}", figure(rounded_up(amount, 3), 3)))
}

/// The largest η allowed, with all its digits: as what is delivered, if that is how it was given.
pub fn bound(problem: &Problem, time: f64) -> String {
    let is_round =
        |value: f64, digits: usize| editable(value) == editable(figures::rounded(value, digits));
    let given = |k: usize| {
        let (amount, unit) = amount(problem, k, time).filter(|own| is_round(own.0, 3))?;
        let text = format!("{} {unit}", editable(amount));
        let read = read_eta(problem, &Typed::Text(text.clone()), "").ok()??;
        (editable(read) == editable(time)).then_some(text)
    };
    (0..problem.controls().len())
        .find_map(given)
        .unwrap_or_else(|| duration_in_full(problem, time))
}

/// The on-time that `typed` stands for with each of `controls`. It is a duration, a multiple of Δt, or
/// an amount that is delivered.
fn read_each(
    problem: &Problem,
    controls: Range<usize>,
    typed: &Typed,
    label: &str,
) -> Result<Vec<f64>, Error> {
    let as_duration = typed.duration(label, unit(problem));
    let (Err(error), Some((value, given))) = (&as_duration, typed.quantity()) else {
        return as_duration.map(Vec::from_iter);
    };
    let time = |k: usize| {
        let rate = amount(problem, k, 1.0);
        let time = rate
            .as_ref()
            .and_then(|(rate, own)| Some(convert(value, given, own)? / rate));
        let expected = match rate {
            Some((_, own)) => format!("a duration such as 90 min, or an amount in {own}"),
            None if is_known(given) => "a duration, until each control has a rating and the time a unit, under Horizon and method".into(),
            None => return Err(error.clone()),
        };
        time.ok_or_else(|| Error::invalid(label, quoted(typed.text().trim()), expected))
    };
    match given {
        "Δt" | "dt" => Ok(vec![value * problem.grid().largest_cell()]),
        _ => controls.map(time).collect(),
    }
}

/// An η as it is typed. An amount gives the largest that keeps every control within it.
pub fn read_eta(problem: &Problem, typed: &Typed, label: &str) -> Result<Option<f64>, Error> {
    let times = read_each(problem, 0..problem.controls().len(), typed, label)?;
    Ok(times.into_iter().reduce(f64::min))
}

/// One on-time for all of `controls`, as it is typed.
pub fn read_on_time(
    problem: &Problem,
    controls: Range<usize>,
    typed: &Typed,
    label: &str,
) -> Result<Option<f64>, Error> {
    let times = read_each(problem, controls, typed, label)?;
    match times
        .iter()
        .all(|&time| editable(time) == editable(times[0]))
    {
        true => Ok(times.first().copied()),
        false => Err(Error::invalid(
            label,
            quoted(typed.text().trim()),
            "a duration, since the controls have different ratings",
        )),
    }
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
