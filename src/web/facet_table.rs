//! The counts of facets that the lesson on cutting planes shows.

use super::answers::Growing;
use super::pace::Deadline;
use crate::rounding::{Task, facets};

/// The rows of the paper's Table 1 that are computed here. Its columns are q = 0.1 to 0.9.
pub const ROWS: [usize; 3] = [4, 5, 6];
pub const COLUMNS: usize = 9;

pub struct FacetTable {
    /// Row by row.
    pub counts: Growing<usize>,
    /// The cells and the hundredths of q that the user has asked about, and the count for them.
    pub asked: (usize, u32),
    pub own: Option<Task<usize>>,
}

impl FacetTable {
    pub fn new() -> Self {
        let counts = Growing::new(|found, meter| async move {
            let entries = ROWS.into_iter().flat_map(|cells| {
                (1..=COLUMNS).map(move |tenths| facets::count(cells, tenths as f64 / 10.0))
            });
            for mut task in entries.flatten() {
                while !task.advance(1000) {
                    meter.spend(1000).await;
                }
                found.with(|found| found.push(task.finish()));
            }
        });
        Self {
            counts,
            asked: (0, 0),
            own: None,
        }
    }

    pub fn ask(&mut self, (cells, hundredths): (usize, u32)) {
        if std::mem::replace(&mut self.asked, (cells, hundredths)) != self.asked {
            self.own = facets::count(cells, f64::from(hundredths) / 100.0).ok();
        }
    }

    pub fn has_work(&self) -> bool {
        !self.counts.is_done()
            || self
                .own
                .as_ref()
                .is_some_and(|task| task.output().is_none())
    }

    pub fn work(&mut self, deadline: Deadline) {
        if self
            .own
            .as_mut()
            .is_none_or(|task| deadline.run(|steps| task.advance(steps)))
        {
            self.counts.work(deadline);
        }
    }
}
