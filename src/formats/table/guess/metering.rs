//! What the numbers of a rated column say: the amount of each cell, or a running total.

use crate::formats::table::choices::{Role, Values};
use crate::formats::table::columns::Table;
use crate::formats::table::metering::RESET;
use crate::formats::table::plan::{Metering, Plan};
use crate::formats::table::question::{Choice, Question};
use crate::problem::unit::{Unit, is_known};

/// So many amounts hardly rise one after another by chance.
const LEAST_RISES: usize = 3;
/// A total that begins again each day has at least about so many rows between.
const ROWS_TO_A_RESET: usize = 20;

impl Table {
    pub(in crate::formats::table) fn guess_metering(&self, c: usize, plan: &mut Plan) {
        if plan.roles[c] != Role::Rated {
            return;
        }
        let (column, total) = (&self.columns[c], self.could_be_total(plan, c));
        let values = match total {
            Some(true) => Values::Total,
            // Some programs count what is drawn as negative.
            _ if column.extremes.0 < 0.0 && column.extremes.1 <= 0.0 => Values::Negative,
            _ => Values::Each,
        };
        plan.meters[c] = Metering {
            unit: column.name.unit().unwrap_or_default(),
            values,
            rating: None,
        };
        if let Some(is_total) = total {
            let [own, other] = [is_total, !is_total].map(|is_total| match is_total {
                true => ("a running total", "A running total", Values::Total),
                false => (
                    "the amount of each cell",
                    "The amount of each cell",
                    Values::Each,
                ),
            });
            let text = format!(
                "Is {} a running total, or the amount of each cell? It was read as {}.",
                self.label(c),
                own.0
            );
            plan.questions
                .push(Question::new(text).or(other.1, [Choice::Values(c, other.2)]));
        }
    }

    /// If column `c` could be a running total, whether that is the likelier reading. One never falls,
    /// but to begin again now and then.
    pub(in crate::formats::table) fn could_be_total(&self, plan: &Plan, c: usize) -> Option<bool> {
        let column = &self.columns[c];
        let (unit, (least, most)) = (column.name.unit().unwrap_or_default(), column.extremes);
        let is_rate = is_known(&unit) && !Unit::named(&unit).is_some_and(Unit::is_amount);
        if is_rate || least < 0.0 || !column.changes() {
            return None;
        }
        let mut values = Vec::from_iter(column.values.iter().filter(|value| !value.is_nan()));
        if self.is_backwards(plan) {
            values.reverse();
        }
        let (mut rises, mut resets) = (0, 0);
        for pair in values.windows(2) {
            (pair[1] >= pair[0] || *pair[1] < RESET * pair[0]).then_some(())?;
            rises += usize::from(pair[1] > pair[0]);
            resets += usize::from(pair[1] < pair[0]);
        }
        let is_possible = rises > 2 * resets && 4 * resets < values.len();
        // Amounts do not creep up by a hundredth of themselves, row after row.
        let creeps = |pair: &&[&f64]| pair[1] > pair[0] && *pair[1] < 1.01 * pair[0];
        let is_creeping = values.windows(2).filter(creeps).count() >= LEAST_RISES.max(rises / 3);
        let is_far_from_zero = least > 4.0 * (most - least);
        is_possible.then_some(
            (rises >= LEAST_RISES && values.len() > 4 || is_far_from_zero)
                && (is_creeping || values.len() >= ROWS_TO_A_RESET * resets),
        )
    }
}
