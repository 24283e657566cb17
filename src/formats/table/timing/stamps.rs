//! The time of each row, in whatever way its columns spell it.

use jiff::civil::Date;

use crate::formats::table::choices::{Role, Times};
use crate::formats::table::column::{Column, Kind};
use crate::formats::table::columns::Table;
use crate::formats::table::plan::Plan;
use crate::problem::time::moment::day_of;
use crate::problem::time::{DAY, HOUR, Moment, Offset, spelling};
use crate::problem::{Error, TimeUnit};

pub const DATE_FIELDS: [&str; 3] = ["year yr yyyy jahr", "month mo monat", "day dy dd tag"];
pub const MINUTES: &str = "minute min mn";
/// How many more days MATLAB counts than spreadsheets do.
pub const MATLAB_DAYS: f64 = 693_960.0;
/// The day on which spreadsheets begin to count.
const SERIAL_EPOCH: i32 = -25_569;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    /// The file's own numbers, in a unit if that is known. All other sorts are in seconds.
    Numbers(Option<TimeUnit>),
    Elapsed,
    OfDay,
    /// As local clocks show them, since this day began.
    Dated(i32),
}

pub struct Stamps<'a> {
    pub sort: Sort,
    /// For each row of the table. NaN where it has no time.
    pub values: Vec<f64>,
    /// The column that may give their offsets, unless they are all in UTC.
    zoned: Option<&'a Column>,
}

impl Stamps<'_> {
    pub fn offset(&self, row: u32) -> Option<Offset> {
        self.zoned
            .map_or(Some(Offset::Utc), |column| column.offset(row as usize))
    }

    /// The seconds by which the clocks of `row` are ahead of UTC.
    pub fn ahead(&self, row: u32) -> f64 {
        60.0 * f64::from(self.offset(row).map_or(0, Offset::minutes))
    }
}

/// Of a Unix time of this size.
pub fn ticks_per_second(time: f64) -> f64 {
    [1e9, 1e6, 1e3]
        .into_iter()
        .find(|ticks| time >= 1e8 * ticks)
        .unwrap_or(1.0)
}

pub fn from_digits(number: f64) -> Option<Moment> {
    let is_whole = number.fract() == 0.0 && (1e7..1e14).contains(&number);
    spelling::compact(&is_whole.then_some(number as u64)?.to_string())
}

pub fn from_hours_minutes(number: f64) -> Option<f64> {
    let (hours, minutes) = ((number / 100.0).floor(), number % 100.0);
    (number >= 0.0 && number.fract() == 0.0 && minutes < 60.0)
        .then_some(HOUR * hours + 60.0 * minutes)
}

