//! From the rough optima that the scouts find, or from a warm start, to the best one in full.

use std::sync::Arc;

use super::course::Course;
use super::guesses::{CONSTANT, guess};
use super::scouts::Scouts;
use crate::model::dynamics::Dynamics;
use crate::model::optimise::{End, Scales, Solver, Transcription};
use crate::model::plan::Plan;
use crate::model::score::Score;
use crate::model::simulate::Trajectory;
use crate::problem::{Error, Grid, span};
use crate::work::Meter;

/// The barrier at which a solve begins from a warm start and from a scout's, and that at which it ends.
const BARRIER: [f64; 3] = [1e-3, 1e-4, 1e-14];
/// A solve that gets stuck below this barrier has met round-off.
const GOOD_ENOUGH: f64 = 1e-7;
const MOST_ITERATIONS: u32 = 500;
const MOST_NARROWINGS: usize = 6;

/// The best that has been simulated so far.
#[derive(Clone, Debug)]
pub struct Found {
    pub plan: Plan,
    pub path: Trajectory,
    pub is_converged: bool,
}

impl Found {
    pub fn unfinished(plan: Plan, path: Trajectory) -> Self {
        Self {
            plan,
            path,
            is_converged: false,
        }
    }
}

/// What a search tells as it goes: a better plan if it has one, its iterations, and the share that is done.
pub type Tell<'a> = &'a (dyn Fn(Option<&Found>, u32, f64) + Sync);

/// Searches, and does so again within nearer bounds for as long as those are far too wide.
pub async fn search(
    dynamics: &Dynamics,
    grid: &Grid,
    warm: Option<Course>,
    meter: &Meter,
    tell: Tell<'_>,
) -> Result<Found, Error> {
    let mut best = Search::new(dynamics, grid, meter, tell)
        .run(warm.clone())
        .await;
    let optimum = best.as_ref().ok().filter(|found| found.is_converged);
    let mut next = dynamics.narrowed(optimum.map_or(&[], |found| &found.plan.continuous));
    for _ in 0..MOST_NARROWINGS {
        let Some(near) = next else { break };
        let again = Search::new(&near, grid, meter, tell);
        let Ok(mut found) = again.run(warm.clone()).await else {
            break;
        };
        let is_cramped = is_cramped(&found.plan, &near, dynamics);
        found.is_converged &= !is_cramped;
        next = match (is_cramped, found.is_converged) {
            (true, _) => dynamics.narrowed(&found.plan.continuous),
            (_, true) => near.narrowed(&found.plan.continuous),
            _ => near.narrowed(&[]),
        };
        let score = Score::from(&found.path);
        if !(best.as_ref()).is_ok_and(|best| Score::from(&best.path).beats(score)) {
            best = Ok(found);
        }
    }
    best
}

/// Whether a continuous control rests on a bound of `near` that `given` does not have.
fn is_cramped(plan: &Plan, near: &Dynamics, given: &Dynamics) -> bool {
    let bounds = near.model.continuous.iter().zip(&given.model.continuous);
    bounds.zip(&plan.continuous).any(|((near, given), values)| {
        let ((least, most), room) = (span(values), 1e-3 * (near.upper - near.lower));
        near.lower != given.lower && least < near.lower + room
            || near.upper != given.upper && most > near.upper - room
    })
}

/// The solver's `infeasibility` is free of units, and sees jumps smoothed. So it decides, and a breach that
/// is small in its own units is only given the benefit of the doubt.
fn unless_infeasible(found: Found, infeasibility: f64) -> Result<Found, Error> {
    let Some(worst) = found.path.breaches.first() else {
        return Ok(found);
    };
    let tolerated = if worst.amount <= 1e-5 { 1e-2 } else { 1e-6 };
    if infeasibility <= tolerated {
        return Ok(found);
    }
    let how = format!("is met by no control that Relax found. The closest breaks {worst}");
    Err(Error::malformed(&worst.place, how))
}

struct Search<'a> {
    dynamics: &'a Dynamics,
    grid: &'a Grid,
    meter: &'a Meter,
    tell: Tell<'a>,
    best: Option<Found>,
    /// The least that any solve has come to.
    infeasibility: f64,
    iterations: u32,
}

impl<'a> Search<'a> {
    fn new(dynamics: &'a Dynamics, grid: &'a Grid, meter: &'a Meter, tell: Tell<'a>) -> Self {
        Self {
            dynamics,
            grid,
            meter,
            tell,
            best: None,
            infeasibility: f64::INFINITY,
            iterations: 0,
        }
    }

