//! The choices that could make a problem of a table that is refused.

use super::choices::{Gaps, Role, Values};
use super::column::Kind;
use super::columns::Table;
use super::plan::Plan;
use super::question::{Choice, MOST_OFFERED, Question};
use super::values::NOISE;

impl Table {
    pub(super) fn remedies(&self, plan: &Plan) -> Vec<Question> {
        if self.fault.is_some() {
            return Vec::new();
        }
        let mut questions = Vec::from_iter(
            plan.controls()
                .into_iter()
                .filter_map(|c| self.remedy(plan, c)),
        );
        if plan.gaps == Gaps::Refuse && self.has_gaps(plan) {
            let question = Question::new("What does a missing value mean?");
            let question = question.or("The value before it", [Choice::Gaps(Gaps::Hold)]);
            let question = question.or("It counts as 0", [Choice::Gaps(Gaps::Zero)]);
            questions.push(question.or("Leave out such rows", [Choice::Gaps(Gaps::Skip)]));
        }
        let is_offered = |&c: &usize| {
            self.columns[c].readable > 0 && !self.columns[c].is_time() && self.columns[c].changes()
        };
        let unused = plan
            .columns(Role::Ignored)
            .filter(is_offered)
            .take(MOST_OFFERED);
        let offer = |question: Question, c: usize| {
            question.or(self.title(c), [Choice::Role(c, self.role_of_control(c))])
        };
        let question = unused.fold(Question::new("Which column is the control?"), offer);
        questions.extend(
            (plan.controls().is_empty() && !question.others.is_empty()).then_some(question),
        );
        questions
    }

    /// For a control whose numbers are not what its role says.
    fn remedy(&self, plan: &Plan, c: usize) -> Option<Question> {
        let (column, label) = (&self.columns[c], self.label(c));
        let (least, most) = column.extremes;
        let rated = |values: Values| [Choice::Role(c, Role::Rated), Choice::Values(c, values)];
        if column.kind != Kind::Number {
            None
        } else if least < -NOISE * most && plan.meters[c].values == Values::Each {
            let question = Question::new(format!(
                "A control is never below 0. Which part of {label} is to be switched?"
            ));
            Some(
                question
                    .or("The part above 0", rated(Values::Positive))
                    .or("The part below 0", rated(Values::Negative)),
            )
        } else if plan.roles[c] != Role::Rated && !column.stays_in_range() {
            let mut question = Question::new(format!("What are the numbers in {label}?"))
                .or("A power or a flow", rated(Values::Each));
            if most <= 100.0 && plan.roles[c] != Role::Percent {
                question = question.or("Per cent", [Choice::Role(c, Role::Percent)]);
            }
            Some(match self.could_be_total(plan, c) {
                Some(_) => question.or("A running total", rated(Values::Total)),
                None => question,
            })
        } else {
            None
        }
    }
}
