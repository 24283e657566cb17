//! A table under the user's choices.

use super::column::Kind;
use super::columns::{Origin, Table};
use super::plan::{Plan, Role, Times};
use super::preview::{Choice, Excerpt};
use crate::problem::Rating;

/// The rows shown from the top of the table. The last row is shown too.
const TOP_ROWS: usize = 4;
/// Of a name or a cell that is shown, in characters.
const LONGEST: usize = 100;

impl Table {
    /// The guess, as `choices` change it.
    pub(super) fn plan(&self, choices: &[Choice]) -> Plan {
        let mut plan = self.guess();
        for choice in choices {
            match *choice {
                Choice::Times(times) => self.respell(&mut plan, times),
                Choice::EveryRowIsCell(is_cell) => plan.is_every_row_a_cell = is_cell,
                Choice::FillsGaps(fills) => plan.fills_gaps = fills,
                Choice::SummerTime(is_heeded) => plan.ignores_summer_time = !is_heeded,
                Choice::Sos1(is_sos1) => plan.is_sos1 = Some(is_sos1),
                Choice::Role(column, role) => self.assign(&mut plan, column, role),
                Choice::Rating(column, ref rating) if column < plan.ratings.len() => {
                    plan.ratings[column] = rating
                        .as_ref()
                        .map(|(value, unit)| Rating::new(*value, unit));
                }
                _ => {}
            }
        }
        plan
    }

    pub(super) fn excerpt(&self, plan: Plan) -> Excerpt {
        let (cut, last) = (
            |text: &str| text.chars().take(LONGEST).collect::<String>(),
            self.rows() - 1,
        );
        let cell = |row: usize, c: usize| {
            cut(Some(self.text(row, c))
                .filter(|&text| text != "\"\"")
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
        Excerpt {
            part: self.part as u32,
            names: self.names().map(cut).collect(),
            spare_row: (!plan.is_every_row_a_cell)
                .then(|| self.spare_row(&plan).min(rows.len() - 1) as u32),
            rows,
            has_open_times: self.has_open_times(&plan),
            has_gaps: self.has_gaps(&plan),
            asks_layout: !self.questions.is_empty(),
            plan,
        }
    }

    /// Gives `column` a role. What follows from the columns of time is guessed again.
    fn assign(&self, plan: &mut Plan, column: usize, role: Role) {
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
    fn respell(&self, plan: &mut Plan, times: Times) {
        let was_real = std::mem::replace(&mut plan.times, times).is_real();
        let label = plan.axis().map(|c| self.label(c));
        plan.questions
            .retain(|question| label.as_ref().is_none_or(|label| !question.contains(label)));
        if was_real != times.is_real() {
            self.guess_rows(plan);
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
    fn has_gaps(&self, plan: &Plan) -> bool {
        let has_gap = |&c: &usize| {
            self.columns[c].readable + usize::from(self.is_missing(self.rows() - 1, c))
                < self.rows()
        };
        self.origin != Origin::History && plan.controls().iter().any(has_gap)
    }
}
