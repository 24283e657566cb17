//! Joint rules that add up the controls' ratings, as a fuse does. A rule has no unit of its own: its
//! weights tell which it is in.

use super::figures::rounded;
use crate::problem::{Control, Rating};

/// Hides the round-off of a conversion.
const DIGITS: usize = 12;

/// A rating as a weight in `unit`.
pub fn weight(rating: &Rating, unit: &str) -> Option<f64> {
    rating.value_in(unit).map(|value| rounded(value, DIGITS))
}

/// The ratings in `unit` of the controls that have `weights`, if each has one. The others stay at 0.
pub fn ratings(controls: &[Control], weights: &[f64], unit: &str) -> Option<Vec<f64>> {
    let rated = |(control, &own): (&Control, &f64)| match own {
        0.0 => Some(0.0),
        _ => weight(control.rating.as_ref()?, unit),
    };
    controls.iter().zip(weights).map(rated).collect()
}

/// The units that those ratings have.
fn units<'a>(controls: &'a [Control], weights: &[f64]) -> impl Iterator<Item = &'a str> {
    let counted = controls.iter().zip(weights).filter(|own| *own.1 != 0.0);
    counted.filter_map(|(control, _)| Some(control.rating.as_ref()?.unit.as_str()))
}

/// The same as [`ratings`], in the largest of their own units.
pub fn in_common_unit(controls: &[Control], weights: &[f64]) -> Option<Vec<f64>> {
    let each = units(controls, weights).filter_map(|unit| ratings(controls, weights, unit));
    each.min_by(|a, b| a.iter().sum::<f64>().total_cmp(&b.iter().sum()))
}

pub fn is_count(weights: &[f64]) -> bool {
    weights.iter().all(|weight| [0.0, 1.0].contains(weight))
}

/// The unit of a sum with these `weights`, if they are ratings. The user may have changed some.
pub fn unit<'a>(controls: &'a [Control], weights: &[f64]) -> Option<&'a str> {
    let mut units = units(controls, weights).chain(["kW", "W", "MW"]);
    units.find(|unit| {
        ratings(controls, weights, unit).is_some_and(|ratings| {
            let mut counted = ratings.iter().zip(weights).filter(|own| *own.1 != 0.0);
            let is_rating = |(rating, &weight): (&f64, &f64)| *rating == rounded(weight, DIGITS);
            counted.clone().any(is_rating) && (!is_count(weights) || counted.all(is_rating))
        })
    })
}

/// The ratings for the `weights` of a rule that counts controls, if its `limit` is no sensible count
/// of them, as 8 is not of three.
pub fn meant_as_ratings(controls: &[Control], weights: &[f64], limit: f64) -> Option<Vec<f64>> {
    let is_no_count = limit.fract() != 0.0 || limit >= weights.iter().sum();
    in_common_unit(controls, weights).filter(|_| is_count(weights) && is_no_count)
}
