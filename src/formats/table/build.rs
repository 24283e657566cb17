//! The problem that a table holds under a plan, or the place at which it does not.

use super::columns::Table;
use super::names::Hint;
use super::plan::{Plan, Role};
use super::preview::Reading;
use super::timing::Remarks;
use crate::problem::{Error, MAX_CELLS, MAX_CONTROLS, MAX_VALUES, Problem, Spec, within};

impl Table {
    pub fn build(&self, plan: &Plan) -> Result<Reading, Error> {
        let (columns, export) = (
            plan.controls(),
            self.exported().filter(|export| export.is_followed_by(plan)),
        );
        let mut remarks = Remarks {
            notes: self.notes.clone(),
            questions: plan.questions.clone(),
        };
        if columns.is_empty() {
            return Err(self.without_control(plan));
        }
        within("The table", columns.len(), MAX_CONTROLS, "controls")?;
        within("The table", self.rows() - 1, MAX_CELLS, "cells")?;
        let timing = match &export {
            Some(export) => export.timing(self)?,
            None => self.timing(plan, &mut remarks)?,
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
            spec.controls
                .push(self.control(plan, c, &timing, &mut remarks)?);
        }
        spec.coupling = match export.as_ref().filter(|_| plan.is_sos1.is_none()) {
            Some(export) => export.coupling(self, &spec.controls),
            None => self.couple(plan, &mut spec.controls, &timing.rows, &mut remarks)?,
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
        Ok(Reading {
            problem: Problem::new(spec)?,
            notes: remarks.notes,
            questions: remarks.questions,
        })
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
            Some(list) => format!(
                "its numbers are named like prices or measurements ({list}). If one is the control, choose it in the preview"
            ),
            None => "no column holds values from 0 to 1".into(),
        };
        Error::malformed("The table", format!("has no control: {why}"))
    }
}
