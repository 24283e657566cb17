//! What the stages of a refinement share.

use super::standing::{Stage, Standing};
use crate::model::dynamics::Dynamics;
use crate::problem::Problem;
use crate::rounding::prefix::Brancher;
use crate::work::{Meter, Progress};

pub struct Refiner {
    pub brancher: Brancher,
    pub dynamics: Dynamics,
    pub standing: Progress<Standing>,
    pub meter: Meter,
}

impl Refiner {
    pub fn problem(&self) -> &Problem {
        &self.brancher.problem
    }

    pub fn best_value(&self) -> f64 {
        self.standing
            .with(|standing| standing.best.as_ref().map_or(f64::INFINITY, |best| best.0))
    }

    /// Keeps a schedule that obeys the rules, if it is the best so far.
    pub fn offer(&self, objective: f64, values: &[u32]) {
        if objective < self.best_value() {
            self.standing
                .with(|standing| standing.best = Some((objective, values.to_vec())));
        }
    }

    pub fn enter(&self, stage: Stage) {
        self.standing.with(|standing| standing.stage = stage);
    }
}
