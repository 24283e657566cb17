//! The way in: picks a method, and runs it in slices.

use super::exact::Exact;
use super::textbook::best_first::BestFirst;
use super::textbook::sum_up;
use crate::problem::{Problem, Rounded, Solution};
use crate::work::{Budget, Work};

/// A way to round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest exact method for the problem at hand.
    #[default]
    Exact,
    /// Sum-up rounding, which ignores the rules and the objective.
    SumUp,
    /// The paper's Algorithm 1.
    BestFirst {
        /// The most nodes to create. Memory sets a limit too, of two million at most.
        node_limit: usize,
    },
}

#[derive(Debug)]
enum State {
    Exact(Box<Exact>),
    SumUp,
    BestFirst(Box<BestFirst>),
}

/// A search that can be paused, asked for its best so far, and resumed. It uses at most 256 MB.
///
/// ```
/// use switchback::{Control, Method, Problem, Search, Spec, Status};
///
/// let problem = Problem::new(Spec::new([Control::new([0.2, 0.9, 0.4])]))?;
/// let mut search = Search::new(&problem, Method::Exact);
/// while !search.advance(1000) {
///     println!("at least {}", search.solution().lower_bound);
/// }
/// assert_eq!(search.solution().status, Status::Optimal);
/// # Ok::<(), switchback::Error>(())
/// ```
#[derive(Debug)]
pub struct Search {
    problem: Problem,
    state: State,
}

impl Search {
    /// Prepares a search, in time linear in the size of the problem.
    pub fn new(problem: &Problem, method: Method) -> Self {
        let state = match method {
            Method::Exact => State::Exact(Exact::new(problem).into()),
            Method::SumUp => State::SumUp,
            Method::BestFirst { node_limit } => {
                State::BestFirst(BestFirst::new(problem, node_limit).into())
            }
        };
        let problem = problem.clone();
        Self { problem, state }
    }

    /// The same, where an exact search has `schedule` as its first, if that fits the problem and obeys its rules.
    pub(crate) fn starting_from(problem: &Problem, method: Method, schedule: &[Rounded]) -> Self {
        let mut search = Self::new(problem, method);
        if let State::Exact(exact) = &mut search.state {
            exact.start_from(problem, schedule);
        }
        search
    }

    /// Does about `steps` steps of some tens of nanoseconds each, and returns whether the search
    /// has ended. The result does not depend on how the steps are sliced.
    pub fn advance(&mut self, steps: u64) -> bool {
        let work = &mut Work::new(steps);
        match &mut self.state {
            State::Exact(exact) => {
                exact.advance(work);
                exact.is_done()
            }
            State::SumUp => true,
            State::BestFirst(best_first) => {
                best_first.advance(work);
                best_first.is_done()
            }
        }
    }

    /// Lets an exact search go on as if its problem had asked for the closest of the best schedules.
    pub(crate) fn break_ties(&mut self) {
        if let State::Exact(exact) = &mut self.state {
            exact.breaks_ties = true;
        }
    }

    /// Brings an earlier [`solution`](Self::solution) up to date without checking its schedule again.
    /// Returns false, and leaves it alone, if that is no longer the best.
    pub(crate) fn update(&self, solution: &mut Solution) -> bool {
        matches!(&self.state, State::Exact(exact) if exact.update(&self.problem, solution))
    }

    /// The best schedule and bound so far.
    pub fn solution(&self) -> Solution {
        match &self.state {
            State::Exact(exact) => exact.solution(&self.problem),
            State::SumUp => Solution::checked(&self.problem, sum_up::round(&self.problem), 0),
            State::BestFirst(best_first) => best_first.solution(),
        }
    }
}

/// Runs `method` to its end. Some problems are hard: [`solve_within`] keeps a deadline.
pub fn solve(problem: &Problem, method: Method) -> Solution {
    let mut search = Search::new(problem, method);
    while !search.advance(u64::MAX) {}
    search.solution()
}

/// Runs `method` until it ends or `budget` is spent. The status says which.
pub fn solve_within(problem: &Problem, method: Method, budget: &Budget) -> Solution {
    let mut search = Search::new(problem, method);
    budget.run(|steps| search.advance(steps));
    search.solution()
}
