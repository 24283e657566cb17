//! A hint that fits the user's own schedule: how much of its start an optimal schedule can share.

use super::growing::Growing;
use crate::problem::{Problem, Rounded, Solution, Window};
use crate::rounding::{Method, Search};

pub struct Hint {
    /// What it is about.
    pub schedule: Vec<Rounded>,
    /// One item, in the end: the number of cells that can stay.
    pub kept: Growing<usize>,
}

impl Hint {
    /// Bisects, since fixing more cells never lowers the optimum. `own` must not reach `least`.
    pub(super) fn new(problem: &Problem, own: &Solution, least: f64) -> Self {
        let (problem, schedule) = (problem.clone(), own.controls.clone());
        let kept = Growing::new(|found, meter| async move {
            let (mut fits, mut fails) = (0, problem.grid().cells());
            while fails - fits > 1 {
                let cells = fits.midpoint(fails);
                let mut reached = None;
                if let Some(fixed) = with_start(&problem, &schedule, cells) {
                    let mut search = Search::new(&fixed, Method::Exact);
                    meter.spend(problem.grid().cells()).await;
                    while !search.advance(1000) {
                        meter.spend(1000).await;
                    }
                    reached = search.solution().objective;
                }
                match reached.is_some_and(|value| value <= least + 2.0 * problem.grid().tie()) {
                    true => fits = cells,
                    false => fails = cells,
                }
            }
            found.with(|found| found.push(fits));
        });
        Self {
            schedule: own.controls.clone(),
            kept,
        }
    }

    /// The first cell that must change.
    pub fn cell(&self) -> Option<usize> {
        self.kept.items().pop()
    }
}

/// `problem` with the first `cells` fixed to those of `schedule`.
fn with_start(problem: &Problem, schedule: &[Rounded], cells: usize) -> Option<Problem> {
    let (mut spec, points) = (problem.spec().clone(), problem.grid().points());
    for (control, rounded) in spec.controls.iter_mut().zip(schedule) {
        let mut start = 0;
        for run in rounded.binary[..cells].chunk_by(|a, b| a == b) {
            let end = start + run.len();
            (control.fixed).push(Window::new(points[start], points[end], run[0]));
            start = end;
        }
    }
    Problem::new(spec).ok()
}
