//! Which rows count, and in which order.

use super::stamps::{Sort, Stamps};
use crate::formats::table::choices::{Gaps, Role};
use crate::formats::table::columns::{Origin, Table};
use crate::formats::table::plan::Plan;
use crate::formats::table::question::{Question, Remarks};
use crate::problem::time::DAY;
use crate::problem::{Error, grouped};

impl Table {
    /// The rows from the earliest on. Column `c` has their `stamps`.
    pub(in crate::formats::table) fn rows_in_order(
        &self,
        plan: &Plan,
        c: usize,
        stamps: &Stamps,
        remarks: &mut Remarks,
    ) -> Result<Vec<u32>, Error> {
        if let Some(row) = stamps.values.iter().position(|time| time.is_nan()) {
            return Err(self.no_time(row, c));
        }
        let mut rows = Vec::from_iter(0..self.rows() as u32);
        if self.origin == Origin::History {
            self.keep_changes(plan, c, &mut rows, remarks);
        } else if is_newest_first(stamps) {
            rows.reverse();
            remarks
                .notes
                .push("The newest row comes first, so the rows were read from the last up.".into());
        }
        self.drop_repeats(c, stamps, &mut rows, remarks);
        if plan.gaps == Gaps::Skip {
            let (controls, spare) = (plan.controls(), self.spare_row(plan) as u32);
            let has_values = |row: u32| controls.iter().any(|&c| !self.is_missing(row as usize, c));
            rows.retain(|&row| has_values(row) || row == spare && !plan.is_every_row_a_cell);
        }
        Ok(rows)
    }

    /// Whether the newest row comes first.
    pub(in crate::formats::table) fn is_backwards(&self, plan: &Plan) -> bool {
        plan.axis().is_some_and(|c| {
            let column = &self.columns[c];
            let may_fall = 4 * column.rises < 3 * self.rows() || plan.first(Role::Date).is_some();
            may_fall
                && self
                    .stamps(plan, c, column)
                    .is_ok_and(|stamps| is_newest_first(&stamps))
        })
    }

    /// The row that only bounds the grid, unless every row is a cell.
    pub fn spare_row(&self, plan: &Plan) -> usize {
        match self.is_backwards(plan) == plan.has_ends_alone() {
            true => self.rows() - 1,
            false => 0,
        }
    }

    /// Keeps the times at which a control has a row, from when all are known, and the last time of all.
    fn keep_changes(&self, plan: &Plan, c: usize, rows: &mut Vec<u32>, remarks: &mut Remarks) {
        let controls = plan.controls();
        let has_change = |row: usize| controls.iter().any(|&c| !self.text(row, c).is_empty());
        rows.retain(|&row| has_change(row as usize) || row as usize + 1 == self.rows());
        let unknown = |row: u32| {
            controls
                .iter()
                .copied()
                .find(|&c| self.is_missing(row as usize, c))
        };
        remarks.notes.push(
            "This is a history of changes: each value holds until the next of its own.".into(),
        );
        if let Some(first @ 1..) = rows.iter().position(|&row| unknown(row).is_none()) {
            let late = unknown(rows[first - 1])
                .map(|c| self.label(c))
                .unwrap_or_default();
            let time = self.text(rows[first] as usize, c);
            let text = format!(
                "What was {late} before {time}? It is not known, so the problem begins there."
            );
            remarks.questions.push(Question::new(text));
            rows.drain(..first);
        }
    }

    /// Modelica writes a row before each event and one after it, and its last row twice.
    /// Of the rows of one time, the last is kept.
    fn drop_repeats(&self, c: usize, stamps: &Stamps, rows: &mut Vec<u32>, remarks: &mut Remarks) {
        let Sort::Numbers(_) = stamps.sort else {
            return;
        };
        let (count, time) = (rows.len(), |row: u32| stamps.values[row as usize]);
        let is_same = |a: u32, b: u32| {
            (0..self.columns.len()).all(|c| self.text(a as usize, c) == self.text(b as usize, c))
        };
        let has_events = self.columns[c].name.is("time")
            && (self
                .names()
                .any(|name| name.to_lowercase().starts_with("der("))
                || count > 2 && is_same(rows[count - 2], rows[count - 1])
                || count > 2 && is_same(rows[0], rows[1]));
        let Some((&first, &last)) = rows.first().zip(rows.last()).filter(|_| has_events) else {
            return;
        };
        let near = 1e-9 * (time(last) - time(first)).abs();
        rows.dedup_by(|next, kept| {
            let is_repeat = (time(*next) - time(*kept)).abs() <= near;
            *kept = if is_repeat { *next } else { *kept };
            is_repeat
        });
        if rows.len() < count {
            let dropped = grouped(count - rows.len());
            remarks.notes.push(format!(
                "Where an event has two rows, the one after it was kept. That leaves out {dropped}."
            ));
        }
    }

    /// Refuses `times`, which are those of `rows` in column `c`, unless they increase.
    pub(in crate::formats::table) fn check_order(
        &self,
        c: usize,
        rows: &[u32],
        times: &[f64],
    ) -> Result<(), Error> {
        let text = |i: usize| self.text(rows[i] as usize, c);
        match times.windows(2).position(|pair| pair[1] <= pair[0]) {
            Some(i) if rows[i] < rows[i + 1] => {
                let expected = format!("later than the {} before it: times increase", text(i));
                Err(self.invalid(rows[i + 1] as usize, c, &expected))
            }
            Some(i) => {
                let expected = format!(
                    "earlier than the {} before it, as the newest row comes first",
                    text(i + 1)
                );
                Err(self.invalid(rows[i] as usize, c, &expected))
            }
            None if rows.len() < 2 => Err(self.only_time(rows, c)),
            None => Ok(()),
        }
    }

    fn only_time(&self, rows: &[u32], c: usize) -> Error {
        let place = self.place(rows.first().map_or(0, |&row| row as usize), c);
        Error::malformed(place, "is the only time, and it takes two to bound a cell")
    }
}

/// Plain numbers that fall are more likely a mistake, and are refused.
fn is_newest_first(stamps: &Stamps) -> bool {
    let falls = |pair: &&[f64]| match stamps.sort {
        Sort::Numbers(_) => false,
        // The shorter way round the clock tells.
        Sort::OfDay if pair[0].max(pair[1]) < DAY => {
            (pair[1] - pair[0]).rem_euclid(DAY) > DAY / 2.0 && stamps.values.len() > 2
        }
        _ => pair[1] < pair[0],
    };
    let steps = stamps.values.windows(2).take(1000);
    4 * steps.clone().filter(falls).count() > 3 * steps.count()
}
