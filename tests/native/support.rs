//! Helpers shared by the tests.

use serde_json::Value;
use switchback::formats::from_json;
use switchback::{Method, Problem, Solution, check};

pub const ALGORITHM_1: Method = Method::BestFirst {
    node_limit: usize::MAX,
};

pub fn problem(json: &Value) -> Problem {
    from_json(&json.to_string()).unwrap()
}

/// A file of the reference folder beside the checkout, which a user's clone does not have.
pub fn reference_file(path: &str) -> Option<Vec<u8>> {
    let bytes = std::fs::read(format!("{}/../shared/{path}", env!("CARGO_MANIFEST_DIR")));
    if bytes.is_err() {
        eprintln!("skipped: there is no ../shared/{path}");
    }
    bytes.ok()
}

/// Whether two objectives agree within 1e-7 of the largest cell.
pub fn agree(problem: &Problem, a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-7 * problem.grid().largest_cell()
}

/// The objective of a solution's schedule, which must obey every rule.
pub fn recomputed(problem: &Problem, solution: &Solution) -> f64 {
    let report = check(problem, &solution.controls).unwrap();
    assert_eq!(report.violations, []);
    assert_eq!(Some(report.objective), solution.objective);
    report.objective
}
