//! What the searches of a refinement share.

use std::sync::Arc;

use super::standing::{Candidate, Limits, Standing};
use crate::model::dynamics::Dynamics;
use crate::model::optimise::{Scales, Transcription};
use crate::model::plan::Plan;
use crate::model::score::{Score, scores};
use crate::problem::{Problem, check};
use crate::rounding::prefix::{Brancher, binaries};
use crate::work::{Meter, Progress};

/// What is the same under all limits.
pub struct Common {
    pub problem: Problem,
    pub dynamics: Dynamics,
    /// With the schedule held: for a fixed horizon, and for that of the model. A model that is too large
    /// to differentiate has neither.
    pub transcriptions: [Option<Arc<Transcription>>; 2],
    /// What a breach of 1 is worth in Φ, as a first guess.
    pub price: f64,
    pub standing: Progress<Standing>,
    pub meter: Meter,
}

impl Common {
    pub async fn new(
        problem: Problem,
        dynamics: Dynamics,
        standing: Progress<Standing>,
        meter: Meter,
    ) -> Self {
        let (grid, relaxed) = (problem.grid(), Plan::of(&problem, &dynamics));
        let path = relaxed.simulate(&dynamics, &meter).await;
        let scales = Scales::new(&dynamics, &Vec::from_iter(path.iter()));
        let excesses = Vec::from_iter(dynamics.conditions.iter().map(|condition| condition.excess));
        let price = scales.objective
            / scales
                .of_nodes(&dynamics, grid, &excesses)
                .into_iter()
                .fold(1e-100, f64::max);
        let narrow = dynamics.narrowed(&relaxed.continuous);
        let held = async |horizon| {
            Transcription::new(
                narrow.as_ref().unwrap_or(&dynamics),
                grid,
                true,
                horizon,
                scales.clone(),
                &meter,
            )
            .await
            .ok()
            .map(Arc::new)
        };
        let fixed = held(None).await;
        let free = match dynamics.model.free_horizon {
            None => fixed.clone(),
            horizon => held(horizon).await,
        };
        Self {
            transcriptions: [fixed, free],
            price,
            problem,
            dynamics,
            standing,
            meter,
        }
    }
}

/// The search under some limits, in one setting of the horizon and the continuous controls.
pub struct Refiner<'a> {
    pub common: &'a Common,
    pub meter: &'a Meter,
    pub setting: Arc<Problem>,
    /// Whether that has been optimised for the one schedule that it will judge.
    pub is_polished: bool,
    pub brancher: Brancher,
    pub dynamics: Dynamics,
    /// The best under these limits.
    pub best: Progress<Option<Candidate>>,
}

impl<'a> Refiner<'a> {
    pub fn new(
        common: &'a Common,
        limits: &Limits,
        setting: &Problem,
        best: &Progress<Option<Candidate>>,
    ) -> Self {
        let problem = limits.applied_to(setting);
        let dynamics = common.dynamics.holding(&problem.spec().continuous);
        Self {
            common,
            meter: &common.meter,
            brancher: Brancher::new(&problem),
            setting: problem.into(),
            is_polished: false,
            dynamics,
            best: best.clone(),
        }
    }

    /// The same search in another setting.
    pub fn moved_to(&self, setting: &Problem) -> Self {
        Self::new(
            self.common,
            &Limits::of(self.problem()),
            setting,
            &self.best,
        )
    }

    pub fn problem(&self) -> &Problem {
        &self.setting
    }

    pub fn plan(&self) -> Plan {
        Plan::of(self.problem(), &self.dynamics)
    }

    /// This setting over another `horizon`, if its rules are valid there.
    pub fn stretched(&self, horizon: f64) -> Option<Problem> {
        let grid = self.problem().grid().stretched(horizon);
        let plan = Plan {
            grid,
            ..self.plan()
        };
        plan.applied_to(self.problem()).ok()
    }

    pub async fn obeys(&self, problem: &Problem, values: &[u32]) -> bool {
        let controls = self.dynamics.controls;
        self.meter.spend(10 + values.len() * controls / 4).await;
        check(problem, &binaries(values, controls)).is_ok_and(|report| report.violations.is_empty())
    }

    /// Scores schedules that obey the rules, and keeps any that is the best so far.
    pub async fn judge(&self, schedules: Vec<Vec<u32>>) -> Vec<Candidate> {
        let scores = scores(
            &self.dynamics,
            self.problem().grid(),
            &schedules,
            self.meter,
        )
        .await;
        Vec::from_iter(
            scores
                .into_iter()
                .zip(schedules)
                .map(|(score, values)| self.offer(score, values)),
        )
    }

    pub fn offer(&self, score: Score, values: Vec<u32>) -> Candidate {
        let candidate = Candidate {
            score,
            values: values.into(),
            setting: self.setting.clone(),
            is_polished: self.is_polished,
        };
        self.best.with(|best| candidate.challenge(best));
        (self.common.standing).with(|standing| candidate.challenge(&mut standing.best));
        candidate
    }
}
