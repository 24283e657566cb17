//! A list that long work fills, and that can be shown at any length.

use crate::work::Budget;
use crate::work::scheduler::{Job, Priority};
use crate::work::{Meter, Progress, Task};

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
}

impl<T: Clone> Job for Growing<T> {
    fn priority(&self) -> Option<Priority> {
        (!self.is_done()).then_some(Priority::Background)
    }

    fn advance(&mut self, budget: &Budget) {
        budget.run(|steps| self.task.advance(steps));
    }
}
