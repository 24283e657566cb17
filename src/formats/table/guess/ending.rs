//! How long the last value of a history of changes holds, which its file does not say.

use crate::formats::table::columns::{Origin, Table};
use crate::formats::table::plan::Plan;
use crate::formats::table::question::{Choice, Question, Remarks};
use crate::formats::table::timing::usual_step;

/// Fewer steps than this show no rhythm.
const LEAST_STEPS: usize = 4;

impl Table {
    /// The last row of a log that is sampled regularly is a cell like the others. After any other
    /// change nothing is known, so no on-time is added. Column `c` has the times.
    pub(super) fn guess_ending(&self, c: usize, plan: &mut Plan) {
        let controls = plan.controls();
        let is_switched =
            |&k: &usize| self.columns[k].counts_in(1.0) && self.columns[k].lies_within(0.0, 1.0);
        if self.origin != Origin::History
            && (controls.is_empty() || !controls.iter().all(is_switched))
        {
            return;
        }
        let Ok(stamps) = self.stamps(plan, c, &self.columns[c]) else {
            return;
        };
        let rows = self.rows_in_order(plan, c, &stamps, &mut Remarks::default());
        let Ok(rows @ [_, .., last]) = rows.as_deref() else {
            return;
        };
        let (last, time) = (*last as usize, |row: &u32| {
            stamps.values[*row as usize] - stamps.ahead(*row)
        });
        let is_written = |row: usize, k: usize| !self.text(row, k).is_empty();
        let least = if self.origin == Origin::History {
            LEAST_STEPS
        } else {
            2
        };
        let is_sampled = |&k: &usize| {
            let own = rows.iter().filter(|&&row| is_written(row as usize, k));
            (0..self.rows()).filter(|&row| is_written(row, k)).count() > least
                && usual_step(&Vec::from_iter(own.map(time))).1
        };
        let times = Vec::from_iter(rows.iter().map(time));
        let (usual, step) = (
            usual_step(&times).0,
            times[times.len() - 1] - times[times.len() - 2],
        );
        let is_off = controls
            .iter()
            .all(|&k| self.columns[k].values[last] == 0.0);
        let ends_quietly = is_off && step <= usual && times.len() > LEAST_STEPS;
        if self.is_of_runs || !controls.iter().any(|&k| is_written(last, k)) {
            // A run ends, or something else is logged later, so the controls are known until then.
            plan.is_every_row_a_cell = false;
        } else if !ends_quietly && !controls.iter().all(is_sampled) {
            let text = format!(
                "How long did the last value hold? The file does not say, so the problem ends at {}.",
                self.text(last, c)
            );
            plan.questions.push(
                Question::new(text).or("As long as the one before", [Choice::EveryRowIsCell(true)]),
            );
            plan.is_every_row_a_cell = false;
        }
    }
}
