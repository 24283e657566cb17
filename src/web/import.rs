//! A file on its way in. Nothing on the page changes until the user accepts the preview.

use crate::formats::table::{self, Layout, Opened, Plan, Reading, Table};
use crate::model;
use crate::problem::{Error, Problem};
use crate::rounding::{Progress, Task};

use super::pace::Deadline;

pub struct Import {
    pub name: String,
    bytes: Vec<u8>,
    pub layout: Layout,
    task: Option<Task<Result<Opened, Error>>>,
    pub progress: Progress<f64>,
    pub table: Option<(Box<Table>, Plan)>,
    /// What the table holds under its plan, once it has been read.
    pub outcome: Option<Result<Reading, Error>>,
}

impl Import {
    pub fn new(name: String, bytes: Vec<u8>, layout: Layout) -> Self {
        let progress = Progress::default();
        Self {
            task: Some(table::open(bytes.clone(), layout, progress.clone())),
            name,
            bytes,
            layout,
            progress,
            table: None,
            outcome: None,
        }
    }

    /// Reads the same file again.
    pub fn change_layout(&mut self, layout: Layout) {
        *self = Self::new(
            std::mem::take(&mut self.name),
            std::mem::take(&mut self.bytes),
            layout,
        );
    }

    pub fn change_plan(&mut self, change: impl FnOnce(&mut Plan)) {
        if let Some((_, plan)) = &mut self.table {
            change(plan);
            self.outcome = None;
        }
    }

    pub fn has_work(&self) -> bool {
        self.outcome.is_none()
    }

    /// Does a slice of the reading. A saved problem needs no preview, and is returned.
    pub fn work(&mut self, deadline: Deadline) -> Option<Problem> {
        if let Some((table, plan)) = &self.table {
            self.outcome = Some(table.build(plan));
        }
        match self
            .task
            .take_if(|task| deadline.run(|steps| task.advance(steps)))?
            .finish()
        {
            Ok(Opened::Saved(problem)) => match model::check(&problem) {
                Ok(()) => return Some(*problem),
                Err(error) => self.outcome = Some(Err(error)),
            },
            Ok(Opened::Table(table)) => {
                let plan = table.guess();
                self.table = Some((table, plan));
            }
            Err(error) => self.outcome = Some(Err(error)),
        }
        None
    }
}
