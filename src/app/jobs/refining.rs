//! The search for the least Φ, while Refine is on.

use std::ops::RangeInclusive;

use crate::model::Refinement;
use crate::model::score::Score;
use crate::problem::Problem;
use crate::work::Budget;
use crate::work::scheduler::{Job, Priority};

pub struct Refining {
    problem: Problem,
    pub search: Refinement,
    pub is_done: bool,
    pub is_stopped: bool,
    /// The control and the limits of the chart of Φ, while that is on show.
    charted: Option<(usize, RangeInclusive<u32>)>,
    /// The search for the chart's last limit, which begins when this one's ends, and whether it has ended.
    further: Option<(Refinement, bool)>,
}

impl Refining {
    /// What has been found for other limits is kept.
    pub(super) fn new(problem: &Problem, earlier: Option<&Self>) -> Option<Self> {
        Some(Self {
            problem: problem.clone(),
            search: Refinement::after(problem, earlier.map(Self::latest)).ok()?,
            is_done: false,
            is_stopped: false,
            charted: None,
            further: None,
        })
    }

    fn latest(&self) -> &Refinement {
        self.further
            .as_ref()
            .map_or(&self.search, |further| &further.0)
    }

    pub(super) fn chart(&mut self, charted: Option<(usize, RangeInclusive<u32>)>) {
        if std::mem::replace(&mut self.charted, charted) != self.charted {
            self.further = None;
        }
    }

    /// For each limit of the chart that has been refined.
    pub fn points(&self) -> Vec<(u32, Score)> {
        let charted = self.charted.clone();
        charted.map_or(Vec::new(), |(control, limits)| {
            self.latest().against_limit(control, limits)
        })
    }

    pub fn is_charting(&self) -> bool {
        self.charted.is_some() && self.further.as_ref().is_none_or(|further| !further.1)
    }
}

impl Job for Refining {
    fn priority(&self) -> Option<Priority> {
        ((!self.is_done || self.is_charting()) && !self.is_stopped).then_some(Priority::Background)
    }

    fn advance(&mut self, budget: &Budget) {
        match (&mut self.further, self.charted.clone()) {
            _ if !self.is_done => self.is_done = budget.run(|steps| self.search.advance(steps)),
            (Some((search, is_done)), _) => *is_done = budget.run(|steps| search.advance(steps)),
            (None, Some((control, limits))) => {
                let problem = (self.problem)
                    .loosened(|spec| spec.controls[control].max_switches = Some(*limits.end()));
                match Refinement::for_all_limits(&problem, &self.search) {
                    Ok(search) => self.further = Some((search, false)),
                    Err(_) => self.charted = None,
                }
            }
            (None, None) => {}
        }
    }
}
