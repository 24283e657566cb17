//! The points of the grid, and the clock that they are on.

use jiff::ToSpan;

use super::axis::Axis;
use super::clock_changes::Shown;
use super::lengths::Lengths;
use super::outcome::Timing;
use super::stamps::Sort;
use super::steps::{steadied, usual_step};
use super::zoning::Dated;
use crate::formats::cells::EMPTY;
use crate::formats::table::choices::{Role, Times};
use crate::formats::table::column::{Kind, sample};
use crate::formats::table::columns::{Origin, Table};
use crate::formats::table::even::evened;
use crate::formats::table::plan::Plan;
use crate::formats::table::question::{Choice, Question, Remarks};
use crate::problem::time::moment::day_of;
use crate::problem::time::{DAY, HOUR, MAX_CLOCK_CHANGES, Moment};
use crate::problem::{Clock, ClockChange, Error, Grid, Series, TimeUnit, grouped, quoted, within};

impl Table {
    pub(in crate::formats::table) fn timing(
        &self,
        plan: &Plan,
        remarks: &mut Remarks,
    ) -> Result<Timing, Error> {
        let Some(c) = plan.axis() else {
            return self.without_times(plan, remarks);
        };
        let stamps = self.stamps(plan, c, &self.columns[c])?;
        let rows = self.rows_in_order(plan, c, &stamps, remarks)?;
        let times = rows
            .iter()
            .map(|&row| stamps.values[row as usize])
            .collect();
        let mut lengths = self.lengths(plan, c, &stamps)?;
        let mut axis = Axis {
            table: self,
            plan,
            c,
            stamps,
            rows,
            times,
            changes: Vec::new(),
            offset: None,
            zone: None,
        };
        axis.pass_midnights(remarks);
        axis.undo_changes(remarks)?;
        if axis.rows.len() != 1 || lengths.is_none() || !plan.is_every_row_a_cell {
            self.check_order(c, &axis.rows, &axis.times)?;
        }
        let spans = match &mut lengths {
            Some(lengths) => axis.spans_given(lengths, remarks)?,
            None => axis.spans_in_log(remarks),
        };
        if !spans.is_empty() {
            let count = grouped(spans.len());
            (remarks.notes).push(format!(
                "Time that no row covers counts as 0: {count} in all."
            ));
        } else if lengths.is_none() {
            remarks.questions.extend(axis.long_ending());
        }
        Ok(axis.finish(lengths, remarks)?.with_pauses(&spans, plan))
    }

    /// The question about a column of texts that are likely times, in some spelling that is not known.
    fn unread_times(&self, plan: &Plan) -> Option<Question> {
        let is_like_time = |text: &str| {
            text.split(|c: char| !c.is_ascii_digit())
                .filter(|digits| !digits.is_empty())
                .count()
                > 1
        };
        let c = plan.columns(Role::Ignored).find(|&c| {
            self.columns[c].readable == 0
                && self.rows() > 1
                && self.text(0, c) != self.text(1, c)
                && sample(0..self.rows()).all(|row| is_like_time(self.text(row, c)))
        })?;
        Some(Question::new(format!(
            "Is {} the time? It was ignored, as {} is no time that can be read. Write it like 2026-01-20 06:00.",
            self.label(c),
            quoted(self.text(0, c))
        )))
    }

    fn without_times(&self, plan: &Plan, remarks: &mut Remarks) -> Result<Timing, Error> {
        // States have one value more than the controls beside them.
        let ends_early = |&c: &usize| self.text(self.rows() - 1, c) == EMPTY;
        let is_short = self.origin == Origin::Series
            && self.rows() > 1
            && plan.controls().iter().all(ends_early);
        let mut rows = Vec::from_iter(0..self.rows() as u32);
        let spare = rows.pop_if(|_| is_short || plan.has_totals());
        let Some(c) = plan.first(Role::Length) else {
            remarks
                .notes
                .push("There is no time column, so each value is a cell of length 1.".into());
            remarks.questions.extend(self.unread_times(plan));
            return Ok(Timing {
                rows,
                spare,
                ..Timing::default()
            });
        };
        let (unit, divisor) = match (self.columns[c].kind, plan.times) {
            (Kind::Clock, Times::MinutesSeconds) => (Some(TimeUnit::Seconds), 60.0),
            (Kind::Clock | Kind::Duration, _) => (Some(TimeUnit::Seconds), 1.0),
            (_, times) => (times.unit(), 1.0),
        };
        let mut points = vec![0.0];
        for (row, &length) in self.columns[c].values[..rows.len()].iter().enumerate() {
            let length = Some(length / divisor).filter(|&length| length > 0.0);
            points.push(
                points[row] + length.ok_or_else(|| self.invalid(row, c, "a length above 0"))?,
            );
        }
        remarks.notes.push(format!(
            "Each row is a cell, as long as {} says.",
            self.label(c)
        ));
        Ok(Timing {
            rows,
            spare,
            points: Some(points.into()),
            clock: unit.map(Clock::new),
            pauses: Vec::new(),
        })
    }
}

