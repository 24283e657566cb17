//! The Relax button's work. Its iterates become the user's curve, one a turn.

use super::report::Report;
use crate::app::state::Relaxing;
use crate::model::{Relaxed, relax};
use crate::problem::{Error, Problem};
use crate::work::scheduler::{Job, Priority};
use crate::work::{Budget, Progress, Task};

#[derive(Default)]
pub struct Relaxer {
    request: Option<Relaxing>,
    task: Option<Task<Result<Relaxed, Error>>>,
    progress: Progress<Option<Relaxed>>,
    /// The latest iterate, which may be the result. It outlasts the request.
    pub latest: Option<Relaxed>,
    pub spent_ms: f64,
    pub(super) report: Option<Report>,
}

impl Relaxer {
    pub(super) fn follow(&mut self, request: Option<Relaxing>, problem: &Problem) {
        if request.is_none() {
            (self.request, self.task) = (None, None);
        } else if request != self.request {
            *self = Self {
                request,
                ..Self::default()
            };
            match relax::start(problem, self.progress.clone()) {
                Ok(task) => self.task = Some(task),
                Err(error) => self.tell(Err(error)),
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
        let has_iterate = || request.is_animated && self.progress.with(|iterate| iterate.is_some());
        budget.run(|steps| task.advance(steps) || has_iterate());
        self.spent_ms += budget.now() - started;
        if let Some(task) = self.task.take_if(|task| task.output().is_some()) {
            self.tell(task.finish());
        } else if let Some(iterate) = self.progress.with(Option::take) {
            self.tell(Ok(iterate));
        }
    }
}
