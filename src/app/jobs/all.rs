//! The list of jobs.

use super::answers::{Answers, Wishes};
use super::facets::FacetTable;
use super::paper::Paper;
use super::relaxer::Relaxer;
use super::report::Report;
use super::showcase::{self, Showcase};
use super::writer::Writer;
use crate::app::drag::Drag;
use crate::app::state::{Dialog, State, Stoppable};
use crate::work::Budget;
use crate::work::scheduler::Lent;

pub struct Jobs {
    pub answers: Answers,
    pub relaxer: Relaxer,
    /// From when the gallery is first opened.
    pub showcase: Option<Showcase>,
    pub paper: Paper,
    pub facets: FacetTable,
    writers: Vec<Writer>,
}

impl Jobs {
    pub(in crate::app) fn new(state: &State, budget: &Budget) -> Self {
        Self {
            answers: Answers::new(state.problem(), state.view.method, budget),
            relaxer: Relaxer::default(),
            showcase: None,
            paper: Paper::default(),
            facets: FacetTable::new(),
            writers: Vec::new(),
        }
    }

    /// Starts, stops and drops what the user asks for outright. This follows every action.
    pub(in crate::app) fn follow_requests(&mut self, state: &State, budget: &Budget) {
        let wanted = state.wanted();
        self.relaxer.follow(state.relaxing, state.problem());
        if state.dialog == Some(Dialog::Gallery) {
            self.showcase.get_or_insert_with(showcase::start);
        }
        self.writers.retain(|writer| {
            state
                .orders
                .iter()
                .any(|order| order.ticket == writer.ticket)
        });
        for order in &state.orders {
            if self
                .writers
                .iter()
                .all(|writer| writer.ticket != order.ticket)
            {
                self.writers.push(Writer::new(order, budget));
            }
        }
        self.paper.is_running = wanted.paper && !state.is_stopped(Stoppable::Paper);
        self.facets
            .follow(wanted.facets.then_some(state.view.facets));
        self.follow_stops(state);
    }

    /// Starts on whatever answers the work now lacks. Each new job has its first turn from `budget`.
    pub(in crate::app) fn follow_work(&mut self, state: &State, budget: &Budget) {
        let is_moving = state.drag.is_some() || state.relaxing.is_some();
        self.answers
            .follow(state.problem(), state.view.method, is_moving, budget);
        let wishes = Wishes {
            wanted: state.wanted(),
            document: state.document(),
            view: &state.view,
            is_chart_held: matches!(state.drag, Some((_, Drag::Chart))),
            is_drawing: matches!(state.drag, Some((_, Drag::Draw(_)))),
            is_moving,
        };
        self.answers.grant(wishes, budget);
        self.follow_stops(state);
    }

    fn follow_stops(&mut self, state: &State) {
        self.answers.rounding.is_stopped = state.is_stopped(Stoppable::Search);
        if let Some(refining) = &mut self.answers.refining {
            refining.is_stopped = state.is_stopped(Stoppable::Refinement);
        }
    }

    pub(in crate::app) fn lend(&mut self, state: &State) -> Lent<'_> {
        let mut jobs: Lent = vec![&mut self.relaxer];
        let showcase = self
            .showcase
            .as_mut()
            .filter(|_| state.dialog == Some(Dialog::Gallery));
        jobs.extend(showcase.map(|job| job as _));
        jobs.extend(self.writers.iter_mut().map(|job| job as _));
        // After an edit, the old answers are worth no more work. The next frame starts new ones.
        if self.answers.are_of(state.problem(), state.view.method) {
            jobs.extend(self.answers.lend());
        }
        jobs.push(&mut self.paper);
        jobs.push(&mut self.facets);
        jobs
    }

    pub(in crate::app) fn take_reports(&mut self) -> Vec<Report> {
        let reports = [
            self.relaxer.report.take(),
            self.paper.failure.take().map(Report::PaperFailed),
        ];
        let written = self.writers.iter_mut().map(|writer| writer.report.take());
        reports.into_iter().chain(written).flatten().collect()
    }
}
