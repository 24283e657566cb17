//! The relaxed problem, by a primal-dual interior point method with exact second derivatives.
//!
//! A singular arc makes the problem so ill-conditioned that Φ settles long before the control does,
//! and η depends on the control. Newton's method gets both.

use super::dynamics::Dynamics;
use super::newton::{self, Iterate, Step};
use super::simulate::{Detail, Trajectory, trajectory};
use crate::problem::{
    Cause, Control, Coupling, Error, Grid, Model, Problem, Series, Spec, number, within,
};
use crate::work::{Budget, Meter, Progress, Task};

const MOST_CELLS: usize = 10_000;
const MOST_ITERATIONS: u32 = 400;
/// The first and the last weight of the barrier, as shares of how much Φ varies.
const BARRIER: [f64; 2] = [1e-2, 1e-14];

/// A local optimum of the relaxed problem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relaxed {
    /// The relaxed controls with their grid and their model, ready to be rounded.
    pub problem: Problem,
    /// Their Φ.
    pub objective: f64,
    /// False if the method was stopped or gave up first, as it may on a model with kinks.
    pub is_converged: bool,
    pub(crate) iterations: u32,
}

/// Minimises Φ over controls in [0, 1] on an even grid of `cells` cells.
///
/// ```
/// use switchback::{Model, State, relax};
///
/// let tank = Model::new([State::new("level", 1.0, "w - 0.3*level")], &["w"], "(level - 1)^2", 5.0);
/// let relaxed = relax(&tank, 20)?;
/// assert!((relaxed.problem.controls()[0].relaxed[10] - 0.3).abs() < 1e-6);
/// # Ok::<(), switchback::Error>(())
/// ```
///
/// # Errors
/// If the model is invalid, fails under every starting guess, or has more than 10,000 cells.
pub fn relax(model: &Model, cells: usize) -> Result<Relaxed, Error> {
    relax_within(model, cells, &Budget::unlimited())
}

/// [`relax`], with the latest iterate, marked as not converged, if `budget` is spent first.
///
/// # Errors
/// As for [`relax`], or [`Cause::Stopped`] if the budget is spent before the first iterate.
pub fn relax_within(model: &Model, cells: usize, budget: &Budget) -> Result<Relaxed, Error> {
    let latest = Progress::default();
    let mut task = start(&blank_problem(model, cells)?, latest.clone())?;
    if budget.run(|steps| task.advance(steps)) {
        return task.finish();
    }
    latest
        .get()
        .ok_or_else(|| Error::new("Relaxing", Cause::Stopped))
}

/// A problem for `model` on an even grid, with equal shares for its controls.
pub fn blank_problem(model: &Model, cells: usize) -> Result<Problem, Error> {
    let is_sos1 = model.coupling == Coupling::Sos1;
    Dynamics::new(model, is_sos1)?;
    if !(1..=MOST_CELLS).contains(&cells) {
        return Err(Error::invalid(
            "cells",
            cells.to_string(),
            "from 1 to 10,000",
        ));
    }
    let share = if is_sos1 {
        1.0 / model.controls.len() as f64
    } else {
        0.5
    };
    let control = |name: &String| Control {
        name: Some(name.clone()),
        ..Control::new(vec![share; cells])
    };
    Problem::new(Spec {
        time: Some(Grid::even_points(0.0, model.horizon, cells)),
        coupling: model.coupling,
        model: Some(model.clone()),
        ..Spec::new(model.controls.iter().map(control).collect::<Vec<_>>())
    })
}

/// Relaxes on the grid of `problem`, whose rules are kept but not heeded. Each iterate is shown in
/// `progress`.
pub fn start(
    problem: &Problem,
    progress: Progress<Option<Relaxed>>,
) -> Result<Task<Result<Relaxed, Error>>, Error> {
    let (dynamics, problem) = (Dynamics::of(problem)?, problem.clone());
    within(
        "The grid to relax on",
        problem.grid().cells(),
        MOST_CELLS,
        "cells",
    )?;
    let slopes = newton::slack_slopes(dynamics.controls, problem.is_sos1());
    Ok(Task::new(|meter| async move {
        Relaxer {
            problem,
            dynamics,
            slopes,
            meter,
        }
        .run(&progress)
        .await
    }))
}

