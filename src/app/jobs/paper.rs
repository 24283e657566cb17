//! The paper's Table 2, recomputed from the equations, cell by cell.

use crate::app::gallery::MODELS;
use crate::app::published::{CELLS, LIMITS};
use crate::model::{Refinement, Relaxed, relax, simulate};
use crate::problem::{Error, Integrator, Model, Problem, Solution, Status};
use crate::rounding::{Method, solve};
use crate::work::Budget;
use crate::work::scheduler::{Job, Priority};
use crate::work::{Progress, Task};

/// One grid.
pub struct Column {
    pub relaxed: Relaxed,
    pub relax_ms: f64,
    pub sum_up: Rounding,
    /// For each limit.
    pub rounded: Vec<Rounding>,
    /// For each limit so far: Φ, whether it is proved, and the time that it took.
    pub refined: Vec<(f64, bool, f64)>,
}

pub struct Rounding {
    /// In Δt.
    pub eta: f64,
    pub switches: u32,
    pub phi: f64,
    pub ms: f64,
}

enum Solve {
    Relax(Box<Task<Result<Relaxed, Error>>>),
    Refine(Box<Refinement>),
}

#[derive(Default)]
pub struct Paper {
    pub columns: Vec<Column>,
    job: Option<Solve>,
    job_ms: f64,
    /// The last refinement that was not a proof, and the time that it took. The next goes on from it.
    earlier: Option<(Box<Refinement>, f64)>,
    pub(super) is_running: bool,
    pub(super) failure: Option<Error>,
}

impl Column {
    pub fn problem(&self, limit: Option<u32>) -> Problem {
        self.relaxed
            .problem
            .loosened(|spec| spec.controls[0].max_switches = limit)
    }

    fn new(relaxed: Relaxed, relax_ms: f64, budget: &Budget) -> Result<Self, Error> {
        let sum_up = Rounding::new(&relaxed.problem, Method::SumUp, budget)?;
        let mut column = Self {
            relaxed,
            relax_ms,
            sum_up,
            rounded: Vec::new(),
            refined: Vec::new(),
        };
        for limit in LIMITS {
            column.rounded.push(Rounding::new(
                &column.problem(Some(limit)),
                Method::Exact,
                budget,
            )?);
        }
        Ok(column)
    }
}

impl Rounding {
    /// One solve is quicker than the browser's clock can tell, so many are timed.
    const REPEATS: u32 = 25;

    fn new(problem: &Problem, method: Method, budget: &Budget) -> Result<Self, Error> {
        let started = budget.now();
        (1..Self::REPEATS).for_each(|_| _ = std::hint::black_box(solve(problem, method)));
        let Solution { controls, .. } = solve(problem, method);
        let ms = (budget.now() - started) / f64::from(Self::REPEATS);
        let values: Vec<f64> = controls[0].binary.iter().map(|&on| on.into()).collect();
        let phi = simulate(problem, &[values])?.objective;
        Ok(Self {
            eta: controls[0].eta / problem.grid().largest_cell(),
            switches: controls[0].switches,
            phi,
            ms,
        })
    }
}

impl Paper {
    pub const JOBS: usize = CELLS.len() * (1 + LIMITS.len());

    pub fn jobs_done(&self) -> usize {
        self.columns
            .iter()
            .map(|column| 1 + column.refined.len())
            .sum()
    }

    /// All grids are relaxed and rounded first, since refining takes far longer.
    fn work(&mut self, budget: &Budget) -> Result<(), Error> {
        let (started, next_grid) = (budget.now(), CELLS.get(self.columns.len()));
        let unrefined = self
            .columns
            .iter_mut()
            .find(|column| column.refined.len() < LIMITS.len());
        match (self.job.take(), next_grid, unrefined) {
            (None, Some(&cells), _) => {
                let model = Model {
                    integrator: Integrator::ExplicitEuler,
                    steps: Some(10_000),
                    ..MODELS[0].model.clone()
                };
                (self.job, self.job_ms) = (
                    Some(Solve::Relax(
                        relax::start(
                            &relax::blank_problem(&model, cells)?,
                            relax::Start::Cold,
                            Progress::default(),
                        )?
                        .into(),
                    )),
                    0.0,
                );
            }
            (None, None, Some(column)) => {
                let problem = column.problem(Some(LIMITS[column.refined.len()]));
                let earlier = self.earlier.take().filter(|_| !column.refined.is_empty());
                let search =
                    Refinement::after(&problem, earlier.as_ref().map(|earlier| &*earlier.0))?;
                (self.job, self.job_ms) = (
                    Some(Solve::Refine(search.into())),
                    earlier.map_or(0.0, |earlier| earlier.1),
                );
            }
            (Some(Solve::Relax(mut task)), ..) => match budget.run(|steps| task.advance(steps)) {
                true => self.columns.push(Column::new(
                    task.finish()?,
                    self.job_ms + budget.now() - started,
                    budget,
                )?),
                false => self.job = Some(Solve::Relax(task)),
            },
            // The count of nodes without the cutoff is of no use here.
            (Some(Solve::Refine(mut search)), _, Some(column)) => match budget
                .run(|steps| search.advance(steps))
                || search.solution()?.status == Status::Optimal
            {
                true => {
                    let Solution {
                        objective, status, ..
                    } = search.solution()?;
                    let (is_proved, ms) = (
                        status == Status::Optimal,
                        self.job_ms + budget.now() - started,
                    );
                    column
                        .refined
                        .push((objective.unwrap_or(f64::NAN), is_proved, ms));
                    self.earlier = (!is_proved).then_some((search, ms));
                }
                false => self.job = Some(Solve::Refine(search)),
            },
            _ => {}
        }
        self.job_ms += budget.now() - started;
        Ok(())
    }
}

impl Job for Paper {
    fn priority(&self) -> Option<Priority> {
        (self.is_running && self.jobs_done() < Self::JOBS).then_some(Priority::Answer)
    }

    fn advance(&mut self, budget: &Budget) {
        self.failure = self.work(budget).err();
    }
}
