//! The search for the least Φ, while Refine is on.

use crate::model::Refinement;
use crate::problem::Problem;
use crate::work::Budget;
use crate::work::scheduler::{Job, Priority};

pub struct Refining {
    pub search: Refinement,
    pub is_done: bool,
    pub is_stopped: bool,
}

impl Refining {
    pub(super) fn new(problem: &Problem) -> Option<Self> {
        Some(Self {
            search: Refinement::new(problem).ok()?,
            is_done: false,
            is_stopped: false,
        })
    }
}

impl Job for Refining {
    fn priority(&self) -> Option<Priority> {
        (!self.is_done && !self.is_stopped).then_some(Priority::Background)
    }

    fn advance(&mut self, budget: &Budget) {
        self.is_done = budget.run(|steps| self.search.advance(steps));
    }
}