impl Table {
    /// The times in `column`, which is column `c` or the ends in it.
    pub(in crate::formats::table) fn stamps<'a>(
        &'a self,
        plan: &Plan,
        c: usize,
        column: &'a Column,
    ) -> Result<Stamps<'a>, Error> {
        let dates: Vec<usize> = plan.columns(Role::Date).collect();
        if dates.contains(&c) {
            return self.days(&dates);
        }
        let mut stamps = self.spelled(c, column, plan.times);
        let unit = match stamps.sort {
            Sort::Numbers(unit) => unit.unwrap_or(TimeUnit::Hours).seconds(),
            _ => 1.0,
        };
        let minutes = plan
            .columns(Role::Time)
            .nth(1)
            .filter(|_| plan.roles[c] == Role::Time);
        if matches!(stamps.sort, Sort::Dated(_)) || dates.is_empty() && minutes.is_none() {
            return Ok(stamps);
        }
        // A share of a day is printed too coarsely to give whole seconds.
        let in_seconds = |value: f64| {
            if unit == DAY {
                (value * DAY).round()
            } else {
                value * unit
            }
        };
        stamps
            .values
            .iter_mut()
            .for_each(|value| *value = in_seconds(*value));
        stamps.sort = Sort::OfDay;
        if let Some(minutes) = minutes {
            self.check_readable(minutes)?;
            let pairs = stamps.values.iter_mut().zip(&self.columns[minutes].values);
            pairs.for_each(|(value, minutes)| *value += 60.0 * minutes);
        }
        if !dates.is_empty() {
            let days = self.days(&dates)?;
            // A day's last end may be written as its 00:00, and a date that is left out moves on.
            let (mut before, mut passed) = ((f64::NAN, f64::NAN), 0.0);
            for (row, (time, day)) in stamps.values.iter_mut().zip(days.values).enumerate() {
                if day != before.0 {
                    passed = 0.0;
                } else if *time < before.1 - DAY / 2.0
                    && (*time == 0.0 && plan.roles[c] == Role::End
                        || self.text(row, dates[0]).is_empty())
                {
                    passed += DAY;
                }
                before = (day, *time);
                *time += day + passed;
            }
            stamps.sort = days.sort;
        }
        Ok(stamps)
    }

    /// The midnights that the columns of the date give.
    fn days(&self, columns: &[usize]) -> Result<Stamps<'_>, Error> {
        columns.iter().try_for_each(|&c| self.check_readable(c))?;
        let (c, column) = (columns[0], &self.columns[columns[0]]);
        let fields =
            DATE_FIELDS.map(|words| columns.iter().find(|&&c| self.columns[c].name.is(words)));
        let stamps = match fields {
            [Some(&year), Some(&month), Some(&day)] => {
                let field = |c: usize, row: usize| self.columns[c].values[row];
                let date = |row| {
                    Date::new(
                        field(year, row) as i16,
                        field(month, row) as i8,
                        field(day, row) as i8,
                    )
                };
                dated(
                    column,
                    (0..self.rows()).map(|row| Some(Moment::midnight(day_of(date(row).ok()?)))),
                )
            }
            _ if column.extremes.0 >= 1e7 => self.spelled(c, column, Times::Digits),
            _ => self.spelled(c, column, Times::Serial),
        };
        match stamps
            .values
            .iter()
            .position(|day| day.is_nan() || !matches!(stamps.sort, Sort::Dated(_)))
        {
            Some(row) => Err(self.invalid(row, columns[columns.len() - 1], "a date")),
            None => Ok(stamps),
        }
    }

    fn spelled<'a>(&self, c: usize, column: &'a Column, times: Times) -> Stamps<'a> {
        let values = column.values.iter().copied();
        let with = |sort: Sort, values: Vec<f64>| Stamps {
            sort,
            values,
            zoned: Some(column),
        };
        let since = |day: i32, seconds: f64| {
            (seconds.abs() < 1e11).then(|| Moment::midnight(day).after(seconds))
        };
        match (column.kind, times) {
            (Kind::Date, _) if !column.has_year() => with(Sort::OfDay, values.collect()),
            (Kind::Date, _) => with(Sort::Dated(column.first_day), values.collect()),
            (Kind::Clock, Times::MinutesSeconds) => {
                with(Sort::Elapsed, values.map(|value| value / 60.0).collect())
            }
            (Kind::Clock, _) => with(Sort::OfDay, values.collect()),
            (Kind::Duration, _) => with(Sort::Elapsed, values.collect()),
            (_, Times::Unix) => {
                let ticks = ticks_per_second(column.extremes.1);
                // The whole days are taken off first, or the seconds would lose their last digits.
                let moment =
                    |value: f64| since((value / ticks / DAY) as i32, value % (ticks * DAY) / ticks);
                Stamps {
                    zoned: None,
                    ..dated(
                        column,
                        values.map(|value| moment(value).filter(|_| value >= 0.0)),
                    )
                }
            }
            (_, Times::Serial) => {
                let days = if column.extremes.0 > MATLAB_DAYS {
                    MATLAB_DAYS
                } else {
                    0.0
                };
                // Days are printed with too few digits for the times that they stand for.
                let error = (self.digits(c).unit(column.extremes.1) * DAY).max(1e-4);
                let is_whole = |step: &f64| {
                    values.clone().all(|value| {
                        value.is_nan()
                            || (value * DAY - (value * DAY / step).round() * step).abs() <= error
                    })
                };
                let step = [60.0, 1.0].into_iter().find(is_whole).unwrap_or(1e-3);
                dated(
                    column,
                    values.map(|value| {
                        since(SERIAL_EPOCH, ((value - days) * DAY / step).round() * step)
                    }),
                )
            }
            (_, Times::HalfHours | Times::QuarterHours) => {
                let period = HOUR / if times == Times::HalfHours { 2.0 } else { 4.0 };
                with(Sort::OfDay, values.map(|value| value * period).collect())
            }
            (_, Times::Digits) => dated(column, values.map(from_digits)),
            (_, Times::HoursMinutes) => with(
                Sort::OfDay,
                values
                    .map(|value| from_hours_minutes(value).unwrap_or(f64::NAN))
                    .collect(),
            ),

            _ => with(Sort::Numbers(times.unit()), values.collect()),
        }
    }

    pub(in crate::formats::table) fn check_readable(&self, c: usize) -> Result<(), Error> {
        match self.columns[c].values.iter().position(|time| time.is_nan()) {
            Some(row) => Err(self.no_time(row, c)),
            None => Ok(()),
        }
    }

    pub(super) fn no_time(&self, row: usize, c: usize) -> Error {
        self.invalid(
            row,
            c,
            if row == 0 {
                "a time"
            } else {
                "a time like those before it"
            },
        )
    }
}

fn dated(column: &Column, moments: impl Iterator<Item = Option<Moment>>) -> Stamps<'_> {
    let mut first = None;
    let seconds = |moment: Option<Moment>| match moment {
        Some(moment) => moment.since(Moment::midnight(*first.get_or_insert(moment.day))),
        None => f64::NAN,
    };
    Stamps {
        values: moments.map(seconds).collect(),
        sort: Sort::Dated(first.unwrap_or(0)),
        zoned: Some(column),
    }
}
