//! Helpers shared by the tests.

use serde_json::Value;
use switchback::formats::from_json;
use switchback::{Integrator, Method, Model, Problem, Solution, State, check, simulate};

pub const ALGORITHM_1: Method = Method::BestFirst {
    node_limit: usize::MAX,
};

pub fn problem(json: &Value) -> Problem {
    from_json(&json.to_string()).unwrap()
}

/// A file of the reference folder beside the checkout, which a user's clone does not have.
/// Tests that read it are marked as ignored, and `./dev test` runs them where it exists.
pub fn reference_file(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../shared/{path}", env!("CARGO_MANIFEST_DIR"))).expect(path)
}

/// A file of `tests/cases/tables/`.
pub fn sample_table(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/tests/cases/tables/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .expect(name)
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

pub fn paper() -> Value {
    serde_json::from_str(include_str!("../cases/paper.json")).unwrap()
}

/// The paper's problem (17), with the integrator that reproduces its tables.
pub fn fishing() -> Model {
    let states = [
        State::new("x", 0.5, "x - x*y - 0.4*x*w"),
        State::new("y", 0.7, "-y + x*y - 0.2*y*w"),
    ];
    let mut model = Model::new(states, &["w"], "(x-1)^2 + (y-1)^2", 12.0);
    (model.integrator, model.steps) = (Integrator::ExplicitEuler, Some(10_000));
    model
}

/// Φ of a schedule, unless the model fails under it.
pub fn true_objective(problem: &Problem, schedule: &[impl AsRef<[bool]>]) -> Option<f64> {
    let values = |binary: &[bool]| binary.iter().map(|&on| f64::from(on)).collect::<Vec<f64>>();
    let values: Vec<_> = schedule
        .iter()
        .map(|binary| values(binary.as_ref()))
        .collect();
    simulate(problem, &values)
        .ok()
        .map(|trajectory| trajectory.objective)
}

pub fn changed(problem: &Problem, change: impl FnOnce(&mut switchback::Spec)) -> Problem {
    let mut spec = problem.spec().clone();
    change(&mut spec);
    Problem::new(spec).unwrap()
}

/// The model of a case of `relaxed.json`, its cells, and the optimum that Ipopt has found.
pub fn reference(name: &str) -> (Model, usize, f64) {
    let case = references()
        .into_iter()
        .find(|case| case["name"] == name)
        .unwrap();
    let (model, count) = (
        &case["model"],
        case["model"]["controls"].as_array().unwrap().len(),
    );
    let controls = vec![serde_json::json!({"relaxed": [1.0 / count as f64]}); count];
    let holder = serde_json::json!({"model": model, "coupling": model["coupling"], "time": [0, model["horizon"]], "controls": controls});
    let cells = case["cells"].as_u64().unwrap() as usize;
    (
        problem(&holder).spec().model.clone().unwrap(),
        cells,
        case["objective"].as_f64().unwrap(),
    )
}

pub fn references() -> Vec<Value> {
    serde_json::from_str(include_str!("../cases/relaxed.json")).unwrap()
}
