//! The problem that a table holds under a plan, or the line and column at which it does not.

use super::column::{Kind, sample};
use super::columns::Table;
use super::even::{Digits, evened};
use super::plan::{Plan, Role};
use super::value::{self, is_missing};
use crate::problem::{
    Control, Coupling, Error, Grid, MAX_CELLS, MAX_CONTROLS, MAX_VALUES, Problem, Series, Spec,
    grouped, is_relaxed_value, is_sum_of_modes, number, quoted, within,
};

/// A problem from a file, and how the file was understood.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The problem. From a table, it has no rules.
    pub problem: Problem,
    /// What was assumed, skipped or changed, as sentences.
    pub notes: Vec<String>,
    /// Where the file can be read in more than one way, and which way was taken.
    pub questions: Vec<String>,
    /// If dates or clock times became seconds, the first of them as the file has it.
    pub(crate) origin: Option<String>,
}

impl Table {
    pub fn build(&self, plan: &Plan) -> Result<Reading, Error> {
        let with = |roles: &[Role]| -> Vec<usize> {
            (0..plan.roles.len())
                .filter(|&c| roles.contains(&plan.roles[c]))
                .collect()
        };
        let (time, controls) = (
            with(&[Role::Time]).pop(),
            with(&[Role::Control, Role::Percent]),
        );
        if controls.is_empty() {
            return Err(Error::malformed(
                "The table",
                "has no control: no column holds values from 0 to 1",
            ));
        }
        let cells = self.rows() - usize::from(plan.has_closing_row() && !plan.is_last_row_a_cell);
        within("The table", controls.len(), MAX_CONTROLS, "controls")?;
        within("The table", cells, MAX_CELLS, "cells")?;
        within("The table", cells * controls.len(), MAX_VALUES, "values")?;

        let dated = time.filter(|&c| self.columns[c].is_time_of_day());
        let mut notes = self.notes.clone();
        let time = match (time, with(&[Role::End]).pop(), with(&[Role::Length]).pop()) {
            (Some(start), Some(end), _) => Some(self.intervals(start, end, &mut notes)?),
            (Some(c), None, _) => Some(self.times(c, plan.is_last_row_a_cell, &mut notes)?),
            (None, _, Some(c)) => Some(self.lengths(c, &mut notes)?),
            (None, ..) => {
                notes.push("There is no time column, so each value is a cell of length 1.".into());
                None
            }
        };
        let mut names = self
            .exported_names()
            .filter(|names| names.len() == controls.len())
            .map(Vec::into_iter);
        let mut spec = Spec {
            time,
            ..Spec::default()
        };
        for &c in &controls {
            let own = Some(self.columns[c].name.clone())
                .filter(|name| !name.is_empty() && !value::is_value(name));
            spec.controls.push(Control {
                name: names.as_mut().and_then(Iterator::next).unwrap_or(own),
                ..Control::new(self.relaxed(c, plan.roles[c] == Role::Percent, cells)?)
            });
        }
        spec.coupling = self.coupling(&spec.controls, controls[0], plan.coupling, &mut notes)?;
        let ignored: Vec<String> = with(&[Role::Ignored])
            .into_iter()
            .map(|c| self.label(c))
            .collect();
        if !ignored.is_empty() {
            notes.push(format!("Ignored: {}.", ignored.join(", ")));
        }
        Ok(Reading {
            problem: Problem::new(spec)?,
            notes,
            questions: plan.questions.clone(),
            origin: dated.map(|c| self.text(0, c).into()),
        })
    }

    fn invalid(&self, row: usize, c: usize, expected: &str) -> Error {
        let text = self.text(row, c);
        let found = match text {
            "" | "\"\"" => "empty".into(),
            _ if is_missing(text) => format!("a missing value ({})", quoted(text)),
            _ if value::is_value(text) => text.chars().take(40).collect(),
            _ => quoted(text),
        };
        Error::invalid(self.place(row, c), found, expected)
    }

    fn relaxed(&self, c: usize, is_percent: bool, cells: usize) -> Result<Series, Error> {
        let column = &self.columns[c];
        let is_scaled = is_percent && column.kind != Kind::Percent;
        let values: Series = column.values[..cells]
            .iter()
            .map(|&q| if is_scaled { value::from_percent(q) } else { q })
            .collect();
        let expected = match is_percent || column.kind == Kind::Percent {
            true => "a percentage from 0 to 100",
            false if column.in_range * 2 < column.readable => {
                "a number from 0 to 1. If these are percentages, say so with % in the header, or in the preview"
            }
            false => "a number from 0 to 1",
        };
        match values
            .iter()
            .position(|&q| !is_relaxed_value(q) || column.is_time_of_day())
        {
            Some(row) => Err(self.invalid(row, c, expected)),
            None => Ok(values),
        }
    }

