//! The paper's MINLP: the schedule with the least true objective, under all the rules.
//!
//! It starts from the rounded schedule. [`descent`] moves switching times, [`sweep`] finds other
//! patterns of runs to descend from, and on a small grid [`branch`] proves the optimum.

mod branch;
mod descent;
mod sweep;

use super::dynamics::Dynamics;
use super::simulate::{Detail, trajectory};
use crate::problem::{Error, Problem, Solution};
use crate::rounding::prefix::{Brancher, binaries, cell_values};
use crate::rounding::{Meter, Method, Progress, Search, Task};

/// The most steps for the search for the rounded schedule, once it has any.
const ROUNDING_EFFORT: u64 = 20_000_000;
/// The most steps for one sweep, and a quarter as many for one descent.
const SWEEP_EFFORT: u64 = 24_000_000;
/// The most prefixes that a sweep keeps in a cell.
const WIDEST_SWEEP: usize = 1600;
/// The most steps for one branch and bound.
const PROOF_EFFORT: u64 = 40_000_000;
/// Branch and bound is tried if a grid has at most 2 to this power schedules, rules aside.
const SMALL_GRID: f64 = 32.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stage {
    #[default]
    Rounding,
    /// With the share that is done.
    Searching(f64),
    Proving,
    /// The same proof without the cutoff, for the sake of its node count.
    Counting,
    Done,
}

/// The nodes of a branch and bound, and whether it came to its end.
pub type Nodes = (u64, bool);

#[derive(Clone, Debug, Default)]
pub struct Standing {
    pub stage: Stage,
    /// Φ of the rounded schedule.
    pub rounded: Option<f64>,
    /// The least Φ so far, and the bits of each cell of its schedule.
    pub best: Option<(f64, Vec<u32>)>,
    pub with_cutoff: Option<Nodes>,
    pub without_cutoff: Option<Nodes>,
    is_infeasible: bool,
    /// How the model failed under the rounded schedule.
    fault: Option<Error>,
}

/// A search for the least Φ that can be paused, as a [`Search`] can. It ends by itself, after a
/// few seconds at most on a model like the paper's.
#[derive(Debug)]
pub struct Refinement {
    problem: Problem,
    floor: f64,
    standing: Progress<Standing>,
    task: Task<()>,
}

impl Refinement {
    /// Prepares the search.
    ///
    /// # Errors
    /// If the problem has no valid model.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let (dynamics, grid, standing) =
            (Dynamics::of(problem)?, problem.grid(), Progress::default());
        let floor = dynamics.cost_floor(grid.start(), grid.end())(grid.start());
        let (brancher, shared) = (Brancher::new(problem), standing.clone());
        let task = Task::new(|meter| async move {
            Refiner {
                brancher,
                dynamics,
                standing: shared,
                meter,
            }
            .run()
            .await
        });
        Ok(Self {
            problem: problem.clone(),
            floor,
            standing,
            task,
        })
    }

    /// Does about `steps` steps, and returns whether the search has ended.
    pub fn advance(&mut self, steps: u64) -> bool {
        self.task.advance(steps)
    }

    /// The best schedule so far. Its objective is Φ, and its nodes are those of the proof.
    ///
    /// # Errors
    /// If the model has failed under every schedule that was tried.
    pub fn solution(&self) -> Result<Solution, Error> {
        let standing = self.standing();
        let (nodes, is_proved) = standing.with_cutoff.unwrap_or_default();
        let Some((objective, values)) = standing.best else {
            let bound = if standing.is_infeasible {
                f64::INFINITY
            } else {
                self.floor
            };
            return standing
                .fault
                .map_or(Ok(Solution::without_schedule(bound, nodes)), Err);
        };
        let solution = Solution::checked(
            &self.problem,
            binaries(&values, self.problem.controls().len()),
            nodes,
        );
        Ok(Solution {
            objective: Some(objective),
            ..solution
        }
        .bounded(self.floor, is_proved))
    }

    pub(crate) fn standing(&self) -> Standing {
        self.standing.get()
    }
}

