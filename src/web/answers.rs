//! Everything computed from the problem on the page, a slice at a time.
//!
//! The answers belong to one problem. A change makes new ones, which drops the old searches, so
//! nothing shown can stem from an earlier input.

use std::ops::RangeInclusive;

use super::pace::{Deadline, now};
use crate::problem::{Objective, Problem, Rule, Solution, Status};
use crate::rounding::{Conflict, Method, Search, Tradeoff, TradeoffPoint, solve};

/// The trade-off chart shows this many limits past its first.
const CHART_LIMITS: u32 = 20;
/// The chart is left unfinished after this much work, to spare the battery.
const CHART_PATIENCE_MS: f64 = 20_000.0;
/// Up to this many values, even a frame that is running late has time for sum-up rounding.
const SMALL: usize = 100_000;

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
}

/// The trade-off of one control. It outlives changes to that control's limit.
pub struct Chart {
    question: (Problem, usize, RangeInclusive<u32>),
    search: Option<Tradeoff>,
    pub points: Vec<TradeoffPoint>,
    is_done: bool,
    spent_ms: f64,
}

impl Chart {
    /// The limits to show around that of `control`. They move in strides, to hold still under
    /// small changes of the limit.
    fn fitting_limits(problem: &Problem, control: usize) -> RangeInclusive<u32> {
        let cells = problem.grid().cells() as u32;
        let limit = problem.controls()[control]
            .max_switches
            .unwrap_or(0)
            .min(cells);
        let first = limit.saturating_sub(5) / 15 * 15;
        first..=(first + CHART_LIMITS).min(cells)
    }

    fn new(problem: &Problem, control: usize, limits: RangeInclusive<u32>) -> Self {
        let problem = problem.loosened(|spec| {
            spec.controls[control].max_switches = None;
            spec.objective = Objective::Deviation;
        });
        Self {
            question: (problem, control, limits),
            search: None,
            points: Vec::new(),
            is_done: false,
            spent_ms: 0.0,
        }
    }

    pub fn limits(&self) -> RangeInclusive<u32> {
        self.question.2.clone()
    }

    fn work(&mut self, deadline: Deadline) {
        let (started, (problem, control, limits)) = (now(), &self.question);
        if self.search.is_none() {
            self.search = Tradeoff::new(problem, *control, limits.clone()).ok();
        }
        let is_proved = self.search.as_mut().is_none_or(|search| {
            let is_proved = deadline.run(|steps| search.advance(steps));
            self.points = search.points();
            is_proved
        });
        self.spent_ms += now() - started;
        if is_proved || self.spent_ms > CHART_PATIENCE_MS {
            (self.is_done, self.search) = (true, None);
        }
    }
}

pub struct Answers {
    pub problem: Problem,
    pub method: Method,
    search: Option<Search>,
    /// Whether `best` lags behind the search.
    is_behind: bool,
    pub best: Shown,
    pub solve_ms: f64,
    pub sum_up: Option<Shown>,
    conflict_search: Option<Conflict>,
    /// The rules that conflict, once the problem is proved infeasible.
    pub conflict: Vec<Rule>,
    pub chart: Chart,
    pub is_stopped: bool,
    slices: u32,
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
            search: (!is_done).then_some(search),
            is_behind: false,
            best: Shown::new(problem, solution),
            sum_up: None,
            conflict_search: None,
            conflict: Vec::new(),
            chart: Chart::new(problem, 0, 0..=0),
            is_stopped: false,
            slices: 0,
        };
        answers.explain();
        if problem.grid().cells() * problem.controls().len() <= SMALL {
            answers.round_by_sum_up();
        }
        answers
    }

    /// Brings the answers up to date for a frame, working until `deadline` if anything changed.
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

    /// The same for the chart of control `selected`. Its range stays while it `is_held`.
    pub fn follow_chart(&mut self, selected: usize, is_held: bool, deadline: Deadline) {
        let fitting = Chart::fitting_limits(&self.problem, selected);
        let limits = if is_held {
            self.chart.limits()
        } else {
            fitting
        };
        let chart = Chart::new(&self.problem, selected, limits);
        if chart.question != self.chart.question {
            self.chart = chart;
            if self.sum_up.is_some() && !deadline.has_passed() {
                self.chart.work(deadline);
            }
        }
    }

    /// Whether the search for the schedule is unfinished.
    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub fn is_explaining(&self) -> bool {
        self.conflict_search.is_some()
    }

    pub fn has_work(&self) -> bool {
        let is_open = self.is_searching() || self.is_explaining() || !self.chart.is_done;
        self.sum_up.is_none() || is_open && !self.is_stopped
    }

    /// Does one slice of what is left. The chart gets every third while a search is going on.
    pub fn work(&mut self, deadline: Deadline) {
        self.slices += 1;
        let is_charts_turn = !self.chart.is_done && self.slices.is_multiple_of(3);
        if self.sum_up.is_none() {
            self.round_by_sum_up();
        } else if let (Some(search), false) = (&mut self.search, is_charts_turn) {
            let started = now();
            let is_done = deadline.run(|steps| search.advance(steps));
            self.solve_ms += now() - started;
            self.is_behind = true;
            if is_done {
                self.best = Shown::new(&self.problem, search.solution());
                self.search = None;
                self.explain();
            }
        } else if let (Some(search), false) = (&mut self.conflict_search, is_charts_turn) {
            let is_done = deadline.run(|steps| search.advance(steps));
            self.conflict = search.rules().to_vec();
            self.conflict_search.take_if(|_| is_done);
        } else if !self.chart.is_done {
            self.chart.work(deadline);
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
            let mut search = Conflict::new(&self.problem);
            let is_done = Deadline::after(2.0).run(|steps| search.advance(steps));
            self.conflict = search.rules().to_vec();
            self.conflict_search = (!is_done).then_some(search);
        }
    }
}
