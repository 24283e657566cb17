//! What each column is for: the best guess, which the user may then change.
//!
//! A column that could be a damaged control or damaged times is given that role, so that the
//! damage is reported. Only what is plainly something else is ignored.

use std::ops::Range;

use super::column::{Column, Kind, sample};
use super::columns::Table;
use super::names::{Hint, hint};
use crate::problem::{Coupling, MAX_CONTROLS, is_relaxed_value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Time,
    /// Where each cell ends, beside a time at which it begins.
    End,
    /// How long each cell is, in place of a time.
    Length,
    Control,
    /// A control from 0 to 100.
    Percent,
    Ignored,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub roles: Vec<Role>,
    /// `None` leaves it to the sums of the rows.
    pub coupling: Option<Coupling>,
    /// Whether the last row is one more cell, and not just the end of the one before.
    pub is_last_row_a_cell: bool,
    /// Where the guess could as well have been otherwise.
    pub questions: Vec<String>,
}

impl Plan {
    /// Whether the last row may be only the end of the cell before.
    pub fn has_closing_row(&self) -> bool {
        self.roles.contains(&Role::Time) && !self.roles.contains(&Role::End)
    }
}

impl Table {
    pub fn guess(&self) -> Plan {
        let mut plan = Plan {
            roles: vec![Role::Ignored; self.columns.len()],
            coupling: None,
            is_last_row_a_cell: false,
            questions: self.questions.clone(),
        };
        if self.exported_names().is_some() {
            plan.roles[0] = Role::Time;
            plan.roles
                .iter_mut()
                .skip(1)
                .step_by(3)
                .for_each(|role| *role = Role::Control);
            return plan;
        }
        let first = usize::from(self.has_index());
        let named = |wanted: Hint| {
            (first..self.columns.len())
                .find(|&c| hint(&self.columns[c].name) == wanted && self.columns[c].is_numeric())
        };
        let length = named(Hint::Length).filter(|_| named(Hint::Time).is_none());
        let time = if length.is_some() {
            None
        } else {
            self.find_time(first, &mut plan.questions)
        };
        let end = named(Hint::End).filter(|&c| {
            time.is_some_and(|time| time != c) && 2 * self.columns[c].rises >= self.rows() - 1
        });
        length.inspect(|&c| plan.roles[c] = Role::Length);
        end.inspect(|&c| plan.roles[c] = Role::End);
        let is_candidate = |&c: &usize| {
            let column = &self.columns[c];
            let is_label = !column.is_numeric()
                && hint(&column.name) != Hint::Control
                && (self.has_header || column.readable > 0);
            let is_about_time = [time, end].contains(&Some(c))
                || hint(&column.name) == Hint::Length
                || column.is_time_of_day();
            !(is_about_time || is_label && self.has_header && column.in_range == 0)
        };
        let candidates: Vec<usize> = (first..self.columns.len()).filter(is_candidate).collect();
        for c in self.find_controls(&candidates, &mut plan.questions) {
            plan.roles[c] = if self.is_in_percent(c) {
                Role::Percent
            } else {
                Role::Control
            };
        }
        time.inspect(|&c| plan.roles[c] = Role::Time);
        plan
    }

    fn is_in_percent(&self, c: usize) -> bool {
        let (column, name) = (&self.columns[c], self.columns[c].name.to_lowercase());
        column.kind == Kind::Number
            && ["%", "percent", "pct"]
                .iter()
                .any(|sign| name.contains(sign))
    }

    /// Whether the first column only numbers the rows, as pandas and R write it.
    fn has_index(&self) -> bool {
        let [first, second, ..] = &self.columns[..] else {
            return false;
        };
        let is_before_time = hint(&second.name) == Hint::Time
            || second.is_time_of_day()
            || self.columns.len() > 2
                && second.only_rises()
                && (!second.stays_in_range() || second.values[0] == 0.0 && second.is_about_even());
        match hint(&first.name) {
            Hint::Time | Hint::Length => false,
            Hint::Index => first.counts_rows() || is_before_time,
            _ if self.has_header && first.name.is_empty() => first.counts_rows() || is_before_time,
            _ => {
                first.counts_rows()
                    && is_before_time
                    && first.values.len() > 2
                    && self.modes(&[1, 2]).is_none()
            }
        }
    }

