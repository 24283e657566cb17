//! *Scouts* go from the guesses to rough optima on a coarse grid. The best is then solved in full.

use std::sync::Arc;

use super::guesses::{CONSTANT, cheapest, guess, straight_states};
use crate::model::accuracy::explained;
use crate::model::dynamics::Dynamics;
use crate::model::optimise::{End, Scales, Solver, Transcription};
use crate::model::plan::Plan;
use crate::model::score::Score;
use crate::model::simulate::Trajectory;
use crate::problem::{Error, Grid, span};
use crate::work::Meter;

/// The most cells that a scout has.
const COARSE: usize = 100;
/// The most scouts: while all have agreed, and once they have not.
const SCOUTS: [usize; 2] = [12, 32];
/// The same for the steps of work, which do not cut the constant guesses short.
const EFFORT: [u64; 2] = [8_000_000, 40_000_000];
/// The barrier at which a scout stops, that at which a full solve begins, and that at which it ends.
const BARRIER: [f64; 3] = [1e-5, 1e-4, 1e-14];
/// A solve that gets stuck below this barrier has met round-off.
const GOOD_ENOUGH: f64 = 1e-7;
/// Of a scout, and of a full solve.
const MOST_ITERATIONS: [u32; 2] = [150, 500];

/// A plan with each state at each point of its grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Course {
    pub plan: Plan,
    pub states: Vec<Vec<f64>>,
}

impl Course {
    /// The same on cells in the proportions of `grid`.
    fn on(&self, grid: &Grid) -> Self {
        let (plan, own) = (self.plan.on(grid), &self.plan.grid);
        let between = |values: &[f64], time: f64| {
            let cell = own.cell_at(time);
            let share = (time - own.points()[cell]) / (own.points()[cell + 1] - own.points()[cell]);
            values[cell] + share * (values[cell + 1] - values[cell])
        };
        let of_state = |values: &Vec<f64>| {
            Vec::from_iter(plan.grid.points().iter().map(|&time| between(values, time)))
        };
        Self {
            states: self.states.iter().map(of_state).collect(),
            plan,
        }
    }
}

/// The best that has been simulated so far.
#[derive(Clone, Debug)]
pub struct Found {
    pub plan: Plan,
    pub path: Trajectory,
    pub is_converged: bool,
}

/// What a search tells as it goes: a better plan if it has one, its iterations, and the share that is done.
pub type Tell<'a> = &'a (dyn Fn(Option<&Found>, u32, f64) + Sync);

pub struct Search<'a> {
    dynamics: &'a Dynamics,
    grid: &'a Grid,
    meter: &'a Meter,
    tell: Tell<'a>,
    best: Option<Found>,
    iterations: u32,
}

struct Scout {
    course: Course,
    /// Its infeasibility, if it has any to speak of, and its Φ.
    rank: (f64, f64),
}

impl<'a> Search<'a> {
    pub fn new(dynamics: &'a Dynamics, grid: &'a Grid, meter: &'a Meter, tell: Tell<'a>) -> Self {
        Self {
            dynamics,
            grid,
            meter,
            tell,
            best: None,
            iterations: 0,
        }
    }

