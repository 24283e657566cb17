//! The rows that count and their times, on their way to a grid.

use super::clock_changes::Change;
use super::stamps::Stamps;
use crate::formats::table::columns::Table;
use crate::formats::table::plan::Plan;
use crate::problem::time::{Offset, Zone};

pub(super) struct Axis<'a> {
    pub table: &'a Table,
    pub plan: &'a Plan,
    /// The column of the times.
    pub c: usize,
    pub stamps: Stamps<'a>,
    pub rows: Vec<u32>,
    /// One for each of `rows`. They come to be those of a clock that is never changed.
    pub times: Vec<f64>,
    pub changes: Vec<Change>,
    /// That of the first row.
    pub offset: Option<Offset>,
    pub zone: Option<Zone>,
}

impl Axis<'_> {
    pub fn text(&self, i: usize) -> &str {
        self.table.text(self.rows[i] as usize, self.c)
    }
}
