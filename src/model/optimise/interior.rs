//! A primal-dual interior point method with a filter line search, after Wächter and Biegler.
//!
//! It needs no restoration phase: rows are elastic, and a step that is damped enough does little but
//! close the defects. A singular arc makes a problem so ill-conditioned that Φ settles long before the
//! control does, and η depends on the control, so the barrier goes down to round-off.

use super::iterate::{Iterate, Values};
use super::newton::System;
use super::shooting::At;
use super::solver::{Solver, Standing};
use crate::model::linear::dot;
use crate::work::Meter;

/// A step leaves at least this share of each slack and each dual.
const KEPT: f64 = 0.005;

/// What a call of [`Solver::settle`] has come to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// The problem is solved for the barrier that it had.
    Settled,
    /// No step helps, or the iterations are spent.
    Stuck,
}

impl Solver {
    /// Settles and tightens in turn, for at most so many `iterations` in all.
    pub async fn descend_to(
        &mut self,
        barrier: f64,
        price: f64,
        iterations: u32,
        meter: &Meter,
    ) -> End {
        while self.settle(iterations, meter).await == End::Settled {
            if !self.tighten(barrier, price, meter).await {
                return End::Settled;
            }
        }
        End::Stuck
    }

    /// Takes steps until the problem is solved for this barrier, or there have been `most` in all.
    pub async fn settle(&mut self, most: u32, meter: &Meter) -> End {
        let mut filter: Vec<Standing> = Vec::new();
        while self.iterations < most {
            self.iterations += 1;
            // Steps that the bounds cut short show a barrier that is too low for so long a way.
            if self.jams.0 >= 3 && self.jams.1 < 6 && self.barrier < 0.3 {
                self.jams = (0, self.jams.1 + 1);
                self.set_barrier(5.0 * self.barrier, meter).await;
                filter.clear();
            }
            let at = At {
                iterate: &self.iterate,
                held: &self.held,
                widths: self.widths(),
            };
            self.shooting
                .differentiate(at, &mut self.derivatives, meter)
                .await;
            self.points
                .differentiate(at, &mut self.derivatives, meter)
                .await;
            let (mut damping, mut failures) = (0.0, 0);
            loop {
                let system = System {
                    of: &self.of,
                    rows: &self.points.rows,
                    iterate: &self.iterate,
                    values: &self.values,
                    derivatives: &self.derivatives,
                    barrier: self.weight(),
                };
                if system.factor(damping, &mut self.to_go, meter).await {
                    let (change, slope) = system.step(&self.to_go, meter).await;
                    if let Some(error) = self.search(&change, slope, &mut filter, meter).await {
                        self.damping = if damping > 0.0 { damping } else { self.damping };
                        if error * (1.0 + damping) <= self.barrier.max(self.noise()) {
                            return End::Settled;
                        }
                        break;
                    }
                    failures += 1;
                    damping = (damping * 10.0).max(1e-2);
                    filter.clear();
                }
                damping = if damping == 0.0 {
                    (self.damping / 3.0).max(1e-8)
                } else {
                    damping * 6.0
                };
                if damping > 1e14 || failures > 5 {
                    self.to_go.clear();
                    return End::Stuck;
                }
            }
        }
        End::Stuck
    }

    /// The round-off of the merit.
    fn noise(&self) -> f64 {
        1e-13
            * (self.values.objective.abs() / self.of.scales.objective
                + self.fine(&self.iterate.slacks))
    }

