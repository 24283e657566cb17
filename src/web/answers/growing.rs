//! A list that long work fills, and that can be shown at any length.

use crate::rounding::{Meter, Progress, Task};
use crate::web::pace::Deadline;

pub struct Growing<T> {
    task: Task<()>,
    found: Progress<Vec<T>>,
}

impl<T: Clone> Growing<T> {
    pub fn new<F: Future<Output = ()> + Send + 'static>(
        work: impl FnOnce(Progress<Vec<T>>, Meter) -> F,
    ) -> Self {
        let found = Progress::default();
        Self {
            task: Task::new(|meter| work(found.clone(), meter)),
            found,
        }
    }

    pub fn items(&self) -> Vec<T> {
        self.found.get()
    }

    pub fn is_done(&self) -> bool {
        self.task.output().is_some()
    }

    /// Returns whether the list is complete.
    pub fn work(&mut self, deadline: Deadline) -> bool {
        deadline.run(|steps| self.task.advance(steps))
    }
}
