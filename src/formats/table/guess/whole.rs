//! The guess as a whole, and how it follows a change by the user.

use crate::formats::table::column::Kind;
use crate::formats::table::columns::{Origin, Table};
use crate::formats::table::names::Hint;
use crate::formats::table::plan::{Plan, Role, Times};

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

    /// Gives `column` a role. What follows from the columns of time is guessed again.
    pub fn assign(&self, plan: &mut Plan, column: usize, role: Role) {
        let (axis, has_ends) = (plan.axis(), plan.has_ends_alone());
        let Some(before) = plan.roles.get(column).copied() else {
            return;
        };
        // There is one column for each kind of time.
        if matches!(role, Role::Time | Role::Date | Role::End | Role::Length) {
            let others = plan.roles.iter_mut().filter(|own| **own == role);
            others.for_each(|own| *own = Role::Ignored);
        }
        plan.roles[column] = role;
        plan.questions
            .retain(|question| !question.contains(&self.label(column)));
        let is_of_rows = |role: Role| matches!(role, Role::Date | Role::End | Role::Length);
        if (axis, has_ends) != (plan.axis(), plan.has_ends_alone())
            || is_of_rows(before)
            || is_of_rows(role)
        {
            plan.times = self.guess_spelling(plan, &mut Vec::new());
            self.guess_rows(plan);
        }
    }

    /// Says what the times stand for.
    pub fn respell(&self, plan: &mut Plan, times: Times) {
        let was_real = std::mem::replace(&mut plan.times, times).is_real();
        let label = plan.axis().map(|c| self.label(c));
        plan.questions
            .retain(|question| label.as_ref().is_none_or(|label| !question.contains(label)));
        if was_real != times.is_real() {
            self.guess_rows(plan);
        }
    }

    /// Whether the times in its plan are written so that they could stand for several things.
    pub fn has_open_times(&self, plan: &Plan) -> bool {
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
    pub fn has_gaps(&self, plan: &Plan) -> bool {
        let has_gap = |&c: &usize| {
            self.columns[c].readable + usize::from(self.is_missing(self.rows() - 1, c))
                < self.rows()
        };
        self.origin != Origin::History && plan.controls().iter().any(has_gap)
    }

    /// Rows of real times are cells, and so are those that say where they end. Plain numbers are the
    /// points of a grid.
    fn guess_rows(&self, plan: &mut Plan) {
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
