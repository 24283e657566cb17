//! Where a solve can begin.

use crate::model::plan::Plan;
use crate::problem::Grid;

/// A plan with each state at each point of its grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Course {
    pub plan: Plan,
    pub states: Vec<Vec<f64>>,
}

impl Course {
    /// The same on cells in the proportions of `grid`.
    pub fn on(&self, grid: &Grid) -> Self {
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
