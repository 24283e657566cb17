//! How far a refinement has come.

use std::sync::Arc;

use crate::model::score::Score;
use crate::problem::{Error, Problem};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stage {
    #[default]
    Rounding,
    /// With the share that is done.
    Searching(f64),
    Proving,
    /// The same proof without the cutoff, for the sake of its node count.
    Counting,
    Done,
}

/// The nodes of a branch and bound, and whether it came to its end.
pub type Nodes = (u64, bool);

/// A schedule that obeys the rules.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub score: Score,
    /// The bits of each cell.
    pub values: Arc<[u32]>,
    /// It has the horizon and the continuous controls that the schedule goes with.
    pub setting: Arc<Problem>,
    /// Whether that has been optimised for it.
    pub is_polished: bool,
}

impl Candidate {
    /// Takes the place of `best` if it is better.
    pub fn challenge(&self, best: &mut Option<Self>) {
        if self
            .score
            .beats(best.as_ref().map_or(Score::FAILED, |best| best.score))
        {
            *best = Some(self.clone());
        }
    }
}

/// The limit on the switches of each control, and then that on the changes of mode.
#[derive(Clone, Debug, PartialEq)]
pub struct Limits(pub Vec<u32>);

impl Limits {
    /// What is absent, or cannot bind, is the number of cells.
    pub fn of(problem: &Problem) -> Self {
        let (cells, own) = (problem.grid().cells() as u32, problem.controls().iter());
        let limits = own
            .map(|control| control.max_switches)
            .chain([problem.spec().max_mode_changes]);
        Self(
            limits
                .map(|limit| limit.map_or(cells, |limit| limit.min(cells)))
                .collect(),
        )
    }

    /// `problem` with these in place of its own.
    pub fn applied_to(&self, problem: &Problem) -> Problem {
        let mut limits = self
            .0
            .iter()
            .map(|&limit| Some(limit).filter(|&limit| limit < problem.grid().cells() as u32));
        problem.loosened(|spec| {
            (spec.controls.iter_mut())
                .for_each(|control| control.max_switches = limits.next().flatten());
            spec.max_mode_changes = limits.next().flatten();
        })
    }

    /// The largest that is a control's own.
    pub fn largest(&self) -> u32 {
        self.0[..self.0.len() - 1]
            .iter()
            .copied()
            .max()
            .unwrap_or(0)
    }

    /// With no control's above `most`.
    pub fn capped(&self, most: u32) -> Self {
        let mut capped = self.clone();
        (capped.0.iter_mut().rev().skip(1)).for_each(|limit| *limit = most.min(*limit));
        capped
    }

    pub fn are_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own <= other)
    }
}

/// What the search under some limits has come to.
#[derive(Clone, Debug)]
pub struct Rung {
    pub limits: Limits,
    pub best: Option<Candidate>,
    /// Whether it is still worth trying for a proof on the next rung.
    pub is_provable: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Standing {
    pub stage: Stage,
    /// Of the rounded schedule.
    pub rounded: Option<Score>,
    pub best: Option<Candidate>,
    /// Those that are done, here or in an earlier search that differed only in its limits.
    pub rungs: Vec<Rung>,
    pub with_cutoff: Option<Nodes>,
    pub without_cutoff: Option<Nodes>,
    pub is_infeasible: bool,
    /// How the model failed under the rounded schedule.
    pub fault: Option<Error>,
}