    /// Goes along `change` as far as the filter allows. If that is any way at all, it returns how far
    /// from the solution the step showed the iterate to be, in the scale of Φ.
    async fn search(
        &mut self,
        change: &Iterate,
        slope: f64,
        filter: &mut Vec<Standing>,
        meter: &Meter,
    ) -> Option<f64> {
        let (from, scale) = (std::mem::take(&mut self.iterate), self.of.scales.objective);
        let old = self.standing(&from, &self.values);
        let relative: f64 = change
            .slacks
            .iter()
            .zip(&from.slacks)
            .map(|(change, slack)| change / slack)
            .sum();
        let slope = (slope - self.weight() * relative) / scale + self.fine(&change.slacks);
        let round_off = 1e-14 * from.states.len() as f64 + 1e-15 * self.size_of(&from);
        let noise = 1e-13 * (old.merit.abs() + 1.0) + round_off;
        // What the gap is worth to the merit, by the new multipliers. Their sum is the Lagrangian.
        let aim = Iterate {
            costates: moved(&from.costates, &change.costates, 1.0),
            duals: moved(&from.duals, &change.duals, 1.0),
            ..Iterate::default()
        };
        let multipliers = Vec::from_iter(
            self.points
                .rows
                .iter()
                .enumerate()
                .map(|(i, &row)| aim.multiplier(i, row)),
        );
        let owed = |iterate: &Iterate, values: &Values| {
            let rows = multipliers
                .iter()
                .enumerate()
                .map(|(i, multiplier)| multiplier * iterate.residual(i, values));
            (dot(&aim.costates, &values.defects) + rows.sum::<f64>()) / scale
        };
        let owed_before = owed(&from, &self.values);
        let fall = slope - owed_before;
        let mut length = reach(&from.slacks, &change.slacks);
        // Near a kink, long steps are no sign of a long way.
        let is_jammed = length < 0.05 && (!self.of.is_rough || self.barrier > 1e-4);
        self.jams.0 = if is_jammed { self.jams.0 + 1 } else { 0 };
        for _ in 0..if self.of.is_rough { 24 } else { 8 } {
            let mut next = Iterate {
                states: moved(&from.states, &change.states, length),
                variables: moved(&from.variables, &change.variables, length),
                slacks: moved(&from.slacks, &change.slacks, length),
                costates: moved(&from.costates, &change.costates, length),
                duals: Vec::new(),
            };
            let values = self.evaluate(&next, meter).await;
            let new = self.standing(&next, &values);
            let improves = |on: &Standing| {
                new.gap <= (1.0 - 1e-5) * on.gap || new.merit <= on.merit - 1e-8 * on.gap + noise
            };
            // Once the gap is small beside what a step promises, the step must keep its promise.
            let is_descent = old.gap <= 1e-4 && -length * fall > old.gap;
            let rise = new.merit + owed(&next, &values) - old.merit - owed_before;
            let is_enough = if is_descent {
                rise <= 1e-2 * length * fall + noise
            } else {
                improves(&old)
            };
            let is_tame = new.gap <= (2.0 * old.gap).max(0.05 * self.grid.cells() as f64)
                && new.merit.is_finite();
            if is_tame && is_enough && filter.iter().all(improves) {
                filter.extend((!is_descent && old.gap > round_off).then_some(old));
                next.duals = moved(
                    &from.duals,
                    &change.duals,
                    reach(&from.duals, &change.duals),
                );
                (self.iterate, self.values) = (next, values);
                let gap = (new.gap - 100.0 * round_off).max(0.0);
                return Some((slope.abs() - noise).max(0.1 * gap));
            }
            length /= 2.0;
        }
        self.iterate = from;
        None
    }

    /// The sum of all states, each in its scale.
    fn size_of(&self, iterate: &Iterate) -> f64 {
        let each = iterate
            .states
            .iter()
            .zip(self.of.scales.states.iter().cycle());
        each.map(|(state, scale)| state.abs() / scale).sum()
    }
}

/// How far along `changes` all `values` stay well above 0, up to the whole way.
fn reach(values: &[f64], changes: &[f64]) -> f64 {
    let falling = values
        .iter()
        .zip(changes)
        .filter(|(_, change)| **change < 0.0);
    falling
        .map(|(value, change)| (KEPT - 1.0) * value / change)
        .fold(1.0, f64::min)
}

fn moved(values: &[f64], changes: &[f64], length: f64) -> Vec<f64> {
    Vec::from_iter(
        values
            .iter()
            .zip(changes)
            .map(|(value, change)| value + length * change),
    )
}
