//! The guess as a whole.

use crate::formats::table::choices::{Gaps, Role};
use crate::formats::table::column::{Kind, sample};
use crate::formats::table::columns::{Origin, Table};
use crate::formats::table::names::Hint;
use crate::formats::table::plan::{Metering, Plan};
use crate::formats::table::question::{Choice, Question};

impl Table {
    /// The role of each column, and what its times stand for.
    pub fn guess(&self) -> Plan {
        let mut plan = Plan {
            roles: vec![Role::Ignored; self.columns.len()],
            meters: vec![Metering::default(); self.columns.len()],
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
                && self.has_header()
                && column.in_range == 0
                && !self.is_sparse(c);
            let is_key = (self.layout.rows.as_ref())
                .is_some_and(|own| !own.values.is_empty() && own.column == self.title(c));
            plan.roles[c] == Role::Ignored
                && !is_key
                && column.hint != Hint::Length
                && !column.is_time()
                && !is_label
        };
        let candidates: Vec<usize> = (first..self.columns.len()).filter(is_candidate).collect();
        self.guess_controls(&candidates, &mut plan);
        plan
    }

    /// Whether it has numbers in some rows, and nothing in the others.
    fn is_sparse(&self, c: usize) -> bool {
        let is_unread =
            |row: usize| self.columns[c].values[row].is_nan() && !self.is_missing(row, c);
        self.columns[c].readable > 1 && !sample(0..self.rows()).any(is_unread)
    }

    /// Whether the controls have values only in every few rows, as beside states on a finer grid.
    fn skips_rows(&self, plan: &Plan) -> bool {
        let controls = plan.controls();
        if controls.is_empty()
            || controls
                .iter()
                .any(|&c| 2 * self.columns[c].readable > self.rows() + 1)
        {
            return false;
        }
        let has_values = |&row: &usize| controls.iter().any(|&c| !self.is_missing(row, c));
        let rows = Vec::from_iter((0..self.rows()).filter(has_values));
        rows.len() > 2
            && rows[0] == 0
            && rows
                .iter()
                .zip((0..).step_by(rows[1]))
                .all(|(&row, own)| row == own)
            && rows.len() * rows[1] + 1 >= self.rows()
    }

    /// Rows of real times are cells, and so are those that say where they end. Plain numbers are the
    /// points of a grid. `gaps` is the user's word on missing values.
    pub(in crate::formats::table) fn guess_rows(&self, plan: &mut Plan, gaps: Option<Gaps>) {
        plan.gaps = gaps.unwrap_or_default();
        if gaps.is_none() && plan.axis().is_some() && self.skips_rows(plan) {
            let text = "Does each value hold until the next? The rows between have none, and begin no cells.";
            plan.questions
                .push(Question::new(text).or("Make every row a cell", [Choice::Gaps(Gaps::Hold)]));
            plan.gaps = Gaps::Skip;
        }
        // A total is read at the end of its row's time.
        if let (true, Some(start), Some(_)) = (
            plan.has_totals(),
            plan.first(Role::Time),
            plan.first(Role::End),
        ) {
            plan.roles[start] = Role::Ignored;
        }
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
        if plan.is_every_row_a_cell && !has_lengths && !plan.has_totals() {
            self.guess_ending(c, plan);
        }
    }
}
