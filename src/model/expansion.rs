//! The cost to go from a point of the grid, to second order, and how it passes back over a cell.

use super::integrate::Stepper;
use super::linear::dot;
use crate::work::Meter;

/// A function near a point, by its gradient and its Hessian.
#[derive(Clone, Debug)]
pub struct Quadratic {
    pub gradient: Vec<f64>,
    /// Row by row.
    pub hessian: Vec<f64>,
}

impl Quadratic {
    fn zero(size: usize) -> Self {
        Self {
            gradient: vec![0.0; size],
            hessian: vec![0.0; size * size],
        }
    }

    pub fn size(&self) -> usize {
        self.gradient.len()
    }

    pub fn row(&self, i: usize) -> &[f64] {
        &self.hessian[i * self.size()..][..self.size()]
    }

    /// How much the function rises over `step`.
    pub fn change(&self, step: &[f64]) -> f64 {
        step.iter()
            .enumerate()
            .map(|(i, along)| along * (self.gradient[i] + dot(self.row(i), step) / 2.0))
            .sum()
    }

    /// Adds a multiple of a `jet`, as far as its first directions go.
    fn add_jet(&mut self, factor: f64, jet: &[f64], directions: usize) {
        let size = self.size();
        for i in 0..size {
            self.gradient[i] += factor * jet[1 + i];
            for j in 0..size {
                self.hessian[i * size + j] +=
                    factor * jet[1 + directions + i.max(j) * (i.max(j) + 1) / 2 + i.min(j)];
            }
        }
    }
}

/// A point whose states are the first directions of its jets.
fn seeded(stepper: &Stepper, states: &[f64], can_move: bool) -> (Vec<f64>, usize) {
    let mut point = stepper.point(states);
    let width = point.len() / (states.len() + 1);
    (0..states.len()).for_each(|i| point[i * width + 1 + i] = can_move.into());
    (point, width)
}

/// The final cost near `states`. The stepper works on jets in `directions`.
pub fn at_end(stepper: &mut Stepper, states: &[f64], directions: usize) -> Quadratic {
    let mut to_go = Quadratic::zero(states.len());
    to_go.add_jet(
        1.0,
        &stepper.objective(&seeded(stepper, states, true).0),
        directions,
    );
    to_go
}

/// The cost to go from `states` at the start of `cell`, in all `directions`, given that `after` it.
/// The controls' jets must have been set. Also returns the Jacobian of the states at the cell's end.
pub async fn before(
    stepper: &mut Stepper,
    cell: usize,
    states: &[f64],
    directions: usize,
    after: &Quadratic,
    meter: &Meter,
) -> (Quadratic, Vec<f64>) {
    // The first states are given, and may lie where a root has no derivative.
    let (mut point, width) = seeded(stepper, states, cell > 0);
    stepper.cross(cell, &mut point, meter).await;
    let mut to_go = Quadratic::zero(directions);
    for (jet, &weight) in point.chunks(width).zip(after.gradient.iter().chain(&[1.0])) {
        to_go.add_jet(weight, jet, directions);
    }
    let jacobian: Vec<f64> = point
        .chunks(width)
        .take(states.len())
        .flat_map(|jet| &jet[1..=directions])
        .copied()
        .collect();
    for (a, row) in jacobian.chunks(directions).enumerate() {
        for j in 0..directions {
            let curved: f64 = after
                .row(a)
                .iter()
                .enumerate()
                .map(|(b, entry)| entry * jacobian[b * directions + j])
                .sum();
            (0..directions).for_each(|i| to_go.hessian[i * directions + j] += row[i] * curved);
        }
    }
    meter
        .spend(4 + states.len() * directions * directions / 4)
        .await;
    (to_go, jacobian)
}
