//! The search for the least true objective.

use proptest::prelude::*;
use serde_json::Value;
use switchback::{Method, Model, Problem, Refinement, State, Status, check, refine, relax, solve};

use crate::enumeration::feasible_schedules;
use crate::generate::{seeded, small_problem};
use crate::support::{changed, fishing, paper, true_objective};

/// The reproduction's and the paper's entries for each limit on a grid, with the problem.
fn cells_of_table_2(cells: usize) -> Vec<(Value, Value, Problem)> {
    let (paper, relaxed) = (paper(), relax(&fishing(), cells).unwrap().problem);
    let rows = |part: &str| {
        paper[part]["limited"]
            .as_array()
            .unwrap()
            .clone()
            .into_iter()
            .filter(|row| row["n_t"] == cells)
    };
    let with_problem = |(ours, published): (Value, Value)| {
        let problem = changed(&relaxed, |spec| {
            spec.controls[0].max_switches = ours["sigma_max"].as_u64().map(|most| most as u32)
        });
        (ours, published, problem)
    };
    rows("reproduction")
        .zip(rows("published"))
        .map(with_problem)
        .collect()
}

/// The least Φ of the fishing problem for each number of switches, by a program of its own.
fn enumerate_fishing(
    cells: usize,
    (x, y, cost): (f64, f64, f64),
    (cell, on, switches): (usize, bool, usize),
    least: &mut [f64; 9],
) {
    if cell == cells {
        least[switches] = least[switches].min(cost);
        return;
    }
    for next in [false, true] {
        let switches = switches + usize::from(cell > 0 && next != on);
        if switches < least.len() {
            let (mut x, mut y, mut cost, w, h) = (x, y, cost, f64::from(next), 12.0 / 10_000.0);
            let running = |x: f64, y: f64| (x - 1.0).powi(2) + (y - 1.0).powi(2);
            for _ in 0..10_000 / cells {
                let before = running(x, y);
                (x, y) = (
                    x + h * (x - x * y - 0.4 * x * w),
                    y + h * (-y + x * y - 0.2 * y * w),
                );
                cost += h * (before + running(x, y)) / 2.0;
            }
            enumerate_fishing(cells, (x, y, cost), (cell + 1, next, switches), least);
        }
    }
}

#[test]
fn the_proofs_on_10_and_20_cells_agree_with_enumeration_and_with_the_paper() {
    for cells in [10, 20] {
        let mut least = [f64::INFINITY; 9];
        enumerate_fishing(cells, (0.5, 0.7, 0.0), (0, false, 0), &mut least);
        for (_, published, problem) in cells_of_table_2(cells) {
            let (solution, limit) = (
                refine(&problem).unwrap(),
                problem.controls()[0].max_switches.unwrap() as usize,
            );
            let (objective, optimum) = (
                solution.objective.unwrap(),
                least[..=limit]
                    .iter()
                    .copied()
                    .fold(f64::INFINITY, f64::min),
            );
            assert_eq!(solution.status, Status::Optimal, "{published}");
            assert!((objective - optimum).abs() < 1e-9, "{published}");
            assert!(
                (objective - published["phi_minlp"].as_f64().unwrap()).abs() < 1e-3,
                "{published}"
            );
        }
    }
}

#[test]
fn refinement_matches_the_best_known_schedules_on_fine_grids() {
    for (known, _, problem) in [50, 200].into_iter().flat_map(cells_of_table_2).step_by(2) {
        let solution = refine(&problem).unwrap();
        assert_eq!(
            (
                solution.status,
                check(&problem, &solution.controls).unwrap().violations
            ),
            (Status::Feasible, vec![])
        );
        assert!(
            true_objective(&problem, &solution.controls).unwrap()
                <= known["best_known_phi"].as_f64().unwrap() + 1e-3,
            "{known}"
        );
    }
}

/// A small problem with any rules, and a model whose cost may be negative, or fail.
fn small_minlp() -> impl Strategy<Value = Problem> {
    let costs = vec![
        "(x - 0.5)^2",
        "x*sin(3*t)",
        "abs(x) - 2 + 0.1*u0",
        "cos(4*x)",
        "-x^2",
        "log(1.2 - x)",
        "exp(x)/(2 + sin(t))",
    ];
    (
        small_problem(),
        prop::sample::select(costs),
        prop::sample::select(vec!["0", "x^2", "-3*x"]),
    )
        .prop_map(|(problem, cost, last)| {
            let names = &["u0", "u1", "u2", "u3"][..problem.controls().len()];
            let drive: Vec<String> = names
                .iter()
                .zip([2.0, -1.0, 0.5, 0.0])
                .map(|(name, gain)| format!("{gain}*{name}"))
                .collect();
            let points = problem.grid().points();
            let mut model = Model::new(
                [State::new("x", 0.2, &format!("{} - x", drive.join(" + ")))],
                names,
                cost,
                points[points.len() - 1] - points[0],
            );
            (model.steps, model.final_cost) = (Some(20), Some(last.into()));
            changed(&problem, |spec| spec.model = Some(model))
        })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn refinement_agrees_with_enumeration_under_all_rules(problem in small_minlp(), steps in 1..20_000_u64) {
        let schedules = feasible_schedules(&problem);
        let optimum = schedules.iter().filter_map(|(schedule, _)| true_objective(&problem, schedule)).reduce(f64::min);
        let mut search = Refinement::new(&problem).unwrap();
        search.advance(steps);
        if let (Ok(early), Some(optimum)) = (search.solution(), optimum) {
            prop_assert!(early.lower_bound <= optimum + 1e-9 && early.objective.is_none_or(|found| optimum <= found + 1e-9));
        }
        while !search.advance(u64::MAX) {}
        match (search.solution(), optimum) {
            (Ok(solution), Some(optimum)) => {
                prop_assert_eq!(solution.status, Status::Optimal);
                prop_assert!((solution.objective.unwrap() - optimum).abs() < 1e-9);
                prop_assert!((true_objective(&problem, &solution.controls).unwrap() - optimum).abs() < 1e-9);
                prop_assert!(check(&problem, &solution.controls).unwrap().violations.is_empty());
            }
            (Ok(solution), None) => prop_assert_eq!((solution.status, solve(&problem, Method::Exact).status), (Status::Infeasible, Status::Infeasible)),
            (Err(_), optimum) => prop_assert_eq!(optimum, None),
        }
    }
}
