//! The continuous controls and the horizon, optimised again for a schedule.

use super::refiner::Refiner;
use super::standing::Candidate;
use crate::model::optimise::Solver;
use crate::model::plan::Plan;
use crate::problem::{Problem, sort_by_number};

const MOST_ITERATIONS: u32 = 80;

impl Refiner<'_> {
    /// Improves a schedule with its setting, for about `effort` steps, though it is always polished once.
    pub(super) async fn improve(&self, from: Candidate, effort: u64) {
        let (end, own) = (self.meter.spent() + effort, self.moved_to(&from.setting));
        if !self.dynamics.has_freedom() {
            own.descend(from, effort).await;
            return;
        }
        let price = 1e3 * self.common.price;
        let is_better = |new: &Candidate, old: &Candidate| {
            new.score.merit(price) < old.score.merit(price) - 1e-9 * old.score.objective.abs()
        };
        let mut best = match from.is_polished {
            true => from,
            false => own
                .polish(&from.values)
                .await
                .filter(|new| is_better(new, &from))
                .unwrap_or(from),
        };
        'rounds: while self.meter.spent() < end {
            // What a move breaks, polishing may mend. So each is polished, the most promising first.
            let own = self.moved_to(&best.setting);
            let mut tries = own.judge(own.neighbours(&best.values).await).await;
            sort_by_number(&mut tries, |other| other.score.merit(self.common.price));
            tries.insert(0, own.descend(best.clone(), effort / 4).await);
            for other in tries
                .into_iter()
                .filter(|other| other.values != best.values)
            {
                let polished = own
                    .polish(&other.values)
                    .await
                    .filter(|new| is_better(new, &other));
                let other = polished.unwrap_or(other);
                if is_better(&other, &best) {
                    best = other;
                    continue 'rounds;
                } else if self.meter.spent() >= end {
                    break;
                }
            }
            break;
        }
    }

    async fn polish(&self, values: &[u32]) -> Option<Candidate> {
        let mut setting = self.optimised(self.problem(), values, true).await?;
        if !self.obeys(&setting, values).await {
            // Durations do not stretch with the horizon, so it goes only as far as they allow.
            let (mut allowed, mut refused) = (self.problem().clone(), setting.grid().horizon());
            for _ in 0..30 {
                let halfway = self.stretched(allowed.grid().horizon().midpoint(refused))?;
                match self.obeys(&halfway, values).await {
                    true => allowed = halfway,
                    false => refused = halfway.grid().horizon(),
                }
            }
            setting = self.optimised(&allowed, values, false).await?;
        }
        let own = Self {
            is_polished: true,
            ..self.moved_to(&setting)
        };
        own.judge(vec![values.to_vec()]).await.pop()
    }

    /// `setting` as it suits a schedule best.
    async fn optimised(
        &self,
        setting: &Problem,
        values: &[u32],
        is_horizon_free: bool,
    ) -> Option<Problem> {
        let (of, meter) = (
            self.common.transcriptions[usize::from(is_horizon_free)].as_ref()?,
            self.meter,
        );
        let relaxed = Plan::of(setting, &self.dynamics);
        let plan = relaxed.under(values);
        let path = match plan.simulate(&self.dynamics, meter).await {
            Ok(path) => path,
            Err(_) => relaxed.simulate(&self.dynamics, meter).await.ok()?,
        };
        let grid = if is_horizon_free {
            self.common.problem.grid()
        } else {
            setting.grid()
        };
        let mut solver = Solver::new(of, grid, meter).await.ok()?;
        solver
            .start(&plan, &path.states, [1e-3, 1e3], meter)
            .await
            .then_some(())?;
        solver.descend_to(1e-9, 1e4, MOST_ITERATIONS, meter).await;
        let plan = Plan {
            controls: relaxed.controls,
            ..solver.steered_plan(meter).await
        };
        plan.applied_to(setting).ok()
    }
}
