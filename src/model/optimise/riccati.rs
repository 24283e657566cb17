//! The cost to go from a point of the grid, to second order, and how it passes back over a cell.

use crate::model::linear::{add, dot};

/// A function near a point. Each row has its entry of the gradient, and then those of the Hessian up to
/// the diagonal.
///
/// Once a direction is minimised over, its row says instead how it follows from those before it.
#[derive(Clone, Debug, Default)]
pub struct Quadratic(Vec<f64>);

fn start_of(row: usize) -> usize {
    row * (row + 3) / 2
}

impl Quadratic {
    /// From a gradient, and the lower triangle of a square Hessian.
    pub fn set(&mut self, gradient: &[f64], hessian: &[f64]) {
        self.0.clear();
        for (i, (&slope, row)) in gradient
            .iter()
            .zip(hessian.chunks(gradient.len()))
            .enumerate()
        {
            self.0.push(slope);
            self.0.extend_from_slice(&row[..=i]);
        }
    }

    #[inline(always)]
    fn row(&self, i: usize) -> &[f64] {
        &self.0[start_of(i)..start_of(i + 1)]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.0[start_of(i)..start_of(i + 1)]
    }

    #[inline(always)]
    fn entry(&self, i: usize, j: usize) -> f64 {
        self.0[start_of(i.max(j)) + 1 + i.min(j)]
    }

    /// Entry `i` of the gradient after a `step` in the first directions.
    pub fn slope(&self, i: usize, step: &[f64]) -> f64 {
        let mut slope = self.0[start_of(i)];
        for (j, along) in step.iter().enumerate() {
            slope += self.entry(i, j) * along;
        }
        slope
    }

    /// How much the function rises over `step`.
    pub fn change(&self, step: &[f64]) -> f64 {
        let each = step.iter().enumerate();
        each.map(|(i, along)| along * self.row(i)[0].midpoint(self.slope(i, step)))
            .sum()
    }

    /// Adds `slope` · u + `curvature` · u² / 2, where u is the product of `along` with the step.
    pub fn add_along(&mut self, along: &[f64], slope: f64, curvature: f64) {
        for (i, &factor) in along.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
            let row = self.row_mut(i);
            row[0] += slope * factor;
            add(&mut row[1..], &(curvature * factor), along);
        }
    }

    /// Adds the function `after` a cell, whose states move by `defects` plus `jacobian` times the step.
    pub fn add_through(
        &mut self,
        after: &Self,
        jacobian: &[f64],
        defects: &[f64],
        room: &mut Vec<f64>,
    ) {
        let size = jacobian.len() / defects.len();
        for (a, along) in jacobian.chunks(size).enumerate() {
            room.clear();
            room.resize(size + 1, 0.0);
            room[0] = after.slope(a, defects);
            for (b, other) in jacobian.chunks(size).enumerate() {
                add(&mut room[1..], &after.entry(a, b), other);
            }
            (along.iter().enumerate()).for_each(|(i, factor)| add(self.row_mut(i), factor, room));
        }
    }

    /// Minimises over direction `last`, as has been done for all after it. Returns whether the function
    /// curves upward there.
    pub fn minimise(&mut self, last: usize) -> bool {
        let (before, own) = self.0[..start_of(last + 1)].split_at_mut(start_of(last));
        let pivot = own[last + 1];
        for i in 0..last {
            add(
                &mut before[start_of(i)..start_of(i + 1)],
                &(-own[1 + i] / pivot),
                own,
            );
        }
        own[..=last].iter_mut().for_each(|entry| *entry /= -pivot);
        pivot > 0.0 && pivot.is_finite()
    }

    /// The best step in the direction that comes after those of `step`.
    pub fn best_after(&self, step: &[f64]) -> f64 {
        self.row(step.len())[0] + self.response_to(step)
    }

    /// The part of that which is due to `step`.
    pub fn response_to(&self, step: &[f64]) -> f64 {
        dot(&self.row(step.len())[1..], step)
    }
}
