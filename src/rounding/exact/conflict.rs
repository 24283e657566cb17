//! Why a problem has no schedule: a smallest set of its rules that no schedule meets.
//!
//! If all the rules conflict, dropping them in turn, wherever the rest still do, leaves a set from
//! which none can be spared. A block can be dropped exactly if its rules can be one by one, so blocks
//! double while they can be and halve when not, and thousands of windows take few tests. Then every
//! smaller set is tried, unless there are too many of them.
//!
//! The coupling and the state before the horizon are facts, and always stay.

use std::ops::Range;

use super::objectives::Exact;
use crate::problem::{Problem, Rule};
use crate::work::Work;

/// Smaller sets are only tried if there are at most this many of the next size down.
const MOST_SUBSETS: f64 = 5000.0;
/// Once this many rules are known to be needed, the others stay without a test.
const MOST_NEEDED: usize = 200;

#[derive(Debug)]
enum Stage {
    /// Whether all the rules together conflict.
    Confirming,
    /// Whether the rules at these places in the conflict can be spared.
    Dropping(Range<usize>),
    /// Whether the rules at these places in the whole list conflict.
    Choosing(Vec<usize>),
    Done,
}

/// A resumable search for the rules that make a problem infeasible.
///
/// ```
/// use switchback::{Budget, Conflict, Control, Problem, Rule};
///
/// let pump = Control::new([0.5; 4]).max_switches(3).max_up(1.0).fixed(0.0..2.0, true);
/// let mut conflict = Conflict::new(&Problem::builder().control(pump).build()?);
/// Budget::unlimited().run(|steps| conflict.advance(steps));
/// assert_eq!(conflict.rules(), [Rule::MaxUp(0), Rule::Fixed(0, 0)]);
/// # Ok::<(), switchback::Error>(())
/// ```
#[derive(Debug)]
pub struct Conflict {
    problem: Problem,
    all: Vec<Rule>,
    conflict: Vec<Rule>,
    stage: Stage,
    test: Option<Exact>,
}

impl Conflict {
    /// Prepares the search. It begins by settling whether `problem` has a schedule after all.
    pub fn new(problem: &Problem) -> Self {
        let rules = problem.spec().rules();
        Self {
            problem: problem.clone(),
            all: rules.filter(|rule| rule.can_be_dropped()).collect(),
            conflict: Vec::new(),
            stage: Stage::Confirming,
            test: None,
        }
    }

    /// The same for a problem that is proved infeasible already.
    pub(crate) fn of_infeasible(problem: &Problem) -> Self {
        let mut search = Self::new(problem);
        search.conflict = search.all.clone();
        search.stage = search.next_stage(true);
        search
    }

    /// The smallest set so far of rules that are proved to conflict. It is empty until there is such
    /// a proof, and so stays empty if the problem has a schedule.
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
                work.spend((values / 8 + self.all.len() + kept.len()) as u64);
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
            Stage::Confirming => Some(self.all.clone()),
            Stage::Dropping(block) => {
                Some([&self.conflict[..block.start], &self.conflict[block.end..]].concat())
            }
            Stage::Choosing(places) => Some(places.iter().map(|&i| self.all[i]).collect()),
            Stage::Done => None,
        }
    }

    fn next_stage(&self, has_shrunk: bool) -> Stage {
        match &self.stage {
            Stage::Confirming if self.conflict.is_empty() => Stage::Done,
            Stage::Confirming => Stage::Dropping(0..1),
            Stage::Dropping(block) => match block.len() {
                size if has_shrunk => self.dropping(block.start, 2 * size),
                1 => self.dropping(block.end, 1),
                size => self.dropping(block.start, size / 2),
            },
            Stage::Choosing(places) if !has_shrunk => next_subset(places, self.all.len()),
            Stage::Choosing(_) | Stage::Done => self.choosing(),
        }
    }

    /// The rules before `start` are needed.
    fn dropping(&self, start: usize, size: usize) -> Stage {
        match start < self.conflict.len().min(MOST_NEEDED) {
            true => Stage::Dropping(start..self.conflict.len().min(start + size)),
            false => self.choosing(),
        }
    }

    /// Any set that holds a conflict is one, so it is enough to try one size down.
    fn choosing(&self) -> Stage {
        let size = self.conflict.len().saturating_sub(1);
        let ratio = |i: usize| (self.all.len() - i) as f64 / (i + 1) as f64;
        let subsets: f64 = (0..size).map(ratio).product();
        if size == 0 || size >= MOST_NEEDED || subsets > MOST_SUBSETS {
            return Stage::Done;
        }
        Stage::Choosing((0..size).collect())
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
