//! The Newton step of the barrier problem, in time linear in the number of cells.

use super::iterate::{Derivatives, Iterate, Row, Values};
use super::riccati::Quadratic;
use super::transcription::Transcription;
use crate::model::linear::dot;
use crate::work::Meter;

/// Caps the curvature of a row that holds tightly, which would drown the rest in round-off. It slows
/// the row's multiplier, and does not move the solution.
const GIVE: f64 = 1e-10;

pub struct System<'a> {
    pub of: &'a Transcription,
    pub rows: &'a [Row],
    pub iterate: &'a Iterate,
    pub values: &'a Values,
    pub derivatives: &'a Derivatives,
    /// The weight of the logarithm of each slack.
    pub barrier: f64,
}

impl System<'_> {
    fn cells(&self) -> usize {
        self.values.defects.len() / self.of.states
    }

    fn gradient(&self, row: usize) -> &[f64] {
        &self.derivatives.gradients[row * self.of.states..][..self.of.states]
    }

    /// The multiplier of row `i` changes by the second of these times the sum of the first and the
    /// change of its excess.
    fn yielding(&self, i: usize) -> (f64, f64) {
        let (slacks, duals) = (&self.iterate.slacks[2 * i..], &self.iterate.duals[2 * i..]);
        let give = GIVE * self.rows[i].scale.powi(2) / self.of.scales.objective;
        let offset = self.values.excesses[i] + self.barrier / duals[0] - self.barrier / duals[1];
        (
            offset,
            1.0 / (slacks[0] / duals[0] + slacks[1] / duals[1] + give),
        )
    }

    /// Adds the barrier of slack `index`, which is the sum of some `directions` times `sign`.
    fn add_barrier(
        &self,
        to: &mut Quadratic,
        index: usize,
        directions: std::ops::Range<usize>,
        sign: f64,
    ) {
        let (slack, dual) = (self.iterate.slacks[index], self.iterate.duals[index]);
        for i in directions.clone() {
            let row = to.row_mut(i);
            row[0] -= sign * self.barrier / slack;
            (row[1 + directions.start..].iter_mut()).for_each(|entry| *entry += dual / slack);
        }
    }

    /// Sets the cost to go from the start of each cell, minimised over its variables, and last that at
    /// the end. `damping` is added to every curvature. Returns whether all were convex.
    pub async fn factor(&self, damping: f64, to_go: &mut Vec<Quadratic>, meter: &Meter) -> bool {
        let (of, cells, count, size) =
            (self.of, self.cells(), self.of.states, self.of.directions());
        let (damping, along) = (
            damping * of.scales.objective / cells as f64,
            of.conditions_along(),
        );
        to_go.resize(cells + 1, Quadratic::default());
        to_go[cells].set(
            &self.derivatives.gradient_of_final_cost,
            &vec![0.0; count * count],
        );
        let mut room = Vec::new();
        for cell in (0..cells).rev() {
            let (own, after) = to_go[cell..].split_at_mut(1);
            let (own, after) = (&mut own[0], &mut after[0]);
            let hessian =
                &self.derivatives.hessians_at_points[cell * count * count..][..count * count];
            for (i, row) in hessian.chunks(count).enumerate() {
                let entries = &mut after.row_mut(i)[1..];
                entries
                    .iter_mut()
                    .zip(row)
                    .for_each(|(entry, more)| *entry += more);
                entries[i] += damping / of.scales.states[i].powi(2);
            }
            let end = if cell + 1 == cells {
                self.rows.len()
            } else {
                (cell + 1) * along
            };
            for i in cell * along..end {
                let (offset, stiffness) = self.yielding(i);
                let multiplier = self.iterate.multiplier(i, self.rows[i]);
                after.add_along(self.gradient(i), multiplier + offset * stiffness, stiffness);
            }

            let (jacobian, gradient) = self.derivatives.of_cell(cell, count, size);
            own.set(
                gradient,
                &self.derivatives.hessians[cell * size * size..][..size * size],
            );
            own.add_through(
                after,
                jacobian,
                &self.values.defects[cell * count..][..count],
                &mut room,
            );
            for (i, slack) in of.slacks.iter().enumerate() {
                let directions = count + slack.variables.start..count + slack.variables.end;
                self.add_barrier(
                    own,
                    2 * self.rows.len() + cell * of.slacks.len() + i,
                    directions,
                    slack.sign,
                );
            }
            for j in (count..size).rev() {
                own.row_mut(j)[1 + j] += damping;
                if !own.minimise(j) {
                    return false;
                }
            }
            meter
                .spend(8 + along + (count + 2) * size * size / 24)
                .await;
        }
        if of.stretch.is_none() {
            return true;
        }
        for (index, sign) in (self.iterate.slacks.len() - 2..).zip([1.0, -1.0]) {
            self.add_barrier(&mut to_go[0], index, count - 1..count, sign);
        }
        to_go[0].minimise(count - 1)
    }

    /// The change of everything in the iterate, and that of Φ to first order.
    pub async fn step(&self, to_go: &[Quadratic], meter: &Meter) -> (Iterate, f64) {
        let (of, count, size, iterate) =
            (self.of, self.of.states, self.of.directions(), self.iterate);
        let (mut change, mut slope) = (Iterate::default(), 0.0);
        change.slacks = vec![0.0; 2 * self.rows.len()];
        let mut step = vec![0.0; count];
        if of.stretch.is_some() {
            step[count - 1] = to_go[0].best_after(&step[..count - 1]);
        }
        change.states.extend_from_slice(&step);
        for cell in 0..self.cells() {
            (count..size).for_each(|_| step.push(to_go[cell].best_after(&step)));
            change.variables.extend_from_slice(&step[count..]);
            (change.slacks).extend(of.slacks.iter().map(|slack| slack.change(&step[count..])));
            let (jacobian, gradient) = self.derivatives.of_cell(cell, count, size);
            slope += dot(gradient, &step);
            let ends = jacobian
                .chunks(size)
                .zip(&self.values.defects[cell * count..]);
            (change.states).extend(ends.map(|(row, defect)| defect + dot(row, &step)));
            step.clear();
            step.extend_from_slice(&change.states[(cell + 1) * count..]);
            let costates = (0..count).zip(&iterate.costates[cell * count..]);
            (change.costates)
                .extend(costates.map(|(i, old)| to_go[cell + 1].slope(i, &step) - old));
            meter.spend(6 + count * size / 10).await;
        }
        slope += dot(&self.derivatives.gradient_of_final_cost, &step);
        if of.stretch.is_some() {
            change.slacks.extend([step[count - 1], -step[count - 1]]);
        }

        // For each slack s with its dual z, s·Δz + z·Δs = barrier − s·z.
        let paired = |own: f64, other: f64, change_of_other: f64| {
            (self.barrier - own * change_of_other) / other - own
        };
        for (i, row) in self.rows.iter().enumerate() {
            let (offset, stiffness) = self.yielding(i);
            let rise =
                stiffness * (offset + dot(self.gradient(i), &change.states[row.point * count..]));
            for (index, rise) in (2 * i..).zip([rise, -rise]) {
                change.duals.push(rise);
                change.slacks[index] = paired(iterate.slacks[index], iterate.duals[index], rise);
            }
        }
        let others = change.duals.len()..iterate.duals.len();
        (change.duals)
            .extend(others.map(|i| paired(iterate.duals[i], iterate.slacks[i], change.slacks[i])));
        meter.spend(iterate.duals.len() / 2).await;
        (change, slope)
    }
}
