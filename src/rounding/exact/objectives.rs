//! The exact method: splits a problem into groups, and takes their trials in turn.

use super::closest::Closest;
use super::part::{Aim, Part};
use super::trial::{Group, UNLIMITED};
use super::weighted::Weighted;
use crate::problem::{Objective, Problem, Rounded, Solution, check};
use crate::rounding::clock::{Clock, WIDE_OPEN};
use crate::work::Work;

#[derive(Debug)]
pub struct Exact {
    objective: Objective,
    parts: Vec<Part>,
    /// The part whose trial it is.
    turn: usize,
    weighted: Option<Weighted>,
    /// Whether ties are broken once the objective is proved.
    pub breaks_ties: bool,
    closest: Option<Closest>,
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
            Objective::Cost { max_deviation } => Aim::Cost(clock.width_for(max_deviation)),
        });
        exact.breaks_ties = problem.spec().tie_break.is_some();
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
        Self::with_aim(problem, objective, |clock| {
            Aim::Any((objective.max_deviation()).map_or(WIDE_OPEN, |most| clock.width_for(most)))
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
            breaks_ties: false,
            closest: None,
        }
    }

    /// Starts from `schedule`, if it obeys the rules. Plain groups are solved too quickly to gain by that.
    pub fn start_from(&mut self, problem: &Problem, schedule: &[Rounded]) {
        let mut parts = self
            .parts
            .iter_mut()
            .filter(|part| !part.trials.group.is_plain)
            .peekable();
        if parts.peek().is_some()
            && check(problem, schedule).is_ok_and(|report| report.violations.is_empty())
        {
            parts.for_each(|part| part.start_from(part.trials.group.share_of(schedule)));
        }
    }

    pub fn is_infeasible(&self) -> bool {
        self.parts.iter().any(Part::is_infeasible)
    }

    pub fn is_done(&self) -> bool {
        let has_ties = self.breaks_ties && self.is_least();
        match &self.closest {
            Some(closest) => closest.is_done(),
            None => self.has_ended() && !has_ties,
        }
    }

    /// Whether the search for the objective has ended.
    fn has_ended(&self) -> bool {
        let is_stuck = || self.parts.iter().any(|part| part.trials.passes.is_stuck());
        let is_weighed = self
            .weighted
            .as_ref()
            .is_none_or(|w| w.is_done || is_stuck());
        self.is_infeasible() || is_weighed && self.parts.iter().all(Part::is_done)
    }

    /// Whether the objective is proved.
    fn is_least(&self) -> bool {
        match &self.weighted {
            _ if self.closest.is_some() => true,
            _ if self.is_infeasible() => false,
            Some(weighted) => weighted.is_done,
            None if self.breaks_ties => self.parts.iter().all(Part::is_least),
            None => self.parts.iter().all(Part::is_proved),
        }
    }

    pub fn advance(&mut self, work: &mut Work) {
        while !work.is_spent() && !self.is_done() {
            if self.closest.is_none() && self.breaks_ties && self.is_least() {
                self.closest = Some(self.ties());
            }
            match (&mut self.closest, &mut self.weighted) {
                (Some(closest), _) => closest.step(&mut self.parts, work),
                (_, Some(weighted)) if self.parts.iter().all(Part::is_done) => {
                    weighted.step(&mut self.parts, work);
                }
                _ => take_turn(&mut self.parts, &mut self.turn, work),
            }
        }
        if self.is_done() {
            self.parts.iter_mut().for_each(|part| part.trials.release());
        }
    }

    /// The search among the schedules that are as good as the best.
    fn ties(&self) -> Closest {
        let best = || self.parts.iter().filter_map(|part| part.best.as_ref());
        let width = match self.objective.max_deviation() {
            Some(most) => self.clock().width_for(most),
            None => best().map(|best| best.eta).max().unwrap_or(0) + self.clock().tie,
        };
        let corridors = match (&self.weighted, self.objective) {
            (Some(weighted), _) => weighted.ties(&self.parts),
            (_, Objective::Switches { .. }) => {
                vec![(width, best().map(|best| best.switches).collect())]
            }
            _ => vec![(width, vec![UNLIMITED; self.parts.len()])],
        };
        Closest::new(
            &self.parts,
            corridors,
            matches!(self.objective, Objective::Cost { .. }),
        )
    }

    pub fn solution(&self, problem: &Problem) -> Solution {
        match self.schedule(problem) {
            Some(schedule) => self.with_proof(Solution::checked(problem, schedule, 0)),
            None => Solution::without_schedule(self.lower_bound(), self.nodes()),
        }
    }

    /// Brings what is proved of `solution` up to date, unless the search has another schedule by now.
    pub fn update(&self, problem: &Problem, solution: &mut Solution) -> bool {
        let own = solution.controls.iter().map(|rounded| &rounded.binary);
        let is_same = self
            .schedule(problem)
            .is_some_and(|best| best.iter().eq(own));
        if is_same {
            let controls = std::mem::take(&mut solution.controls);
            *solution = self.with_proof(Solution {
                controls,
                ..solution.clone()
            });
        }
        is_same
    }

    fn schedule(&self, problem: &Problem) -> Option<Vec<Vec<bool>>> {
        let mut schedule = vec![Vec::new(); problem.controls().len()];
        for Part { trials, best, .. } in &self.parts {
            let binaries = trials.group.binaries(best.as_ref()?);
            for (&k, binary) in trials.group.controls.iter().zip(binaries) {
                schedule[k] = binary;
            }
        }
        Some(schedule)
    }

    fn with_proof(&self, checked: Solution) -> Solution {
        Solution {
            is_closest: self.closest.as_ref().is_some_and(Closest::is_proved),
            nodes: self.nodes(),
            ..checked.bounded(self.lower_bound(), self.is_least())
        }
    }

    fn nodes(&self) -> u64 {
        self.parts.iter().map(|part| part.trials.nodes()).sum()
    }

    fn lower_bound(&self) -> f64 {
        let parts = self.parts.iter();
        match (&self.weighted, self.objective) {
            _ if self.is_infeasible() => f64::INFINITY,
            (Some(weighted), _) => weighted.bound * self.clock().time(1),
            (_, Objective::Switches { .. }) => parts.map(|p| f64::from(p.fewest_switches())).sum(),
            (_, Objective::Cost { .. }) => parts.map(Part::least_cost).sum(),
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
