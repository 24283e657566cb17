//! Reads the file that is being imported, and builds its problem under the user's plan.

use super::report::Report;
use crate::app::effect::Ticket;
use crate::app::import::Import;
use crate::formats::table::{self, Opened, Plan, Reading, Table};
use crate::problem::Error;
use crate::work::scheduler::{Job, Priority};
use crate::work::{Budget, Progress, Task};

pub struct Reader {
    ticket: Ticket,
    task: Option<Task<Result<Opened, Error>>>,
    pub progress: Progress<f64>,
    pub table: Option<(Box<Table>, Plan)>,
    /// What the table holds under its plan, once that is known.
    pub outcome: Option<Result<Reading, Error>>,
    pub(super) report: Option<Report>,
}

impl Reader {
    /// The reader for `import`, which keeps as much of the `last` one as still holds.
    pub(super) fn following(last: Option<Self>, import: &Import) -> Self {
        let mut reader = last
            .filter(|last| last.ticket == import.ticket)
            .unwrap_or_else(|| {
                let progress = Progress::default();
                let start = |parts| table::open(parts, import.layout, progress.clone());
                Self {
                    ticket: import.ticket,
                    task: import.parts.clone().and_then(Result::ok).map(start),
                    progress,
                    table: None,
                    outcome: import.parts.clone().and_then(Result::err).map(Err),
                    report: None,
                }
            });
        if let (Some((_, plan)), Some(wanted)) = (&mut reader.table, &import.plan)
            && plan != wanted
        {
            (*plan, reader.outcome) = (wanted.clone(), None);
        }
        reader
    }

    /// Whether the file has yet to be read as far as its columns.
    pub fn is_reading(&self) -> bool {
        self.table.is_none() && self.outcome.is_none()
    }
}

impl Job for Reader {
    fn priority(&self) -> Option<Priority> {
        let is_building = self.table.is_some() && self.outcome.is_none();
        (self.task.is_some() || is_building).then_some(Priority::Awaited)
    }

    fn advance(&mut self, budget: &Budget) {
        if let Some((table, plan)) = &self.table {
            self.outcome = Some(table.build(plan));
        } else if let Some(task) = self
            .task
            .take_if(|task| budget.run(|steps| task.advance(steps)))
        {
            match task.finish() {
                Ok(Opened::Saved(problem)) => {
                    self.report = Some(Report::Opened(self.ticket, problem))
                }
                Ok(Opened::Table(table)) => {
                    let plan = table.guess();
                    self.table = Some((table, plan));
                }
                Err(error) => self.outcome = Some(Err(error)),
            }
        }
    }
}
