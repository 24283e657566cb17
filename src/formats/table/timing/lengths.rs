//! Rows that say how long they last, or where they end.

use super::stamps::{Sort, Stamps};
use crate::formats::table::choices::{Role, Times};
use crate::formats::table::column::Kind;
use crate::formats::table::columns::Table;
use crate::formats::table::plan::Plan;
use crate::problem::time::DAY;
use crate::problem::{Error, TimeUnit};

/// A length is printed less finely than the times are, and may be off by this share.
const PRINTED: f64 = 0.02;

pub struct Lengths {
    /// For each row of the table, in the units of its times.
    pub values: Vec<f64>,
    pub column: usize,
    pub is_of_ends: bool,
}

impl Lengths {
    pub fn fits(&self, row: u32, step: f64) -> bool {
        let near = if self.is_of_ends { 1e-4 } else { PRINTED };
        (self.values[row as usize] - step).abs() <= near * step.abs()
    }
}

impl Table {
    /// What the rows say of their lengths, beside the `starts` in column `c`.
    pub(super) fn lengths(
        &self,
        plan: &Plan,
        c: usize,
        starts: &Stamps,
    ) -> Result<Option<Lengths>, Error> {
        let end = plan
            .first(Role::End)
            .filter(|&end| end != c)
            .map(|end| (end, &self.columns[end]));
        let Some((column, ends)) = end.or(self.columns[c].ends.as_deref().map(|ends| (c, ends)))
        else {
            return Ok(plan
                .first(Role::Length)
                .map(|length| self.given_lengths(plan, length, starts)));
        };
        let (own, ends) = (ends.kind, self.stamps(plan, column, ends)?);
        let date = (column
            .checked_sub(1)
            .filter(|&c| plan.roles[c] == Role::Ignored))
        .map(|c| &self.columns[c])
        .filter(|own| own.kind == Kind::Date);
        let days_apart = |row: usize| match (starts.sort, date) {
            (Sort::Dated(first), Some(date)) => {
                let day = date.values[row] + f64::from(date.first_day - first) * DAY;
                let length = day + ends.values[row].rem_euclid(DAY) - starts.values[row];
                ((length / DAY).ceil() - 1.0).max(0.0)
            }
            _ => 0.0,
        };
        let length = |row: usize| {
            let length = ends.values[row] - starts.values[row];
            match (starts.sort, ends.sort) {
                // An end that is only a time of day lies on the next if need be, or on its own date.
                _ if ends.sort == Sort::OfDay
                    || own == Kind::Clock && matches!(ends.sort, Sort::Dated(_)) =>
                {
                    days_apart(row) * DAY
                        + match length.rem_euclid(DAY) {
                            0.0 => DAY,
                            within => within,
                        }
                }
                (Sort::Dated(first), Sort::Dated(other)) => length + f64::from(other - first) * DAY,
                _ => length,
            }
        };
        let zoned = |row: usize| match (starts.offset(row as u32), ends.offset(row as u32)) {
            (Some(_), Some(_)) => length(row) - ends.ahead(row as u32) + starts.ahead(row as u32),
            _ => length(row),
        };
        let mut values: Vec<f64> = (0..self.rows()).map(zoned).collect();
        // An end may be the last day, minute or second that is still in its cell.
        if let ([first, second, ..], false) =
            (&starts.values[..], matches!(starts.sort, Sort::Numbers(_)))
        {
            let short = (second - first).abs() - values[usize::from(second < first)];
            let tick = [DAY, 60.0, 1.0, 1e-3]
                .into_iter()
                .find(|tick| (short - tick).abs() < 1e-6);
            values
                .iter_mut()
                .for_each(|length| *length += tick.unwrap_or(0.0));
        }
        Ok(Some(Lengths {
            values,
            column,
            is_of_ends: true,
        }))
    }

    /// Numbers beside real times are in the unit that makes the first of them fit.
    fn given_lengths(&self, plan: &Plan, c: usize, starts: &Stamps) -> Lengths {
        let column = &self.columns[c];
        let of_starts = match starts.sort {
            Sort::Numbers(unit) => unit.map(TimeUnit::seconds),
            _ => Some(1.0),
        };
        let step = starts
            .values
            .get(1)
            .map(|second| (second - starts.values[0]).abs());
        let misfit =
            |unit: f64| step.map_or(0.0, |step| (column.values[0] * unit / step).ln().abs());
        let units = TimeUnit::all().map(TimeUnit::seconds);
        let own = match column.kind {
            Kind::Clock
                if plan.times == Times::MinutesSeconds
                    || column.name.has("ss") && !column.name.has("hh") =>
            {
                Some(1.0 / 60.0)
            }
            Kind::Clock | Kind::Duration => Some(1.0),
            _ if matches!(starts.sort, Sort::Numbers(_)) => {
                column.name.time_unit().map(TimeUnit::seconds)
            }
            _ => column
                .name
                .time_unit()
                .map(TimeUnit::seconds)
                .or(units.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b)))),
        };
        let factor = own.zip(of_starts).map_or(1.0, |(own, theirs)| own / theirs);
        Lengths {
            values: column.values.iter().map(|length| length * factor).collect(),
            column: c,
            is_of_ends: false,
        }
    }

    /// Whether most of the first rows last until the next, if column `c` has their lengths.
    pub(in crate::formats::table) fn fits_as_lengths(&self, plan: &Plan, c: usize) -> bool {
        let Some(Ok(starts)) = plan
            .axis()
            .map(|axis| self.stamps(plan, axis, &self.columns[axis]))
        else {
            return true;
        };
        let (lengths, rows) = (
            self.given_lengths(plan, c, &starts),
            (self.rows() - 1).min(100),
        );
        let fits = |&row: &usize| match starts.values[row + 1] - starts.values[row] {
            step if step < 0.0
                && starts.sort == Sort::OfDay
                && lengths.fits(row as u32, step + DAY) =>
            {
                true
            }
            step if step < 0.0 => lengths.fits(row as u32 + 1, -step),
            step => lengths.fits(row as u32, step),
        };
        !plan.has_ends_alone() && 4 * (0..rows).filter(fits).count() >= 3 * rows
    }

    /// The error for a row that does not last until the `next`, whose start is in column `c`.
    pub(super) fn misfit(&self, lengths: &Lengths, row: u32, next: u32, c: usize) -> Error {
        let start = self.text(next as usize, c);
        let expected = match lengths.is_of_ends {
            true if lengths.column == c => {
                format!("a cell that ends where the next begins: {start}")
            }
            true => format!("{start}, where the next cell begins"),
            false => format!("the time until {start}, where the next cell begins"),
        };
        self.invalid(row as usize, lengths.column, &expected)
    }
}
