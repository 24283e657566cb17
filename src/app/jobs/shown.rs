//! A schedule, with what the plots make of it.

use std::cell::OnceCell;
use std::ops::Range;

use crate::app::rules::marks::{self, Row};
use crate::problem::{Problem, Rounded, Solution};

/// A solution with the cumulative deviation of each control at each point.
pub struct Shown {
    pub solution: Solution,
    pub deviations: Vec<Vec<f64>>,
    /// The rows of each control's rules, and then those of the problem's.
    marks: OnceCell<Vec<Vec<Row>>>,
}

impl Shown {
    pub(super) fn new(problem: &Problem, solution: Solution) -> Self {
        let problem = solution
            .refined
            .as_ref()
            .map_or(problem, |refined| &refined.problem);
        let controls = problem.controls().iter().zip(&solution.controls);
        let deviations = controls.map(|(c, rounded)| problem.grid().deviations(c, &rounded.binary));
        Self {
            deviations: deviations.collect(),
            solution,
            marks: OnceCell::new(),
        }
    }

    /// The rows that stand under the band of these `controls`. After the last come the problem's own.
    pub fn marks(&self, problem: &Problem, controls: Range<usize>) -> Vec<(Option<usize>, &Row)> {
        let (schedule, count) = (&self.solution.controls, problem.controls().len());
        let all = self.marks.get_or_init(|| {
            let own = (0..count).map(|k| marks::of_control(problem, schedule, k));
            own.chain([marks::of_problem(problem, schedule)]).collect()
        });
        let owners = controls.start..controls.end + usize::from(controls.end == count);
        owners
            .flat_map(|k| {
                all[k]
                    .iter()
                    .map(move |row| ((k < count).then_some(k), row))
            })
            .collect()
    }

    /// `problem`, with the horizon and the continuous controls that Refine has given this schedule.
    pub fn setting<'a>(&'a self, problem: &'a Problem) -> &'a Problem {
        (self.solution.refined.as_ref()).map_or(problem, |refined| &refined.problem)
    }

    pub fn schedule(shown: Option<&Self>) -> &[Rounded] {
        shown.map_or(&[], |shown| &shown.solution.controls)
    }
}