    fn find_time(&self, first: usize, questions: &mut Vec<String>) -> Option<usize> {
        let others = first..self.columns.len();
        if others.len() < 2 {
            return None;
        }
        let with =
            |test: &dyn Fn(&Column) -> bool| others.clone().find(|&c| test(&self.columns[c]));
        let is_named = |column: &Column| hint(&column.name) == Hint::Time;
        let named =
            with(&|column| (is_named(column) || column.is_time_of_day()) && column.only_rises())
                .or_else(|| with(&Column::is_time_of_day))
                .or_else(|| Some(first).filter(|&c| is_named(&self.columns[c])))
                .or_else(|| {
                    with(&|column| {
                        is_named(column)
                            && !column.stays_in_range()
                            && 2 * column.rises >= column.readable
                    })
                });
        if named.is_some() {
            return named;
        }

        let (column, rows) = (&self.columns[first], self.rows());
        let could_be_time =
            column.kind == Kind::Number && column.is_numeric() && !self.is_in_percent(first);
        match hint(&column.name) {
            Hint::Control => {}
            _ if !could_be_time => {}
            Hint::State if !column.only_rises() => {}
            _ if !column.stays_in_range() => {
                let is_mostly_sorted = column
                    .values
                    .windows(2)
                    .filter(|pair| pair[1] < pair[0])
                    .count()
                    * 3
                    <= rows;
                if is_mostly_sorted
                    || column.rises == 0
                    || !self.has_header && 2 * column.in_range <= rows
                {
                    return Some(first);
                }
            }
            _ if self
                .modes(&others.clone().collect::<Vec<_>>())
                .is_some_and(|modes| modes.start == 0)
                && column.values[rows - 1] > 0.0 => {}
            _ => {
                let is_mostly_rising = rows >= 10 && 10 * column.rises >= 9 * (rows - 1);
                let is_time = column.only_rises()
                    && (column.values[0] == 0.0 && rows > 2 || rows > 3 && column.is_about_even())
                    || is_mostly_rising && column.values[0] == 0.0;
                if is_time || column.only_rises() && rows > 5 {
                    let role = if is_time { "time" } else { "a control" };
                    questions.push(format!("Is {} time or a control? It rises, but stays within 0 and 1. It was read as {role}.", self.label(first)));
                }
                if is_time {
                    return Some(first);
                }
            }
        }
        with(&|column| {
            column.only_rises()
                && !column.stays_in_range()
                && column.kind == Kind::Number
                && column.is_about_even()
                && hint(&column.name) == Hint::None
                && !column.name.contains('%')
        })
    }

    fn find_controls(&self, candidates: &[usize], questions: &mut Vec<String>) -> Vec<usize> {
        let in_range = |c: usize| match self.is_in_percent(c) {
            true => self.columns[c]
                .values
                .iter()
                .filter(|&&value| is_relaxed_value(value / 100.0))
                .count(),
            false => self.columns[c].in_range,
        };
        let outside = |c: usize| self.columns[c].readable - in_range(c);
        let has = |c: usize, wanted: Hint| hint(&self.columns[c].name) == wanted;
        // Without a header, text cannot be told from a layout that means something else.
        let is_unexplained = |c: usize| !self.has_header && !self.columns[c].is_numeric();

        if let Some(modes) = self.modes(candidates) {
            let modes = &candidates[modes];
            let is_kept = |c: &usize| {
                modes.contains(c)
                    || is_unexplained(*c)
                    || has(*c, Hint::Control) && outside(*c) == 0
            };
            for &c in candidates
                .iter()
                .filter(|&&c| !is_kept(&c) && outside(c) == 0 && !has(c, Hint::State))
            {
                questions.push(format!(
                    "Is {} a control too? It was ignored, as the others sum to 1 without it.",
                    self.label(c)
                ));
            }
            return candidates.iter().copied().filter(is_kept).collect();
        }
        let is_far_outside = |c: usize| {
            let (count, readable) = (outside(c), self.columns[c].readable);
            count > 2 && 2 * count > readable
                || count == readable && count > 0
                || count >= 10 && 10 * count > readable
        };
        let has_named = candidates.iter().any(|&c| has(c, Hint::Control));
        let is_other = |c: usize| {
            has(c, Hint::State) && (has_named || outside(c) > 0)
                || is_far_outside(c) && !has(c, Hint::Control)
        };
        let controls: Vec<usize> = candidates
            .iter()
            .copied()
            .filter(|&c| !is_other(c) || is_unexplained(c))
            .collect();
        for &c in controls
            .iter()
            .filter(|&&c| self.is_in_percent(c) && self.columns[c].stays_in_range())
        {
            questions.push(format!(
                "Is {} really in percent? No value in it is above 1.",
                self.label(c)
            ));
        }
        if controls.is_empty() {
            // The nearest thing to a control, so that the message can name a value.
            return candidates
                .iter()
                .copied()
                .max_by_key(|&c| in_range(c))
                .into_iter()
                .collect();
        }
        controls
    }

    /// The widest stretch of `candidates` whose values sum to about 1 in nearly every row.
    fn modes(&self, candidates: &[usize]) -> Option<Range<usize>> {
        let rows: Vec<usize> = sample(0..self.rows().saturating_sub(1).max(1)).collect();
        let value = |c: usize, row: usize| {
            self.columns[c].values[row] / if self.is_in_percent(c) { 100.0 } else { 1.0 }
        };
        let mut widest = 0..0;
        for start in 0..candidates.len() {
            let mut sums = vec![0.0; rows.len()];
            for (end, &c) in (start + 1..).zip(&candidates[start..]).take(MAX_CONTROLS) {
                for (sum, &row) in sums.iter_mut().zip(&rows) {
                    *sum += if is_relaxed_value(value(c, row)) {
                        value(c, row)
                    } else {
                        f64::NAN
                    };
                }
                let hits = sums.iter().filter(|sum| (*sum - 1.0).abs() < 0.016).count();
                if hits >= rows.len() - rows.len() / 10 && end - start > widest.len().max(1) {
                    widest = start..end;
                }
            }
        }
        // A few rows can sum to 1 by chance, which is no reason to ignore other columns.
        let is_telling = rows.len() >= 5 || widest.len() == candidates.len() || self.has_header;
        (!widest.is_empty() && is_telling).then_some(widest)
    }
}
