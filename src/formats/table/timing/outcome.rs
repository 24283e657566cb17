//! What the times of a table come to.

use crate::problem::{Clock, Series};

pub struct Timing {
    /// The row of each cell.
    pub rows: Vec<u32>,
    /// `None` without a column of time.
    pub points: Option<Series>,
    pub clock: Option<Clock>,
}

/// What there is to tell the user, as sentences.
#[derive(Default)]
pub struct Remarks {
    pub notes: Vec<String>,
    pub questions: Vec<String>,
}
