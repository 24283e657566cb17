//! A value for all that can be optimised.

use super::accuracy::explained;
use super::dynamics::Dynamics;
use super::simulate::{Detail, Trajectory, trajectory};
use crate::problem::{Error, Grid, Problem, Series, average};
use crate::work::Meter;

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub grid: Grid,
    /// The binary controls, relaxed or not.
    pub controls: Vec<Series>,
    pub continuous: Vec<Series>,
}

impl Plan {
    /// The curves that `problem` has now.
    pub fn of(problem: &Problem, dynamics: &Dynamics) -> Self {
        Self {
            grid: problem.grid().clone(),
            controls: problem.curves(),
            continuous: dynamics.continuous.clone(),
        }
    }

    /// The same with a schedule, given as the bits of its cells, for its binary controls.
    pub fn under(&self, values: &[u32]) -> Self {
        let control = |k: usize| values.iter().map(|bits| f64::from(bits >> k & 1)).collect();
        Self {
            controls: (0..self.controls.len()).map(control).collect(),
            ..self.clone()
        }
    }

    pub async fn simulate(&self, dynamics: &Dynamics, meter: &Meter) -> Result<Trajectory, Error> {
        let value = |k: usize, cell: usize| self.controls[k][cell];
        trajectory(
            &dynamics.holding(&self.continuous),
            &self.grid,
            &value,
            Detail::Grid,
            meter,
        )
        .await
    }

    /// The `error` of its simulation, with a hint if that seems to be the integrator's.
    pub async fn explained(&self, error: Error, dynamics: &Dynamics, meter: &Meter) -> Error {
        let value = |k: usize, cell: usize| self.controls[k][cell];
        let dynamics = dynamics.holding(&self.continuous);
        explained(error, &dynamics, &self.grid, &value, meter).await
    }

    /// The same curves on cells in the proportions of `grid`.
    pub fn on(&self, grid: &Grid) -> Self {
        let grid = grid.stretched(self.grid.horizon());
        let averaged = |all: &[Series]| {
            Vec::from_iter(
                all.iter()
                    .map(|values| average(self.grid.points(), values, grid.points())),
            )
        };
        Self {
            controls: averaged(&self.controls),
            continuous: averaged(&self.continuous),
            grid,
        }
    }

    /// `problem` with the grid and the curves of this plan.
    pub fn applied_to(&self, problem: &Problem) -> Result<Problem, Error> {
        let mut spec = problem.spec().clone();
        for (control, values) in spec.controls.iter_mut().zip(&self.controls) {
            control.relaxed = values.clone();
        }
        spec.continuous = self.continuous.clone();
        if let Some(model) = spec.model.as_mut().filter(|_| self.grid != *problem.grid()) {
            (model.horizon, spec.time) = (self.grid.horizon(), Some(self.grid.points().into()));
        }
        Problem::new(spec)
    }
}
