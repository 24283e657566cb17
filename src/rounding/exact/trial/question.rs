//! The one question that every objective is reduced to: does a group have a schedule in this
//! corridor, with at most so many switches?

use super::group::Schedule;
use crate::rounding::links::SAME_COST;

/// Which schedule is wanted, if there are several. Only the search by layers heeds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Any,
    /// The least deviation, which is known to be at least this.
    Deviation(i64),
    Switches,
    /// The least cost, and only one below this.
    Cost(f64),
    /// The least score, and only one below this. Its cost is 0 unless costs count.
    Closest {
        beat: Score,
        is_priced: bool,
    },
}

impl Goal {
    /// Whether the costs of starts and of changes count.
    #[inline]
    pub fn is_priced(self) -> bool {
        matches!(
            self,
            Self::Cost(_)
                | Self::Closest {
                    is_priced: true,
                    ..
                }
        )
    }
}

/// What adds up along a schedule. The squares only decide between equal costs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    pub cost: f64,
    pub squares: f64,
}

impl Score {
    pub const WORST: Self = Self {
        cost: f64::INFINITY,
        squares: f64::INFINITY,
    };

    #[inline]
    pub fn is_below(self, other: Self) -> bool {
        let hair = 1.0 + SAME_COST;
        self.cost * hair < other.cost
            || self.cost <= other.cost * hair && self.squares * hair < other.squares
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Question {
    /// The most deviation, in ticks.
    pub width: i64,
    /// The most switches, summed over the group.
    pub switches: u32,
    /// The steps after which the run search may give up. The search by layers widens its beam
    /// in proportion.
    pub effort: u64,
    pub goal: Goal,
}

impl Question {
    /// A question that is followed to its end.
    pub fn new(width: i64, switches: u32) -> Self {
        Self {
            width,
            switches,
            effort: u64::MAX,
            goal: Goal::Any,
        }
    }

    #[must_use]
    pub fn seeking(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }
}

#[derive(Debug)]
pub enum Answer {
    /// No schedule in this corridor has fewer than `needed` switches.
    /// With `is_best`, none of those asked about is nearer the goal.
    Found {
        schedule: Schedule,
        needed: u32,
        is_best: bool,
    },
    /// Every schedule with a deviation `below` this has at least `needed` switches, or else does not
    /// beat what the goal says.
    Refuted { needed: u32, below: i64 },
    /// The effort ran out.
    Undecided,
}
