//! The one question that every objective is reduced to: does a group have a schedule in this
//! corridor, with at most so many switches?

use super::group::Schedule;

#[derive(Clone, Copy, Debug)]
pub struct Question {
    /// The most deviation, in ticks.
    pub width: i64,
    /// The most switches, summed over the group.
    pub switches: u32,
    /// The steps after which the run search may give up.
    pub effort: u64,
}

impl Question {
    /// A question that is followed to its end.
    pub fn new(width: i64, switches: u32) -> Self {
        Self {
            width,
            switches,
            effort: u64::MAX,
        }
    }
}

#[derive(Debug)]
pub enum Answer {
    /// No schedule in this corridor has fewer than `needed` switches.
    Found { schedule: Schedule, needed: u32 },
    /// Every schedule with a deviation `below` this has at least `needed` switches.
    Refuted { needed: u32, below: i64 },
    /// The effort ran out.
    Undecided,
}