    /// From `warm` alone, if there is such a start and it leads to an optimum.
    async fn run(mut self, warm: Option<Course>) -> Result<Found, Error> {
        let (dynamics, grid, meter) = (self.dynamics, self.grid, self.meter);
        let mut outcomes = Vec::new();
        for index in 0..CONSTANT {
            outcomes.push(guess(dynamics, grid, index).simulate(dynamics, meter).await);
        }
        let scales = Scales::new(dynamics, &Vec::from_iter(outcomes.iter().flatten()));
        let of = Transcription::new(
            dynamics,
            grid,
            false,
            dynamics.model.free_horizon,
            scales.clone(),
            meter,
        );
        let of = Arc::new(of.await?);
        let mut solver = Solver::new(&of, grid, meter).await?;
        if let Some(course) = warm {
            self.solve(&mut solver, &course.on(grid), BARRIER[0]).await;
        }
        if !self.is_done() {
            if let Some((index, path)) = outcomes
                .iter()
                .enumerate()
                .find_map(|(index, path)| Some((index, path.as_ref().ok()?)))
            {
                self.offer(guess(dynamics, grid, index), path.clone(), 0.0);
            }
            let mut scouts = Scouts::new(dynamics, grid, &scales, meter).await?;
            while let Some(news) = scouts.advance(meter).await {
                self.iterations += news.iterations;
                match news.plan {
                    Some(plan) => self.try_plan(plan.on(grid), 0.9 * news.share).await,
                    None => (self.tell)(None, self.iterations, 0.9 * news.share),
                }
            }
            for scout in scouts.found.iter().take(3) {
                self.solve(&mut solver, &scout.course.on(grid), BARRIER[1])
                    .await;
                if self.is_done() || !scout.is_feasible() {
                    break;
                }
            }
        }
        match (self.best, outcomes.swap_remove(0)) {
            (Some(found), _) => unless_infeasible(found, self.infeasibility),
            (None, outcome) => {
                let (plan, error) = (guess(dynamics, grid, 0), outcome.err());
                let error = error.unwrap_or_else(|| Error::malformed("The model", "fails"));
                let error = plan.explained(error, dynamics, meter).await;
                let how = format!(
                    "{}. That is under the first guess of Relax, which found no control that avoids it",
                    error.cause
                );
                Err(Error::malformed(error.place, how))
            }
        }
    }

    fn is_done(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.is_converged)
    }

    fn offer(&mut self, plan: Plan, path: Trajectory, share: f64) {
        let is_better = (self.best.as_ref())
            .is_none_or(|best| Score::from(&path).beats(Score::from(&best.path)));
        if is_better {
            self.best = Some(Found::unfinished(plan, path));
        }
        (self.tell)(
            self.best.as_ref().filter(|_| is_better),
            self.iterations,
            share,
        );
    }

    async fn try_plan(&mut self, plan: Plan, share: f64) {
        match plan.simulate(self.dynamics, self.meter).await {
            Ok(path) => self.offer(plan, path, share),
            Err(_) => (self.tell)(None, self.iterations, share),
        }
    }

    async fn solve(&mut self, solver: &mut Solver, from: &Course, barrier: f64) {
        let (meter, before) = (self.meter, self.iterations);
        let mut is_going = solver
            .start(&from.plan, &from.states, [barrier, 1e3], meter)
            .await;
        // The last solution for a small barrier, which round-off may keep it from bettering.
        let mut settled = None;
        while is_going {
            // Near round-off, what does not settle at once never will.
            let most = if settled.is_some() {
                solver.iterations + 25
            } else {
                MOST_ITERATIONS
            };
            let end = solver.settle(most, meter).await;
            self.iterations = before + solver.iterations;
            if end == End::Settled && solver.barrier <= GOOD_ENOUGH {
                settled = Some(solver.objective());
            }
            self.infeasibility = self.infeasibility.min(solver.infeasibility());
            // A jump has no slope left once it is sharp, so the best plan may be one on the way.
            match solver.is_rough() {
                true => self.try_plan(solver.plan(), 0.95).await,
                false => (self.tell)(None, self.iterations, 0.95),
            }
            is_going =
                end == End::Settled && solver.tighten(BARRIER[2], f64::INFINITY, meter).await;
        }
        for is_steered in [false, true] {
            let plan = if is_steered {
                solver.steered_plan(meter).await
            } else {
                solver.plan()
            };
            let Ok(path) = plan.simulate(self.dynamics, meter).await else {
                continue;
            };
            let excess = if is_steered { 1e-4 } else { 1e-8 };
            let is_optimum = |objective: f64| {
                path.objective - objective <= excess * objective.abs().max(solver.scale())
            };
            let is_outdone = self.best.as_ref().is_some_and(|best| {
                let margin = 1e-3 * path.objective.abs().max(solver.scale());
                best.path.breaches.is_empty() && best.path.objective < path.objective - margin
            });
            if settled.is_some_and(is_optimum)
                && !is_outdone
                && path.violation <= if is_steered { 1e-5 } else { 1e-8 }
            {
                self.best = Some(Found {
                    plan,
                    path,
                    is_converged: true,
                });
                return;
            }
            self.offer(plan, path, 0.95);
        }
    }
}
