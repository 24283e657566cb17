//! From a meter's readings to shares of a rating. They may be powers, the amount of each cell, or a
//! running total.

use super::choices::{Gaps, Values};
use super::columns::{Origin, Table};
use super::plan::{Metering, Plan};
use super::question::Remarks;
use super::timing::Timing;
use super::value::is_missing;
use crate::problem::unit::{self, Unit};
use crate::problem::{Error, Rating, grouped, number, quoted};

/// A total that falls to less than this share of itself has begun again from 0.
pub const RESET: f64 = 0.5;

/// Just after that, it rises no more than this many times as fast as at any other time.
const STEEPER: f64 = 10.0;

impl Table {
    /// By how much the total in column `c` rises in each cell. Between two readings, it rises evenly.
    pub(super) fn rises(
        &self,
        plan: &Plan,
        c: usize,
        timing: &Timing,
        remarks: &mut Remarks,
    ) -> Result<Vec<f64>, Error> {
        let (rows, totals) = (timing.bounds(plan), &self.columns[c].values);
        let time = |i: usize| timing.points.as_ref().map_or(i as f64, |points| points[i]);
        // A difference has no more decimals than the readings.
        let scale = 10_f64.powi(self.digits(c).decimals().clamp(0, 20) + 3);
        let (mut rises, mut last, mut resets) = (vec![0.0; timing.rows.len()], None::<usize>, 0);
        let total = |i: usize| totals[rows[i] as usize];
        // A reading that drops out is followed by a leap back to where the total was.
        let rates = (1..rows.len())
            .filter(|&i| i < 2 || total(i - 1) >= total(i - 2) && total(i - 1) > 0.0);
        let rates = rates.map(|i| (total(i) - total(i - 1)) / (time(i) - time(i - 1)));
        let steepest = Some(rates.fold(0.0, f64::max))
            .filter(|&rate| rate > 0.0)
            .unwrap_or(f64::MIN_POSITIVE);
        let comes_back = |i: usize, before: f64| {
            let next = (i + 1..rows.len()).find(|&next| total(next) != total(i));
            next.is_some_and(|next| {
                total(next) >= before
                    && total(next) - total(i) > STEEPER * steepest * (time(next) - time(next - 1))
            })
        };
        for (i, &row) in rows.iter().enumerate() {
            let (row, may_lack) = (
                row as usize,
                plan.gaps != Gaps::Refuse || self.origin == Origin::History,
            );
            if may_lack && i > 0 && is_missing(self.text(row, c)) {
                continue;
            } else if totals[row].is_nan() {
                return Err(self.invalid(row, c, "a reading of the running total"));
            }
            let Some(from) = last.replace(i) else {
                continue;
            };
            let (before, now) = (totals[rows[from] as usize], totals[row]);
            let rounded = |rise: f64| (rise * scale).round() / scale;
            let most = steepest * (time(i) - time(from));
            let rolled = || rounded(10_f64.powf(before.log10().floor() + 1.0) - before + now);
            let rise = match now - before {
                rise @ 0.0.. => rounded(rise),
                _ if rolled() <= most => rolled(),
                _ if now < RESET * before && now <= STEEPER * most && !comes_back(i, before) => now,
                _ => {
                    let expected = format!(
                        "at least the {} before it, in a running total that has not begun again from 0",
                        number(before)
                    );
                    return Err(self.invalid(row, c, &expected));
                }
            };
            resets += usize::from(now < before);
            (from..i).for_each(|cell| {
                rises[cell] = rise * ((time(cell + 1) - time(cell)) / (time(i) - time(from)))
            });
        }
        let again = match resets {
            0 => String::new(),
            count => format!(
                " Where it falls, it has begun again from 0: {} in all.",
                grouped(count)
            ),
        };
        remarks.notes.push(format!(
            "Each cell has the rise of the running total in {}.{again}",
            self.label(c)
        ));
        Ok(rises)
    }

    /// Makes shares of `values`, and returns what they are shares of.
    pub(super) fn divide(
        &self,
        plan: &Plan,
        c: usize,
        timing: &Timing,
        values: &mut [f64],
        remarks: &mut Remarks,
    ) -> Result<Option<Rating>, Error> {
        let (
            label,
            Metering {
                unit,
                values: kind,
                rating: given,
            },
        ) = (self.label(c), &plan.meters[c]);
        if let Values::Positive | Values::Negative = kind {
            let (sign, side) = if *kind == Values::Positive {
                (1.0, "above")
            } else {
                (-1.0, "below")
            };
            values
                .iter_mut()
                .for_each(|own| *own = if sign * *own <= 0.0 { 0.0 } else { sign * *own });
            remarks.notes.push(format!(
                "Only the values of {label} that are {side} 0 count."
            ));
        }
        let mut unit = unit.clone();
        let is_amount = *kind == Values::Total || Unit::named(&unit).is_some_and(Unit::is_amount);
        if let (true, Some(points)) = (is_amount, &timing.points) {
            let (rate, per) = match (unit::derivative(&unit), &timing.clock) {
                ((rate, seconds), Some(clock)) => (rate, seconds / clock.unit.seconds()),
                (_, None) => (
                    if unit.is_empty() {
                        unit
                    } else {
                        unit + " per unit of time"
                    },
                    1.0,
                ),
            };
            (values.iter_mut().zip(points.windows(2)))
                .for_each(|(value, cell)| *value /= (cell[1] - cell[0]) / per);
            let gives = if rate.is_empty() { "a rate" } else { &rate };
            remarks.notes.push(format!(
                "The amount of each cell in {label} was divided by its length, which gives {gives}."
            ));
            unit = rate;
        }
        let largest = values.iter().copied().fold(0.0, f64::max);
        let rating = match given.clone() {
            Some(own) if own.unit.is_empty() => Rating::new(own.value, &unit),
            Some(own) => own,
            None if largest > 0.0 => Rating::new(largest, &unit),
            None => return Ok(None),
        };
        let on = format!("{} {}", number(rating.value), rating.unit);
        let full = rating
            .value_in(&unit)
            .or((!unit::is_known(&unit)).then_some(rating.value));
        let full = full.ok_or_else(|| {
            Error::invalid(
                format!("The rating of {label}"),
                quoted(&on),
                format!("in {unit}, as its values are, or a multiple of that"),
            )
        })?;
        values.iter_mut().for_each(|value| *value /= full);
        remarks.notes.push(match given {
            Some(_) => format!("The values of {label} were divided by their rating, {}.", on.trim_end()),
            None => format!("The values of {label} were divided by the largest, {}, which was taken for its rating.", on.trim_end()),
        });
        Ok(Some(rating))
    }
}
