//! The Relax button's work. Its iterates become the user's curve, one a frame, as one step of undo.

use super::pace::{Deadline, now};
use crate::model::{Relaxed, relax};
use crate::problem::{Error, Problem};
use crate::rounding::{Progress, Task};

#[derive(Default)]
pub struct Relaxing {
    task: Option<Task<Result<Relaxed, Error>>>,
    progress: Progress<Option<Relaxed>>,
    /// Whether to show each iterate, and not just the last.
    is_animated: bool,
    /// The latest iterate, which may be the result.
    pub latest: Option<Relaxed>,
    pub spent_ms: f64,
}

impl Relaxing {
    pub fn start(problem: &Problem, is_animated: bool) -> Result<Self, Error> {
        let progress = Progress::default();
        let task = Some(relax::start(problem, progress.clone())?);
        Ok(Self {
            task,
            progress,
            is_animated,
            ..Self::default()
        })
    }

    pub fn is_running(&self) -> bool {
        self.task.is_some()
    }

    pub fn stop(&mut self) {
        self.task = None;
    }

    /// Works until there is a new curve to show, or the time is up.
    pub fn work(&mut self, deadline: Deadline) -> Option<Result<Problem, Error>> {
        let (task, started) = (self.task.as_mut()?, now());
        deadline.run(|steps| {
            task.advance(steps)
                || self.is_animated && self.progress.with(|iterate| iterate.is_some())
        });
        self.spent_ms += now() - started;
        let outcome = match self.task.take_if(|task| task.output().is_some()) {
            Some(task) => task.finish(),
            None => Ok(self.progress.with(Option::take)?),
        };
        self.latest = outcome.as_ref().ok().cloned();
        (self.is_animated || !self.is_running()).then(|| outcome.map(|relaxed| relaxed.problem))
    }
}
