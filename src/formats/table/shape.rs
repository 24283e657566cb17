//! Where the table lies among the rows: its titles, its header, its data and its footer.

use std::ops::Range;

use super::names::Name;
use super::split::has_word;
use super::value::{self, Style, Value, is_missing, is_value};
use crate::formats::cells::{Cells, EMPTY};
use crate::problem::{Error, MAX_CELLS, grouped, within};
use crate::work::Meter;

/// The rows and the cells of a row that are looked at to find the shape.
const SAMPLE: usize = 500;
/// A table with more columns than this is read across, or refused.
pub const MOST_COLUMNS: usize = 256;
/// A row that one of these opens sums up the others.
const SUMMARIES: &str = "total totals subtotal grand sum summe gesamt insgesamt average avg mean \
    mittel mittelwert durchschnitt ø σ min max minimum maximum median count std stdev daily overall";

#[derive(Debug)]
pub struct Shape {
    pub width: usize,
    /// The row of the names.
    pub header: Option<usize>,
    pub data: Range<usize>,
    /// The rows under the data that sum it up.
    pub summaries: Range<usize>,
}

/// A word for on or off counts if it has another above or below it, and is no name.
fn is_value_at(cells: &Cells, row: usize, column: usize) -> bool {
    let is_switch =
        |row: usize| row < cells.len() && value::switch(cells.get(row, column)).is_some();
    is_value(cells.get(row, column))
        || is_switch(row)
            && (is_switch(row + 1) || is_switch(row.wrapping_sub(1)))
            && (row > 0 || cells.row(0).filter(|cell| is_text(cell)).count() <= 1)
}

fn values_in(cells: &Cells, row: usize) -> usize {
    (0..cells.width(row).min(SAMPLE))
        .filter(|&column| is_value_at(cells, row, column))
        .count()
}

/// Whether the row is a total or an average.
fn is_summary(cells: &Cells, row: usize) -> bool {
    let label = cells.row(row).find(|cell| !cell.is_empty()).unwrap_or("");
    label.starts_with(char::is_alphabetic)
        && !label.contains(char::is_numeric)
        && Name::new(label.split(' ').next().unwrap_or("")).is(SUMMARIES)
}

/// The same for a row at the foot, whose label may stand in any column.
fn is_last_summary(cells: &Cells, row: usize) -> bool {
    let is_label = |(column, cell): (usize, &str)| {
        let (name, is_under_value) = (
            Name::new(cell),
            row > 0 && is_value(cells.get(row - 1, column)),
        );
        !cell.contains(char::is_numeric)
            && name.is(if is_under_value {
                SUMMARIES
            } else {
                "total average"
            })
    };
    is_summary(cells, row) || cells.row(row).take(SAMPLE).enumerate().any(is_label)
}

pub fn is_text(cell: &str) -> bool {
    !is_missing(cell) && !is_value(cell) && value::switch(cell).is_none()
}

/// Whether text is more likely a mistyped number than a word.
fn is_typo(cell: &str) -> bool {
    cell.starts_with(char::is_numeric) && cell.chars().count() < 8
}

pub fn no_table() -> Error {
    Error::malformed(
        "The input",
        "holds no table of numbers. It should have a column of values from 0 to 1",
    )
}

/// The header of a table whose rows leave off their last cells: a row of words that is wider than the
/// `typical` row, with some row of values as wide, and nothing but rows of values in between.
fn ragged_header(cells: &Cells, with_values: &[usize], typical: usize) -> Option<usize> {
    let header = (0..typical).rfind(|row| !with_values.contains(row))?;
    let mut widths = with_values
        .iter()
        .filter(|&&row| row > header)
        .map(|&row| cells.width(row));
    let is_ragged =
        widths.any(|width| width > cells.width(typical) && width <= cells.width(header));
    (is_ragged && cells.row(header).any(is_text)).then_some(header)
}

