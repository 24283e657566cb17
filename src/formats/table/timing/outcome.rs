//! What the times of a table come to.

use crate::formats::table::plan::Plan;
use crate::problem::{Clock, Series};

#[derive(Default)]
pub struct Timing {
    /// The row of each cell.
    pub rows: Vec<u32>,
    /// The cells that their rows do not cover, in which all is 0.
    pub pauses: Vec<usize>,
    /// The row that only bounds the grid, if any does.
    pub spare: Option<u32>,
    /// `None` without a column of time.
    pub points: Option<Series>,
    pub clock: Option<Clock>,
}

impl Timing {
    /// The row of each point.
    pub fn bounds(&self, plan: &Plan) -> Vec<u32> {
        let [first, last] =
            [true, false].map(|side| self.spare.filter(|_| plan.has_ends_alone() == side));
        first
            .into_iter()
            .chain(self.rows.iter().copied())
            .chain(last)
            .collect()
    }
}
