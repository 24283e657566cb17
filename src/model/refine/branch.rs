//! Depth-first branch and bound on Φ, one cell a level.
//!
//! A node's bound is its cost so far plus a floor under the rest, which interval arithmetic finds
//! from the equations. The relaxed optimum would be tighter, but it is only a local one, and so no
//! bound. Where the cost has no floor, nothing is pruned and the proof is an enumeration. A node's
//! violation so far is a bound too, and comes first.

use super::refiner::Refiner;
use super::standing::{Nodes, Standing};
use crate::model::integrate::Stepper;
use crate::model::score::Score;

/// The most steps for one branch and bound.
const PROOF_EFFORT: u64 = 40_000_000;

impl Refiner<'_> {
    /// Looks for schedules that beat `cutoff`, and returns whether the whole tree was settled. Only then does
    /// the best of them count, so that no result depends on where a proof was given up.
    pub(super) async fn branch(&self, mut cutoff: Score, report: fn(&mut Standing, Nodes)) -> bool {
        let (grid, count, standing) = (
            self.problem().grid(),
            self.dynamics.states(),
            &self.common.standing,
        );
        let (floor, mut stepper) = (
            self.dynamics.cost_floor(grid),
            Stepper::<f64>::new(&self.dynamics, grid),
        );
        let (mut best, mut excesses) = (None, Vec::new());
        let (end, mut nodes, mut values) =
            (self.meter.spent() + PROOF_EFFORT, 0, vec![0; grid.cells()]);
        let mut stack = vec![(
            Score {
                objective: f64::NEG_INFINITY,
                ..Score::default()
            },
            self.brancher.root(),
            stepper.start(),
        )];
        while let Some((bound, (prefix, lanes), point)) = stack.pop_if(|_| self.meter.spent() < end)
        {
            let cell = prefix.depth as usize;
            if !bound.beats(cutoff) {
                continue;
            } else if cell > 0 {
                values[cell - 1] = prefix.values;
            }
            if cell == grid.cells() {
                (cutoff, best) = (bound, Some(values.clone()));
                continue;
            }
            let first_child = stack.len();
            for choice in 0..self.brancher.choices() {
                let (mut lanes, mut point) = (lanes.clone(), point.clone());
                self.meter.spend(4).await;
                let Some(child) =
                    self.brancher
                        .extend(prefix, &mut lanes, self.brancher.values(choice))
                else {
                    continue;
                };
                stepper.set_controls(0, child.values);
                stepper.cross(cell, &mut point, self.meter).await;
                nodes += 1;
                let mut score = bound;
                stepper.excesses(cell + 1, &point, &mut excesses);
                (self.dynamics.conditions.iter().zip(&excesses))
                    .for_each(|(condition, &excess)| score.add(condition, excess));
                let bound = match cell + 1 == grid.cells() {
                    true => score.ended(stepper.objective(&point)),
                    false => Score {
                        objective: point[count] + floor(grid.points()[cell + 1]),
                        ..score
                    },
                };
                if stepper.stepping.failure.take().is_none() {
                    // The most promising is taken first.
                    let place = stack[first_child..].partition_point(|other| !other.0.beats(bound));
                    stack.insert(first_child + place, (bound, (child, lanes), point));
                }
            }
            standing.with(|standing| report(standing, (nodes, false)));
        }
        if stack.is_empty() {
            self.judge(Vec::from_iter(best)).await;
        }
        standing.with(|standing| report(standing, (nodes, stack.is_empty())));
        stack.is_empty()
    }
}
