//! The schedule of the problem on the page, sum-up rounding beside it, and the rules at fault if
//! there is no schedule.

use super::shown::Shown;
use crate::problem::{Problem, Rounded, Rule, Status};
use crate::rounding::{Conflict, Method, Search, solve};
use crate::work::Budget;
use crate::work::scheduler::{Job, Priority};

/// Up to this many values, even a frame that is running late has time for sum-up rounding.
/// Beyond it, ties are not broken unless the problem asks for that.
const SMALL: usize = 100_000;
/// The time that a frame of a drag has for breaking ties.
const TIES_IN_A_DRAG_MS: f64 = 0.5;
/// The steps that any other frame has. They are counted and not timed, so that the first picture of a
/// problem is the same each time.
const TIES_AT_ONCE: u64 = 400_000;
/// Ties are left as they are by then after this much work, to spare the battery.
const PATIENCE_WITH_TIES_MS: f64 = 2000.0;

/// The search for the closest of the optimal schedules.
enum Ties {
    /// The search that has proved the optimum.
    Unasked(Search),
    /// With the time that it has had.
    Breaking(Search, f64),
    Left,
}

pub struct Rounding {
    problem: Problem,
    search: Option<Search>,
    ties: Ties,
    /// Whether `best` lags behind the search.
    is_behind: bool,
    pub best: Shown,
    pub solve_ms: f64,
    pub sum_up: Option<Shown>,
    conflict_search: Option<Conflict>,
    /// The rules that conflict, once the problem is proved infeasible.
    pub conflict: Vec<Rule>,
    pub is_stopped: bool,
    /// Whether its first turn was not enough.
    pub(super) is_slow: bool,
    /// Whether a frame of this drag has had no time to break ties. The rest of it then goes without,
    /// so that the schedule does not flicker between the two.
    pub(super) is_hurried: bool,
}

impl Rounding {
    /// Starts on `problem`, from the schedule `before` if that obeys its rules, and has a first turn.
    pub(super) fn new(
        problem: &Problem,
        method: Method,
        before: &[Rounded],
        budget: &Budget,
    ) -> Self {
        let started = budget.now();
        let mut search = Search::starting_from(problem, method, before);
        let is_done = budget.run(|steps| search.advance(steps));
        let solution = search.solution();
        let mut rounding = Self {
            solve_ms: budget.now() - started,
            problem: problem.clone(),
            search: Some(search),
            ties: Ties::Left,
            is_behind: false,
            best: Shown::new(problem, solution),
            sum_up: None,
            conflict_search: None,
            conflict: Vec::new(),
            is_stopped: false,
            is_slow: !is_done,
            is_hurried: false,
        };
        if is_done {
            rounding.conclude(budget);
        }
        if rounding.is_small() {
            rounding.round_by_sum_up();
        }
        rounding
    }

    pub(super) fn is_small(&self) -> bool {
        self.problem.grid().cells() * self.problem.controls().len() <= SMALL
    }

    /// Starts on the ties once the optimum is proved, with a first turn. While the problem `is_moving`,
    /// that turn is a short one.
    pub(super) fn break_ties(&mut self, is_moving: bool, budget: &Budget) {
        self.is_hurried &= is_moving;
        self.ties = match std::mem::replace(&mut self.ties, Ties::Left) {
            Ties::Unasked(mut search) if !self.is_hurried => {
                search.break_ties();
                match is_moving {
                    true => self.go_on_with_ties(search, 0.0, &budget.at_most(TIES_IN_A_DRAG_MS)),
                    false => {
                        search.advance(TIES_AT_ONCE);
                        self.go_on_with_ties(search, 0.0, &budget.at_most(0.0))
                    }
                }
            }
            other => other,
        };
        self.is_hurried |= is_moving && matches!(self.ties, Ties::Breaking(..));
    }

    fn go_on_with_ties(&mut self, mut search: Search, spent_ms: f64, budget: &Budget) -> Ties {
        let started = budget.now();
        let is_done = budget.run(|steps| search.advance(steps));
        let spent_ms = spent_ms + budget.now() - started;
        let solution = search.solution();
        if is_done || solution.controls != self.best.solution.controls {
            self.best = Shown::new(&self.problem, solution);
        }
        match is_done || spent_ms > PATIENCE_WITH_TIES_MS {
            true => Ties::Left,
            false => Ties::Breaking(search, spent_ms),
        }
    }

    /// Whether the search for the schedule is unfinished.
    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub fn is_explaining(&self) -> bool {
        self.conflict_search.is_some()
    }

    /// Whether there is work for the Stop button to stop.
    pub fn is_unfinished(&self) -> bool {
        self.is_searching() || self.is_explaining()
    }

    /// Brings `best` up to the search. That takes a pass over the grid, and so waits for a frame.
    pub(super) fn look(&mut self) {
        if let (true, Some(search)) = (std::mem::take(&mut self.is_behind), &self.search) {
            self.best = Shown::new(&self.problem, search.solution());
        }
    }

    /// Frees the searches' memory.
    pub(super) fn abandon(&mut self) {
        (self.search, self.conflict_search, self.ties) = (None, None, Ties::Left);
    }

    fn search(&mut self, budget: &Budget) {
        let started = budget.now();
        let ended = (self.search.as_mut())
            .and_then(|search| budget.run(|steps| search.advance(steps)).then_some(search));
        (self.solve_ms, self.is_behind) = (self.solve_ms + budget.now() - started, true);
        if let Some(search) = ended {
            self.best = Shown::new(&self.problem, search.solution());
            self.conclude(budget);
        }
    }

    fn round_by_sum_up(&mut self) {
        self.sum_up = Some(Shown::new(
            &self.problem,
            solve(&self.problem, Method::SumUp),
        ));
    }

    /// Ends the search, and starts to look for the rules at fault if there is no schedule. Most take
    /// no time at all.
    fn conclude(&mut self, budget: &Budget) {
        let may_tie = self.is_small() && self.best.solution.status == Status::Optimal;
        self.ties = self
            .search
            .take()
            .filter(|_| may_tie)
            .map_or(Ties::Left, Ties::Unasked);
        if self.best.solution.status == Status::Infeasible {
            self.conflict_search = Some(Conflict::of_infeasible(&self.problem));
            self.narrow_conflict(budget);
        }
    }

    fn narrow_conflict(&mut self, budget: &Budget) {
        self.conflict_search.take_if(|search| {
            let is_done = budget.run(|steps| search.advance(steps));
            self.conflict = search.rules().to_vec();
            is_done
        });
    }
}

impl Job for Rounding {
    fn priority(&self) -> Option<Priority> {
        match self.sum_up {
            None => Some(Priority::Awaited),
            Some(_) if matches!(self.ties, Ties::Breaking(..)) && !self.is_hurried => {
                Some(Priority::Background)
            }
            Some(_) => (self.is_unfinished() && !self.is_stopped).then_some(Priority::Answer),
        }
    }

    fn advance(&mut self, budget: &Budget) {
        match self.sum_up {
            None => self.round_by_sum_up(),
            Some(_) if self.is_searching() => self.search(budget),
            Some(_) => match std::mem::replace(&mut self.ties, Ties::Left) {
                Ties::Breaking(search, spent_ms) => {
                    self.ties = self.go_on_with_ties(search, spent_ms, budget)
                }
                _ => self.narrow_conflict(budget),
            },
        }
    }
}
