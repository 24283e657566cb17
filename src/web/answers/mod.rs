//! Everything computed from the problem on the page, a slice at a time.
//!
//! The answers belong to one problem. A change makes new ones, which drops the old searches, so
//! nothing shown can stem from an earlier input.

mod chart;
pub mod effort;
mod growing;
mod states;

pub use growing::Growing;
pub use states::{Path, States};

use super::pace::{Deadline, now};
use crate::model::Refinement;
use crate::problem::{Problem, Rounded, Rule, Solution, Status};
use crate::rounding::trace::Trace;
use crate::rounding::{Conflict, Method, Search, rules_of_thumb, solve};
use chart::{Chart, Question};

/// Up to this many values, even a frame that is running late has time for sum-up rounding.
const SMALL: usize = 100_000;

/// A schedule that is shown beside the optimum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rival {
    Refined,
    /// Painted by the user.
    Own,
    Nearest,
    Latest,
}

/// What the page in view has a place for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wanted {
    pub best: bool,
    pub sum_up: bool,
    pub rival: Option<Rival>,
    /// The control of the chart and of the search tree.
    pub selected: usize,
    pub chart: bool,
    pub phi: bool,
    pub errors: bool,
    pub trace: bool,
    pub effort: bool,
}

/// A solution with the cumulative deviation of each control at each point.
pub struct Shown {
    pub solution: Solution,
    pub deviations: Vec<Vec<f64>>,
}

