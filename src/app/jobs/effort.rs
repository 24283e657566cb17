//! The work of Algorithm 1 and of the fast method for each switch limit: the paper's Remark 3.

use super::growing::Growing;
use crate::problem::{Grid, Problem, Status, average};
use crate::rounding::textbook::trace;
use crate::rounding::{Method, Search, solve};

const MOST_LIMIT: u32 = 60;
/// On a grid small enough to draw its tree, neither method has work to speak of.
const FEWEST_CELLS: usize = 32;
const MOST_NODES: usize = 300_000;

#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The nodes that Algorithm 1 took, and whether it reached the end.
    pub nodes: (u64, bool),
    /// The runs that the fast method tried.
    pub runs: u64,
    pub sum_up_switches: u32,
}

/// The largest limit to show: a little past the switches of sum-up rounding.
pub fn last_limit(sum_up_switches: u32) -> u32 {
    (sum_up_switches + 2).clamp(5, MOST_LIMIT)
}

/// The cells on which the work is counted.
pub fn cells(problem: &Problem) -> usize {
    problem.grid().cells().max(FEWEST_CELLS)
}

pub fn start(problem: &Problem, k: usize) -> Growing<Effort> {
    let (mut problem, grid) = (trace::alone(problem, k), problem.grid());
    if grid.cells() < FEWEST_CELLS {
        let (mut spec, time) = (
            problem.spec().clone(),
            Grid::even_points(grid.start(), grid.end(), FEWEST_CELLS),
        );
        (spec.controls[0].relaxed, spec.time) = (
            average(grid.points(), &spec.controls[0].relaxed, &time),
            Some(time),
        );
        problem = Problem::new(spec).unwrap_or(problem);
    }
    Growing::new(|found, meter| async move {
        let sum_up_switches = solve(&problem, Method::SumUp).controls[0].switches;
        for limit in 0..=last_limit(sum_up_switches) {
            let limited = problem.loosened(|spec| spec.controls[0].max_switches = Some(limit));
            let mut counts = Vec::new();
            for method in [
                Method::BestFirst {
                    node_limit: MOST_NODES,
                },
                Method::Exact,
            ] {
                let mut search = Search::new(&limited, method);
                while !search.advance(500) {
                    meter.spend(500).await;
                }
                meter.spend(100 + limited.grid().cells()).await;
                let solution = search.solution();
                counts.push((
                    solution.nodes,
                    matches!(solution.status, Status::Optimal | Status::Infeasible),
                ));
            }
            found.with(|found| {
                found.push(Effort {
                    nodes: counts[0],
                    runs: counts[1].0,
                    sum_up_switches,
                })
            });
        }
    })
}
