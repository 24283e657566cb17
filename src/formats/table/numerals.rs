//! The numbers of a table as they are written, which a model can take for its inputs.

use super::choices::Role;
use super::columns::Table;
use super::plan::Plan;
use super::preview::{NumberColumn, Numerals};
use super::question::Remarks;
use crate::formats::numbers::Numbers;
use crate::problem::MAX_INPUT_VALUES;

/// Columns past this many values in all are left out.
const MOST_VALUES: usize = 4 * MAX_INPUT_VALUES;

impl Table {
    pub(super) fn numerals(&self, plan: &Plan) -> Option<Numerals> {
        let mut remarks = Remarks::default();
        let timing = (self.rows() <= MAX_INPUT_VALUES + 1)
            .then(|| self.timing(plan, &mut remarks).ok())??;
        let is_offered = |&c: &usize| {
            (plan.roles[c].is_control() || plan.roles[c] == Role::Ignored)
                && self.columns[c].is_numeric()
        };
        let column = |c: usize| {
            let values = self.filled(plan, c, &timing, &mut remarks);
            let unreadable = values.iter().position(|value| !value.is_finite());
            NumberColumn {
                name: self.columns[c].name.text.chars().take(100).collect(),
                fault: unreadable.map(|i| {
                    self.invalid(timing.rows[i] as usize, c, "a number")
                        .to_string()
                }),
                values: Numbers(unreadable.map_or(values, |_| Vec::new()).into()),
            }
        };
        let offered = (0..self.columns.len()).filter(is_offered);
        let columns = Vec::from_iter(
            offered
                .take(MOST_VALUES / timing.rows.len().max(1))
                .map(column),
        );
        let counted = || (0..=timing.rows.len()).map(|i| i as f64).collect();
        (!columns.is_empty() && !timing.rows.is_empty()).then(|| Numerals {
            time: Numbers(timing.points.unwrap_or_else(counted)),
            clock: timing.clock.map(Into::into),
            columns,
        })
    }
}