/// Between spaces, every row has all of its cells.
pub fn find(cells: &Cells, is_spaced: bool) -> Result<Shape, Error> {
    let with_values: Vec<usize> = (0..cells.len().min(SAMPLE))
        .filter(|&row| values_in(cells, row) > 0)
        .collect();
    let votes = |row: &&usize| {
        with_values
            .iter()
            .filter(|&&other| cells.width(other) == cells.width(**row))
            .count()
    };
    let Some(&typical) = with_values.iter().max_by_key(votes) else {
        return Err(no_table());
    };
    let ragged = ragged_header(cells, &with_values, typical).filter(|_| !is_spaced);
    let width = cells.width(typical);
    let holds_values = |column: usize| {
        let rows = with_values.iter().filter(|&&row| cells.width(row) == width);
        2 * rows
            .clone()
            .filter(|&&row| is_value_at(cells, row, column))
            .count()
            >= rows.count()
    };
    let leads_with_values = holds_values(0);

    // A row of words alone, or one that words open where the data has a value.
    let is_words = |row: usize| {
        values_in(cells, row) == 0
            && cells.row(row).any(is_text)
            && !(cells.width(row) == 1 && is_typo(cells.get(row, 0)))
    };
    let is_title = |row: usize| match cells.width(row) == width {
        true => {
            leads_with_values
                && is_text(cells.get(row, 0))
                && has_word(cells.get(row, 0))
                && !is_typo(cells.get(row, 0))
        }
        false => {
            is_text(cells.get(row, 0)) && leads_with_values
                || cells
                    .row(row)
                    .take(SAMPLE)
                    .filter(|cell| is_text(cell))
                    .count()
                    > 1
        }
    };
    // Programs write an empty row of one column as a pair of quotes.
    let is_spacer = |row: usize| cells.row(row).eq([EMPTY]) && (row + 1..typical).any(is_words);
    // Whatever is narrower than the table and above its header is a title, even a bare date.
    let is_above_header = |row: usize| {
        let first_full = (row..typical).find(|&row| cells.width(row) >= width);
        cells.width(row) < width && first_full.is_some_and(is_words)
    };
    let mut start = (0..typical)
        .find(|&row| !is_words(row) && !is_title(row) && !is_spacer(row) && !is_above_header(row))
        .unwrap_or(typical);
    let is_as_wide = |row: usize| {
        (width.max(3) - 1..=width + 2).contains(&cells.width(row)) || cells.width(row) == width
    };
    // Where labels open the rows, one that lacks its value looks like a header under the header.
    let lacks_value = |row: usize| {
        let is_named = |column: usize| is_text(cells.get(row - 1, column));
        row > 0
            && width > 1
            && !leads_with_values
            && is_words(row - 1)
            && (0..width).all(is_named)
            && cells.row(row).skip(1).all(is_missing)
    };
    start -= usize::from(start > 0 && lacks_value(start - 1));
    let mut header = (0..start).rfind(|&row| is_words(row) && is_as_wide(row));
    if let Some(row) = ragged {
        (header, start) = (Some(row), row + 1);
    } else if let Some(header) = header.filter(|&row| cells.width(row) >= width) {
        // Under a header, a row with the table's width or with a fraction is data, however damaged.
        let is_fraction = |cell: &str| matches!(value::read(cell, Style::default()), Some(Value::Number(q)) if q > 0.0 && q < 1.0);
        start = (header + 1..start)
            .find(|&row| {
                !is_words(row) && (cells.width(row) == width || cells.row(row).any(is_fraction))
            })
            .unwrap_or(start);
    } else if let Some(row) =
        (start.saturating_sub(1)..=start).find(|&row| is_numbered_header(cells, row, width))
    {
        (header, start) = (Some(row), row + 1);
    }

    let is_footer = |row: usize| {
        let is_pandas = matches!(cells.get(row, 0), "dtype:" | "Name:" | "Length:" | "Freq:");
        let is_size = cells.get(row, 0).starts_with('[') && cells.get(row, 1) == "rows";
        is_pandas
            || is_size
            || is_words(row) && cells.width(row) != width && has_word(cells.get(row, 0))
    };
    let end = (start..cells.len())
        .rfind(|&row| !is_footer(row))
        .ok_or_else(no_table)?
        + 1;
    let last = (start..end).rfind(|&row| !is_last_summary(cells, row));
    let summaries = last.map_or(end, |last| last + 1)..end;
    Ok(Shape {
        width: ragged.map_or(width, |row| cells.width(row)),
        header,
        data: start..summaries.start,
        summaries,
    })
}

/// Whether the columns are named 0, 1, 2, …, as pandas names them by default.
fn is_numbered_header(cells: &Cells, row: usize, width: usize) -> bool {
    let is_labelled = !is_value(cells.get(row, 0));
    let numbers = cells.row(row).skip(is_labelled.into());
    let counts_from = |first: usize| {
        numbers
            .clone()
            .enumerate()
            .all(|(i, cell)| cell == (i + first).to_string())
    };
    let is_plain = width >= 3 && cells.len() > width;
    cells.width(row) == width
        && width > 1
        && row + 1 < cells.len()
        && (is_labelled && (counts_from(0) || width > 2 && counts_from(1))
            || is_plain && counts_from(0))
}

