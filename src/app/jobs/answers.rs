//! Everything computed from the problem on the page.
//!
//! The answers belong to one problem. A change makes new ones, which drops the old searches, so
//! nothing shown can belong to an earlier input.

use super::chart::{Chart, Question};
use super::effort::{self, Effort};
use super::growing::Growing;
use super::hint::Hint;
use super::prices::{self, Prices};
use super::refining::Refining;
use super::rounding::{Haste, Rounding};
use super::shown::Shown;
use super::states::{Path, States};
use crate::app::editing::Document;
use crate::app::pin::Pin;
use crate::app::site::{Rival, Wanted};
use crate::app::view::View;
use crate::problem::{Control, Problem, Solution, Status, TieBreak};
use crate::rounding::Method;
use crate::rounding::textbook::rules_of_thumb;
use crate::rounding::textbook::trace::Trace;
use crate::work::Budget;
use crate::work::scheduler::{Job, Lent};

/// What the page in view asks for, beyond the schedule.
pub(super) struct Wishes<'a> {
    pub wanted: Wanted,
    /// It has the user's own schedule.
    pub document: &'a Document,
    pub view: &'a View,
    /// The chart's range stays while a pointer is down on it.
    pub is_chart_held: bool,
    /// Whether the problem changes from frame to frame.
    pub is_moving: bool,
    /// Whether its curves do, so that the chart is made anew in each.
    pub is_drawing: bool,
}

pub struct Answers {
    pub problem: Problem,
    pub method: Method,
    pub wanted: Wanted,
    pub rounding: Rounding,
    pub rival: Option<Shown>,
    pub chart: Chart,
    pub states: Option<States>,
    pub refining: Option<Refining>,
    /// That of the problem before, until the next has taken over what it found.
    refined_before: Option<Refining>,
    pub trace: Option<Trace>,
    pub effort: Option<Growing<Effort>>,
    pub hint: Option<Hint>,
    pub pin: Option<Pin>,
    pub prices: Option<Prices>,
    /// Whether the problem was changing from frame to frame in the last one.
    was_moving: bool,
}

impl Answers {
    pub(super) fn new(problem: &Problem, method: Method, budget: &Budget) -> Self {
        Self::around(
            problem,
            method,
            Rounding::new(problem, method, &[], Haste::Opened, budget),
        )
    }

    fn around(problem: &Problem, method: Method, rounding: Rounding) -> Self {
        Self {
            problem: problem.clone(),
            method,
            wanted: Wanted::default(),
            rounding,
            rival: None,
            chart: Chart::new(Question::new(problem, 0, Some(0..=0), false)),
            states: States::new(problem),
            refining: None,
            refined_before: None,
            trace: None,
            effort: None,
            hint: None,
            pin: None,
            prices: None,
            was_moving: false,
        }
    }

    pub(super) fn are_of(&self, problem: &Problem, method: Method) -> bool {
        self.problem == *problem && self.method == method
    }

    /// How many steps the page's figure has: those of Algorithm 1, or else of sum-up rounding.
    pub fn steps(&self) -> usize {
        let trace = self.trace.as_ref();
        trace.map_or(self.problem.grid().cells(), |trace| trace.order.len())
    }

    /// The optimum, once it is proved.
    pub fn least(&self) -> Option<f64> {
        let best = &self.rounding.best.solution;
        best.objective.filter(|_| best.status == Status::Optimal)
    }

    /// Whether `own` obeys the rules and is as good as that.
    pub fn is_matched_by(&self, own: &Solution) -> bool {
        let is_as_good = |(own, least): (f64, f64)| own <= least + 2.0 * self.problem.grid().tie();
        own.violations.is_empty() && own.objective.zip(self.least()).is_some_and(is_as_good)
    }

    pub fn is_refining(&self) -> bool {
        self.refining
            .as_ref()
            .is_some_and(|refining| !refining.is_done || refining.is_charting())
    }

    /// Brings the schedule up to date for a frame. While the problem `is_moving`, or is a slow one, the
    /// search starts from the last schedule, so that the answer neither flickers nor falls back. Otherwise
    /// it starts afresh, so that a problem gets the same answer however it was reached.
    pub(super) fn follow(
        &mut self,
        problem: &Problem,
        method: Method,
        is_moving: bool,
        budget: &Budget,
    ) {
        // A drag's last move and its end can come in one frame.
        let is_live = std::mem::replace(&mut self.was_moving, is_moving) || is_moving;
        if self.are_of(problem, method) {
            return self.rounding.look(budget);
        }
        // The old search goes first, so that two never hold their memory at once.
        self.rounding.abandon();
        let shape = |problem: &Problem| (problem.grid().cells(), problem.controls().len());
        let haste = match shape(problem) == shape(&self.problem) {
            _ if is_live => Haste::Live,
            true => Haste::Edited,
            false => Haste::Opened,
        };
        let is_warm = is_live || self.rounding.is_slow;
        let before = Shown::schedule(is_warm.then_some(&self.rounding.best));
        let rounding = Rounding::new(problem, method, before, haste, budget);
        let old = std::mem::replace(self, Self::around(problem, method, rounding));
        (self.chart, self.was_moving) = (old.chart, is_moving);
        self.refined_before = old.refining;
        self.rounding.ties.is_hurried = old.rounding.ties.is_hurried;
    }

