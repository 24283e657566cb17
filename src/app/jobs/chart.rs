//! The trade-off of one control. It outlives changes to that control's limit.

use std::ops::RangeInclusive;

use super::growing::Growing;
use crate::model::score::Score;
use crate::model::{Dynamics, curve};
use crate::problem::{Objective, Problem, Status};
use crate::rounding::{Tradeoff, TradeoffPoint};
use crate::work::Budget;
use crate::work::scheduler::{Job, Priority};

/// The chart shows this many limits past its first.
const LIMITS: u32 = 20;
/// The chart is left unfinished after this much work, to spare the battery.
const PATIENCE_MS: f64 = 20_000.0;

#[derive(PartialEq)]
pub struct Question {
    problem: Problem,
    control: usize,
    pub limits: RangeInclusive<u32>,
    pub is_of_phi: bool,
}

impl Question {
    /// With `limits` absent, they lie around that of `control`. They move in strides, to hold still
    /// under small changes of the limit.
    pub fn new(
        problem: &Problem,
        control: usize,
        limits: Option<RangeInclusive<u32>>,
        is_of_phi: bool,
    ) -> Self {
        let cells = problem.grid().cells() as u32;
        let limit = problem.controls()[control]
            .max_switches
            .unwrap_or(0)
            .min(cells);
        let first = limit.saturating_sub(5) / 15 * 15;
        Self {
            problem: problem.loosened(|spec| {
                spec.controls[control].max_switches = None;
                spec.objective = Objective::Deviation;
            }),
            control,
            limits: limits.unwrap_or(first..=(first + LIMITS).min(cells)),
            is_of_phi: is_of_phi && problem.spec().model.is_some(),
        }
    }
}

pub struct Chart {
    pub question: Question,
    search: Option<Tradeoff>,
    points: Vec<TradeoffPoint>,
    /// Φ for each limit from the first, if that is the question.
    pub phi: Option<Growing<Option<Score>>>,
    pub is_done: bool,
    spent_ms: f64,
}

impl Chart {
    pub fn new(question: Question) -> Self {
        let dynamics = question
            .is_of_phi
            .then(|| Dynamics::of(&question.problem).ok())
            .flatten();
        let (problem, control, limits) = (
            question.problem.clone(),
            question.control,
            question.limits.clone(),
        );
        let phi = dynamics.map(|dynamics| {
            Growing::new(|found, meter| async move {
                curve::against_limit(&problem, &dynamics, control, limits, &found, &meter).await
            })
        });
        Self {
            question,
            search: None,
            points: Vec::new(),
            phi,
            is_done: false,
            spent_ms: 0.0,
        }
    }

    /// For each limit so far: its η or its Φ if it has one, and what is known of it.
    pub fn values(&self) -> Vec<(u32, Option<f64>, Status)> {
        let of_eta = |point: &TradeoffPoint| (point.max_switches, point.control_eta, point.status);
        match &self.phi {
            Some(phi) => self
                .question
                .limits
                .clone()
                .zip(phi.items())
                .map(|(limit, score)| point_of(limit, score))
                .collect(),
            None => self.points.iter().map(of_eta).collect(),
        }
    }

    fn narrow(&mut self, budget: &Budget) -> bool {
        let Question {
            problem,
            control,
            limits,
            ..
        } = &self.question;
        if self.search.is_none() {
            self.search = Tradeoff::new(problem, *control, limits.clone()).ok();
        }
        self.search.as_mut().is_none_or(|search| {
            let is_proved = budget.run(|steps| search.advance(steps));
            self.points = search.points();
            is_proved
        })
    }
}

/// A point of the chart of Φ. One that breaks the model's constraints is marked as violated.
pub fn point_of(limit: u32, score: Option<Score>) -> (u32, Option<f64>, Status) {
    let status = match score {
        None => Status::Infeasible,
        Some(score) if score.is_feasible() => Status::Optimal,
        Some(_) => Status::Violated,
    };
    (limit, score.map(|score| score.objective), status)
}

impl Job for Chart {
    fn priority(&self) -> Option<Priority> {
        (!self.is_done).then_some(Priority::Background)
    }

    fn advance(&mut self, budget: &Budget) {
        let started = budget.now();
        let is_proved = match &mut self.phi {
            Some(phi) => {
                phi.advance(budget);
                phi.is_done()
            }
            None => self.narrow(budget),
        };
        self.spent_ms += budget.now() - started;
        if is_proved || self.spent_ms > PATIENCE_MS {
            (self.is_done, self.search) = (true, None);
        }
    }
}
