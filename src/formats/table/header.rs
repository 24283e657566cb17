//! The names of the columns, from one row or from several.

use super::names::{Hint, Name};
use super::shape::{Shape, is_text};
use super::split;
use super::value::{self, Style, Value, is_missing, is_value};
use crate::formats::cells::Cells;
use crate::problem::unit;
use crate::work::Meter;

/// The rows that are looked at to tell what the first column holds.
const SAMPLE: usize = 500;
const UNITS: &str = "s ms sec min h hours d w kw mw kwh k c";
/// These are names, however short.
const AXES: &str = "t time date day hour start end from to zeit datum von bis";
/// What a second level of the header calls a group of columns.
const GROUPS: [(Hint, &str); 3] = [
    (Hint::Control, "control controls input inputs mv"),
    (
        Hint::Declared,
        "state states output outputs parameter parameters disturbance disturbances upper lower",
    ),
    (Hint::None, "variable variables"),
];

#[derive(Debug, Default)]
pub struct Header {
    /// One for each column, or none.
    pub names: Vec<String>,
    /// What a second level says of each column.
    pub groups: Vec<Hint>,
    /// The rows that the names came from.
    pub rows: Vec<usize>,
}

impl Header {
    /// The names in `row`, as they are.
    pub fn of_row(cells: &Cells, row: usize) -> Self {
        Self {
            names: cells.row(row).map(String::from).collect(),
            groups: Vec::new(),
            rows: vec![row],
        }
    }

    /// The header of a table of this `shape`, whose width it may correct. Between spaces, `text` is
    /// needed to find names of several words.
    pub fn find(cells: &Cells, shape: &mut Shape, spaced: Option<&str>) -> Self {
        let is_words = |row: usize| !cells.row(row).any(is_value) && cells.row(row).any(is_text);
        // pandas gives the name of the index a row of its own, under the names of the columns.
        let index = (shape.data.start.checked_sub(1)).filter(|&row| {
            let is_under_names = || match spaced {
                Some(_) => cells.width(row - 1) + 1 >= shape.width,
                None => cells.width(row - 1) == shape.width,
            };
            row > 0
                && shape.width > 1
                && cells.width(row) == 1
                && is_words(row)
                && is_words(row - 1)
                && is_under_names()
                && (cells.get(row - 1, 0).is_empty()
                    || spaced.is_some_and(|text| is_indented(text, cells.line(row - 1))))
        });
        let Some(row) = index.map(|row| row - 1).or(shape.header) else {
            let mut header = Self::default();
            header.fit(cells, shape, spaced.is_some());
            return header;
        };
        // Under the units, a logger may say how each value was taken.
        let is_under_units = spaced.is_none()
            && row > 1
            && cells.get(row, 0).is_empty()
            && (row - 2..row).all(|above| is_words(above) && cells.width(above) == shape.width)
            && are_units(cells.row(row - 1));
        let row = row - usize::from(is_under_units);
        let mut header = Self::of_row(cells, row);
        match spaced {
            Some(text) => header.join_words(line(text, cells.line(row)), shape.width),
            None if row > 0 && is_words(row - 1) => header.add_level(cells, row - 1),
            None => {}
        }
        if let Some(index) = index {
            if header.names.len() < shape.width {
                header.names.insert(0, String::new());
            }
            header.names[0] = cells.get(index, 0).into();
            header.rows.push(index);
        }
        if spaced.is_some() && row > 0 && is_words(row - 1) {
            header.add_level(cells, row - 1);
        }
        header.fit(cells, shape, spaced.is_some());
        header
    }

    /// A printed table parts its names by two spaces or more, and their words by one.
    fn join_words(&mut self, line: &str, width: usize) {
        let names = line
            .split("  ")
            .map(str::trim)
            .filter(|name| !name.is_empty());
        let names: Vec<String> = names.map(String::from).collect();
        let expected = width - usize::from(line.starts_with("  "));
        if self.names.len() > expected && names.len() == expected && width > 1 {
            self.names = names;
        }
    }

    /// Takes in the row `above`, if the two are names and their units, or names and their groups.
    fn add_level(&mut self, cells: &Cells, above: usize) {
        let upper = |column: usize| cells.get(above, column).to_owned();
        let group = |cell: &str| GROUPS.iter().find(|group| Name::new(cell).is(group.1));
        let are_groups = |level: &[String]| {
            let named = level.iter().skip(1).filter(|cell| !cell.is_empty());
            5 * named.clone().filter(|cell| group(cell).is_some()).count() > 4 * named.count()
        };
        let mut level: Vec<String> = (0..self.names.len()).map(upper).collect();
        if cells.width(above) >= self.names.len()
            && are_units(self.names.iter().map(String::as_str))
        {
            let with_unit = |column: usize| match self
                .names
                .get(column)
                .map(|unit| unit.trim_matches(['[', ']', '(', ')', '-']))
            {
                None | Some("") => upper(column),
                Some("%") => format!("{} %", upper(column)),
                Some(unit) => format!("{} [{unit}]", upper(column)),
            };
            self.names = (0..cells.width(above)).map(with_unit).collect();
        } else if cells.width(above) > self.names.len() || cells.width(above) < 2 {
            return;
        } else if are_groups(&level) || are_groups(&self.names) && level[0].is_empty() {
            if !are_groups(&level) {
                std::mem::swap(&mut level, &mut self.names);
            }
            // A spreadsheet names a group once, over cells that it has merged.
            let mut last = Hint::None;
            for cell in &level {
                let other = if cell.is_empty() { last } else { Hint::None };
                last = group(cell).map_or(other, |group| group.0);
                self.groups.push(last);
            }
        } else if level[0].is_empty()
            && self.names[0].is_empty()
            && level.len() == cells.width(above)
        {
            for (name, upper) in self.names.iter_mut().zip(level).skip(1) {
                *name = format!("{upper} {name}").trim().into();
            }
        } else {
            return;
        }
        self.rows.push(above);
    }

