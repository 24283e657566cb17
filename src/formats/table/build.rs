//! The problem that a table holds under a plan, or the place at which it does not.

use super::choices::Role;
use super::columns::Table;
use super::names::Hint;
use super::plan::Plan;
use super::question::{Choice, Question, Remarks};
use crate::problem::{Error, MAX_CELLS, MAX_CONTROLS, MAX_VALUES, Problem, Spec, within};

impl Table {
    pub(super) fn build(&self, plan: &Plan, remarks: &mut Remarks) -> Result<Problem, Error> {
        self.fault.clone().map_or(Ok(()), Err)?;
        remarks.questions.extend(self.doubt_of_mark(plan));
        let (columns, export) = (
            plan.controls(),
            self.exported().filter(|export| export.is_followed_by(plan)),
        );
        if columns.is_empty() {
            return Err(self.without_control(plan));
        }
        within("The table", columns.len(), MAX_CONTROLS, "controls")?;
        within("The table", self.rows() - 1, MAX_CELLS, "cells")?;
        let timing = match &export {
            Some(export) => export.timing(self, plan)?,
            None => self.timing(plan, remarks)?,
        };
        within("The table", timing.rows.len(), MAX_CELLS, "cells")?;
        within(
            "The table",
            timing.rows.len() * columns.len(),
            MAX_VALUES,
            "values",
        )?;

        let mut spec = Spec::default();
        for &c in &columns {
            spec.controls.push(self.control(plan, c, &timing, remarks)?);
        }
        spec.coupling = match export.as_ref().filter(|_| plan.is_sos1.is_none()) {
            Some(export) => export.coupling(self, &spec.controls),
            None => self.couple(plan, &mut spec.controls, &timing.rows, remarks)?,
        };
        (spec.time, spec.clock) = (timing.points, timing.clock);
        match export {
            Some(export) => {
                export.restore(&mut spec.controls);
                remarks.notes.push("This is a schedule that Switchback has exported. Its relaxed controls are read, and solved again.".into());
            }
            None => remarks.notes.extend(
                self.list(plan.columns(Role::Ignored).filter(|&c| !self.is_blank(c)))
                    .map(|ignored| format!("Ignored: {ignored}.")),
            ),
        }
        Problem::new(spec)
    }

    /// The question about a number in use that may have thousands or decimals. A share has no thousands.
    fn doubt_of_mark(&self, plan: &Plan) -> Option<Question> {
        let is_used = |c: usize| match plan.roles[c] {
            Role::Control | Role::Percent => self.columns[c].extremes.1 >= 1e3,
            role => role != Role::Ignored,
        };
        let mut used = (0..self.columns.len()).filter(|&c| is_used(c));
        let (c, row) = used.find_map(|c| Some((c, self.columns[c].doubtful?)))?;
        let (text, has_comma) = (self.text(row, c), self.columns[c].style.has_decimal_comma);
        let [own, other] = if text.contains(',') == has_comma {
            ["decimals", "thousands"]
        } else {
            ["thousands", "decimals"]
        };
        let question = format!(
            "Does {text} in {} have decimals or thousands? It was read with {own}.",
            self.label(c)
        );
        Some(Question::new(question).or(
            format!("It has {other}"),
            [Choice::DecimalComma(Some(!has_comma))],
        ))
    }

    /// Whether it has neither a name nor a value, as that before the first bar of a Markdown table.
    fn is_blank(&self, c: usize) -> bool {
        self.columns[c].name.text.is_empty()
            && (0..self.rows()).all(|row| self.text(row, c).is_empty())
    }

    fn list(&self, columns: impl Iterator<Item = usize>) -> Option<String> {
        let labels: Vec<String> = columns.map(|c| self.label(c)).collect();
        (!labels.is_empty()).then(|| labels.join(", "))
    }

    fn without_control(&self, plan: &Plan) -> Error {
        let readings = plan
            .columns(Role::Ignored)
            .filter(|&c| self.columns[c].hint == Hint::Reading);
        let why = match self.list(readings.take(6)) {
            Some(list) => format!("its numbers are named like prices or measurements ({list})"),
            None => "no column holds values from 0 to 1".into(),
        };
        Error::malformed("The table", format!("has no control: {why}"))
    }
}
