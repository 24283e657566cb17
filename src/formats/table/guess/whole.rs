//! The guess as a whole.

use crate::formats::table::column::Kind;
use crate::formats::table::columns::{Origin, Table};
use crate::formats::table::names::Hint;
use crate::formats::table::plan::{Plan, Role};

impl Table {
    pub fn guess(&self) -> Plan {
        let mut plan = Plan {
            roles: vec![Role::Ignored; self.columns.len()],
            ratings: vec![None; self.columns.len()],
            questions: self.questions.clone(),
            ..Plan::default()
        };
        if let Some(export) = self.exported() {
            return export.plan(plan);
        }
        let first = usize::from(self.has_index());
        self.guess_time(first, &mut plan);
        let is_candidate = |&c: &usize| {
            let column = &self.columns[c];
            let is_label = !column.is_numeric()
                && column.hint != Hint::Control
                && self.has_header
                && column.in_range == 0;
            plan.roles[c] == Role::Ignored
                && column.hint != Hint::Length
                && !column.is_time()
                && !is_label
        };
        let candidates: Vec<usize> = (first..self.columns.len()).filter(is_candidate).collect();
        self.guess_controls(&candidates, &mut plan);
        self.guess_rows(&mut plan);
        plan
    }

    /// Rows of real times are cells, and so are those that say where they end. Plain numbers are the
    /// points of a grid.
    pub(in crate::formats::table) fn guess_rows(&self, plan: &mut Plan) {
        let Some(c) = plan.axis() else {
            return plan.is_every_row_a_cell = true;
        };
        let (column, last) = (&self.columns[c], self.rows() - 1);
        let is_real = column.is_time() && column.kind != Kind::Ahead
            || plan.times.is_real()
            || plan.first(Role::Date).is_some();
        let has_lengths = plan.first(Role::End).or(plan.first(Role::Length)).is_some();
        let spare = self.spare_row(plan);
        let has_values = self.origin == Origin::History
            || !plan.controls().iter().any(|&c| self.is_missing(spare, c));
        // A day from 0 to 24 has 24 hours.
        let day = if column.kind == Kind::Clock {
            86_400.0
        } else {
            24.0
        };
        let closes_day = column.values[0] == 0.0
            && column.values[last] % day == 0.0
            && column.values[last] > 0.0
            && (column.kind == Kind::Clock || self.numbers_periods(c))
            && (!has_lengths || plan.has_ends_alone());
        let opens_grid =
            plan.has_ends_alone() && !is_real && (column.values[0] == 0.0 || self.is_from_gekko(c));
        plan.is_every_row_a_cell = has_values
            && !closes_day
            && !opens_grid
            && (is_real || has_lengths || self.numbers_periods(c));
    }
}
