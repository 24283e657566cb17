//! Where the table lies among the rows: its titles, its header, its data and its footer.

use std::ops::Range;

use super::cells::Cells;
use super::split::has_word;
use super::value::{self, Style, Value, is_missing, is_value};
use crate::problem::{Error, MAX_CELLS, grouped, within};
use crate::work::Meter;

/// The rows and the cells of a row that are looked at to find the shape.
const SAMPLE: usize = 500;
/// A table with more columns than this is read across, or refused.
pub const MOST_COLUMNS: usize = 256;
const UNITS: [&str; 13] = [
    "", "-", "%", "s", "ms", "sec", "min", "h", "hours", "d", "kW", "K", "°C",
];

#[derive(Debug)]
pub struct Shape {
    pub width: usize,
    /// Empty if there is no header.
    pub names: Vec<String>,
    pub data: Range<usize>,
    /// The lines that were passed over.
    pub skipped: Vec<u32>,
}

fn values_in(cells: &Cells, row: usize) -> usize {
    cells
        .row(row)
        .take(SAMPLE)
        .filter(|cell| is_value(cell))
        .count()
}

fn is_text(cell: &str) -> bool {
    !is_missing(cell) && !is_value(cell)
}

/// Whether text is more likely a mistyped number than a word.
fn is_typo(cell: &str) -> bool {
    cell.starts_with(char::is_numeric) && cell.chars().count() < 8
}

fn no_table() -> Error {
    Error::malformed(
        "The input",
        "holds no table of numbers. It should have a column of values from 0 to 1",
    )
}

pub fn find(cells: &Cells) -> Result<Shape, Error> {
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
    let width = cells.width(typical);
    let holds_values = |column: usize| {
        let rows = with_values.iter().filter(|&&row| cells.width(row) == width);
        2 * rows
            .clone()
            .filter(|&&row| is_value(cells.get(row, column)))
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
    let is_spacer = |row: usize| cells.row(row).eq(["\"\""]) && (row + 1..typical).any(is_words);
    let mut start = (0..typical)
        .find(|&row| !is_words(row) && !is_title(row) && !is_spacer(row))
        .unwrap_or(typical);
    let is_as_wide = |row: usize| {
        (width.max(3) - 1..=width + 2).contains(&cells.width(row)) || cells.width(row) == width
    };
    let mut header = (0..start).rfind(|&row| is_words(row) && is_as_wide(row));
    if let Some(header) = header.filter(|&row| cells.width(row) >= width) {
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
        is_pandas || is_words(row) && cells.width(row) != width && has_word(cells.get(row, 0))
    };
    let end = (start..cells.len())
        .rfind(|&row| !is_footer(row))
        .ok_or_else(no_table)?
        + 1;
    let mut names: Vec<String> = header
        .iter()
        .flat_map(|&row| cells.row(row))
        .map(String::from)
        .collect();
    let mut used = header.map_or(0..0, |row| row..row + 1);
    let is_unit = |cell: &str| UNITS.contains(&cell) || cell.starts_with(['[', '(']);
    if let Some(row) = header.filter(|&row| {
        row > 0 && cells.width(row - 1) >= names.len() && cells.row(row).all(is_unit)
    }) {
        let with_unit = |(column, name): (usize, &str)| {
            if cells.get(row, column).contains('%') {
                format!("{name} %")
            } else {
                name.into()
            }
        };
        (names, used) = (
            cells.row(row - 1).enumerate().map(with_unit).collect(),
            row - 1..row + 1,
        );
    }
    let skipped = (0..start)
        .chain(end..cells.len())
        .filter(|row| !used.contains(row));
    Ok(Shape {
        width,
        names,
        data: start..end,
        skipped: skipped.map(|row| cells.line(row)).collect(),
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
    let is_under_values = (0..first)
        .rev()
        .take(SAMPLE)
        .any(|row| cells.row(row).all(|cell| !is_text(cell)));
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
    for column in 0..width {
        for row in rows.clone() {
            // An empty cell must not vanish as an empty line does.
            let cell = Some(cells.get(row, column)).filter(|cell| !cell.is_empty() || column == 0);
            turned.push_from(cell.unwrap_or("\"\""), cells.place(row, column));
        }
        turned.end_row(cells.line(rows.start))?;
        meter.spend(2 * rows.len()).await;
    }
    Ok(turned)
}

impl Shape {
    /// Makes the names one for each column, where a header may fairly have more or fewer.
    pub fn fit_names(&mut self, cells: &Cells, is_spaced: bool) {
        let first = self.data.start;
        let is_joined = |cell: &str| {
            cell.contains(' ')
                && matches!(
                    value::read(cell, Style::default()),
                    Some(Value::Date(..)) | None
                )
                && is_value(cell)
        };
        let joined = cells
            .row(first)
            .position(is_joined)
            .filter(|_| self.names.len() == self.width + 1);
        if let Some(column) = joined {
            self.names.remove(column);
        } else if is_spaced && self.names.len() + 1 == self.width && self.counts_rows(cells) {
            // R and printed pandas frames leave out the name of the index.
            self.names.insert(0, String::new());
        } else if self.names.len() > self.width && !is_spaced && self.width > 1 {
            self.width = self.names.len();
        } else if self.names.len() != self.width
            && (is_spaced || self.names.len() < 2 || self.width == 1)
        {
            self.names.clear();
        } else if !self.names.is_empty() {
            self.width = self.names.len();
        }
        if first > 0 && self.names.is_empty() && !self.skipped.contains(&cells.line(first - 1)) {
            self.skipped.push(cells.line(first - 1));
        }
        let is_series =
            self.data.end < cells.len() && cells.row(self.data.end).any(|cell| cell == "dtype:");
        if is_series && self.width == 2 && self.counts_rows(cells) {
            self.names = vec![String::new(); 2];
        }
    }

    fn counts_rows(&self, cells: &Cells) -> bool {
        let numbers = self
            .data
            .clone()
            .take(SAMPLE)
            .map(|row| cells.get(row, 0).parse::<u32>().ok());
        numbers.clone().all(|number| number.is_some()) && numbers.is_sorted_by(|a, b| a < b)
    }

    /// Refuses a row that would put its values under the wrong columns, or has some left out.
    pub fn check_row(&self, cells: &Cells, row: usize, is_spaced: bool) -> Result<(), Error> {
        let (place, width) = (|column| cells.place(row, column), cells.width(row));
        if let Some(column) = cells
            .row(row)
            .position(|cell| matches!(cell, "..." | "…" | "⋮" | ".."))
        {
            let advice = "shows that values were left out in printing. Save the whole array as CSV, and open that";
            Err(Error::malformed(place(column), advice))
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
