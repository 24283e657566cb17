//! What passes between the reader and the page: the user's choices, and how a file reads under them.
//!
//! The page has these types and not the reader, which it loads when a file is first opened.

use serde::{Deserialize, Serialize};

use super::plan::{Plan, Role, Times};
use crate::formats::numbers::Numbers;
use crate::formats::schema::ClockFile;
use crate::problem::{Error, Problem};

/// A problem from a file, and how the file was understood.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The problem. From a table, it has no rules.
    pub problem: Problem,
    /// What was assumed, skipped or changed, as sentences.
    pub notes: Vec<String>,
    /// Where the file can be read in more than one way, and which way was taken.
    pub questions: Vec<String>,
}

/// What the user says of a file. `None` leaves it to the reader.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub enum Choice {
    /// The index of a workbook's sheet, or of a file in an archive.
    Part(usize),
    Separator(Option<char>),
    /// Whether each series runs along a line.
    Across(Option<bool>),
    DayFirst(Option<bool>),
    Times(Times),
    EveryRowIsCell(bool),
    FillsGaps(bool),
    SummerTime(bool),
    Sos1(bool),
    /// The use of the column with this index.
    Role(usize, Role),
    /// A value and its unit.
    Rating(usize, Option<(f64, String)>),
}

impl Choice {
    /// Whether it changes which columns there are, and so outdates what was said of them.
    pub fn is_of_layout(&self) -> bool {
        matches!(
            self,
            Self::Part(_) | Self::Separator(_) | Self::Across(_) | Self::DayFirst(_)
        )
    }
}

/// What the choices of layout come to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Layout {
    pub part: Option<usize>,
    pub separator: Option<char>,
    pub is_across: Option<bool>,
    pub is_day_first: Option<bool>,
}

impl Layout {
    pub fn of(choices: &[Choice]) -> Self {
        let mut layout = Self::default();
        for choice in choices {
            match *choice {
                Choice::Part(part) => {
                    layout = Self {
                        part: Some(part),
                        ..Self::default()
                    }
                }
                Choice::Separator(separator) => layout.separator = separator,
                Choice::Across(is_across) => layout.is_across = is_across,
                Choice::DayFirst(is_day_first) => layout.is_day_first = is_day_first,
                _ => {}
            }
        }
        layout
    }
}

#[derive(Clone, Debug)]
pub struct Preview {
    pub outcome: Result<Reading, Error>,
    pub outline: Outline,
}

impl From<Error> for Preview {
    fn from(error: Error) -> Self {
        Self {
            outcome: Err(error),
            outline: Outline::default(),
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Outline {
    /// The names of the file's sheets, or of the files in it.
    pub parts: Vec<String>,
    /// `None` for a saved problem, and for a file with no table to be found.
    pub table: Option<Excerpt>,
    /// `None` if the table is too long for a model, or its times cannot be read.
    pub numbers: Option<Numerals>,
}

/// The columns of a table that hold numbers other than times, as they are written.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Numerals {
    pub time: Numbers,
    pub clock: Option<ClockFile>,
    pub columns: Vec<NumberColumn>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct NumberColumn {
    pub name: String,
    /// One for each cell, or none if there is a `fault`.
    pub values: Numbers,
    pub fault: Option<String>,
}

/// As much of a table as a preview shows.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Excerpt {
    pub part: u32,
    pub names: Vec<String>,
    /// The first rows and the last. One without cells stands for those between.
    pub rows: Vec<Vec<String>>,
    /// Which of them only bounds the grid.
    pub spare_row: Option<u32>,
    pub plan: Plan,
    /// Whether its times could stand for several things.
    pub has_open_times: bool,
    /// Whether a control lacks a value before the last row.
    pub has_gaps: bool,
    /// Whether it has questions that only another layout answers.
    pub asks_layout: bool,
}