/// Improves the true objective of `problem`'s model from the rounded schedule, under all the rules.
/// The status is `Optimal` only if branch and bound has proved it, which takes a small grid.
///
/// # Errors
/// If the problem has no valid model, or the model fails under every schedule that is tried.
pub fn refine(problem: &Problem) -> Result<Solution, Error> {
    let mut refinement = Refinement::new(problem)?;
    while !refinement.advance(u64::MAX) {}
    refinement.solution()
}

struct Refiner {
    brancher: Brancher,
    dynamics: Dynamics,
    standing: Progress<Standing>,
    meter: Meter,
}

impl Refiner {
    fn problem(&self) -> &Problem {
        &self.brancher.problem
    }

    fn best_value(&self) -> f64 {
        self.standing
            .with(|standing| standing.best.as_ref().map_or(f64::INFINITY, |best| best.0))
    }

    /// Keeps a schedule that obeys the rules, if it is the best so far.
    fn offer(&self, objective: f64, values: &[u32]) {
        if objective < self.best_value() {
            self.standing
                .with(|standing| standing.best = Some((objective, values.to_vec())));
        }
    }

    fn enter(&self, stage: Stage) {
        self.standing.with(|standing| standing.stage = stage);
    }

    async fn run(&self) {
        if let Some(values) = self.round().await {
            let started = self.meter.spent();
            let grid = self.problem().grid();
            let outcome = trajectory(
                &self.dynamics,
                grid,
                |k, i| f64::from(values[i] >> k & 1),
                Detail::Grid,
                &self.meter,
            )
            .await;
            let rounded = outcome
                .as_ref()
                .map_or(f64::INFINITY, |trajectory| trajectory.objective);
            self.standing.with(|standing| {
                (standing.rounded, standing.fault) = (Some(rounded), outcome.err())
            });
            self.offer(rounded, &values);
            self.search((rounded, values), self.meter.spent() - started)
                .await;

            if grid.cells() as f64 * (self.brancher.choices() as f64).log2() <= SMALL_GRID {
                self.enter(Stage::Proving);
                if self
                    .branch(rounded, |standing, nodes| {
                        standing.with_cutoff = Some(nodes)
                    })
                    .await
                {
                    self.enter(Stage::Counting);
                    self.branch(f64::INFINITY, |standing, nodes| {
                        standing.without_cutoff = Some(nodes)
                    })
                    .await;
                }
            }
        }
        self.enter(Stage::Done);
    }

    async fn round(&self) -> Option<Vec<u32>> {
        let mut search = Search::new(self.problem(), Method::Exact);
        let mut next_look = ROUNDING_EFFORT;
        while !search.advance(1000) {
            self.meter.spend(1000).await;
            if self.meter.spent() > next_look {
                next_look += ROUNDING_EFFORT / 10;
                if !search.solution().controls.is_empty() {
                    break;
                }
            }
        }
        let controls = search.solution().controls;
        self.standing
            .with(|standing| standing.is_infeasible = controls.is_empty());
        (!controls.is_empty()).then(|| cell_values(&controls))
    }

    /// Sweeps ever wider, in turn around the relaxed control and around the best schedule.
    /// `effort` is that of one trajectory.
    async fn search(&self, rounded: (f64, Vec<u32>), effort: u64) {
        self.enter(Stage::Searching(0.0));
        self.descend(rounded, SWEEP_EFFORT / 4).await;
        // In lanes, a trajectory costs about a fifth as much.
        let widest = (5 * SWEEP_EFFORT / (effort * self.brancher.choices())) as usize;
        let rounds = [(16, false), (8, true), (1, false), (2, true)];
        for (round, (narrowing, is_around_best)) in rounds.into_iter().enumerate() {
            self.enter(Stage::Searching(
                (round + 1) as f64 / (rounds.len() + 1) as f64,
            ));
            let best = self
                .standing
                .with(|standing| standing.best.clone())
                .filter(|_| is_around_best);
            for start in self
                .sweep(
                    widest.min(WIDEST_SWEEP) / narrowing,
                    best.map(|best| best.1),
                )
                .await
            {
                self.offer(start.0, &start.1);
                self.descend(start, SWEEP_EFFORT / 4).await;
            }
        }
    }
}
