//! Why a problem has no schedule: a smallest set of its rules that no schedule meets.
//!
//! Dropping the rules one at a time, wherever the rest still conflict, leaves a set from which
//! none can be spared. Then every smaller set is tried, unless there are too many of them. The
//! coupling and the state before the horizon are facts, and always stay.

use super::exact::Exact;
use super::work::Work;
use crate::problem::{Problem, Rule};

/// Smaller sets are only tried if there are at most this many of the next size down.
const MOST_SUBSETS: f64 = 5000.0;

#[derive(Debug)]
enum Stage {
    /// Whether the rule at this place in the conflict can be spared.
    Dropping(usize),
    /// Whether the rules at these places in the whole list conflict.
    Choosing(Vec<usize>),
    Done,
}

/// A resumable search for the rules that make a problem infeasible.
#[derive(Debug)]
pub struct Conflict {
    problem: Problem,
    all: Vec<Rule>,
    conflict: Vec<Rule>,
    stage: Stage,
    test: Option<Exact>,
}

impl Conflict {
    /// Prepares the search for a `problem` that is known to be infeasible.
    pub fn new(problem: &Problem) -> Self {
        let all = problem.spec().rules();
        Self {
            problem: problem.clone(),
            conflict: all.clone(),
            stage: if all.is_empty() {
                Stage::Done
            } else {
                Stage::Dropping(0)
            },
            all,
            test: None,
        }
    }

    /// The smallest set so far of rules that conflict.
    pub fn rules(&self) -> &[Rule] {
        &self.conflict
    }

    /// Does about `steps` steps, as a [`Search`](crate::Search) does, and returns whether the
    /// search has ended.
    pub fn advance(&mut self, steps: u64) -> bool {
        let work = &mut Work::new(steps);
        while let Some(kept) = self.candidate() {
            if work.is_spent() {
                return false;
            }
            let test = self.test.get_or_insert_with(|| {
                let values = self.problem.grid().cells() * self.problem.controls().len();
                work.spend((values / 8 + self.all.len() * kept.len() / 8) as u64);
                Exact::feasibility(&self.problem.loosened(|spec| spec.keep_rules(&kept)))
            });
            test.advance(work);
            if let Some(test) = self.test.take_if(|test| test.is_done()) {
                if test.is_infeasible() {
                    self.conflict = kept;
                }
                self.stage = self.next_stage(test.is_infeasible());
            }
        }
        true
    }

    fn candidate(&self) -> Option<Vec<Rule>> {
        match &self.stage {
            Stage::Dropping(i) => Some([&self.conflict[..*i], &self.conflict[i + 1..]].concat()),
            Stage::Choosing(places) => Some(places.iter().map(|&i| self.all[i]).collect()),
            Stage::Done => None,
        }
    }

    fn next_stage(&self, has_shrunk: bool) -> Stage {
        match &self.stage {
            Stage::Dropping(i) if i + usize::from(!has_shrunk) < self.conflict.len() => {
                Stage::Dropping(i + usize::from(!has_shrunk))
            }
            Stage::Choosing(places) if !has_shrunk => next_subset(places, self.all.len()),
            // Any set that holds a conflict is one, so it is enough to try one size down.
            _ => {
                let size = self.conflict.len().saturating_sub(1);
                let ratio = |i: usize| (self.all.len() - i) as f64 / (i + 1) as f64;
                let subsets: f64 = (0..size).map(ratio).product();
                if size == 0 || subsets > MOST_SUBSETS {
                    return Stage::Done;
                }
                Stage::Choosing((0..size).collect())
            }
        }
    }
}

/// The next choice of as many places out of `count`, in lexicographic order.
fn next_subset(places: &[usize], count: usize) -> Stage {
    let size = places.len();
    match (0..size).rfind(|&i| places[i] + size - i < count) {
        Some(i) => {
            let moved = (places[i] + 1..).take(size - i);
            Stage::Choosing(places[..i].iter().copied().chain(moved).collect())
        }
        None => Stage::Done,
    }
}
