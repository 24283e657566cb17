//! The way in.

use super::refiner::Common;
use super::standing::{Candidate, Limits, Rung, Standing};
use crate::model::dynamics::Dynamics;
use crate::model::plan::Plan;
use crate::model::score::Score;
use crate::problem::{Error, Problem, Refined, Solution};
use crate::rounding::prefix::binaries;
use crate::work::{Budget, Progress, Task};

/// A search for the least Φ that can be paused, as a [`Search`](crate::Search) can. It ends by itself, after a
/// few seconds at most on a model like the paper's.
#[derive(Debug)]
pub struct Refinement {
    problem: Problem,
    floor: f64,
    known: Vec<(Limits, Candidate)>,
    standing: Progress<Standing>,
    task: Task<()>,
}

impl Refinement {
    /// Prepares the search.
    ///
    /// # Errors
    /// If the problem has no valid model.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Self::after(problem, None)
    }

    /// The same, with all that an `earlier` search has found, if that differed only in its switch limits.
    pub(crate) fn after(problem: &Problem, earlier: Option<&Self>) -> Result<Self, Error> {
        Self::start(problem, earlier, false)
    }

    /// The same, where the results for the smaller limits are wanted too, so that a proof is no short cut.
    pub(crate) fn for_all_limits(problem: &Problem, earlier: &Self) -> Result<Self, Error> {
        Self::start(problem, Some(earlier), true)
    }

    fn start(problem: &Problem, earlier: Option<&Self>, is_for_all: bool) -> Result<Self, Error> {
        let (dynamics, grid) = (Dynamics::of(problem)?, problem.grid());
        let problem = Plan::of(problem, &dynamics).applied_to(problem)?;
        let (shortest, longest) =
            (dynamics.model.free_horizon).unwrap_or((grid.horizon(), grid.horizon()));
        let longest = grid.stretched(longest);
        let floor = dynamics.cost_floor(&longest);
        let (limits, standing) = (Limits::of(&problem), Progress::<Standing>::default());
        let mut known = Vec::new();
        if let Some(earlier) = earlier
            .filter(|earlier| limits.applied_to(&earlier.problem) == limits.applied_to(&problem))
        {
            known = earlier.known();
            standing.with(|standing| {
                standing.rungs = earlier.standing().rungs;
                standing.best = best_within(&known, &limits);
            });
        }
        let (own, shared) = (problem.clone(), standing.clone());
        Ok(Self {
            floor: floor(grid.start()).min(floor(longest.end() - shortest)),
            task: Task::new(|meter| async move {
                Common::new(own, dynamics, shared, meter)
                    .await
                    .climb(is_for_all)
                    .await
            }),
            problem,
            known,
            standing,
        })
    }

    /// The best that has been found under each set of limits, here or earlier.
    fn known(&self) -> Vec<(Limits, Candidate)> {
        let Standing { rungs, best, .. } = self.standing();
        let own = rungs
            .into_iter()
            .map(|Rung { limits, best, .. }| (limits, best));
        let own = own.chain([(Limits::of(&self.problem), best)]);
        let mut known = self.known.clone();
        for (limits, best) in own.filter_map(|(limits, best)| Some((limits, best?))) {
            match known.iter_mut().find(|other| other.0 == limits) {
                Some((_, other)) if best.score.beats(other.score) => *other = best,
                Some(_) => {}
                None => known.push((limits, best)),
            }
        }
        known
    }

    /// The best score for each of these limits on one control, as far as there has been a search for it.
    pub(crate) fn against_limit(
        &self,
        control: usize,
        limits: impl Iterator<Item = u32>,
    ) -> Vec<(u32, Score)> {
        let (known, mut own) = (self.known(), Limits::of(&self.problem));
        let at = |limit: u32| {
            own.0[control] = limit;
            let is_searched = known
                .iter()
                .any(|other| other.0.0[control] == limit && other.0.are_within(&own));
            Some((
                limit,
                best_within(&known, &own).filter(|_| is_searched)?.score,
            ))
        };
        limits.filter_map(at).collect()
    }

    /// Does about `steps` steps, and returns whether the search has ended.
    pub fn advance(&mut self, steps: u64) -> bool {
        self.task.advance(steps)
    }

    /// The best schedule so far. Its objective is Φ, its nodes are those of the proof, and its
    /// [`refined`](Solution::refined) has the rest.
    ///
    /// # Errors
    /// If the model has failed under every schedule that was tried.
    pub fn solution(&self) -> Result<Solution, Error> {
        let standing = self.standing();
        let (nodes, is_proved) = standing.with_cutoff.unwrap_or_default();
        let Some(Candidate {
            score,
            values,
            setting,
            ..
        }) = standing.best
        else {
            let bound = if standing.is_infeasible {
                f64::INFINITY
            } else {
                self.floor
            };
            return standing
                .fault
                .map_or(Ok(Solution::without_schedule(bound, nodes)), Err);
        };
        // A lower rung has limits of its own.
        let problem = setting.loosened(|spec| {
            spec.controls = self.problem.controls().to_vec();
            spec.max_mode_changes = self.problem.spec().max_mode_changes;
        });
        let solution =
            Solution::checked(&problem, binaries(&values, problem.controls().len()), nodes);
        Ok(Solution {
            objective: Some(score.objective),
            refined: Some(Box::new(Refined {
                problem,
                violation: score.violation,
            })),
            ..solution
        }
        .bounded(self.floor, is_proved && score.is_feasible()))
    }

    pub(crate) fn standing(&self) -> Standing {
        self.standing.get()
    }
}

fn best_within(known: &[(Limits, Candidate)], limits: &Limits) -> Option<Candidate> {
    let mut best = None;
    let allowed = known.iter().filter(|other| other.0.are_within(limits));
    allowed.for_each(|(_, candidate)| candidate.challenge(&mut best));
    best
}

/// Improves the true objective of `problem`'s model from the rounded schedule, under all the rules.
/// The model's constraints come first, as far as a schedule on this grid can meet them, and its
/// continuous controls and a free horizon are optimised again.
///
/// The status is `Optimal` only if branch and bound has proved it, which takes a small grid.
///
/// # Errors
/// If the problem has no valid model, or the model fails under every schedule that is tried.
pub fn refine(problem: &Problem) -> Result<Solution, Error> {
    refine_within(problem, &Budget::unlimited())
}

/// [`refine`], with the best schedule so far if `budget` is spent first.
///
/// # Errors
/// As for [`refine`].
pub fn refine_within(problem: &Problem, budget: &Budget) -> Result<Solution, Error> {
    let mut refinement = Refinement::new(problem)?;
    budget.run(|steps| refinement.advance(steps));
    refinement.solution()
}