struct Relaxer {
    problem: Problem,
    dynamics: Dynamics,
    slopes: Vec<Vec<f64>>,
    meter: Meter,
}

impl Relaxer {
    async fn run(&self, progress: &Progress<Option<Relaxed>>) -> Result<Relaxed, Error> {
        let (grid, (mut iterate, spread)) = (self.problem.grid(), self.first_iterate().await?);
        let [mut barrier, least] = BARRIER.map(|share| share * spread / grid.horizon());
        iterate.duals = iterate.slacks.iter().map(|slack| barrier / slack).collect();
        let (mut damping, mut iterations, mut is_converged) = (0.0, 0, false);
        while iterations < MOST_ITERATIONS
            && !is_converged
            && damping < 1e12 * spread / grid.horizon()
        {
            iterations += 1;
            let more_damping = f64::max(8.0 * damping, 1e-6 * spread / grid.horizon());
            let (changes, slope) = match newton::step(
                &self.dynamics,
                grid,
                &self.slopes,
                &iterate,
                [barrier, damping],
                &self.meter,
            )
            .await
            {
                Step::Found(changes, slope) => (changes, slope),
                Step::NotConvex => {
                    damping = more_damping;
                    continue;
                }
                Step::NotSmooth(time) => {
                    return Err(Error::malformed(
                        "The model",
                        format!("has no finite derivative near t = {}", number(time)),
                    ));
                }
            };
            let Some(next) = self.line_search(&iterate, &changes, slope, barrier).await else {
                damping = more_damping;
                continue;
            };
            iterate = next;
            if -slope <= (barrier * grid.horizon()).max(1e-14 * iterate.trajectory.objective.abs())
            {
                is_converged = barrier <= least;
                barrier = (barrier / 8.0).max(least);
            }
            damping = if damping > 1e-9 * spread / grid.horizon() {
                damping / 4.0
            } else {
                0.0
            };
            progress.set(Some(self.relaxed(
                &iterate.slacks,
                iterate.trajectory.objective,
                false,
                iterations,
            )?));
        }

        // What is left of the barrier keeps values a hair from their bounds.
        let tidy = |q: &f64| {
            if (1e-7..1.0 - 1e-7).contains(q) {
                (q * 1e10).round() / 1e10
            } else {
                q.round()
            }
        };
        let tidied: Vec<f64> = iterate.slacks.iter().map(tidy).collect();
        match self.simulate(&tidied).await {
            Ok(trajectory) => self.relaxed(&tidied, trajectory.objective, is_converged, iterations),
            Err(_) => self.relaxed(
                &iterate.slacks,
                iterate.trajectory.objective,
                is_converged,
                iterations,
            ),
        }
    }

