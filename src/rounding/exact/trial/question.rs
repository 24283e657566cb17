//! The one question that every objective is reduced to: does a group have a schedule in this
//! corridor, with at most so many switches?

use super::group::{Group, Run, Schedule};
use crate::rounding::links::SAME_COST;

/// The factor by which the effort grows when it was not enough.
pub const EFFORT_GROWTH: u64 = 4;

/// The effort of a first trial. A beam of zones spends all that it is given, and is good with little.
pub fn first_effort(group: &Group) -> u64 {
    if group.suits_zones { 2500 } else { 20_000 }
}

/// Which schedule is wanted, if there are several. Only the search by layers finds the best for it.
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
    /// About the steps after which a search may give up. Beams widen in proportion.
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

    /// Whether only the search by layers can answer it.
    pub fn takes_layers(self, group: &Group) -> bool {
        group.needs_layers || matches!(self.goal, Goal::Cost(_) | Goal::Closest { .. })
    }

    /// The answer that every schedule in its corridor has at least `needed` switches.
    pub fn refuted(self, needed: u32) -> Answer {
        let below = self.width + 1;
        Answer::Refuted { needed, below }
    }
}

/// Where a step has left a search.
#[derive(Debug)]
pub enum Progress {
    Searching,
    Found(Vec<Run>),
    Exhausted,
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