    fn times(
        &self,
        c: usize,
        is_last_row_a_cell: bool,
        notes: &mut Vec<String>,
    ) -> Result<Series, Error> {
        let (column, last) = (&self.columns[c], self.rows() - 1);
        if let Some(row) = column.values.iter().position(|time| time.is_nan()) {
            return Err(self.invalid(
                row,
                c,
                if row == 0 {
                    "a time"
                } else {
                    "a time like those before it"
                },
            ));
        } else if let Some(row) = column.values.windows(2).position(|pair| pair[1] <= pair[0]) {
            let expected = format!(
                "later than the {} before it: times increase",
                self.text(row, c)
            );
            return Err(self.invalid(row + 1, c, &expected));
        } else if last == 0 {
            return Err(Error::malformed(
                self.place(0, c),
                "is the only time, and it takes two to bound a cell",
            ));
        }

        let origin = if column.is_time_of_day() {
            column.values[0]
        } else {
            0.0
        };
        let mut times: Series = column.values.iter().map(|time| time - origin).collect();
        let mut digits = Digits::ALL;
        if column.is_time_of_day() {
            let midnight = if column.passes_midnight {
                ", and goes on past midnight"
            } else {
                ""
            };
            notes.push(format!(
                "Time is in seconds from {}{midnight}.",
                self.text(0, c)
            ));
        } else {
            let texts = sample(0..last)
                .chain(0..last.min(20))
                .chain(last.saturating_sub(20)..=last)
                .map(|row| self.text(row, c));
            digits = Digits::of(
                texts,
                if self.styles[c].has_decimal_comma {
                    ','
                } else {
                    '.'
                },
            );
        }
        if let Some(even) = evened(&times, digits).filter(|_| self.exported_names().is_none()) {
            notes.push(
                "The times are even up to their printed digits, so the grid was made exactly even."
                    .into(),
            );
            times = even;
        }
        if is_last_row_a_cell {
            notes.push("The last row is one more cell, as long as the one before.".into());
            let step = match Grid::new(times.clone())?.is_even() {
                true => (times[last] - times[0]) / last as f64,
                false => times[last] - times[last - 1],
            };
            return Ok(times.iter().copied().chain([times[last] + step]).collect());
        }
        notes.push(format!(
            "Time is {}. The last row only closes the grid: its other values are not used.",
            self.label(c)
        ));
        Ok(times)
    }

    /// The grid of cells that each give their start and their end.
    fn intervals(
        &self,
        start: usize,
        end: usize,
        notes: &mut Vec<String>,
    ) -> Result<Series, Error> {
        let (starts, ends, last) = (
            self.times(start, false, &mut Vec::new())?,
            &self.columns[end].values,
            self.rows() - 1,
        );
        let is_joined = |&row: &usize| {
            self.text(row, end) == self.text(row + 1, start)
                || ends[row] == self.columns[start].values[row + 1]
        };
        if let Some(row) = (0..last).find(|row| !is_joined(row)) {
            return Err(self.invalid(
                row,
                end,
                &format!("{}, where the next cell begins", self.text(row + 1, start)),
            ));
        }
        let length = Some(ends[last] - ends[last - 1]).filter(|&length| length > 0.0);
        let length = length.ok_or_else(|| self.invalid(last, end, "later than its start"))?;
        let unit = if self.columns[start].is_time_of_day() {
            format!("in seconds from {}", self.text(0, start))
        } else {
            "as written".into()
        };
        notes.push(format!(
            "Time is {unit}, and each row is a cell from {} to {}.",
            self.label(start),
            self.label(end)
        ));
        Ok(starts
            .iter()
            .copied()
            .chain([starts[last] + length])
            .collect())
    }

    fn lengths(&self, c: usize, notes: &mut Vec<String>) -> Result<Series, Error> {
        let mut times = vec![0.0];
        for (row, &length) in self.columns[c].values.iter().enumerate() {
            times.push(
                times[row]
                    + Some(length)
                        .filter(|&length| length > 0.0)
                        .ok_or_else(|| self.invalid(row, c, "a length above 0"))?,
            );
        }
        notes.push(format!(
            "Each row is a cell, as long as {} says.",
            self.label(c)
        ));
        let times = Series::from(times);
        Ok(evened(&times, Digits::ALL).unwrap_or(times))
    }

    fn coupling(
        &self,
        controls: &[Control],
        first: usize,
        chosen: Option<Coupling>,
        notes: &mut Vec<String>,
    ) -> Result<Coupling, Error> {
        let cells = controls[0].relaxed.len();
        let sum = |row: usize| {
            controls
                .iter()
                .map(|control| control.relaxed[row].clamp(0.0, 1.0))
                .sum::<f64>()
        };
        if chosen == Some(Coupling::Independent) || chosen.is_none() && controls.len() == 1 {
            return Ok(Coupling::Independent);
        }
        let Some(row) = (0..cells).find(|&row| !is_sum_of_modes(sum(row))) else {
            notes.push(
                "The controls sum to 1 in every cell, so exactly one is on at a time (SOS1)."
                    .into(),
            );
            return Ok(Coupling::Sos1);
        };
        let (place, found) = (
            self.place(row, first),
            number((sum(row) * 1e9).round() / 1e9),
        );
        if chosen.is_some() {
            return Err(Error::malformed(
                place,
                format!(
                    "begins a cell whose controls sum to {found}, but under SOS1 they must sum to 1"
                ),
            ));
        }
        let misses = sample(0..cells)
            .filter(|&row| (sum(row) - 1.0).abs() > 0.02)
            .count();
        if 4 * misses <= sample(0..cells).count() {
            let line = grouped(place.line as usize);
            notes.push(format!("The controls nearly sum to 1, but to {found} on line {line}, so they are independent and not SOS1."));
        }
        Ok(Coupling::Independent)
    }
}
