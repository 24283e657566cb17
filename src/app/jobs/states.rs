//! What the model does under the relaxed control and under each schedule on show.

use super::growing::Growing;
use super::shown::Shown;
use crate::model::accuracy::{self, Assessed};
use crate::model::simulate::{Detail, trajectory};
use crate::model::state_error::{self, GRIDS, StateError};
use crate::model::{Dynamics, Trajectory};
use crate::problem::{Error, Problem, Rounded, Series};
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

/// A trajectory, with what it is of.
struct Slot {
    /// Empty for the relaxed control.
    schedule: Vec<Rounded>,
    problem: Problem,
    task: Task<Result<Trajectory, Error>>,
    /// Once it is asked for.
    accuracy: Option<Task<Result<Assessed, Error>>>,
}

impl Slot {
    fn new(problem: &Problem, dynamics: &Dynamics, schedule: &[Rounded]) -> Self {
        let (own, binary) = (problem.clone(), schedule.to_vec());
        let dynamics = dynamics.holding(&problem.spec().continuous);
        let task = Task::new(|meter| async move {
            let value = |k: usize, i: usize| {
                binary
                    .get(k)
                    .map_or(own.controls()[k].relaxed[i], |own| own.binary[i].into())
            };
            trajectory(&dynamics, own.grid(), &value, Detail::Plot, &meter).await
        });
        Self {
            schedule: schedule.to_vec(),
            problem: problem.clone(),
            task,
            accuracy: None,
        }
    }

    fn values(&self) -> Vec<Series> {
        match self.schedule.is_empty() {
            true => self.problem.curves(),
            false => self.schedule.iter().map(Rounded::values).collect(),
        }
    }
}

pub struct States {
    problem: Problem,
    pub dynamics: Dynamics,
    slots: [Option<Slot>; 4],
    /// Theorem 1 on ever finer grids, once it is asked for.
    errors: Option<Growing<Result<StateError, Error>>>,
}

impl States {
    pub fn new(problem: &Problem) -> Option<Self> {
        let dynamics = Dynamics::of(problem).ok()?;
        let problem = problem.loosened(|spec| spec.continuous.clone_from(&dynamics.continuous));
        Some(Self {
            slots: [Some(Slot::new(&problem, &dynamics, &[])), None, None, None],
            problem,
            dynamics,
            errors: None,
        })
    }

    /// Starts on the trajectory of a schedule, unless that is known already or there is none.
    pub fn follow(&mut self, path: Path, shown: Option<&Shown>) {
        let (slot, schedule) = (&mut self.slots[path as usize], Shown::schedule(shown));
        let problem = shown.map_or(&self.problem, |shown| shown.setting(&self.problem));
        if slot
            .as_ref()
            .is_none_or(|slot| slot.schedule != schedule || slot.problem != *problem)
        {
            *slot = (!schedule.is_empty()).then(|| Slot::new(problem, &self.dynamics, schedule));
        }
    }

    /// Of the relaxed control and of the least-η schedule, either of which may be the stiff one.
    pub fn ask_for_accuracy(&mut self) {
        for path in [Path::Relaxed, Path::Best] {
            if let Some(slot) = self.slots[path as usize]
                .as_mut()
                .filter(|slot| slot.accuracy.is_none())
            {
                slot.accuracy = accuracy::start(&slot.problem, slot.values()).ok();
            }
        }
    }

    /// A failure here may have a hint that the trajectory's own lacks.
    pub fn assessed(&self, path: Path) -> Option<&Result<Assessed, Error>> {
        self.slots[path as usize]
            .as_ref()?
            .accuracy
            .as_ref()?
            .output()
    }

    /// What the trajectory on `path` is of, which for Refine may have another horizon.
    pub fn setting(&self, path: Path) -> Option<&Problem> {
        Some(&self.slots[path as usize].as_ref()?.problem)
    }

    /// Works on the trajectories alone, and returns whether all are known.
    pub fn trace(&mut self, budget: &Budget) -> bool {
        let mut slots = self.slots.iter_mut().flatten();
        slots.all(|slot| budget.run(|steps| slot.task.advance(steps)))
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
        self.slots[path as usize].as_ref()?.task.output()
    }

    pub fn trajectory(&self, path: Path) -> Option<&Trajectory> {
        self.outcome(path)?.as_ref().ok()
    }
}

impl Job for States {
    fn priority(&self) -> Option<Priority> {
        let is_open = |slot: &Slot| {
            slot.task.output().is_none()
                || slot
                    .accuracy
                    .as_ref()
                    .is_some_and(|task| task.output().is_none())
        };
        match self.slots.iter().flatten().any(is_open) {
            true => Some(Priority::Background),
            false => self.errors.as_ref()?.priority(),
        }
    }

    fn advance(&mut self, budget: &Budget) {
        if self.trace(budget) {
            let mut tasks = self
                .slots
                .iter_mut()
                .flatten()
                .flat_map(|slot| &mut slot.accuracy);
            let are_known = tasks.all(|task| budget.run(|steps| task.advance(steps)));
            (self.errors.iter_mut().filter(|_| are_known))
                .for_each(|errors| errors.advance(budget));
        }
    }
}
