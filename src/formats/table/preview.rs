//! What passes between the reader and the page: the user's choices, and how a file reads under them.
//!
//! The page has these types and not the reader, which it loads when a file is first opened.

use serde::{Deserialize, Serialize};

use super::choices::{Choices, RowChoice};
use super::plan::Plan;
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
    /// The ways that were not taken.
    pub alternatives: Vec<Alternative>,
    /// All that was chosen, by the caller or by the reader. They give the same problem again.
    pub choices: Choices,
}

impl Reading {
    pub(crate) fn new(problem: Problem, notes: Vec<String>, outline: &Outline) -> Self {
        Self {
            problem,
            notes,
            questions: outline.questions.clone(),
            alternatives: outline.alternatives.clone(),
            choices: outline.choices.clone(),
        }
    }
}

/// Another way to read a file.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The index of the question that it answers.
    pub question: u32,
    /// A few words, as for a button.
    pub label: String,
    /// Those that read the file in this way.
    pub choices: Choices,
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
    /// The names of the file's sheets, of its lists, or of the files in it.
    pub parts: Vec<String>,
    /// These three are as in a [`Reading`], and are there for a file that is refused too.
    pub questions: Vec<String>,
    pub alternatives: Vec<Alternative>,
    pub choices: Choices,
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
    /// The columns with few different values, by which rows can be chosen, and those values.
    pub keys: Vec<RowChoice>,
}
