//! The counts of facets that the lesson on cutting planes shows.

use super::growing::Growing;
use crate::rounding::textbook::facets;
use crate::work::Budget;
use crate::work::Task;
use crate::work::scheduler::{Job, Priority};

/// The rows of the paper's Table 1 that are computed here. Its columns are q = 0.1 to 0.9.
pub const ROWS: [usize; 3] = [4, 5, 6];
pub const COLUMNS: usize = 9;

pub struct FacetTable {
    /// Row by row.
    pub counts: Growing<usize>,
    /// The cells and the hundredths of q that the user asks about while the table is in view.
    pub asked: Option<(usize, u32)>,
    /// The count for them.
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
            asked: None,
            own: None,
        }
    }

    pub(super) fn follow(&mut self, asked: Option<(usize, u32)>) {
        if std::mem::replace(&mut self.asked, asked) != asked {
            self.own = asked.and_then(|(cells, hundredths)| {
                facets::count(cells, f64::from(hundredths) / 100.0).ok()
            });
        }
    }
}

impl Job for FacetTable {
    fn priority(&self) -> Option<Priority> {
        match self.own.as_ref()?.output() {
            None => Some(Priority::Answer),
            Some(_) => self.counts.priority(),
        }
    }

    fn advance(&mut self, budget: &Budget) {
        if self
            .own
            .as_mut()
            .is_none_or(|task| budget.run(|steps| task.advance(steps)))
        {
            self.counts.advance(budget);
        }
    }
}
