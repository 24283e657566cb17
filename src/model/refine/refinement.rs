//! The way in.

use super::refiner::Refiner;
use super::standing::Standing;
use crate::model::dynamics::Dynamics;
use crate::problem::{Error, Problem, Solution};
use crate::rounding::prefix::{Brancher, binaries};
use crate::work::{Budget, Progress, Task};

/// A search for the least Φ that can be paused, as a [`Search`](crate::Search) can. It ends by itself, after a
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
