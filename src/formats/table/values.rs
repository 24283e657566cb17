//! The relaxed values that a column holds in its role.

use super::choices::{Gaps, Role};
use super::column::Kind;
use super::columns::{Origin, Table};
use super::plan::Plan;
use super::question::{Choice, Question, Remarks};
use super::timing::Timing;
use super::value;
use crate::problem::{Control, Error, Rating, grouped, is_relaxed_value, number, quoted};

/// A meter at rest may read below 0 by this share of its largest value.
pub const NOISE: f64 = 0.01;

impl Table {
    pub(super) fn control(
        &self,
        plan: &Plan,
        c: usize,
        timing: &Timing,
        remarks: &mut Remarks,
    ) -> Result<Control, Error> {
        let (column, label) = (&self.columns[c], self.label(c));
        column.fault.clone().map_or(Ok(()), Err)?;
        let mut values = match plan.is_total(c) {
            true => self.rises(plan, c, timing, remarks)?,
            false => self.filled(plan, c, timing, remarks),
        };
        let (mut rating, is_percent) = (None, plan.roles[c] == Role::Percent);
        if plan.roles[c] == Role::Rated {
            rating = self.divide(plan, c, timing, &mut values, remarks)?;
            zero_noise(&mut values, &label, remarks);
        } else if is_percent && column.kind != Kind::Percent {
            values.iter_mut().for_each(|q| *q = value::from_percent(*q));
            if !self.is_in_percent(c) {
                remarks.notes.push(format!(
                    "The values of {label} were read as per cent, and divided by 100."
                ));
            }
        }
        if let Some(i) = values
            .iter()
            .position(|&q| !is_relaxed_value(q) || column.is_time())
        {
            let expected = match &rating {
                Some(Rating { value, unit }) => {
                    format!("from 0 to the rating of {} {unit}", number(*value))
                        .trim_end()
                        .into()
                }
                None if is_percent || column.kind == Kind::Percent => {
                    "a percentage from 0 to 100".into()
                }
                None if column.kind == Kind::Switch => "on or off".into(),
                None if column.in_range * 2 < column.readable => {
                    "a number from 0 to 1, unless the column is in per cent or has a unit such as kW"
                        .into()
                }
                None => String::from("a number from 0 to 1"),
            };
            return Err(self.invalid(timing.rows[i] as usize, c, &expected));
        }
        let name =
            Some(&column.name.text).filter(|name| !name.is_empty() && !value::is_value(name));
        Ok(Control {
            name: name.cloned(),
            rating,
            ..Control::new(values)
        })
    }

    /// The numbers of column `c` in each cell, with gaps filled as the plan says.
    pub(super) fn filled(
        &self,
        plan: &Plan,
        c: usize,
        timing: &Timing,
        remarks: &mut Remarks,
    ) -> Vec<f64> {
        let rows = &timing.rows;
        let mut values =
            Vec::from_iter(rows.iter().map(|&row| self.columns[c].values[row as usize]));
        self.fill_gaps(plan, c, rows, &mut values, remarks);
        timing.pauses.iter().for_each(|&i| values[i] = 0.0);
        values
    }

    fn fill_gaps(
        &self,
        plan: &Plan,
        c: usize,
        rows: &[u32],
        values: &mut [f64],
        remarks: &mut Remarks,
    ) {
        let mut filled = Vec::new();
        let (is_zero, is_history) = (plan.gaps == Gaps::Zero, self.origin == Origin::History);
        for i in (0..rows.len()).filter(|_| plan.gaps != Gaps::Refuse || is_history) {
            let (row, text) = (rows[i] as usize, self.text(rows[i] as usize, c));
            // In a history, an empty cell is the time of another thing's change.
            let is_gap = value::is_missing(text) && !(is_history && text.is_empty());
            if is_gap && is_zero {
                values[i] = 0.0;
            } else if i > 0 && self.is_missing(row, c) {
                values[i] = values[i - 1];
            }
            filled.extend((is_gap && (is_zero || i > 0)).then_some(i));
        }
        let Some(first) = filled.first().map(|&i| rows[i] as usize) else {
            return;
        };
        let (label, place, count) = (self.label(c), self.place(first, c), grouped(filled.len()));
        if plan.gaps == Gaps::Refuse {
            let text = format!(
                "What was {label} while it was {} ({place}; {count} in all)? It was taken to keep the value before.",
                quoted(self.text(first, c))
            );
            remarks
                .questions
                .push(match filled.iter().all(|&i| values[i] == 0.0) {
                    true => Question::new(text),
                    false => Question::new(text).or("It counts as 0", [Choice::Gaps(Gaps::Zero)]),
                });
        } else {
            let taken = if is_zero {
                "count as 0"
            } else {
                "keep the value before them"
            };
            (remarks.notes).push(format!(
                "Missing values of {label} {taken}: {count} in all ({place}, first)."
            ));
        }
    }
}

fn zero_noise(shares: &mut [f64], label: &str, remarks: &mut Remarks) {
    let noise = shares
        .iter_mut()
        .filter(|share| (-NOISE..0.0).contains(*share));
    if let count @ 1.. = noise.map(|share| *share = 0.0).count() {
        remarks.notes.push(format!(
            "Values of {label} just below 0 were taken for 0: {} in all.",
            grouped(count)
        ));
    }
}
