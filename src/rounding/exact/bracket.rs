//! Closes in on the narrowest corridor that holds a schedule, by choosing which width to try.
//!
//! It bisects. The upper end moves to the deviation achieved, and deviations are discrete, so the
//! optimum is usually in hand long before the ends meet. Two refutations in a row hint at that,
//! and the next trial is then at the *top*, just below the upper end, where one more refutation is the proof.
//!
//! Trials near the optimum can be far harder than the rest. One that outlasts its effort is put
//! off while the easier widths are settled, first above it and then below. Only then does the effort
//! grow. So a good schedule comes early, and the gap closes steadily from both ends.

use super::trial::{EFFORT_GROWTH, Goal, Group, Question, first_effort};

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
    /// Whether the cost of a refutation rises steeply with the width, as it does for zones. The top then
    /// waits for a small gap.
    is_steep: bool,
    refutations: u32,
    /// Whether the present effort has left the present top undecided.
    is_top_hard: bool,
    /// The narrowest and the widest trial that the present effort did not decide, or is not expected to.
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
            is_steep: group.suits_zones,
            refutations: 0,
            is_top_hard: false,
            hard: None,
            effort: first_effort(group),
        }
    }

    pub fn is_closed(&self) -> bool {
        self.upper - self.lower <= self.resolution
    }

    /// The next trial, with at most `switches`.
    pub fn question(&self, switches: u32) -> Question {
        let top = self.top();
        let climbed = self.climb.map(|least| least.max(2 * self.lower));
        let width = match self.hard {
            _ if self.tries_top() => top,
            Some((_, high)) if top - high > self.margin() => between(high, top),
            Some((low, _)) => between(self.lower, low),
            None => climbed
                .filter(|&width| width < top / 2)
                .unwrap_or(between(self.lower, top)),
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
        (self.refutations, self.is_top_hard) = (0, false);
        self.review();
    }

    pub fn refuted(&mut self, below: i64) {
        self.lower = self.lower.max(below);
        self.refutations += 1;
        self.review();
    }

    pub fn undecided(&mut self, width: i64) {
        if self.tries_top() && self.is_steep {
            // A beam of zones that fails there may well succeed further down.
            let middle = between(self.lower, width);
            (self.hard, self.is_top_hard) = (self.hard.or(Some((middle, middle))), true);
        } else {
            let (low, high) = self.hard.unwrap_or((width, width));
            self.hard = Some((low.min(width), high.max(width)));
        }
        self.refutations = 0;
        self.review();
    }

    fn top(&self) -> i64 {
        self.upper - self.resolution - 1
    }

    fn tries_top(&self) -> bool {
        self.refutations == 2 && !self.is_top_hard && self.upper < 2 * self.lower
    }

    /// So much may be left untried above the hard widths: from 0.4 to 4 % of the deviation.
    fn margin(&self) -> i64 {
        let (low, high) = self.hard.unwrap_or_default();
        ((high - low) / 4 * 3).clamp(self.upper / 256, self.upper / 24)
    }

    /// Returns to the hard widths, with more effort, once they are most of what is left.
    fn review(&mut self) {
        let (lower, top) = (self.lower, self.top());
        let within = self.hard.map(|(low, high)| (low.max(lower), high.min(top)));
        self.hard = within.filter(|(low, high)| low <= high);
        let Some((low, high)) = self.hard else { return };
        if top - high <= self.margin() && low - lower <= self.margin().max((high - low) / 4 * 3) {
            self.effort = self.effort.saturating_mul(EFFORT_GROWTH);
            let is_for_top = !self.is_steep || top - lower < self.upper / 20;
            (self.refutations, self.is_top_hard) = (if is_for_top { 2 } else { 0 }, false);
            // The middle is where the optimum is likeliest, and so not worth a trial.
            let middle = lower + (top - lower) / 20 * 11;
            self.hard = (!is_for_top).then_some((middle, middle));
        }
    }
}

/// The middle. Until the ends are of one size, it is the size that is sought.
fn between(low: i64, high: i64) -> i64 {
    if low >= high / 3 {
        return low + (high - low) / 2;
    }
    ((low.max(high >> 10) as f64 * high as f64).sqrt() as i64).clamp(low, high)
}
