//! One column of a table, read as numbers.

use std::ops::Range;

use super::names::{Hint, Name};
use super::pattern::Pattern;
use super::value::{self, Style, Value, is_missing};
use crate::problem::is_relaxed_value;
use crate::problem::time::{DAY, Offset};
use crate::work::Meter;

/// The cells that are looked at to tell how a column writes its values.
const SAMPLE: usize = 500;

/// That of a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number,
    Percent,
    Switch,
    Clock,
    Duration,
    Date,
    Ahead,
}

#[derive(Debug)]
pub struct Column {
    pub name: Name,
    pub hint: Hint,
    pub style: Style,
    /// NaN where the cell is not a value. Times are in seconds, and dates in those that local clocks
    /// show since `first_day` began.
    pub values: Vec<f64>,
    /// That of the first value.
    pub kind: Kind,
    /// Whether its cells have a unit of power. The values are then in kW.
    pub has_watts: bool,
    pub first_day: i32,
    /// The zone of the dates from each of these rows on. Empty if they name none.
    zones: Vec<(usize, Offset)>,
    /// Where each cell holds a start and an end, the ends.
    pub ends: Option<Box<Column>>,
    pub readable: usize,
    /// How many values lie in [0, 1].
    pub in_range: usize,
    /// How many values are above the one before.
    pub rises: usize,
    /// The least value and the greatest.
    pub extremes: (f64, f64),
}

/// Rows spread evenly over `rows`.
pub fn sample(rows: Range<usize>) -> impl Iterator<Item = usize> + Clone {
    let stride = rows.len().div_ceil(SAMPLE).max(1);
    rows.step_by(stride)
}