    /// Makes the names one for each column, where a header may fairly have more or fewer.
    fn fit(&mut self, cells: &Cells, shape: &mut Shape, is_spaced: bool) {
        let is_joined = |cell: &str| cell.contains(' ') && cell.contains(':') && is_value(cell);
        let joined = cells.row(shape.data.start).position(is_joined);
        let (count, is_indexed) = (self.names.len(), is_indexed(cells, shape));
        if let Some(column) = joined.filter(|_| is_spaced && count == shape.width + 1) {
            let date = self.names.remove(column);
            self.names[column] = format!("{date} {}", self.names[column]);
        } else if is_spaced && count > 0 && count + 1 == shape.width && is_indexed {
            // R and printed pandas frames leave out the name of the index.
            self.names.insert(0, String::new());
        } else if count > shape.width && !is_spaced && shape.width > 1 {
            shape.width = count;
        } else if count != shape.width && (is_spaced || count < 2 || shape.width == 1) {
            *self = Self::default();
        } else if count > 0 {
            shape.width = count;
        }
        let end = shape.summaries.end;
        let is_series = end < cells.len() && cells.row(end).any(|cell| cell == "dtype:");
        if is_series && shape.width == 2 && is_indexed {
            self.names = vec![String::new(); 2];
        }
    }

    /// The names in a comment just above the data, which is where `numpy.savetxt` puts them.
    pub async fn in_comment(
        text: &str,
        separator: char,
        first_line: u32,
        width: usize,
        meter: &Meter,
    ) -> Self {
        let above = text.lines().take(first_line as usize - 1);
        let above = above.filter(|line| !line.trim().is_empty()).last();
        let Some(comment) = above.and_then(|line| line.trim().strip_prefix(['#', '%'])) else {
            return Self::default();
        };
        let cells = split::split(&format!("{comment}\n"), separator, meter, |_| ()).await;
        let cells = cells.unwrap_or_default();
        let names: Vec<String> = (0..cells.len())
            .flat_map(|row| cells.row(row))
            .map(String::from)
            .collect();
        let is_telling = |name: &String| match Name::new(name).hint() {
            Hint::Control => name.len() <= 5 && name != "pump",
            hint => hint == Hint::Time,
        };
        let is_header = names.len() == width
            && !names.iter().any(|name| is_value(name))
            && (separator != ' ' && width > 1 || names.iter().any(is_telling));
        Self {
            names: if is_header { names } else { Vec::new() },
            ..Self::default()
        }
    }
}

/// Whether a row of words holds units and no names. Beside one that is known, any short word is another,
/// and any word at all if the first column has none.
fn are_units<'a>(mut row: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_known = |cell: &str| {
        cell.len() > 1 && (unit::is_known(cell) || unit::is_flow(cell)) || cell.contains('°')
    };
    let has_known = row.clone().any(is_known);
    let lacks_first = row.clone().next() == Some("");
    let could_be =
        |cell: &str| lacks_first || cell.chars().count() <= 5 && !Name::new(cell).is(AXES);
    row.all(|cell| {
        cell.starts_with(['[', '('])
            || !cell.contains(char::is_alphabetic)
            || Name::new(cell).is(UNITS)
            || has_known && (is_known(cell) || could_be(cell) || cell.to_lowercase().contains("yy"))
    })
}

fn line(text: &str, number: u32) -> &str {
    text.lines().nth(number as usize - 1).unwrap_or("")
}

fn is_indented(text: &str, number: u32) -> bool {
    line(text, number).starts_with([' ', '\t'])
}

/// Whether the first column counts the rows, or holds their times.
fn is_indexed(cells: &Cells, shape: &Shape) -> bool {
    let mut firsts = shape.data.clone().take(SAMPLE).map(|row| cells.get(row, 0));
    let numbers = firsts.clone().map(|cell| cell.parse::<u32>().ok());
    let is_time = |cell: &str| {
        let is_number = matches!(
            value::read(cell, Style::default()),
            Some(Value::Number(_) | Value::Percent(_))
        );
        is_value(cell) && !is_number && !is_missing(cell)
    };
    numbers.clone().all(|number| number.is_some()) && numbers.is_sorted_by(|a, b| a < b)
        || firsts.all(is_time)
}