    /// The first of a few constant guesses under which the model runs, and how much Φ varies among
    /// them. None is symmetric, or it might sit on a saddle.
    async fn first_iterate(&self) -> Result<(Iterate, f64), Error> {
        let count = self.dynamics.controls;
        let guesses: Vec<Vec<f64>> = if self.problem.is_sos1() {
            let leaning = |mode: usize| {
                (0..count)
                    .map(|k| 1.0 + k as f64 / 50.0 + if k == mode { 100.0 } else { 0.0 })
                    .collect::<Vec<f64>>()
            };
            let scaled = |weights: Vec<f64>| {
                weights
                    .iter()
                    .map(|weight| weight / weights.iter().sum::<f64>())
                    .collect()
            };
            (0..=count).rev().map(leaning).map(scaled).collect()
        } else {
            [0.4, 0.01, 0.99]
                .map(|q| [vec![q; count], vec![1.0 - q; count]].concat())
                .into()
        };
        let (mut iterates, mut failure) = (Vec::new(), None);
        for guess in guesses {
            let slacks = guess.repeat(self.problem.grid().cells());
            match self.simulate(&slacks).await {
                Ok(trajectory) => iterates.push(Iterate {
                    slacks,
                    duals: Vec::new(),
                    trajectory,
                }),
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        if let (true, Some(error)) = (iterates.is_empty(), failure) {
            return Err(Error::malformed(
                error.place,
                format!(
                    "{} under the first guess of Relax, and fails under the others too",
                    error.cause
                ),
            ));
        }
        let first = iterates[0].trajectory.objective;
        let spreads = iterates
            .iter()
            .map(|other| (other.trajectory.objective - first).abs())
            .chain([first.abs()]);
        let spread = spreads
            .filter(|&spread| spread > 1e-9 * first.abs())
            .reduce(f64::min)
            .unwrap_or(1.0);
        Ok((iterates.swap_remove(0), spread))
    }

    async fn simulate(&self, slacks: &[f64]) -> Result<Trajectory, Error> {
        trajectory(
            &self.dynamics,
            self.problem.grid(),
            |k, cell| slacks[cell * self.slopes.len() + k],
            Detail::Grid,
            &self.meter,
        )
        .await
    }

    /// Φ with the barrier.
    fn merit(&self, slacks: &[f64], objective: f64, barrier: f64) -> f64 {
        let cells = slacks
            .chunks(self.slopes.len())
            .zip(self.problem.grid().points().windows(2));
        objective
            - barrier
                * cells
                    .map(|(slacks, cell)| (cell[1] - cell[0]) * slacks.iter().product::<f64>().ln())
                    .sum::<f64>()
    }

    /// Goes along `changes` as far as stays inside the bounds and lowers the merit enough.
    async fn line_search(
        &self,
        from: &Iterate,
        changes: &[f64],
        slope: f64,
        barrier: f64,
    ) -> Option<Iterate> {
        let reach = |values: &[f64], changes: &[f64]| {
            let falling = values
                .iter()
                .zip(changes)
                .filter(|(_, change)| **change < 0.0);
            falling
                .map(|(value, change)| -0.995 * value / change)
                .fold(1.0, f64::min)
        };
        let moved = |values: &[f64], changes: &[f64], length: f64| {
            values
                .iter()
                .zip(changes)
                .map(|(value, change)| value + length * change)
                .collect::<Vec<f64>>()
        };
        let merit = self.merit(&from.slacks, from.trajectory.objective, barrier);
        let mut length = reach(&from.slacks, changes);
        for _ in 0..20 {
            let slacks = moved(&from.slacks, changes, length);
            let is_enough = |new: &Trajectory| {
                self.merit(&slacks, new.objective, barrier)
                    <= merit + 1e-4 * length * slope + 1e-12 * merit.abs()
            };
            if let Some(trajectory) = self.simulate(&slacks).await.ok().filter(is_enough) {
                let each = from.slacks.iter().zip(&from.duals).zip(changes);
                let dual_changes: Vec<f64> = each
                    .map(|((slack, dual), change)| (barrier - dual * change) / slack - dual)
                    .collect();
                let duals = moved(
                    &from.duals,
                    &dual_changes,
                    reach(&from.duals, &dual_changes),
                );
                return Some(Iterate {
                    slacks,
                    duals,
                    trajectory,
                });
            }
            length /= 2.0;
        }
        None
    }

    fn relaxed(
        &self,
        slacks: &[f64],
        objective: f64,
        is_converged: bool,
        iterations: u32,
    ) -> Result<Relaxed, Error> {
        let mut spec = self.problem.spec().clone();
        for (k, control) in spec.controls.iter_mut().enumerate() {
            control.relaxed = slacks
                .iter()
                .skip(k)
                .step_by(self.slopes.len())
                .copied()
                .collect::<Series>();
        }
        Ok(Relaxed {
            problem: Problem::new(spec)?,
            objective,
            is_converged,
            iterations,
        })
    }
}
