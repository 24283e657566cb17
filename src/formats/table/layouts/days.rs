//! A load profile as utilities print it: a row for each day, and a column for each time of day.

use crate::formats::cells::Cells;
use crate::formats::table::value::{Value, in_any_style};
use crate::problem::Error;
use crate::work::Meter;

/// The rows above the times of day that may be titles.
const MOST_TITLES: usize = 20;
const LEAST_TIMES: usize = 4;

/// What to call the times in `row`, if all its cells but the first are times of day.
fn name_of_times(cells: &Cells, row: usize) -> Option<&'static str> {
    let (times, count) = (cells.row(row).skip(1), cells.width(row).checked_sub(1)?);
    let is_clock = |cell: &str| matches!(in_any_style(cell), Some(Value::Clock(_)));
    let counts_from = |first: usize| {
        let mut hours = times.clone().zip(first..);
        hours.all(|(cell, hour)| cell.parse() == Ok(hour))
    };
    match count {
        LEAST_TIMES.. if times.clone().all(is_clock) => Some("time"),
        24 if counts_from(0) || counts_from(1) => Some("hour"),
        _ => None,
    }
}

/// `cells` as rows of a date, a time and a value, under a header, if they have this layout.
pub async fn stacked(cells: &Cells, meter: &Meter) -> Result<Option<Cells>, Error> {
    let mut rows = 0..cells.len().min(MOST_TITLES);
    let Some((top, name)) = rows.find_map(|row| Some((row, name_of_times(cells, row)?))) else {
        return Ok(None);
    };
    let is_day = |row: usize| {
        let is_midnight = |value| matches!(value, Value::Date(moment) if moment.seconds == 0.0);
        cells.width(row) <= cells.width(top)
            && in_any_style(cells.get(row, 0)).is_some_and(is_midnight)
    };
    let days = top + 1..cells.len();
    if days.is_empty() || !days.clone().all(is_day) {
        return Ok(None);
    }
    let mut long = Cells::default();
    long.naming = cells.naming.clone();
    for title in ["date", name, "value"] {
        long.push_from(title, cells.place(top, 0));
    }
    long.end_row(cells.line(top))?;
    for (day, time) in days.flat_map(|day| (1..cells.width(top)).map(move |time| (day, time))) {
        for (row, column) in [(day, 0), (top, time), (day, time)] {
            long.copy(cells, row, column);
        }
        long.end_row(cells.line(day))?;
        meter.spend(6).await;
    }
    Ok(Some(long))
}
