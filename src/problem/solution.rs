//! An answer: the best schedule found, a bound, and whether they are proved to meet.

use super::check;
use super::rule::Rule;
use super::series::Series;
use super::valid::Problem;

/// How much is known about an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The schedule is proved best.
    Optimal,
    /// The schedule obeys the rules, and is not proved best.
    Feasible,
    /// It is proved that no schedule obeys the rules.
    Infeasible,
    /// The search stopped before it found a schedule.
    Unknown,
    /// The schedule breaks rules. Only sum-up rounding, which ignores them, gives this.
    Violated,
}

impl Status {
    /// The word for this status in the script interface.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
            Self::Violated => "violated",
        }
    }
}

/// One control's schedule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rounded {
    /// The paper's p: whether the control is on in each cell.
    pub binary: Vec<bool>,
    /// Its largest cumulative deviation.
    pub eta: f64,
    /// Its number of switches.
    pub switches: u32,
}

impl Rounded {
    /// Each cell as 0 or 1.
    pub(crate) fn values(&self) -> Series {
        self.binary.iter().map(|&on| f64::from(on)).collect()
    }
}

impl AsRef<[bool]> for Rounded {
    fn as_ref(&self) -> &[bool] {
        &self.binary
    }
}

/// What [`refine`](crate::refine) finds beside a schedule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Refined {
    /// The problem with its continuous controls and its horizon as optimised for the schedule.
    pub problem: Problem,
    /// The largest breach of any constraint of the model, in that constraint's units.
    pub violation: f64,
}

/// The answer to a problem. Its figures come from the checker, not from the solver.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// How much is known.
    pub status: Status,
    /// The objective of the schedule, if there is one.
    pub objective: Option<f64>,
    /// The largest cumulative deviation of the schedule, if there is one.
    pub eta: Option<f64>,
    /// No schedule that obeys the rules has a smaller objective. Infinite if none does.
    pub lower_bound: f64,
    /// The work done: runs tried by the exact search, or nodes taken from Algorithm 1's queue.
    pub nodes: u64,
    /// The schedule of each control; empty if there is none.
    pub controls: Vec<Rounded>,
    /// The rules that the schedule breaks.
    pub violations: Vec<Rule>,
    /// Whether the schedule is proved to be the one that the problem's
    /// [`TieBreak`](crate::TieBreak) asks for. False if it has none.
    pub is_closest: bool,
    /// Only a schedule from [`refine`](crate::refine) has this.
    pub refined: Option<Box<Refined>>,
}

impl Solution {
    /// No schedule so far, or none at all if `lower_bound` is infinite.
    pub(crate) fn without_schedule(lower_bound: f64, nodes: u64) -> Self {
        let proved = lower_bound == f64::INFINITY;
        Self {
            status: if proved {
                Status::Infeasible
            } else {
                Status::Unknown
            },
            objective: None,
            eta: None,
            lower_bound,
            nodes,
            controls: Vec::new(),
            violations: Vec::new(),
            is_closest: false,
            refined: None,
        }
    }

    /// `schedule` as the checker sees it, with nothing proved.
    pub(crate) fn checked(problem: &Problem, schedule: Vec<Vec<bool>>, nodes: u64) -> Self {
        let slices: Vec<&[bool]> = schedule.iter().map(Vec::as_slice).collect();
        let report = check::report(problem, &slices);
        let obeys = report.violations.is_empty();
        let controls = schedule.into_iter().zip(report.controls);
        Self {
            status: if obeys {
                Status::Feasible
            } else {
                Status::Violated
            },
            objective: Some(report.objective),
            eta: Some(report.eta),
            lower_bound: 0.0,
            nodes,
            controls: controls
                .map(|(binary, figures)| Rounded {
                    binary,
                    eta: figures.eta,
                    switches: figures.switches,
                })
                .collect(),
            violations: report.violations,
            is_closest: false,
            refined: None,
        }
    }

    /// Adds what a search has proved to a feasible schedule.
    pub(crate) fn bounded(mut self, lower_bound: f64, is_optimal: bool) -> Self {
        if let (Status::Feasible, Some(objective)) = (self.status, self.objective) {
            self.lower_bound = lower_bound.min(objective);
            if is_optimal {
                (self.status, self.lower_bound) = (Status::Optimal, objective);
            }
        }
        self
    }
}
