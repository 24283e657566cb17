//! The schedule of the problem on the page, sum-up rounding beside it, and the rules at fault if
//! there is no schedule.

use std::collections::VecDeque;

use super::shown::Shown;
use super::ties::{Ties, Weight};
use crate::problem::{Problem, Rounded, Rule, Solution, Status};
use crate::rounding::{Conflict, Method, Search, solve};
use crate::work::Budget;
use crate::work::scheduler::{Job, Priority};

/// Up to this many values, a first turn and some ties fit into a frame that also lays the page out anew.
const MODEST: usize = 10_000;
/// Up to this many values, even a frame that is running late has time for sum-up rounding.
/// Beyond it, ties are not broken unless the problem asks for that.
const SMALL: usize = 100_000;
/// Beyond this many values, a pass over the grid is too long to share a task with a frame or another pass.
const LARGE: usize = 250_000;
/// A large problem is searched for this long before a better schedule is worth the passes that show it.
const UNSEEN_MS: f64 = 40.0;

/// How a problem has come about, and so how much its first frame needs a schedule.
#[derive(Clone, Copy)]
pub(super) enum Haste {
    /// It changes from frame to frame.
    Live,
    Edited,
    /// It has other cells or controls than the last.
    Opened,
}

/// What takes about one pass over the grid, and cannot be paused.
enum Chore {
    Prepare(Method, Vec<Rounded>),
    /// The search's first turn.
    Begin,
    Check,
    Show(Solution),
    RoundBySumUp,
    ShowSumUp(Solution),
}

pub struct Rounding {
    problem: Problem,
    search: Option<Search>,
    /// Whether it has ended, so that `best` is its last once that is shown.
    has_ended: bool,
    /// They come before any more searching.
    chores: VecDeque<Chore>,
    pub(super) ties: Ties,
    /// How long it has searched since `best` was brought up to it, if at all.
    unseen_ms: Option<f64>,
    pub best: Shown,
    pub solve_ms: f64,
    pub sum_up: Option<Shown>,
    conflict_search: Option<Conflict>,
    /// The rules that conflict, once the problem is proved infeasible.
    pub conflict: Vec<Rule>,
    pub is_stopped: bool,
    /// Whether its first turn was not enough.
    pub(super) is_slow: bool,
}

impl Rounding {
    /// Starts on `problem`, from the schedule `before` if that obeys its rules. It has a first turn,
    /// unless it is too large for its `haste`.
    pub(super) fn new(
        problem: &Problem,
        method: Method,
        before: &[Rounded],
        haste: Haste,
        budget: &Budget,
    ) -> Self {
        let mut rounding = Self {
            problem: problem.clone(),
            search: None,
            has_ended: false,
            chores: VecDeque::new(),
            ties: Ties::default(),
            unseen_ms: None,
            best: Shown::new(problem, Solution::without_schedule(0.0, 0)),
            solve_ms: 0.0,
            sum_up: None,
            conflict_search: None,
            conflict: Vec::new(),
            is_stopped: false,
            is_slow: false,
        };
        let first = [Chore::Prepare(method, before.to_vec()), Chore::Begin];
        rounding
            .chores
            .extend(first.into_iter().chain([Chore::Check]));
        let waits = rounding.values()
            > match haste {
                Haste::Live => usize::MAX,
                Haste::Edited => LARGE,
                Haste::Opened => MODEST,
            };
        if !waits {
            rounding.do_chores(budget);
        }
        rounding.chores.push_back(Chore::RoundBySumUp);
        if !waits && rounding.is_small() {
            rounding.do_chores(budget);
        }
        rounding
    }

    fn values(&self) -> usize {
        self.problem.grid().cells() * self.problem.controls().len()
    }

    fn is_large(&self) -> bool {
        self.values() > LARGE
    }

    pub(super) fn is_small(&self) -> bool {
        self.values() <= SMALL
    }

    /// Starts on the ties once the optimum is proved.
    pub(super) fn break_ties(&mut self, is_moving: bool, budget: &Budget) {
        let weight = if self.is_slow {
            Weight::Slow
        } else if self.values() <= MODEST {
            Weight::Light
        } else {
            Weight::Heavy
        };
        let closer = self
            .ties
            .begin(is_moving, weight, &self.best.solution, budget);
        self.show_closer(closer);
    }

    fn show_closer(&mut self, closer: Option<Solution>) {
        if let Some(solution) = closer {
            self.best = Shown::new(&self.problem, solution);
        }
    }

    /// Whether the search for the schedule is unfinished.
    pub fn is_searching(&self) -> bool {
        self.search.is_some() || self.is_preparing()
    }

