//! A table read as far as its columns, with no role given to any of them.

use std::ops::Range;

use super::cells::{Cells, Naming};
use super::column::{Column, Kind, sample};
use super::even::Digits;
use super::header::Header;
use super::names::{Hint, Name};
use super::preview::Layout;
use super::style;
use super::value::{Value, in_any_style, is_missing, is_value};
use crate::formats::packed::LINE_BREAK;
use crate::problem::{Error, quoted};
use crate::work::Meter;

/// What the rows of a table were in its file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Origin {
    #[default]
    Rows,
    /// Positions within series, which may differ in length by one.
    Series,
    /// Changes, each of one column, which holds its value between them.
    History,
}

#[derive(Debug, Default)]
pub struct Table {
    /// The index of the part that it is.
    pub part: usize,
    pub(super) cells: Cells,
    pub(super) data: Range<usize>,
    pub(super) columns: Vec<Column>,
    pub(super) has_header: bool,
    pub(super) origin: Origin,
    pub(super) notes: Vec<String>,
    pub(super) questions: Vec<String>,
}

impl Table {
    pub fn rows(&self) -> usize {
        self.data.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.text.as_str())
    }

    /// A cell of the data as it was written.
    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cells.get(self.data.start + row, column)
    }

    pub(super) fn is_missing(&self, row: usize, column: usize) -> bool {
        self.columns[column].values[row].is_nan() && is_missing(self.text(row, column))
    }

    pub(super) fn place(&self, row: usize, column: usize) -> String {
        self.cells.place_name(self.data.start + row, column)
    }

    /// Whether its header, and not each cell, says that it is in per cent.
    pub(super) fn is_in_percent(&self, column: usize) -> bool {
        let own = &self.columns[column];
        // A spreadsheet shows 40 %, and holds 0.4.
        let is_formatted = matches!(self.cells.naming, Naming::Sheet(_)) && own.stays_in_range();
        own.kind == Kind::Number && own.name.says_percent() && !is_formatted
    }

    /// How finely a column is printed.
    pub(super) fn digits(&self, column: usize) -> Digits {
        let rows = self.rows();
        let sampled = sample(0..rows)
            .chain(0..rows.min(20))
            .chain(rows.saturating_sub(21)..rows);
        let sampled = sampled.filter(|&row| !self.columns[column].values[row].is_nan());
        let mark = if self.columns[column].style.has_decimal_comma {
            ','
        } else {
            '.'
        };
        Digits::of(sampled.map(|row| self.text(row, column)), mark)
    }

    /// The error for a cell that is not what is `expected`.
    pub(super) fn invalid(&self, row: usize, column: usize, expected: &str) -> Error {
        let text = self.text(row, column);
        let found = match text {
            "" | "\"\"" => "empty".into(),
            _ if is_missing(text) => format!("a missing value ({})", quoted(text)),
            _ if is_value(text) => text.chars().take(40).collect(),
            _ => quoted(text),
        };
        Error::invalid(self.place(row, column), found, expected)
    }

    /// A column's name within a sentence.
    pub(super) fn label(&self, column: usize) -> String {
        match self.columns[column].name.text.as_str() {
            "" => format!("column {}", column + 1),
            name => format!("column {}", quoted(name)),
        }
    }

    /// Whether column `c` has a date only in the first row of each day, before a time of day.
    fn opens_days(&self, c: usize) -> bool {
        let first = |c: usize| in_any_style(self.text(0, c));
        matches!(
            (first(c), first(c + 1)),
            (Some(Value::Date(_)), Some(Value::Clock(_)))
        ) && (1..self.rows().min(4)).any(|row| self.text(row, c).is_empty())
    }

    /// Reads `width` columns of the data. `report` hears what share of them is done.
    pub(super) async fn read_columns(
        &mut self,
        (header, width): (Header, usize),
        may_have_commas: bool,
        layout: Layout,
        meter: &Meter,
        report: impl Fn(f64),
    ) {
        let (rows, holds) = (self.data.clone(), self.origin == Origin::History);
        let (styles, question) = style::choose(
            &self.cells,
            rows.clone(),
            width,
            may_have_commas,
            layout.is_day_first,
        );
        self.questions
            .extend(question.filter(|question| !self.questions.contains(question)));
        (self.has_header, self.columns) = (!header.names.is_empty(), Vec::new());
        for (c, style) in styles.into_iter().enumerate() {
            let text = |row: usize| self.cells.get(rows.start + row, c);
            let holds = holds || self.opens_days(c);
            let mut column = Column::read(&text, rows.len(), style, holds, meter).await;
            let name = header.names.get(c).map_or("", String::as_str);
            column.name = match self.cells.naming {
                Naming::Sheet(_) => Name::new(&name.replace(LINE_BREAK, "\n")),
                _ => Name::new(name),
            };
            column.name.unit_of_cells = column.has_watts.then_some("kW");
            let has_rate = header.names.contains(&format!("der({})", column.name.text));
            column.hint = match (header.groups.get(c), column.name.hint()) {
                (Some(&group @ (Hint::Control | Hint::Declared)), _) if c > 0 => group,
                // Modelica writes the rate of each state beside it.
                _ if has_rate || column.name.text.starts_with("der(") => Hint::Declared,
                (_, Hint::Reading) if column.kind == Kind::Switch => Hint::None,
                (_, own) => own,
            };
            self.columns.push(column);
            report((c + 1) as f64 / width as f64);
        }
    }
}
