//! A table read as far as its columns, with no role given to any of them.

use super::choices::{Choices, RowChoice};
use super::column::{Column, Kind, sample};
use super::even::Digits;
use super::header::Header;
use super::names::{Hint, Name};
use super::question::{Choice, Remarks};
use super::style;
use super::value::{Value, in_any_style, is_missing, is_value};
use crate::formats::cells::{Cells, EMPTY, Naming};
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

#[derive(Debug)]
pub struct Table {
    pub(super) cells: Cells,
    /// The rows of `cells` that count.
    pub(super) data: Vec<u32>,
    pub(super) header: Header,
    pub(super) width: usize,
    pub(super) columns: Vec<Column>,
    pub(super) origin: Origin,
    /// Whether it is a history that was made of a list of runs.
    pub(super) is_of_runs: bool,
    /// Whether its kind of file has a decimal point as a rule, as JSON has, and text between commas.
    pub(super) has_decimal_point: bool,
    /// What is said around it of the unit of its numbers.
    pub(super) unit: Option<String>,
    /// The columns by which rows can be chosen, with all their values.
    pub(super) keys: Vec<RowChoice>,
    /// The choices that have given these columns.
    pub(super) layout: Choices,
    /// A row that does not fit them.
    pub(super) fault: Option<Error>,
    pub(super) remarks: Remarks,
    /// Gives the name of the user's time zone.
    pub(super) local_zone: fn() -> Option<String>,
}

impl Table {
    pub(super) fn new(local_zone: fn() -> Option<String>) -> Self {
        Self {
            cells: Cells::default(),
            data: Vec::new(),
            header: Header::default(),
            width: 0,
            columns: Vec::new(),
            origin: Origin::Rows,
            is_of_runs: false,
            has_decimal_point: false,
            unit: None,
            keys: Vec::new(),
            layout: Choices::default(),
            fault: None,
            remarks: Remarks::default(),
            local_zone,
        }
    }

    pub(super) fn take_first_row_as_header(&mut self) {
        (self.header, self.width) = (Header::of_row(&self.cells, 0), self.cells.width(0));
        self.data = (1..self.cells.len() as u32).collect();
    }

    pub(super) fn has_header(&self) -> bool {
        !self.header.names.is_empty()
    }

    pub fn rows(&self) -> usize {
        self.data.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.text.as_str())
    }

    /// A cell of the data as it was written.
    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cells.get(self.data[row] as usize, column)
    }

    pub(super) fn is_missing(&self, row: usize, column: usize) -> bool {
        self.columns[column].values[row].is_nan() && is_missing(self.text(row, column))
    }

    pub(super) fn place(&self, row: usize, column: usize) -> String {
        self.cells.place_name(self.data[row] as usize, column)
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
            "" | EMPTY => "empty".into(),
            _ if is_missing(text) => format!("a missing value ({})", quoted(text)),
            _ if is_value(text) => text.chars().take(40).collect(),
            _ => quoted(text),
        };
        Error::invalid(self.place(row, column), found, expected)
    }

    /// What a choice calls a column.
    pub(super) fn title(&self, column: usize) -> String {
        match self.columns[column].name.text.as_str() {
            "" => self.label(column),
            name => name.into(),
        }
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

    /// Reads the columns of the data. `report` hears what share of them is done.
    pub(super) async fn read_columns(
        &mut self,
        choices: &Choices,
        meter: &Meter,
        report: impl Fn(f64),
    ) {
        let styles = style::choose(
            &self.cells,
            &self.data,
            self.width,
            self.has_decimal_point,
            choices,
        );
        let questions = &mut self.remarks.questions;
        questions.retain(|own| !matches!(own.matter(), Some(Choice::DayFirst(_))));
        questions.extend(
            styles
                .question
                .filter(|question| !questions.contains(question)),
        );
        (self.layout.day_first, self.layout.decimal_comma) =
            (styles.is_day_first, choices.decimal_comma);
        self.columns.clear();
        for (c, (style, doubtful)) in styles.columns.into_iter().enumerate() {
            let text = |row: usize| {
                (
                    self.text(row, c),
                    self.cells.is_number(self.data[row] as usize, c),
                )
            };
            let holds = self.origin == Origin::History || self.opens_days(c);
            let mut column = Column::read(&text, self.rows(), style, holds, meter).await;
            column.doubtful = doubtful;
            let unit = column.unit.map(|unit| unit.symbol);
            self.columns.push(column);
            self.name_column(c, unit);
            report((c + 1) as f64 / self.width as f64);
        }
    }

    /// Gives column `c` its name, with the `unit` that its cells or its neighbour say it is in.
    pub(super) fn name_column(&mut self, c: usize, unit: Option<&str>) {
        let (header, column) = (&self.header, &mut self.columns[c]);
        column.name = Name::with_unit(header.names.get(c).map_or("", String::as_str), unit);
        let has_rate = header.names.contains(&format!("der({})", column.name.text));
        column.hint = match (header.groups.get(c), column.name.hint()) {
            (Some(&group @ (Hint::Control | Hint::Declared)), _) if c > 0 => group,
            // Modelica writes the rate of each state beside it.
            _ if has_rate || column.name.text.starts_with("der(") => Hint::Declared,
            (_, Hint::Reading) if column.kind == Kind::Switch => Hint::None,
            (_, own) => own,
        };
    }
}
