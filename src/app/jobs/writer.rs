//! Writes a file that has been ordered.

use super::report::{Report, Written};
use crate::app::effect::Ticket;
use crate::app::export::Order;
use crate::problem::Error;
use crate::work::scheduler::{Job, Priority};
use crate::work::{Budget, Task};

pub struct Writer {
    pub ticket: Ticket,
    task: Option<Task<Result<Written, Error>>>,
    pub report: Option<Report>,
}

impl Writer {
    /// Its first turn comes at once, so a small file is saved within the click that asks for it.
    pub fn new(order: &Order, budget: &Budget) -> Self {
        let mut writer = Self {
            ticket: order.ticket,
            task: Some(order.start()),
            report: None,
        };
        writer.advance(budget);
        writer
    }
}

impl Job for Writer {
    fn priority(&self) -> Option<Priority> {
        self.task.as_ref().map(|_| Priority::Awaited)
    }

    fn advance(&mut self, budget: &Budget) {
        if let Some(task) = self
            .task
            .take_if(|task| budget.run(|steps| task.advance(steps)))
        {
            self.report = Some(Report::Written(self.ticket, task.finish()));
        }
    }
}
