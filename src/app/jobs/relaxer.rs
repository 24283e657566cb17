//! The work of Relax. Each better control that it finds becomes the user's curve, one a turn.

use super::report::Report;
use crate::app::state::Relaxing;
use crate::model::Relaxed;
use crate::model::relax::{self, Start};
use crate::problem::{Cause, Error, Problem};
use crate::work::scheduler::{Job, Priority};
use crate::work::{Budget, Progress, Task};

/// A search for a parameter's earlier value is given up after this long.
const PATIENCE_MS: f64 = 300.0;

#[derive(Default)]
pub struct Relaxer {
    request: Option<Relaxing>,
    task: Option<Task<Result<Relaxed, Error>>>,
    pub progress: Progress<relax::Headway>,
    /// The best so far, which may be the result. It outlasts the request.
    pub latest: Option<Relaxed>,
    pub spent_ms: f64,
    pub(super) report: Option<Report>,
}

impl Relaxer {
    pub(super) fn follow(&mut self, request: Option<Relaxing>, problem: &Problem) {
        let earlier = std::mem::replace(&mut self.request, request);
        match request {
            None => self.task = None,
            Some(request) if earlier.is_some_and(|earlier| earlier.ticket == request.ticket) => {}
            Some(request) => {
                let latest = self.latest.take().filter(|_| request.is_warm);
                *self = Self {
                    request: Some(request),
                    ..Self::default()
                };
                let from = if request.is_warm {
                    Start::Warm(latest.as_ref())
                } else {
                    Start::Cold
                };
                match relax::start(problem, from, self.progress.clone()) {
                    Ok(task) => (self.task, self.latest) = (Some(task), latest),
                    Err(error) => self.tell(Err(error)),
                }
            }
        }
    }

    fn tell(&mut self, outcome: Result<Relaxed, Error>) {
        self.latest = outcome.as_ref().ok().cloned();
        let is_last = self.task.is_none();
        let request = self
            .request
            .filter(|request| request.is_animated || is_last);
        self.report = request.map(|request| Report::Relaxed {
            ticket: request.ticket,
            curves: outcome.map(|relaxed| relaxed.problem.into()),
            is_last,
        });
    }
}

impl Job for Relaxer {
    fn priority(&self) -> Option<Priority> {
        self.task.as_ref().map(|_| Priority::Awaited)
    }

    /// Works until there is a new curve to show, or the time is up.
    fn advance(&mut self, budget: &Budget) {
        let (Some(task), Some(request)) = (&mut self.task, self.request) else {
            return;
        };
        let started = budget.now();
        let has_better = || request.is_animated && self.progress.with(|shown| shown.best.is_some());
        budget.run(|steps| task.advance(steps) || has_better());
        self.spent_ms += budget.now() - started;
        if let Some(task) = self.task.take_if(|task| task.output().is_some()) {
            self.tell(task.finish());
        } else if request.is_outdated && self.spent_ms > PATIENCE_MS {
            self.task = None;
            self.tell(Err(Error::new("Relaxing", Cause::Stopped)));
        } else if let Some(better) = self.progress.with(|shown| shown.best.take()) {
            self.tell(Ok(better));
        }
    }
}
