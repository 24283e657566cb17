//! As much of a table as its preview shows.

use super::choices::Role;
use super::column::Kind;
use super::columns::{Origin, Table};
use super::plan::Plan;
use super::preview::Excerpt;
use crate::formats::cells::EMPTY;

/// The rows shown from the top of the table. The last row is shown too.
const TOP_ROWS: usize = 4;
/// Of a name or a cell that is shown, in characters.
const LONGEST: usize = 100;

impl Table {
    pub(super) fn excerpt(&self, plan: Plan) -> Excerpt {
        let (cut, last) = (
            |text: &str| text.chars().take(LONGEST).collect::<String>(),
            self.rows() - 1,
        );
        let cell = |row: usize, c: usize| {
            cut(Some(self.text(row, c))
                .filter(|&text| text != EMPTY)
                .unwrap_or(""))
        };
        let row = |row: usize| Vec::from_iter((0..self.columns.len()).map(|c| cell(row, c)));
        let rows: Vec<Vec<String>> = match last > TOP_ROWS + 1 {
            true => (0..TOP_ROWS)
                .map(row)
                .chain([Vec::new(), row(last)])
                .collect(),
            false => (0..=last).map(row).collect(),
        };
        let is_spare = !plan.is_every_row_a_cell && !plan.has_totals();
        Excerpt {
            names: self.names().map(cut).collect(),
            spare_row: is_spare.then(|| self.spare_row(&plan).min(rows.len() - 1) as u32),
            rows,
            has_open_times: self.has_open_times(&plan),
            has_gaps: self.has_gaps(&plan),
            keys: self.keys.clone(),
            plan,
        }
    }

    /// Whether the times in its plan are written so that they could stand for several things.
    fn has_open_times(&self, plan: &Plan) -> bool {
        let c = plan
            .first(Role::Time)
            .or(plan.first(Role::End))
            .or(plan.first(Role::Length));
        c.is_some_and(|c| {
            matches!(
                self.columns[c].kind,
                Kind::Number | Kind::Ahead | Kind::Clock
            )
        })
    }

    /// Whether any of the controls in its plan lacks a value before the last row.
    pub(super) fn has_gaps(&self, plan: &Plan) -> bool {
        let has_gap = |&c: &usize| (0..self.rows() - 1).any(|row| self.is_missing(row, c));
        self.origin != Origin::History && plan.controls().iter().any(has_gap)
    }
}