    /// The same for all else that the page has a place for.
    pub(super) fn grant(&mut self, wishes: Wishes, budget: &Budget) {
        let wanted = wishes.wanted;
        let is_other = std::mem::replace(&mut self.wanted, wanted).selected != wanted.selected;
        let picks = &wishes.view.picks;
        (self.trace).take_if(|trace| is_other || !wanted.trace || trace.picks != *picks);
        self.pin.clone_from(&wishes.view.pin);
        self.effort.take_if(|_| is_other || !wanted.effort);
        if wanted.closest {
            self.rounding.break_ties(wishes.is_moving, budget);
        }
        self.prices.take_if(|_| !wanted.prices);
        if wanted.prices && self.prices.is_none() {
            let prices = self.prices.insert(prices::start(&self.problem));
            if !wishes.is_moving && !budget.is_spent() {
                prices.advance(budget);
            }
        }
        // Φ differs among schedules of equal η, so it is found for the one that would be shown.
        // A stroke has no time for that.
        let solved = match wanted.closest && self.rounding.is_small() && !wishes.is_drawing {
            true => (self.problem).loosened(|spec| spec.tie_break = Some(TieBreak::Closest)),
            false => self.problem.clone(),
        };
        self.refining
            .take_if(|_| wanted.rival != Some(Rival::Refined));
        if wanted.rival == Some(Rival::Refined) && self.refining.is_none() {
            self.refining = Refining::new(&solved, self.refined_before.take().as_ref());
        }
        let rival = wanted
            .rival
            .and_then(|rival| self.rival(rival, wishes.document));
        self.rival = rival.map(|solution| Shown::new(&self.problem, solution));
        self.follow_hint(budget);

        if let Some(states) = &mut self.states {
            let Rounding { best, sum_up, .. } = &self.rounding;
            states.follow(Path::SumUp, sum_up.as_ref().filter(|_| wanted.sum_up));
            states.follow(Path::Best, wanted.best.then_some(best));
            states.follow(Path::Rival, self.rival.as_ref());
            if !wishes.is_moving {
                states.ask_for_accuracy();
            }
            if wanted.errors {
                states.ask_for_errors();
            }
            states.trace(budget);
        }
        if wanted.trace && self.trace.is_none() {
            self.trace = Some(Trace::new(&self.problem, wanted.selected, picks.as_deref()));
        }
        if wanted.effort && self.effort.is_none() {
            self.effort
                .insert(effort::start(&self.problem, wanted.selected))
                .advance(budget);
        }
        let limits = wishes
            .is_chart_held
            .then(|| self.chart.question.limits.clone());
        let charted = if wanted.phi { &solved } else { &self.problem };
        let question = Question::new(charted, wanted.selected, limits, wanted.phi);
        if let Some(refining) = &mut self.refining {
            refining.chart(
                (wanted.chart && wanted.phi).then(|| (wanted.selected, question.limits.clone())),
            );
        }
        if question != self.chart.question {
            self.chart = Chart::new(question);
            if wanted.chart && self.rounding.sum_up.is_some() && !budget.is_spent() {
                self.chart.advance(budget);
            }
        }
    }

    fn follow_hint(&mut self, budget: &Budget) {
        let own = self.rival.as_ref().map(|shown| &shown.solution);
        let own = own.filter(|own| self.wanted.hint && !self.is_matched_by(own));
        let Some((own, least)) = own.zip(self.least()) else {
            self.hint = None;
            return;
        };
        if (self.hint.as_ref()).is_none_or(|hint| hint.schedule != own.controls) {
            let hint = self.hint.insert(Hint::new(&self.problem, own, least));
            hint.kept.advance(budget);
        }
    }

    fn rival(&self, rival: Rival, document: &Document) -> Option<Solution> {
        let (problem, grid) = (&self.problem, self.problem.grid());
        let for_each = |round: &dyn Fn(usize, &Control) -> Vec<bool>| {
            let controls = problem.controls().iter().enumerate();
            let schedule = controls.map(|(k, control)| round(k, control)).collect();
            Some(Solution::checked(problem, schedule, 0))
        };
        let least = |k: usize| {
            let best = self.rounding.best.solution.controls.get(k);
            best.filter(|_| !self.rounding.is_searching())
                .map_or(0.0, |best| best.eta)
        };
        match rival {
            Rival::Refined => {
                let found = self.refining.as_ref()?.search.solution().ok();
                found.filter(|found| !found.controls.is_empty())
            }
            Rival::Own => Some(document.judged()),
            Rival::Nearest => for_each(&|_, control| rules_of_thumb::nearest(control)),
            Rival::Latest => {
                for_each(&|k, control| rules_of_thumb::latest(grid, control, least(k)))
            }
        }
    }

    pub(super) fn lend(&mut self) -> Lent<'_> {
        // The chart is the same search for other limits, and so stops with it.
        let is_resting = self.rounding.is_stopped && self.rounding.is_unfinished();
        let chart = Some(&mut self.chart).filter(|_| self.wanted.chart && !is_resting);
        // Refining begins with that search too, and need not race it.
        let refining = self
            .refining
            .as_mut()
            .filter(|_| !self.rounding.is_searching() || self.rounding.is_stopped);
        let mut jobs: Lent = vec![&mut self.rounding];
        jobs.extend(chart.map(|job| job as _));
        jobs.extend(refining.map(|job| job as _));
        jobs.extend(self.states.as_mut().map(|job| job as _));
        jobs.extend(self.hint.as_mut().map(|hint| &mut hint.kept as _));
        jobs.extend(
            self.prices
                .as_mut()
                .filter(|_| !is_resting)
                .map(|job| job as _),
        );
        jobs.extend(self.effort.as_mut().map(|job| job as _));
        jobs
    }
}
