//! The exact method: splits a problem into groups, and takes their trials in turn.

use super::part::{Aim, Part};
use super::trial::Group;
use super::weighted::Weighted;
use crate::problem::{Objective, Problem, Solution};
use crate::rounding::clock::{Clock, WIDE_OPEN};
use crate::work::Work;

#[derive(Debug)]
pub struct Exact {
    objective: Objective,
    parts: Vec<Part>,
    /// The part whose trial it is.
    turn: usize,
    weighted: Option<Weighted>,
}

impl Exact {
    pub fn new(problem: &Problem) -> Self {
        let objective = match problem.spec().objective {
            Objective::Weighted { switch_cost: 0.0 } => Objective::Deviation,
            objective => objective,
        };
        let mut exact = Self::with_aim(problem, objective, |clock| match objective {
            Objective::Deviation => Aim::Deviation,
            Objective::Switches { max_deviation } => Aim::Switches(clock.width_for(max_deviation)),
            Objective::Weighted { .. } => Aim::Any(WIDE_OPEN),
        });
        if let Objective::Weighted { switch_cost } = objective {
            // Any cost above the horizon ranks schedules alike; the cap keeps sums finite.
            let in_ticks = (switch_cost / exact.clock().time(1)).min(4.0 * WIDE_OPEN as f64);
            exact.weighted = Some(Weighted::new(&exact.parts, in_ticks));
        }
        exact
    }

    /// A search that only settles whether `problem` has a schedule at all.
    pub fn feasibility(problem: &Problem) -> Self {
        let objective = problem.spec().objective;
        Self::with_aim(problem, objective, |clock| match objective {
            Objective::Switches { max_deviation } => Aim::Any(clock.width_for(max_deviation)),
            _ => Aim::Any(WIDE_OPEN),
        })
    }

    fn with_aim(problem: &Problem, objective: Objective, aim: impl Fn(&Clock) -> Aim) -> Self {
        let part = |group: Group| {
            let aim = aim(&group.clock);
            Part::new(group, aim)
        };
        Self {
            objective,
            parts: Group::split(problem).into_iter().map(part).collect(),
            turn: 0,
            weighted: None,
        }
    }

    pub fn is_infeasible(&self) -> bool {
        self.parts.iter().any(Part::is_infeasible)
    }

    pub fn is_done(&self) -> bool {
        let is_weighed = self.weighted.as_ref().is_none_or(|w| w.is_done);
        self.is_infeasible() || is_weighed && self.parts.iter().all(Part::is_done)
    }

    pub fn advance(&mut self, work: &mut Work) {
        while !work.is_spent() && !self.is_done() {
            match &mut self.weighted {
                Some(weighted) if self.parts.iter().all(Part::is_done) => {
                    weighted.step(&mut self.parts, work);
                }
                _ => take_turn(&mut self.parts, &mut self.turn, work),
            }
        }
        if self.is_done() {
            self.parts.iter_mut().for_each(|part| part.trials.release());
        }
    }

    pub fn solution(&self, problem: &Problem) -> Solution {
        let nodes = self.parts.iter().map(|part| part.trials.nodes()).sum();
        let mut schedule = Vec::new();
        for part in &self.parts {
            match &part.best {
                Some(best) => schedule.extend(part.trials.group.binaries(best)),
                None => return Solution::without_schedule(self.lower_bound(), nodes),
            }
        }
        let is_proved = match &self.weighted {
            Some(weighted) => weighted.is_done,
            None => self.parts.iter().all(Part::is_proved),
        };
        Solution::checked(problem, schedule, nodes).bounded(self.lower_bound(), is_proved)
    }

    fn lower_bound(&self) -> f64 {
        let parts = self.parts.iter();
        match (&self.weighted, self.objective) {
            _ if self.is_infeasible() => f64::INFINITY,
            (Some(weighted), _) => weighted.bound * self.clock().time(1),
            (_, Objective::Switches { .. }) => parts.map(|p| f64::from(p.fewest_switches())).sum(),
            _ => self
                .clock()
                .time(parts.map(Part::least_deviation).max().unwrap_or(0)),
        }
    }

    fn clock(&self) -> &Clock {
        &self.parts[0].trials.group.clock
    }
}

/// Works on the trial of the part whose `turn` it is. Only that part holds tables, so the memory
/// of many parts is that of one.
pub fn take_turn(parts: &mut [Part], turn: &mut usize, work: &mut Work) {
    if parts[*turn].is_done() || parts[*turn].step(work) {
        if parts.len() > 1 {
            parts[*turn].trials.release();
        }
        *turn = (*turn + 1) % parts.len();
    }
}