/// The text of each row.
pub type Texts<'a> = &'a (dyn Fn(usize) -> &'a str + Sync);

impl Column {
    /// With `holds`, a value stands until the next one.
    pub async fn read(
        text: Texts<'_>,
        rows: usize,
        style: Style,
        holds: bool,
        meter: &Meter,
    ) -> Self {
        if !has_spans(text, rows) {
            return Self::read_plain(text, rows, style, holds, meter).await;
        }
        let mark = value::span(text(0)).map_or("", |(start, end)| {
            &text(0)[start.len()..text(0).len() - end.len()]
        });
        let halves = |row: usize| text(row).rsplit_once(mark).unwrap_or((text(row), ""));
        let (start, end) = (|row| halves(row).0, |row| halves(row).1);
        let ends = Self::read_plain(&end, rows, style, holds, meter).await;
        Self {
            ends: Some(ends.into()),
            ..Self::read_plain(&start, rows, style, holds, meter).await
        }
    }

    async fn read_plain(
        text: Texts<'_>,
        rows: usize,
        style: Style,
        holds: bool,
        meter: &Meter,
    ) -> Self {
        let mut column = Self {
            name: Name::default(),
            hint: Hint::None,
            style,
            values: Vec::with_capacity(rows),
            kind: Kind::Number,
            has_watts: false,
            first_day: 0,
            zones: Vec::new(),
            ends: None,
            readable: 0,
            in_range: 0,
            rises: 0,
            extremes: (f64::INFINITY, f64::NEG_INFINITY),
        };
        let (mut last, mut pattern) = (f64::NAN, None::<Pattern>);
        for row in 0..rows {
            let cell = text(row);
            let alike = pattern.as_ref().and_then(|pattern| pattern.read(cell));
            let read = alike.map(Value::Date).or_else(|| value::read(cell, style));
            if let (None, Some(Value::Date(moment))) = (alike, read) {
                pattern = Pattern::of(cell, moment);
            }
            let value = match read {
                Some(value) => column.admit(value, row),
                None if holds && is_missing(cell) => last,
                None => f64::NAN,
            };
            if !value.is_nan() {
                column.readable += 1;
                column.in_range += usize::from(is_relaxed_value(value));
                column.rises += usize::from(value > last);
                column.extremes = (column.extremes.0.min(value), column.extremes.1.max(value));
                last = value;
            }
            column.values.push(value);
            meter
                .spend(if column.kind == Kind::Number { 4 } else { 12 })
                .await;
        }
        column
    }

    /// The number that stands for `value`, or NaN if it is unlike those before it.
    fn admit(&mut self, value: Value, row: usize) -> f64 {
        let is_first = self.readable == 0;
        let (kind, number) = match value {
            // Among powers, only 0 can do without a unit.
            Value::Number(number) if self.has_watts && number != 0.0 => return f64::NAN,
            Value::Power(_) if !(is_first || self.has_watts || self.extremes == (0.0, 0.0)) => {
                return f64::NAN;
            }
            Value::Power(kilowatts) => {
                self.has_watts = true;
                (Kind::Number, kilowatts)
            }
            Value::Number(number) => (Kind::Number, number),
            Value::Percent(number) => (Kind::Percent, number),
            Value::Switch(on) => (Kind::Switch, f64::from(u8::from(on))),
            Value::Clock(seconds) => (Kind::Clock, seconds),
            Value::Duration(seconds) => (Kind::Duration, seconds),
            Value::Ahead(number) => (Kind::Ahead, number),
            Value::Date(moment) => {
                let last = self.zones.last().map(|zone| zone.1);
                if is_first {
                    self.first_day = moment.day;
                } else if last.is_some() != moment.offset.is_some() {
                    return f64::NAN;
                }
                self.zones.extend(
                    moment
                        .offset
                        .filter(|_| moment.offset != last)
                        .map(|zone| (row, zone)),
                );
                (
                    Kind::Date,
                    f64::from(moment.day - self.first_day) * DAY + moment.seconds,
                )
            }
        };
        match (self.kind, kind) {
            _ if is_first => self.kind = kind,
            // Python writes the days of a duration only where there are any.
            (Kind::Clock, Kind::Duration) => self.kind = kind,
            // A spreadsheet may write a bare 0 among percentages.
            (Kind::Number, Kind::Percent)
            | (Kind::Percent, Kind::Number)
            | (Kind::Duration, Kind::Clock) => {}
            (own, other) if own != other => return f64::NAN,
            _ => {}
        }
        number
    }

    pub fn zone(&self, row: usize) -> Option<Offset> {
        let passed = self.zones.partition_point(|zone| zone.0 <= row);
        Some(self.zones[passed.checked_sub(1)?].1)
    }

    /// Whether its values are written as times, which no control is.
    pub fn is_time(&self) -> bool {
        !matches!(self.kind, Kind::Number | Kind::Percent | Kind::Switch)
    }

    /// Whether most of its cells are values.
    pub fn is_numeric(&self) -> bool {
        2 * self.readable >= self.values.len()
    }

    pub fn changes(&self) -> bool {
        self.extremes.0 < self.extremes.1
    }

    pub fn only_rises(&self) -> bool {
        self.readable >= 2 && self.rises + 1 == self.readable
    }

    pub fn stays_in_range(&self) -> bool {
        self.in_range == self.readable
    }

    pub fn lies_within(&self, least: f64, most: f64) -> bool {
        self.readable > 0 && least <= self.extremes.0 && self.extremes.1 <= most
    }

    /// Whether each value is a whole number of `step`s.
    pub fn counts_in(&self, step: f64) -> bool {
        self.values
            .iter()
            .all(|value| value.is_nan() || value % step == 0.0)
    }

    /// Whether its steps differ by less than a tenth.
    pub fn is_about_even(&self) -> bool {
        let step =
            (self.values[self.values.len() - 1] - self.values[0]) / (self.values.len() - 1) as f64;
        self.values.len() >= 3
            && self
                .values
                .windows(2)
                .all(|pair| (pair[1] - pair[0] - step).abs() < step / 10.0)
    }

    /// Whether it numbers the rows from 0 or from 1.
    pub fn counts_rows(&self) -> bool {
        let first = self.values[0];
        (first == 0.0 || first == 1.0)
            && self
                .values
                .iter()
                .enumerate()
                .all(|(i, &value)| value == first + i as f64)
    }
}

/// "08:00-08:15" after a date could be a time and its zone, but no zone is the time of the next row.
fn has_spans(text: Texts, rows: usize) -> bool {
    let leads_on = |row: usize| {
        let spans = value::span(text(row)).zip(value::span(text(row + 1)));
        spans.is_some_and(|(this, next)| next.0.ends_with(this.1) || this.0.ends_with(next.1))
    };
    let is_one_value = value::in_any_style(text(0)).is_some();
    value::span(text(0)).is_some() && (!is_one_value || rows > 2 && leads_on(0) && leads_on(1))
}