    /// From `warm` alone, if there is such a start and it leads to an optimum.
    pub async fn run(mut self, warm: Option<Course>) -> Result<Found, Error> {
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
            self.solve(&mut solver, &course.on(grid), 1e-3).await;
        }
        if !self.is_done() {
            if let Some((index, path)) = outcomes
                .iter()
                .enumerate()
                .find_map(|(index, path)| Some((index, path.as_ref().ok()?)))
            {
                self.offer(guess(dynamics, grid, index), path.clone(), 0.0);
            }
            for scout in self.scouts(&scales).await?.iter().take(3) {
                self.solve(&mut solver, &scout.course.on(grid), BARRIER[1])
                    .await;
                if self.is_done() || scout.rank.0 > 0.0 {
                    break;
                }
            }
        }
        match (self.best, outcomes.swap_remove(0)) {
            (Some(found), _) => Ok(found),
            (None, outcome) => {
                let (plan, error) = (guess(dynamics, grid, 0), outcome.err());
                let error = error.unwrap_or_else(|| Error::malformed("The model", "fails"));
                let error = explained(
                    error,
                    &plan.held_in(dynamics),
                    grid,
                    &|k, i| plan.controls[k][i],
                    meter,
                )
                .await;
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
            self.best = Some(Found {
                plan,
                path,
                is_converged: false,
            });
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

    /// The distinct rough optima, the best first.
    async fn scouts(&mut self, scales: &Scales) -> Result<Vec<Scout>, Error> {
        let (meter, cells) = (self.meter, self.grid.cells());
        let stride = cells.div_ceil(COARSE);
        let points = self.grid.points()[..cells].iter().step_by(stride).copied();
        let grid = Grid::new(points.chain([self.grid.end()]).collect())?;
        let dynamics = &cheapest(self.dynamics, &grid, scales, meter).await;
        let of = Transcription::new(
            dynamics,
            &grid,
            false,
            dynamics.model.free_horizon,
            scales.clone(),
            meter,
        );
        let of = Arc::new(of.await?);
        let mut solver = Solver::new(&of, &grid, meter).await?;
        let (mut scouts, mut is_agreed, started) = (Vec::<Scout>::new(), true, meter.spent());
        for index in 0..SCOUTS[1] {
            let spent = (meter.spent() - started) as f64 / EFFORT[usize::from(!is_agreed)] as f64;
            let spent = spent.max(index as f64 / SCOUTS[usize::from(!is_agreed)] as f64);
            if index >= CONSTANT && spent >= 1.0 {
                break;
            }
            let (plan, before) = (guess(dynamics, &grid, index), self.iterations);
            let is_tame = |path: &Trajectory| {
                let mut each = path
                    .states
                    .iter()
                    .map(|values| span(values))
                    .zip(&of.scales.states);
                each.all(|((least, most), scale)| most - least < 30.0 * scale)
            };
            let path = plan
                .simulate(dynamics, meter)
                .await
                .ok()
                .filter(|path| index % 4 != 3 && is_tame(path));
            let states = path.map_or_else(
                || straight_states(dynamics, grid.cells()),
                |path| path.states,
            );
            let setting = [[1e-1, 1e-2, 1e-3][index % 3], [1e2, 10.0][index % 2]];
            if !solver.start(&plan, &states, setting, meter).await {
                is_agreed = false;
                continue;
            }
            // The first scout shows its way, so that the page has something to watch.
            while index == 0 && solver.barrier > 10.0 * BARRIER[0] {
                let end = solver
                    .descend_to(solver.barrier / 4.0, 1e3, MOST_ITERATIONS[0], meter)
                    .await;
                self.iterations = before + solver.iterations;
                self.try_plan(solver.plan().on(self.grid), 0.0).await;
                if end == End::Stuck {
                    break;
                }
            }
            let end = solver
                .descend_to(BARRIER[0], 1e3, MOST_ITERATIONS[0], meter)
                .await;
            self.iterations = before + solver.iterations;
            let infeasibility = Some(solver.infeasibility())
                .filter(|&sum| sum > 1e-3 || end == End::Settled && solver.has_surplus());
            let rank = (infeasibility.unwrap_or(0.0), solver.objective());
            let is_near = |a: f64, b: f64, scale: f64| (a - b).abs() <= 1e-5 * scale;
            let is_known = |other: &Scout| {
                is_near(other.rank.0, rank.0, 100.0 * rank.0)
                    && is_near(other.rank.1, rank.1, of.scales.objective)
            };
            let place = scouts.partition_point(|other| other.rank <= rank);
            let share = 0.9 * spent.min(1.0);
            if !scouts.iter().any(is_known) {
                let course = Course {
                    plan: solver.steered_plan(meter).await,
                    states: solver.states(),
                };
                if place == 0 {
                    self.try_plan(course.plan.on(self.grid), share).await;
                }
                scouts.insert(place, Scout { course, rank });
            }
            is_agreed &= scouts.len() == 1 && rank.0 == 0.0;
            (self.tell)(None, self.iterations, share);
        }
        Ok(scouts)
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
                MOST_ITERATIONS[1]
            };
            let end = solver.settle(most, meter).await;
            self.iterations = before + solver.iterations;
            if end == End::Settled && solver.barrier <= GOOD_ENOUGH {
                settled = Some(solver.objective());
            }
            (self.tell)(None, self.iterations, 0.95);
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
            if settled.is_some_and(is_optimum)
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