impl Shown {
    fn new(problem: &Problem, solution: Solution) -> Self {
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

pub struct Answers {
    pub problem: Problem,
    pub method: Method,
    pub wanted: Wanted,
    search: Option<Search>,
    /// Whether `best` lags behind the search.
    is_behind: bool,
    pub best: Shown,
    pub solve_ms: f64,
    pub sum_up: Option<Shown>,
    pub rival: Option<Shown>,
    conflict_search: Option<Conflict>,
    /// The rules that conflict, once the problem is proved infeasible.
    pub conflict: Vec<Rule>,
    pub chart: Chart,
    pub states: Option<States>,
    /// With whether it has ended.
    pub refinement: Option<(Refinement, bool)>,
    pub trace: Option<Trace>,
    pub effort: Option<Growing<effort::Effort>>,
    pub is_stopped: bool,
    slices: usize,
}

impl Answers {
    /// Starts on `problem`, and works until `deadline`.
    pub fn new(problem: &Problem, method: Method, deadline: Deadline) -> Self {
        let started = now();
        let mut search = Search::new(problem, method);
        let is_done = deadline.run(|steps| search.advance(steps));
        let solution = search.solution();
        let mut answers = Self {
            solve_ms: now() - started,
            problem: problem.clone(),
            method,
            wanted: Wanted::default(),
            search: (!is_done).then_some(search),
            is_behind: false,
            best: Shown::new(problem, solution),
            sum_up: None,
            rival: None,
            conflict_search: None,
            conflict: Vec::new(),
            chart: Chart::new(Question::new(problem, 0, Some(0..=0), false)),
            states: States::new(problem),
            refinement: None,
            trace: None,
            effort: None,
            is_stopped: false,
            slices: 0,
        };
        answers.explain();
        if problem.grid().cells() * problem.controls().len() <= SMALL {
            answers.round_by_sum_up();
        }
        answers
    }

    /// Brings the schedule up to date for a frame, working until `deadline` if anything changed.
    pub fn follow(&mut self, problem: &Problem, method: Method, deadline: Deadline) {
        if self.problem != *problem || self.method != method {
            // The old search goes first, so that two never hold their memory at once.
            self.search = None;
            let old = std::mem::replace(self, Self::new(problem, method, deadline));
            self.chart = old.chart;
        } else if let (true, Some(search)) = (self.is_behind, &self.search) {
            self.best = Shown::new(problem, search.solution());
            self.is_behind = false;
        }
    }

    /// The same for all else that is `wanted`. The chart's range stays while it `is_held`.
    pub fn follow_wishes(
        &mut self,
        wanted: Wanted,
        attempt: &[Vec<bool>],
        is_held: bool,
        deadline: Deadline,
    ) {
        if std::mem::replace(&mut self.wanted, wanted).selected != wanted.selected {
            (self.trace, self.effort) = (None, None);
        }
        self.follow_rival(attempt);
        if let Some(states) = &mut self.states {
            states.follow(
                Path::SumUp,
                Shown::schedule(self.sum_up.as_ref().filter(|_| wanted.sum_up)),
            );
            states.follow(
                Path::Best,
                Shown::schedule(Some(&self.best).filter(|_| wanted.best)),
            );
            states.follow(Path::Rival, Shown::schedule(self.rival.as_ref()));
            if wanted.errors {
                states.ask_for_errors();
            }
            states.work(deadline);
        }
        if wanted.trace && self.trace.is_none() {
            self.trace = Some(Trace::new(&self.problem, wanted.selected));
        }
        if wanted.effort && self.effort.is_none() {
            self.effort
                .insert(effort::start(&self.problem, wanted.selected))
                .work(deadline);
        }
        let limits = is_held.then(|| self.chart.question.limits.clone());
        let question = Question::new(&self.problem, wanted.selected, limits, wanted.phi);
        if question != self.chart.question {
            self.chart = Chart::new(question);
            if wanted.chart && self.sum_up.is_some() && !deadline.has_passed() {
                self.chart.work(deadline);
            }
        }
    }

    fn follow_rival(&mut self, attempt: &[Vec<bool>]) {
        let (problem, grid) = (&self.problem, self.problem.grid());
        if self.wanted.rival != Some(Rival::Refined) {
            self.refinement = None;
        } else if self.refinement.is_none() {
            self.refinement = Refinement::new(problem).ok().map(|search| (search, false));
        }
        let least = |k: usize| {
            self.best
                .solution
                .controls
                .get(k)
                .filter(|_| !self.is_searching())
                .map_or(0.0, |best| best.eta)
        };
        let each = problem.controls().iter().enumerate();
        let checked = |schedule: Vec<Vec<bool>>| Solution::checked(problem, schedule, 0);
        let solution = self.wanted.rival.and_then(|rival| match rival {
            Rival::Refined => self
                .refinement
                .as_ref()?
                .0
                .solution()
                .ok()
                .filter(|found| !found.controls.is_empty()),
            Rival::Own => Some(checked(
                each.map(|(k, _)| {
                    attempt
                        .get(k)
                        .cloned()
                        .unwrap_or_else(|| vec![false; grid.cells()])
                })
                .collect(),
            )),
            Rival::Nearest => Some(checked(
                problem
                    .controls()
                    .iter()
                    .map(rules_of_thumb::nearest)
                    .collect(),
            )),
            Rival::Latest => Some(checked(
                each.map(|(k, control)| rules_of_thumb::latest(grid, control, least(k)))
                    .collect(),
            )),
        });
        self.rival = solution.map(|solution| Shown::new(problem, solution));
    }

    /// Whether the search for the schedule is unfinished.
    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub fn is_explaining(&self) -> bool {
        self.conflict_search.is_some()
    }

    pub fn is_refining(&self) -> bool {
        self.refinement
            .as_ref()
            .is_some_and(|(_, is_done)| !is_done)
    }

    /// What is left to do. The search for the schedule gets two turns to the others' one.
    fn jobs(&self) -> impl Iterator<Item = fn(&mut Self, Deadline)> {
        type Job = (bool, fn(&mut Answers, Deadline));
        let jobs: [Job; 7] = [
            (self.is_searching(), Self::search),
            (self.is_searching(), Self::search),
            (self.is_explaining(), Self::narrow_conflict),
            (self.is_refining() && !self.is_searching(), Self::refine),
            (
                self.wanted.chart && !self.chart.is_done,
                |answers, deadline| answers.chart.work(deadline),
            ),
            (
                self.states.as_ref().is_some_and(States::has_work),
                |answers, deadline| {
                    answers
                        .states
                        .iter_mut()
                        .for_each(|states| states.work(deadline))
                },
            ),
            (
                self.effort.as_ref().is_some_and(|effort| !effort.is_done()),
                |answers, deadline| {
                    answers
                        .effort
                        .iter_mut()
                        .for_each(|effort| _ = effort.work(deadline))
                },
            ),
        ];
        jobs.into_iter().filter(|job| job.0).map(|job| job.1)
    }

    pub fn has_work(&self) -> bool {
        self.sum_up.is_none() || !self.is_stopped && self.jobs().next().is_some()
    }

    /// Does one slice of what is left.
    pub fn work(&mut self, deadline: Deadline) {
        self.slices += 1;
        let jobs: Vec<_> = self.jobs().collect();
        match jobs.get(self.slices % jobs.len().max(1)) {
            Some(job) if self.sum_up.is_some() => job(self, deadline),
            _ => self.round_by_sum_up(),
        }
    }

    fn search(&mut self, deadline: Deadline) {
        let started = now();
        let ended = self
            .search
            .take_if(|search| deadline.run(|steps| search.advance(steps)));
        (self.solve_ms, self.is_behind) = (self.solve_ms + now() - started, true);
        if let Some(search) = ended {
            self.best = Shown::new(&self.problem, search.solution());
            self.explain();
        }
    }

    fn refine(&mut self, deadline: Deadline) {
        if let Some((search, is_done)) = &mut self.refinement {
            *is_done = deadline.run(|steps| search.advance(steps));
        }
    }

    fn round_by_sum_up(&mut self) {
        self.sum_up = Some(Shown::new(
            &self.problem,
            solve(&self.problem, Method::SumUp),
        ));
    }

    /// Starts to look for the rules at fault, if there is no schedule. Most take no time at all.
    fn explain(&mut self) {
        if self.best.solution.status == Status::Infeasible {
            self.conflict_search = Some(Conflict::new(&self.problem));
            self.narrow_conflict(Deadline::after(2.0));
        }
    }

    fn narrow_conflict(&mut self, deadline: Deadline) {
        self.conflict_search.take_if(|search| {
            let is_done = deadline.run(|steps| search.advance(steps));
            self.conflict = search.rules().to_vec();
            is_done
        });
    }
}