impl Axis<'_> {
    fn counts_hours(&self) -> bool {
        self.stamps.sort == Sort::Numbers(Some(TimeUnit::Hours))
            && self.table.numbers_periods(self.c)
    }

    /// A time of day that falls far back is one of the next day.
    fn pass_midnights(&mut self, remarks: &mut Remarks) {
        let period = match self.stamps.sort {
            Sort::OfDay => DAY,
            Sort::Elapsed if self.plan.times == Times::MinutesSeconds => HOUR,
            _ if self.counts_hours() => 24.0,
            _ => return,
        };
        let mut added = 0.0;
        for i in 1..self.times.len() {
            added += if self.times[i] + added < self.times[i - 1] - period / 2.0 {
                period
            } else {
                0.0
            };
            self.times[i] += added;
        }
        if added > 0.0 && period != HOUR {
            remarks.notes.push("The times go on past midnight.".into());
        }
    }

    /// Finds the zone and the clock changes, and takes those out of the times.
    fn undo_changes(&mut self, remarks: &mut Remarks) -> Result<(), Error> {
        let (Sort::Dated(day), false) = (self.stamps.sort, self.rows.is_empty()) else {
            return Ok(());
        };
        let shown = Shown {
            times: &self.times,
            midnight: Moment::midnight(day),
        };
        let dated = Dated {
            table: self.table,
            c: self.c,
            stamps: &self.stamps,
            rows: &self.rows,
            shown,
        };
        self.offset = dated.offset(0);
        (self.zone, self.changes) = dated.zone_and_changes(self.plan, remarks);
        within(
            "The table",
            self.changes.len(),
            MAX_CLOCK_CHANGES,
            "clock changes",
        )?;
        for &(i, seconds) in self.changes.iter().take(4) {
            let way = if seconds > 0.0 { "forward" } else { "back" };
            remarks.notes.push(format!(
                "The clocks go {way} before {}. Cells have their true lengths.",
                self.text(i)
            ));
        }
        let (mut changes, mut shift) = (self.changes.iter().peekable(), 0.0);
        for (i, time) in self.times.iter_mut().enumerate() {
            shift += changes
                .next_if(|change| change.0 == i)
                .map_or(0.0, |change| change.1);
            *time -= shift;
        }
        Ok(())
    }

    /// The question about a last cell that would copy the length of an unusually long one.
    fn long_ending(&self) -> Option<Question> {
        let [.., before, last] = self.times[..] else {
            return None;
        };
        let is_copied = self.plan.is_every_row_a_cell && !self.plan.has_ends_alone();
        let text = "How long is the last cell? The file does not say. It was made as long as the one before, which is longer than most.";
        (is_copied && last - before > 2.0 * usual_step(&self.times).0).then(|| {
            Question::new(text).or("End at the last time", [Choice::EveryRowIsCell(false)])
        })
    }

    /// The length of a cell that has only one of its ends: that of its neighbour, or a month.
    fn spare_length(&self, points: &Series) -> Result<f64, Error> {
        let (last, is_first) = (points.len() - 1, self.plan.has_ends_alone());
        let step = match self.takes_pauses().then(|| usual_step(points)) {
            _ if Grid::new(points.clone())?.is_even() => (points[last] - points[0]) / last as f64,
            Some((usual, true)) => usual,
            _ if is_first => points[1] - points[0],
            _ => points[last] - points[last - 1],
        };
        let Sort::Dated(day) = self.stamps.sort else {
            // Plain ends most likely count from 0.
            let is_from_zero = is_first
                && points[0] > 0.0
                && points[0] <= 4.0 * step
                && self.stamps.sort == Sort::Numbers(None);
            return Ok(if is_from_zero { points[0] } else { step });
        };
        let date = |i: usize| {
            Moment::midnight(day)
                .after(self.stamps.values[self.rows[i] as usize])
                .date()
        };
        let month = || {
            let (own, other, way) = if is_first {
                (date(0)?, date(1)?, -1)
            } else {
                (date(last)?, date(last - 1)?, 1)
            };
            let beyond = own.checked_add(way.months()).ok()?;
            (other.checked_add(way.months()).ok()? == own)
                .then(|| f64::from((day_of(beyond) - day_of(own)).abs()) * DAY)
        };
        Ok(month().unwrap_or(step))
    }

    fn finish(mut self, lengths: Option<Lengths>, remarks: &mut Remarks) -> Result<Timing, Error> {
        let (table, label) = (self.table, self.table.label(self.c));
        let (is_plain, has_ends) = (
            matches!(self.stamps.sort, Sort::Numbers(_)),
            self.plan.has_ends_alone(),
        );
        let mut start = self.times[0];
        let elapsed = |time: &f64| {
            if is_plain {
                *time
            } else {
                ((time - start) * 1e9).round() / 1e9
            }
        };
        let mut points: Series = self.times.iter().map(elapsed).collect();
        let even = match points.len() {
            1 => None,
            _ if is_plain => evened(&points, table.digits(self.c)),
            _ => Some(steadied(&Grid::new(points.clone())?)).filter(|own| *own != points),
        };
        if let Some(even) = even {
            (remarks.notes).push(
                "The times are even but for their rounding, so the grid was made exactly even."
                    .into(),
            );
            points = even;
        }
        let mut spare = None;
        let (last, first_row) = (points.len() - 1, self.rows[0]);
        let mut changes: Vec<(f64, f64)> = self
            .changes
            .iter()
            .map(|&(i, shift)| (points[i], shift))
            .collect();
        let how = match (self.plan.is_every_row_a_cell, has_ends, lengths) {
            (false, true, _) => {
                spare = Some(self.rows.remove(0));
                "Each row holds up to its time, so the first only opens the grid: its other values are not used"
            }
            (false, false, _) => {
                spare = self.rows.pop();
                "The last row only closes the grid: its other values are not used"
            }
            (true, true, _) => {
                let length = self.spare_length(&points)?;
                let moved = if is_plain { 0.0 } else { length };
                start -= length;
                points = [points[0] - length]
                    .iter()
                    .chain(&*points)
                    .map(|point| point + moved)
                    .collect();
                changes.iter_mut().for_each(|change| change.0 += moved);
                "Each row is the cell that ends at its time"
            }
            (true, false, lengths) => {
                let (length, how) = match lengths {
                    Some(Lengths { values, column, .. }) => {
                        let (row, invalid) = (self.rows[last] as usize, |row| {
                            table.invalid(row, column, "such that its cell has a length above 0")
                        });
                        (
                            Some(values[row])
                                .filter(|&length| length > 0.0)
                                .ok_or_else(|| invalid(row))?,
                            "Each row is a cell that says where it ends",
                        )
                    }
                    None => (
                        self.spare_length(&points)?,
                        "Each row is a cell, and the last is as long as the one before",
                    ),
                };
                points = points
                    .iter()
                    .copied()
                    .chain([points[last] + length])
                    .collect();
                how
            }
        };
        let how = if self.plan.has_totals() {
            "Each cell runs from one row to the next"
        } else {
            how
        };
        remarks.notes.push(format!("Time is {label}. {how}."));
        let change = |(at, seconds): (f64, f64)| ClockChange::new(at, (seconds / 60.0) as i32);
        let of_day = |seconds: f64| Some(Moment::default().after(seconds).time_of_day(false));
        let clock = match self.stamps.sort {
            Sort::Numbers(unit) => unit.map(|unit| Clock {
                time_of_day: of_day(HOUR * start)
                    .filter(|_| self.counts_hours() && (0.0..24.0).contains(&start)),
                ..Clock::new(unit)
            }),
            Sort::Elapsed => Some(Clock::default()),
            Sort::OfDay => Some(Clock {
                time_of_day: of_day(start).filter(|_| start < DAY),
                ..Clock::default()
            }),
            Sort::Dated(day) => {
                let start = Moment {
                    offset: self.offset,
                    ..Moment::midnight(day)
                }
                .after(start);
                start.date().ok_or_else(|| {
                    table.invalid(first_row as usize, self.c, "a date from the year 1 to 9999")
                })?;
                let start = self.zone.as_ref().map_or(start, |zone| zone.local(start));
                Some(Clock {
                    changes: changes
                        .into_iter()
                        .map(change)
                        .filter(|_| self.zone.is_none())
                        .collect(),
                    zone: self.zone.as_ref().map(|zone| zone.name().into()),
                    ..Clock::default().start(start.iso())
                })
            }
        };
        Ok(Timing {
            rows: self.rows,
            spare,
            points: Some(points),
            clock,
            pauses: Vec::new(),
        })
    }
}
