//! The schedule of the problem on the page, sum-up rounding beside it, and the rules at fault if
//! there is no schedule.

use crate::problem::{Problem, Rounded, Rule, Solution, Status};
use crate::rounding::{Conflict, Method, Search, solve};
use crate::work::Budget;
use crate::work::scheduler::{Job, Priority};

/// Up to this many values, even a frame that is running late has time for sum-up rounding.
const SMALL: usize = 100_000;

/// A solution with the cumulative deviation of each control at each point.
pub struct Shown {
    pub solution: Solution,
    pub deviations: Vec<Vec<f64>>,
}

impl Shown {
    pub(super) fn new(problem: &Problem, solution: Solution) -> Self {
        let controls = problem.controls().iter().zip(&solution.controls);
        let deviations =
            controls.map(|(c, rounded)| problem.grid().deviations(&c.relaxed, &rounded.binary));
        Self {
            deviations: deviations.collect(),
            solution,
        }
    }

    pub fn schedule(shown: Option<&Self>) -> &[Rounded] {
        shown.map_or(&[], |shown| &shown.solution.controls)
    }
}

pub struct Rounding {
    problem: Problem,
    search: Option<Search>,
    /// Whether `best` lags behind the search.
    is_behind: bool,
    pub best: Shown,
    pub solve_ms: f64,
    pub sum_up: Option<Shown>,
    conflict_search: Option<Conflict>,
    /// The rules that conflict, once the problem is proved infeasible.
    pub conflict: Vec<Rule>,
    pub is_stopped: bool,
}

impl Rounding {
    /// Starts on `problem`, and has a first turn.
    pub(super) fn new(problem: &Problem, method: Method, budget: &Budget) -> Self {
        let started = budget.now();
        let mut search = Search::new(problem, method);
        let is_done = budget.run(|steps| search.advance(steps));
        let solution = search.solution();
        let mut rounding = Self {
            solve_ms: budget.now() - started,
            problem: problem.clone(),
            search: (!is_done).then_some(search),
            is_behind: false,
            best: Shown::new(problem, solution),
            sum_up: None,
            conflict_search: None,
            conflict: Vec::new(),
            is_stopped: false,
        };
        rounding.explain(budget);
        if problem.grid().cells() * problem.controls().len() <= SMALL {
            rounding.round_by_sum_up();
        }
        rounding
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
        (self.search, self.conflict_search) = (None, None);
    }

    fn search(&mut self, budget: &Budget) {
        let started = budget.now();
        let ended = self
            .search
            .take_if(|search| budget.run(|steps| search.advance(steps)));
        (self.solve_ms, self.is_behind) = (self.solve_ms + budget.now() - started, true);
        if let Some(search) = ended {
            self.best = Shown::new(&self.problem, search.solution());
            self.explain(budget);
        }
    }

    fn round_by_sum_up(&mut self) {
        self.sum_up = Some(Shown::new(
            &self.problem,
            solve(&self.problem, Method::SumUp),
        ));
    }

    /// Starts to look for the rules at fault, if there is no schedule. Most take no time at all.
    fn explain(&mut self, budget: &Budget) {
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
            Some(_) => (self.is_unfinished() && !self.is_stopped).then_some(Priority::Answer),
        }
    }

    fn advance(&mut self, budget: &Budget) {
        match self.sum_up {
            None => self.round_by_sum_up(),
            Some(_) if self.is_searching() => self.search(budget),
            Some(_) => self.narrow_conflict(budget),
        }
    }
}
