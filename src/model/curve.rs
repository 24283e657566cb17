//! Φ of the least-deviation schedule for each switch limit of one control.

use std::ops::RangeInclusive;

use super::dynamics::Dynamics;
use super::expression::LANES;
use super::score::{Score, scores};
use crate::problem::{Problem, Status};
use crate::rounding::prefix::cell_values;
use crate::rounding::{Method, Search};
use crate::work::{Meter, Progress};

/// After this many steps of searching, what has been found is shown.
const SHOW_AFTER: u64 = 200_000;

/// Adds the score for each of `limits` to `found`: `None` where there is no schedule, or the model fails.
/// Each is the very schedule that choosing the limit gives, since Φ differs among equals in η.
pub async fn against_limit(
    problem: &Problem,
    dynamics: &Dynamics,
    control: usize,
    limits: RangeInclusive<u32>,
    found: &Progress<Vec<Option<Score>>>,
    meter: &Meter,
) {
    let (mut schedules, mut exists, mut shown_at) = (Vec::new(), Vec::new(), 0);
    for limit in limits.clone() {
        let mut search = Search::new(
            &problem.loosened(|spec| spec.controls[control].max_switches = Some(limit)),
            Method::Exact,
        );
        meter
            .spend(problem.grid().cells() * dynamics.controls)
            .await;
        while !search.advance(1000) {
            meter.spend(1000).await;
        }
        let solution = search.solution();
        exists.push(solution.status == Status::Optimal);
        schedules
            .extend((solution.status == Status::Optimal).then(|| cell_values(&solution.controls)));
        if limit == *limits.end()
            || schedules.len() == LANES
            || meter.spent() > shown_at + SHOW_AFTER
        {
            let mut values = scores(
                dynamics,
                problem.grid(),
                &std::mem::take(&mut schedules),
                meter,
            )
            .await
            .into_iter();
            let value = |exists: bool| {
                exists
                    .then(|| values.next())
                    .flatten()
                    .filter(|score| score.objective.is_finite())
            };
            found.with(|found| found.extend(exists.drain(..).map(value)));
            shown_at = meter.spent();
        }
    }
}