/// The rows of a table whose series run along its lines, and whether that is beyond doubt.
pub fn rows_across(cells: &Cells) -> Option<(Range<usize>, bool)> {
    let last = (0..cells.len())
        .rev()
        .take(SAMPLE)
        .find(|&row| values_in(cells, row) > 0)?;
    let width = cells.width(last);
    let is_alike = |row: usize| values_in(cells, row) > 1 && cells.width(row).abs_diff(width) <= 1;
    let first = (0..last)
        .rev()
        .take(SAMPLE)
        .take_while(|&row| is_alike(row))
        .last()
        .unwrap_or(last);
    let height = last + 1 - first;
    let is_dateline = |row: usize| {
        cells.width(row) == 1
            && matches!(value::in_any_style(cells.get(row, 0)), Some(Value::Date(_)))
    };
    let is_under_values = (0..first)
        .rev()
        .take(SAMPLE)
        .any(|row| cells.row(row).all(|cell| !is_text(cell)) && !is_dateline(row));
    let has_header = first > 0
        && cells.width(first - 1) == width
        && cells.row(first - 1).all(|cell| !is_value(cell));
    if values_in(cells, last) < 2
        || is_under_values
        || width <= height
        || has_header && width <= MOST_COLUMNS
    {
        return None;
    }
    let is_labelled =
        (first..=last).all(|row| is_text(cells.get(row, 0)) && has_word(cells.get(row, 0)));
    let number = |cell: &str| match value::read(cell, Style::default()) {
        Some(Value::Number(number) | Value::Clock(number)) => Some(number),
        _ => None,
    };
    let top: Vec<f64> = cells.row(first).take(SAMPLE).filter_map(number).collect();
    let opens_with_times =
        top.len() >= 3 && top.is_sorted_by(|a, b| a < b) && top[top.len() - 2] >= 1.0;
    let is_certain = height == 1 || is_labelled || opens_with_times || width > 40;
    (is_certain || width >= 6.max(2 * height)).then_some((first..last + 1, is_certain))
}

/// `rows` of `cells` as columns.
pub async fn transposed(cells: &Cells, rows: Range<usize>, meter: &Meter) -> Result<Cells, Error> {
    within(
        "The table, read across,",
        rows.len(),
        MOST_COLUMNS,
        "series",
    )?;
    let width = rows.clone().map(|row| cells.width(row)).max().unwrap_or(0);
    within("The row", width.saturating_sub(2), MAX_CELLS, "cells")?;
    let mut turned = Cells::default();
    turned.naming = cells.naming.clone();
    for column in 0..width {
        for row in rows.clone() {
            match (column, cells.get(row, column)) {
                (0, "") => turned.push_from("", cells.place(row, 0)),
                _ => turned.copy(cells, row, column),
            }
        }
        turned.end_row(cells.line(rows.start))?;
        meter.spend(2 * rows.len()).await;
    }
    Ok(turned)
}

impl Shape {
    /// Refuses a row that would put its values under the wrong columns, or has some left out.
    pub fn check_row(&self, cells: &Cells, row: usize, is_spaced: bool) -> Result<(), Error> {
        let (place, width) = (|column| cells.place_name(row, column), cells.width(row));
        check_whole(cells, row)?;
        if is_summary(cells, row)
            && values_in(cells, row) > 0
            && !is_summary(
                cells,
                self.data.start + 1 - usize::from(self.data.len() == 1),
            )
        {
            let how = "opens a total or an average among the rows. Delete that row, or move it to the end";
            Err(Error::malformed(place(0), how))
        } else if width > self.width {
            let how = format!(
                "is one too many: the table has {} in a row, and this has {}",
                grouped(self.width),
                grouped(width)
            );
            Err(Error::malformed(place(self.width), how))
        } else if width < self.width && is_spaced && (row + 1 < self.data.end || width > 1) {
            let how = format!(
                "is missing: the table has {} in a row, and this has {width}",
                self.width
            );
            Err(Error::malformed(place(width), how))
        } else {
            Ok(())
        }
    }
}

/// Refuses a row of something that was printed only in part, or in pieces.
pub fn check_whole(cells: &Cells, row: usize) -> Result<(), Error> {
    let how = |cell: &str| match cell {
        "..." | "…" | "⋮" | ".." => Some("shows that values were left out in printing"),
        "\\" => Some("shows that the table was printed in pieces"),
        _ => None,
    };
    match cells
        .row(row)
        .enumerate()
        .find_map(|(column, cell)| Some((column, how(cell)?)))
    {
        Some((column, how)) => Err(Error::malformed(
            cells.place_name(row, column),
            format!("{how}. Save the whole array as CSV, and open that"),
        )),
        None => Ok(()),
    }
}
