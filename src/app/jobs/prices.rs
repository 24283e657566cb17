//! What each rule costs: the objective of the problem without it.

use super::growing::Growing;
use crate::app::rules::{self, Clause};
use crate::problem::{Problem, RuleKind, Solution};
use crate::rounding::{Method, Search};

/// Only the lines that the page lists are priced.
pub const MOST_LISTED: usize = 100;
/// The steps for each line: some seconds.
const EFFORT: u64 = 40_000_000;

/// For each line so far, the best that has been found without it, less its schedule. A line that is
/// itself a price has none.
pub type Prices = Growing<Option<Solution>>;

/// Whether the line has a place in the list of rules. A switch limit has one only to show its price.
pub fn is_listed(clause: &Clause, are_priced: bool) -> bool {
    are_priced || !matches!(clause, Clause::Amount(RuleKind::MaxSwitches, _))
}

pub fn start(problem: &Problem) -> Prices {
    let problem = problem.loosened(|spec| spec.tie_break = None);
    Growing::new(|found, meter| async move {
        let lines = rules::lines(&problem);
        for (index, line) in lines.iter().enumerate().take(MOST_LISTED) {
            meter
                .spend(problem.grid().cells() * problem.controls().len() + 10 * lines.len())
                .await;
            let loosened = rules::without(&problem, &lines, index).and_then(Problem::new);
            let mut price = None;
            if let Some(loosened) = loosened.ok().filter(|_| !line.sentence.clause.is_price()) {
                let (mut search, end) = (
                    Search::new(&loosened, Method::Exact),
                    meter.spent() + EFFORT,
                );
                while meter.spent() < end && !search.advance(1000) {
                    meter.spend(1000).await;
                }
                price = Some(Solution {
                    controls: Vec::new(),
                    ..search.solution()
                });
            }
            found.with(|found| found.push(price));
        }
    })
}
