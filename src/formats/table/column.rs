//! One column of a table, read as numbers.

use std::ops::Range;

use super::cells::Cells;
use super::value::{self, DAY, Style, Value};
use crate::problem::is_relaxed_value;
use crate::work::Meter;

/// The cells that are looked at to tell how a column writes its values.
const SAMPLE: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number,
    Percent,
    Clock,
    Date,
}

#[derive(Debug)]
pub struct Column {
    /// Empty without a header.
    pub name: String,
    /// NaN where the cell is not a value. Times are in seconds.
    pub values: Vec<f64>,
    /// That of the first value.
    pub kind: Kind,
    pub readable: usize,
    /// How many values lie in [0, 1].
    pub in_range: usize,
    /// How many values are above the one before.
    pub rises: usize,
    pub passes_midnight: bool,
}

/// Rows spread evenly over `rows`.
pub fn sample(rows: Range<usize>) -> impl Iterator<Item = usize> + Clone {
    let stride = rows.len().div_ceil(SAMPLE).max(1);
    rows.step_by(stride)
}

/// Whether `texts` use a decimal comma, if any of them tells.
pub fn has_decimal_comma<'a>(texts: impl Iterator<Item = &'a str>) -> Option<bool> {
    let is_number = |text: &&str| {
        matches!(
            value::read(text, Style::default()),
            Some(Value::Number(_) | Value::Percent(_))
        )
    };
    let marks = texts.filter(is_number).filter_map(value::decimal_mark);
    let balance: i32 = marks.map(|mark| if mark == ',' { 1 } else { -1 }).sum();
    (balance != 0).then_some(balance > 0)
}

/// Whether dates put the day first, and whether the two orders both fit and differ.
pub fn is_day_first<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> (bool, bool) {
    let days = |is_day_first: bool| -> Vec<i32> {
        let read = |text| {
            value::read(
                text,
                Style {
                    is_day_first,
                    ..Style::default()
                },
            )
        };
        let day = |text| {
            if let Some(Value::Date(day, _)) = read(text) {
                Some(day)
            } else {
                None
            }
        };
        texts.clone().filter_map(day).collect()
    };
    let (by_day, by_month) = (days(true), days(false));
    let span = |days: &[i32]| {
        days.last()
            .zip(days.first())
            .map(|(last, first)| (last - first).abs())
    };
    match by_day.len() == by_month.len() {
        true => (
            span(&by_day) < span(&by_month),
            span(&by_day) != span(&by_month),
        ),
        false => (by_day.len() > by_month.len(), false),
    }
}

impl Column {
    pub async fn read(
        cells: &Cells,
        rows: Range<usize>,
        index: usize,
        style: Style,
        meter: &Meter,
    ) -> Self {
        let mut column = Self {
            name: String::new(),
            values: Vec::with_capacity(rows.len()),
            kind: Kind::Number,
            readable: 0,
            in_range: 0,
            rises: 0,
            passes_midnight: false,
        };
        let (mut first_day, mut days, mut last) = (None, 0.0, f64::NAN);
        for row in rows {
            let (kind, value) = match value::read(cells.get(row, index), style) {
                Some(Value::Number(value)) => (Kind::Number, value),
                Some(Value::Percent(value)) => (Kind::Percent, value),
                Some(Value::Date(day, seconds)) => (
                    Kind::Date,
                    f64::from(day - *first_day.get_or_insert(day)) * DAY + seconds,
                ),
                Some(Value::Clock(seconds)) => {
                    days += if seconds + days < last - DAY / 2.0 {
                        DAY
                    } else {
                        0.0
                    };
                    (Kind::Clock, seconds + days)
                }
                None => (column.kind, f64::NAN),
            };
            column.kind = if column.readable == 0 {
                kind
            } else {
                column.kind
            };
            // A spreadsheet may write a bare 0 among percentages. Nothing else may mix.
            let is_alike = kind == column.kind
                || matches!(
                    (kind, column.kind),
                    (Kind::Number, Kind::Percent) | (Kind::Percent, Kind::Number)
                );
            let value = if is_alike { value } else { f64::NAN };
            if !value.is_nan() {
                column.readable += 1;
                column.in_range += usize::from(is_relaxed_value(value));
                column.rises += usize::from(value > last);
                last = value;
            }
            column.values.push(value);
            meter.spend(4).await;
        }
        column.passes_midnight = days > 0.0;
        column
    }

    pub fn is_time_of_day(&self) -> bool {
        matches!(self.kind, Kind::Clock | Kind::Date)
    }

    /// Whether most of its cells are values.
    pub fn is_numeric(&self) -> bool {
        2 * self.readable >= self.values.len()
    }

    pub fn only_rises(&self) -> bool {
        self.readable >= 2 && self.rises + 1 == self.readable
    }

    pub fn stays_in_range(&self) -> bool {
        self.in_range == self.readable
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
