//! Closes in on the narrowest corridor that holds a schedule, by choosing which width to try.
//!
//! It bisects. The upper end moves to the deviation achieved, and deviations are discrete, so the
//! optimum is usually in hand long before the ends meet. Two refutations in a row hint at that,
//! and the next trial is then just below the upper end, where one more refutation is the proof.
//!
//! Trials near the optimum can be far harder than the rest. One that outlasts its effort is put
//! off while the easier widths on both sides are settled, so that the gap closes steadily.

use super::trial::{Goal, Group, Question};

/// The run-search steps allowed to a trial at first, and the factor by which that grows.
const FIRST_EFFORT: u64 = 20_000;
const EFFORT_GROWTH: u64 = 4;

/// Bounds on the least deviation, in ticks.
#[derive(Clone, Copy, Debug)]
pub struct Bracket {
    /// No schedule has a smaller deviation.
    pub lower: i64,
    /// A schedule has this deviation.
    pub upper: i64,
    resolution: i64,
    /// The size of the optimum is sought from below, in doublings, from this width on. That suits the
    /// search by layers, whose refutations end early while its schedules take a whole pass.
    climb: Option<i64>,
    refutations: u32,
    /// The narrowest and the widest trial that the present effort did not decide.
    hard: Option<(i64, i64)>,
    effort: u64,
}

impl Bracket {
    pub fn new(group: &Group, upper: i64) -> Self {
        let clock = &group.clock;
        Self {
            lower: group.floor(),
            upper,
            resolution: clock.resolution(),
            climb: (group.needs_layers).then(|| clock.ticks_in(clock.grid.largest_cell())),
            refutations: 0,
            hard: None,
            effort: FIRST_EFFORT,
        }
    }

    pub fn is_closed(&self) -> bool {
        self.upper - self.lower <= self.resolution
    }

    /// The next trial, with at most `switches`.
    pub fn question(&self, switches: u32) -> Question {
        let top = self.upper - self.resolution - 1;
        let climbed = self.climb.map(|least| least.max(2 * self.lower));
        let width = match self.hard {
            Some((low, high)) if top - high >= low - self.lower => top - (top - high) / 2,
            Some((low, _)) => self.lower + (low - self.lower) / 2,
            None if climbed.is_some_and(|width| width < top / 2) => climbed.unwrap_or(top),
            None if self.refutations == 2 => top,
            // Until the ends are of one size, it is the size that is sought.
            None if self.lower < top / 4 => (top / 4).min(self.geometric_middle()),
            None => self.lower + (top - self.lower) / 2,
        };
        Question {
            width,
            switches,
            effort: self.effort,
            goal: Goal::Deviation(self.lower),
        }
    }

    /// With `is_best`, no schedule has a smaller deviation than `eta`.
    pub fn found(&mut self, eta: i64, is_best: bool) {
        if is_best {
            self.lower = self.lower.max(eta);
        }
        self.upper = self.upper.min(eta);
        self.refutations = 0;
        self.review();
    }

    pub fn refuted(&mut self, below: i64) {
        self.lower = self.lower.max(below);
        self.refutations += 1;
        self.review();
    }

    pub fn undecided(&mut self, width: i64) {
        let (low, high) = self.hard.unwrap_or((width, width));
        self.hard = Some((low.min(width), high.max(width)));
        self.review();
    }

    /// Returns to the hard widths, with more effort, once they are most of what is left.
    fn review(&mut self) {
        let Some((low, high)) = self.hard else { return };
        let top = self.upper - self.resolution - 1;
        if high > top || low < self.lower {
            self.hard = None;
        } else if (top - high).max(low - self.lower) <= (high - low).max(self.upper / 256) {
            self.effort = self.effort.saturating_mul(EFFORT_GROWTH);
            (self.hard, self.refutations) = (None, 2);
        }
    }

    fn geometric_middle(&self) -> i64 {
        let lower = self.lower.max(self.upper >> 10);
        ((lower as f64 * self.upper as f64).sqrt() as i64).max(self.lower)
    }
}