    /// Whether the result of the first turn is yet to be shown.
    pub fn is_preparing(&self) -> bool {
        let is_for_best =
            |chore: &Chore| !matches!(chore, Chore::RoundBySumUp | Chore::ShowSumUp(_));
        self.sum_up.is_none() && self.chores.iter().any(is_for_best)
    }

    /// Whether it shows all that a small problem does in its first frame.
    pub fn has_first_answer(&self) -> bool {
        !self.is_preparing() && !self.ties.is_owed
    }

    pub fn is_explaining(&self) -> bool {
        self.conflict_search.is_some()
    }

    /// Whether there is work for the Stop button to stop.
    pub fn is_unfinished(&self) -> bool {
        self.is_searching() || self.is_explaining()
    }

    /// Brings `best` up to the search. A new schedule takes passes over the grid, and so waits for a frame.
    pub(super) fn look(&mut self, budget: &Budget) {
        let (Some(unseen_ms), Some(search), true) =
            (self.unseen_ms, &self.search, self.chores.is_empty())
        else {
            return;
        };
        if search.update(&mut self.best.solution) {
            self.unseen_ms = None;
        } else if !self.is_large() {
            self.chores.push_back(Chore::Check);
            self.do_chores(budget);
        } else if unseen_ms >= UNSEEN_MS || self.is_stopped {
            self.chores.push_back(Chore::Check);
        }
    }

    /// Frees the searches' memory.
    pub(super) fn abandon(&mut self) {
        (self.search, self.conflict_search) = (None, None);
        self.ties.hand(None);
    }

    fn search(&mut self, budget: &Budget) {
        let started = budget.now();
        if let Some(search) = &mut self.search {
            self.has_ended = budget.run(|steps| search.advance(steps));
        }
        let spent_ms = budget.now() - started;
        self.solve_ms += spent_ms;
        *self.unseen_ms.get_or_insert_default() += spent_ms;
    }

    fn do_chores(&mut self, budget: &Budget) {
        while let Some(chore) = self.chores.pop_front() {
            self.do_chore(chore, budget);
        }
    }

    fn do_chore(&mut self, chore: Chore, budget: &Budget) {
        match chore {
            Chore::Prepare(method, before) => {
                let started = budget.now();
                self.search = Some(Search::starting_from(&self.problem, method, &before));
                self.solve_ms += budget.now() - started;
            }
            Chore::Begin => {
                self.search(budget);
                self.is_slow = !self.has_ended;
            }
            Chore::Check => {
                if let Some(search) = &self.search {
                    self.chores.push_front(Chore::Show(search.solution()));
                }
            }
            Chore::Show(solution) => {
                (self.best, self.unseen_ms) = (Shown::new(&self.problem, solution), None);
                if self.has_ended {
                    self.conclude(budget);
                }
            }
            Chore::RoundBySumUp => {
                let solution = solve(&self.problem, Method::SumUp);
                self.chores.push_front(Chore::ShowSumUp(solution));
            }
            Chore::ShowSumUp(solution) => self.sum_up = Some(Shown::new(&self.problem, solution)),
        }
    }

    /// Ends the search, and starts to look for the rules at fault if there is no schedule. Most take
    /// no time at all.
    fn conclude(&mut self, budget: &Budget) {
        let may_tie = self.is_small() && self.best.solution.status == Status::Optimal;
        self.ties.hand(self.search.take().filter(|_| may_tie));
        if self.best.solution.status == Status::Infeasible {
            self.conflict_search = Some(Conflict::of_infeasible(&self.problem));
            self.narrow_conflict(budget);
        }
    }

    fn narrow_conflict(&mut self, budget: &Budget) {
        self.conflict_search.take_if(|search| {
            let is_done = budget.run(|steps| search.advance(steps));
            self.conflict = search.rules().to_vec();
            is_done
        });
    }
}

impl Job for Rounding {
    fn priority(&self) -> Option<Priority> {
        if !self.chores.is_empty() || self.ties.is_owed {
            return Some(Priority::Awaited);
        }
        let is_awaited = self.is_unfinished() && !self.is_stopped;
        let of_ties = self.ties.wants_turns().then_some(Priority::Background);
        of_ties.or(is_awaited.then_some(Priority::Answer))
    }

    fn advance(&mut self, budget: &Budget) {
        if let Some(chore) = self.chores.pop_front() {
            self.do_chore(chore, budget);
        } else if self.is_searching() {
            self.search(budget);
            self.chores.extend(self.has_ended.then_some(Chore::Check));
        } else if self.ties.wants_turns() {
            let closer = self.ties.advance(&self.best.solution, budget);
            self.show_closer(closer);
        } else {
            self.narrow_conflict(budget);
        }
        if !self.is_large() {
            self.do_chores(budget);
        }
    }
}
