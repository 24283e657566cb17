//! One column of a table, read as numbers.

use std::collections::HashSet;
use std::ops::Range;

use super::names::{Hint, Name};
use super::pattern::Pattern;
use super::value::{self, Style, Value, is_missing};
use crate::problem::time::spelling::NO_YEAR;
use crate::problem::time::{DAY, Moment, Offset};
use crate::problem::unit::Unit;
use crate::problem::{Error, is_relaxed_value};
use crate::work::Meter;

/// The cells that are looked at to tell how a column writes its values.
const SAMPLE: usize = 500;
/// Labels repeat, and it is slow to find that one is no value, so this many are remembered.
const MOST_LABELS: usize = 256;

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
    /// The first that its cells are written with. All values are in that.
    pub unit: Option<&'static Unit>,
    /// A row whose number could have thousands or decimals, if nothing tells which.
    pub doubtful: Option<usize>,
    /// Why its values cannot be used.
    pub fault: Option<Error>,
    pub first_day: i32,
    /// What is added to the days of dates without a year, and the last of those.
    years: (i32, i32),
    /// The offset of the dates from each of these rows on. Empty if they name none.
    offsets: Vec<(usize, Offset)>,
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

/// The text of each row, and whether the file has it as a number.
pub type Texts<'a> = &'a (dyn Fn(usize) -> (&'a str, bool) + Sync);

impl Column {
    /// With `holds`, a value stands until the next one.
    pub async fn read(
        text: Texts<'_>,
        rows: usize,
        style: Style,
        holds: bool,
        meter: &Meter,
    ) -> Self {
        let whole = |row: usize| text(row).0;
        if !has_spans(&whole, rows) {
            return Self::read_plain(text, rows, style, holds, meter).await;
        }
        let mark = value::span(whole(0)).map_or("", |(start, end)| {
            &whole(0)[start.len()..whole(0).len() - end.len()]
        });
        let halves = |row: usize| whole(row).rsplit_once(mark).unwrap_or((whole(row), ""));
        let (start, end) = (|row| (halves(row).0, false), |row| (halves(row).1, false));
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
            unit: None,
            doubtful: None,
            fault: None,
            first_day: 0,
            years: (0, 0),
            offsets: Vec::new(),
            ends: None,
            readable: 0,
            in_range: 0,
            rises: 0,
            extremes: (f64::INFINITY, f64::NEG_INFINITY),
        };
        let mut pattern = None::<Pattern>;
        let (mut last, mut labels) = (f64::NAN, HashSet::new());
        for row in 0..rows {
            let (cell, is_number) = text(row);
            let style = if is_number { Style::default() } else { style };
            let alike = pattern.as_ref().and_then(|pattern| pattern.read(cell));
            let read = match alike {
                Some(moment) => Some(Value::Date(moment)),
                None if labels.contains(cell) => None,
                None => value::read(cell, style),
            };
            if read.is_none() && column.readable == 0 && labels.len() < MOST_LABELS {
                labels.insert(cell);
            }
            if let (None, Some(Value::Date(moment))) = (alike, read) {
                pattern = Pattern::of(cell, moment);
            }
            let value = match read {
                Some(value) => column.admit(value, row, cell),
                None if holds && is_missing(cell) => last,
                None => f64::NAN,
            };
            column.push(value, &mut last);
            meter
                .spend(if column.kind == Kind::Number { 4 } else { 12 })
                .await;
        }
        column
    }

    /// Adds a value. `last` is the last that was readable.
    #[inline]
    fn push(&mut self, value: f64, last: &mut f64) {
        if !value.is_nan() {
            self.readable += 1;
            self.in_range += usize::from(is_relaxed_value(value));
            self.rises += usize::from(value > *last);
            self.extremes = (self.extremes.0.min(value), self.extremes.1.max(value));
            *last = value;
        }
        self.values.push(value);
    }

    pub fn replace_values(&mut self, values: Vec<f64>) {
        (self.readable, self.in_range, self.rises) = (0, 0, 0);
        (self.values, self.extremes) = (Vec::new(), (f64::INFINITY, f64::NEG_INFINITY));
        let mut last = f64::NAN;
        values
            .into_iter()
            .for_each(|value| self.push(value, &mut last));
    }

    /// The number that stands for `value`, or NaN if it is unlike those before it.
    fn admit(&mut self, value: Value, row: usize, cell: &str) -> f64 {
        let is_first = self.readable == 0;
        let (kind, number) = match value {
            // Among amounts, only 0 can do without a unit.
            Value::Number(number) if self.unit.is_some() && number != 0.0 => return f64::NAN,
            Value::Amount(..)
                if !(is_first || self.unit.is_some() || self.extremes == (0.0, 0.0)) =>
            {
                return f64::NAN;
            }
            Value::Amount(amount, unit) => (
                Kind::Number,
                unit.convert(amount, self.unit.get_or_insert(unit))
                    .unwrap_or(f64::NAN),
            ),
            Value::Number(number) => (Kind::Number, number),
            Value::Percent(number) => (Kind::Percent, number),
            Value::Switch(on) => (Kind::Switch, f64::from(u8::from(on))),
            Value::Clock(seconds) => (Kind::Clock, seconds),
            Value::Duration(seconds) => (Kind::Duration, seconds),
            Value::Ahead(number) => (Kind::Ahead, number),
            Value::Date(moment) => (Kind::Date, self.admit_date(moment, row, cell)),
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

    fn admit_date(&mut self, moment: Moment, row: usize, cell: &str) -> f64 {
        let last = self.offsets.last().map(|own| own.1);
        if self.readable == 0 {
            (self.first_day, self.years.1) = (moment.day, moment.day);
        } else if last.is_some() != moment.offset.is_some() {
            // A name such as CEST may stand only beside a clock change, and holds for the rows around it.
            let is_named =
                moment.offset.is_none() || cell.ends_with(|c: char| c == ')' || c.is_alphabetic());
            if !is_named || last.or(moment.offset) == Some(Offset::Utc) {
                return f64::NAN;
            }
        }
        let changed = moment.offset.filter(|_| moment.offset != last);
        self.offsets
            .extend(changed.map(|own| (if last.is_some() { row } else { 0 }, own)));
        if moment.day != self.years.1 && !self.has_year() {
            let skips_leap_day = moment.day == self.years.1 + 2
                && moment
                    .date()
                    .is_some_and(|own| (own.month(), own.day()) == (3, 1));
            self.years.0 += if moment.day < self.years.1 - 300 {
                366
            } else {
                -i32::from(skips_leap_day)
            };
            self.years.1 = moment.day;
        }
        f64::from(moment.day + self.years.0 - self.first_day) * DAY + moment.seconds
    }

    /// Whether its dates have one.
    pub fn has_year(&self) -> bool {
        Moment::midnight(self.first_day)
            .date()
            .is_none_or(|date| date.year() != NO_YEAR)
    }

    pub fn offset(&self, row: usize) -> Option<Offset> {
        let passed = self.offsets.partition_point(|own| own.0 <= row);
        Some(self.offsets[passed.checked_sub(1)?].1)
    }

    /// The time in `row`, on a scale that all columns and offsets share.
    pub fn instant(&self, row: usize) -> f64 {
        let ahead = 60.0 * f64::from(self.offset(row).map_or(0, Offset::minutes));
        self.values[row] + f64::from(self.first_day) * DAY - ahead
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
fn has_spans<'a>(text: &dyn Fn(usize) -> &'a str, rows: usize) -> bool {
    let leads_on = |row: usize| {
        let spans = value::span(text(row)).zip(value::span(text(row + 1)));
        spans.is_some_and(|(this, next)| next.0.ends_with(this.1) || this.0.ends_with(next.1))
    };
    let is_one_value = value::in_any_style(text(0)).is_some();
    value::span(text(0)).is_some() && (!is_one_value || rows > 2 && leads_on(0) && leads_on(1))
}
