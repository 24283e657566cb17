//! The search for the closest of the optimal schedules, which goes on from the one that proved the optimum.

use crate::problem::Solution;
use crate::rounding::Search;
use crate::work::Budget;

/// The time that a frame of a drag has for breaking ties.
const IN_A_DRAG_MS: f64 = 0.5;
/// The steps of a quick problem's first turn outside a drag. They are counted and not timed, so that
/// its first answer is the same each time.
const AT_FIRST: u64 = 400_000;
/// Ties are left as they are by then after this much work, to spare the battery.
const PATIENCE_MS: f64 = 2000.0;

/// When a problem's ties have their counted turn.
#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    /// In the frame.
    Light,
    /// In a task of its own, since the frame is full.
    Heavy,
    /// Never, since its steps may be long.
    Slow,
}

#[derive(Default)]
pub struct Ties {
    search: Option<Search>,
    /// The time that it has had, once it has begun.
    spent_ms: Option<f64>,
    /// Whether its counted turn is yet to come.
    pub is_owed: bool,
    /// Whether a frame of this drag has had no time to break ties. The rest of it then goes without,
    /// so that the schedule does not flicker between the two.
    pub is_hurried: bool,
}

impl Ties {
    /// Takes the search that has proved the optimum, or with `None` leaves the ties as they are.
    pub fn hand(&mut self, search: Option<Search>) {
        (self.search, self.spent_ms, self.is_owed) = (search, None, false);
    }

    fn is_under_way(&self) -> bool {
        self.search.is_some() && self.spent_ms.is_some()
    }

    pub fn wants_turns(&self) -> bool {
        self.is_owed || self.is_under_way() && !self.is_hurried
    }

    /// Begins, unless it has. While the problem `is_moving` it has a short turn at once, and otherwise
    /// `weight` says when its counted one comes.
    pub fn begin(
        &mut self,
        is_moving: bool,
        weight: Weight,
        shown: &Solution,
        budget: &Budget,
    ) -> Option<Solution> {
        self.is_hurried &= is_moving;
        let mut closer = None;
        if let (Some(search), None, false) = (&mut self.search, self.spent_ms, self.is_hurried) {
            search.break_ties();
            self.spent_ms = Some(0.0);
            self.is_owed = !is_moving && weight != Weight::Slow;
            if is_moving {
                closer = self.advance(shown, &budget.at_most(IN_A_DRAG_MS));
            } else if weight == Weight::Light {
                closer = self.advance(shown, budget);
            }
        }
        self.is_hurried |= is_moving && self.is_under_way();
        closer
    }

    /// Returns the solution if it is no longer the one that is `shown`.
    pub fn advance(&mut self, shown: &Solution, budget: &Budget) -> Option<Solution> {
        let (search, spent_ms) = self.search.as_mut().zip(self.spent_ms.as_mut())?;
        let started = budget.now();
        let is_done = match std::mem::take(&mut self.is_owed) {
            true => search.advance(AT_FIRST),
            false => budget.run(|steps| search.advance(steps)),
        };
        *spent_ms += budget.now() - started;
        let solution = search.solution();
        self.search.take_if(|_| is_done || *spent_ms > PATIENCE_MS);
        (is_done || solution.controls != shown.controls).then_some(solution)
    }
}
