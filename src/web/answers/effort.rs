//! The work of Algorithm 1 and of the fast method for each switch limit: the paper's Remark 3.

use super::Growing;
use crate::problem::{Problem, Status};
use crate::rounding::{Method, Search, solve, trace};

const MOST_LIMIT: u32 = 30;
const MOST_NODES: usize = 300_000;

#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The nodes that Algorithm 1 took, and whether it reached the end.
    pub nodes: (u64, bool),
    /// The runs that the fast method tried.
    pub runs: u64,
}

/// The largest limit to show: a little past the switches of sum-up rounding.
pub fn last_limit(sum_up_switches: u32) -> u32 {
    (sum_up_switches + 2).clamp(5, MOST_LIMIT)
}

pub fn start(problem: &Problem, k: usize) -> Growing<Effort> {
    let problem = trace::alone(problem, k);
    Growing::new(|found, meter| async move {
        for limit in 0..=last_limit(solve(&problem, Method::SumUp).controls[0].switches) {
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
                })
            });
        }
    })
}
