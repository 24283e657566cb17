//! Where the interior point method stands, and what the model comes to there.
//!
//! A *row* is a condition at one point of the grid. Each is elastic: its excess equals a *surplus*
//! less a *margin*, both positive, and the surplus has a price, as has the margin of an equation. So
//! every subproblem has a solution, and an infeasible model ends with a surplus where it fails.

#[derive(Clone, Debug, Default)]
pub struct Iterate {
    /// Point by point.
    pub states: Vec<f64>,
    /// Cell by cell.
    pub variables: Vec<f64>,
    /// All that must stay positive: the margin and the surplus of each row, the slacks of each cell, and
    /// the two of the stretch.
    pub slacks: Vec<f64>,
    /// The multiplier of each slack. Those of a row add up to its prices.
    pub duals: Vec<f64>,
    /// The multipliers of the states at the end of each cell.
    pub costates: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct Values {
    /// How far each cell ends from the states of the next point.
    pub defects: Vec<f64>,
    /// Of each row: point by point, and then the final ones.
    pub excesses: Vec<f64>,
    pub objective: f64,
}

/// The first and second derivatives at an iterate. Of a Hessian, only the lower triangle is set.
#[derive(Clone, Debug, Default)]
pub struct Derivatives {
    /// For each cell, a row in all directions for each last state, and one for the cost.
    pub jacobians: Vec<f64>,
    /// For each cell, that of its cost and its last states, weighted by the costates.
    pub hessians: Vec<f64>,
    /// Of each row, by the states of its point.
    pub gradients: Vec<f64>,
    pub gradient_of_final_cost: Vec<f64>,
    /// For each point after the first, that of its rows, weighted, and of the final cost.
    pub hessians_at_points: Vec<f64>,
}

impl Derivatives {
    /// The Jacobian of the `count` last states of a cell, and the gradient of its cost.
    pub fn of_cell(&self, cell: usize, count: usize, directions: usize) -> (&[f64], &[f64]) {
        let size = (count + 1) * directions;
        self.jacobians[cell * size..][..size].split_at(count * directions)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// Of the grid.
    pub point: usize,
    pub scale: f64,
    pub is_equality: bool,
}

impl Iterate {
    /// The multiplier of row `i`.
    pub fn multiplier(&self, i: usize, row: Row) -> f64 {
        match row.is_equality {
            true => (self.duals[2 * i] - self.duals[2 * i + 1]) / 2.0,
            false => self.duals[2 * i],
        }
    }

    /// What row `i` lacks to hold with its margin and its surplus.
    pub fn residual(&self, i: usize, values: &Values) -> f64 {
        values.excesses[i] + self.slacks[2 * i] - self.slacks[2 * i + 1]
    }
}
