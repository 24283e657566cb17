//! How good whole schedules are, many at a time.

use super::condition::{Condition, TOLERANCE};
use super::dynamics::Dynamics;
use super::expression::{LANES, Pack};
use super::integrate::Stepper;
use super::simulate::Trajectory;
use crate::problem::Grid;
use crate::work::Meter;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    /// The paper's Φ. It is infinite where the model fails.
    pub objective: f64,
    /// The largest breach of any condition.
    pub violation: f64,
    /// The sum of all breaches, which tells of progress on any of them.
    pub breaches: f64,
}

impl Score {
    pub const FAILED: Self = Self {
        objective: f64::INFINITY,
        violation: f64::INFINITY,
        breaches: f64::INFINITY,
    };

    /// Counts the breach of a condition at one point.
    pub fn add(&mut self, condition: &Condition, excess: f64) {
        let breach = condition.breach(excess);
        self.violation = self.violation.max(breach);
        self.breaches += breach;
    }

    /// The score of the whole horizon, at whose end Φ is known.
    pub fn ended(self, objective: f64) -> Self {
        match objective.abs() < 1e100 && self.breaches.is_finite() {
            true => Self { objective, ..self },
            false => Self::FAILED,
        }
    }

    pub fn is_feasible(self) -> bool {
        self.violation <= TOLERANCE
    }

    /// The conditions come first. Violations that differ by round-off are the same.
    pub fn beats(self, other: Self) -> bool {
        self.rank() < other.rank()
    }

    fn rank(self) -> (f64, f64) {
        ((self.violation / TOLERANCE).ceil().max(1.0), self.objective)
    }

    /// Φ with a `price` on the breaches.
    pub fn merit(self, price: f64) -> f64 {
        if self.breaches > 0.0 {
            self.objective + price * self.breaches
        } else {
            self.objective
        }
    }
}

impl From<&Trajectory> for Score {
    /// It counts each condition once.
    fn from(path: &Trajectory) -> Self {
        Self {
            objective: path.objective,
            violation: path.violation,
            breaches: path.breaches.iter().map(|breach| breach.amount).sum(),
        }
    }
}

/// The score of each schedule, which is given as the bits of its cells.
pub async fn scores(
    dynamics: &Dynamics,
    grid: &Grid,
    schedules: &[Vec<u32>],
    meter: &Meter,
) -> Vec<Score> {
    let (mut all, mut excesses) = (Vec::new(), Vec::new());
    for batch in schedules.chunks(LANES) {
        let mut stepper = Stepper::<Pack>::new(dynamics, grid);
        let (mut point, mut scores) = (stepper.start(), vec![Score::default(); batch.len()]);
        for cell in 0..grid.cells() {
            for (lane, values) in batch.iter().cycle().take(LANES).enumerate() {
                stepper.set_controls(lane, values[cell]);
            }
            stepper.cross(cell, &mut point, meter).await;
            stepper.excesses(cell + 1, &point, &mut excesses);
            for (condition, excess) in dynamics.conditions.iter().zip(&excesses) {
                (scores.iter_mut().zip(excess.0))
                    .for_each(|(score, excess)| score.add(condition, excess));
            }
            meter.spend(2 + 2 * excesses.len()).await;
        }
        let objectives = stepper.objective(&point).0;
        all.extend(
            scores
                .iter()
                .zip(objectives)
                .map(|(score, objective)| score.ended(objective)),
        );
    }
    all
}
