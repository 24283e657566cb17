//! What the model does under the relaxed control and under each schedule on show.

use super::growing::Growing;
use crate::model::simulate::{Detail, trajectory};
use crate::model::state_error::{self, GRIDS, StateError};
use crate::model::{Dynamics, Trajectory};
use crate::problem::{Error, Problem, Rounded};
use crate::work::Budget;
use crate::work::Task;
use crate::work::scheduler::{Job, Priority};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Path {
    Relaxed,
    SumUp,
    Best,
    Rival,
}

/// A trajectory, with the schedule that it is of.
type Slot = Option<(Vec<Rounded>, Task<Result<Trajectory, Error>>)>;

pub struct States {
    problem: Problem,
    dynamics: Dynamics,
    slots: [Slot; 4],
    /// Theorem 1 on ever finer grids, once it is asked for.
    errors: Option<Growing<Result<StateError, Error>>>,
}

impl States {
    pub fn new(problem: &Problem) -> Option<Self> {
        let dynamics = Dynamics::of(problem).ok()?;
        let (own, shared) = (problem.clone(), dynamics.clone());
        let relaxed = Task::new(|meter| async move {
            trajectory(
                &shared,
                own.grid(),
                |k, i| own.controls()[k].relaxed[i],
                Detail::Plot,
                &meter,
            )
            .await
        });
        Some(Self {
            problem: problem.clone(),
            dynamics,
            slots: [Some((Vec::new(), relaxed)), None, None, None],
            errors: None,
        })
    }

    /// Starts on the trajectory of `schedule`, unless that is known already or there is none.
    pub fn follow(&mut self, path: Path, schedule: &[Rounded]) {
        let slot = &mut self.slots[path as usize];
        if slot.as_ref().map_or(&[][..], |(known, _)| known) != schedule {
            let (dynamics, grid, own) = (
                self.dynamics.clone(),
                self.problem.grid().clone(),
                schedule.to_vec(),
            );
            let task = Task::new(|meter| async move {
                trajectory(
                    &dynamics,
                    &grid,
                    |k, i| own[k].binary[i].into(),
                    Detail::Plot,
                    &meter,
                )
                .await
            });
            *slot = (!schedule.is_empty()).then(|| (schedule.to_vec(), task));
        }
    }

    pub fn ask_for_errors(&mut self) {
        let (problem, dynamics) = (self.problem.clone(), self.dynamics.clone());
        self.errors.get_or_insert_with(|| {
            Growing::new(|found, meter| async move {
                for cells in GRIDS {
                    let error = state_error::on_grid(&problem, &dynamics, cells, &meter).await;
                    found.with(|found| found.push(error));
                }
            })
        });
    }

    /// The state errors so far, with the constants that they share, and the first failure.
    pub fn errors(&self) -> (Vec<StateError>, Option<Error>) {
        let outcomes = self.errors.as_ref().map_or(Vec::new(), Growing::items);
        let mut found: Vec<StateError> = outcomes.iter().flatten().cloned().collect();
        state_error::share_constants(&mut found);
        (found, outcomes.into_iter().find_map(Result::err))
    }

    pub fn has_all_errors(&self) -> bool {
        self.errors.as_ref().is_some_and(Growing::is_done)
    }

    /// The largest distance of any state on `path` from the relaxed one.
    pub fn largest_error(&self, path: Path) -> Option<f64> {
        let (own, relaxed) = (self.trajectory(path)?, self.trajectory(Path::Relaxed)?);
        let pairs = own
            .states
            .iter()
            .flatten()
            .zip(relaxed.states.iter().flatten());
        pairs.map(|(a, b)| (a - b).abs()).reduce(f64::max)
    }

    pub fn outcome(&self, path: Path) -> Option<&Result<Trajectory, Error>> {
        self.slots[path as usize].as_ref()?.1.output()
    }

    pub fn trajectory(&self, path: Path) -> Option<&Trajectory> {
        self.outcome(path)?.as_ref().ok()
    }
}

impl Job for States {
    fn priority(&self) -> Option<Priority> {
        let mut tasks = self.slots.iter().flatten().map(|(_, task)| task);
        match tasks.any(|task| task.output().is_none()) {
            true => Some(Priority::Background),
            false => self.errors.as_ref()?.priority(),
        }
    }

    fn advance(&mut self, budget: &Budget) {
        let mut tasks = self.slots.iter_mut().flatten().map(|(_, task)| task);
        let are_known = tasks.all(|task| budget.run(|steps| task.advance(steps)));
        if let (true, Some(errors)) = (are_known, &mut self.errors) {
            errors.advance(budget);
        }
    }
}
