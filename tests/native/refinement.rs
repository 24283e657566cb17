//! The search for the least true objective.

use proptest::prelude::*;
use serde_json::Value;
use switchback::{
    Control, Error, Method, Model, Problem, Refinement, State, Status, Trajectory, check, refine,
    relax, simulate, solve,
};

use crate::enumeration::feasible_schedules;
use crate::generate::{seeded, small_problem};
use crate::support::{changed, fishing, paper, reference, true_objective};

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

/// Such a problem under some of the model's own constraints.
fn constrained_minlp() -> impl Strategy<Value = Problem> {
    (small_minlp(), 0.3..1.5, -0.5..0.8, 0..4).prop_map(|(problem, most, least, kinds)| {
        changed(&problem, |spec| {
            let model = spec.model.as_mut().unwrap();
            model.states[0].upper = (kinds & 1 == 0).then_some(most);
            model
                .final_constraints
                .push(format!("x + 0.1*sin(t) >= {least}"));
            model
                .constraints
                .extend((kinds & 2 == 0).then(|| "x^2 <= 1.3".into()));
        })
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn refinement_agrees_with_enumeration_under_the_constraints_of_a_model(problem in constrained_minlp()) {
        let paths = Vec::from_iter(feasible_schedules(&problem).iter().filter_map(|(schedule, _)| path_of(&problem, schedule).ok()));
        let optimum = paths.iter().filter(|path| path.violation <= 1e-6).map(|path| path.objective).reduce(f64::min);
        match refine(&problem) {
            Ok(solution) if !paths.is_empty() => {
                let (path, refined) = (path_of(&problem, &solution.controls).unwrap(), solution.refined.unwrap());
                prop_assert_eq!((Some(path.objective), path.violation), (solution.objective, refined.violation));
                prop_assert_eq!(solution.status == Status::Optimal, optimum.is_some());
                prop_assert!(paths.iter().all(|other| path.violation <= other.violation + 1e-6));
                prop_assert!(optimum.is_none_or(|optimum| (path.objective - optimum).abs() < 1e-9 && path.violation <= 1e-6));
            }
            outcome => prop_assert!(paths.is_empty(), "{outcome:?}"),
        }
    }
}

fn path_of(problem: &Problem, schedule: &[impl AsRef<[bool]>]) -> Result<Trajectory, Error> {
    let values = |own: &[bool]| Vec::from_iter(own.iter().map(|&on| f64::from(on)));
    simulate(
        problem,
        &Vec::from_iter(schedule.iter().map(|own| values(own.as_ref()))),
    )
}

fn limited(problem: &Problem, limit: u32) -> Problem {
    changed(problem, |spec| {
        spec.controls
            .iter_mut()
            .for_each(|control| control.max_switches = Some(limit))
    })
}

#[test]
fn refinement_repairs_what_rounding_breaks() {
    for (name, limit) in [
        ("fishing-terminal-constraint", 3),
        ("egerstedt", 4),
        ("heat-pump-house", 6),
        ("fuller", 4),
        ("double-integrator", 5),
        ("goddard-rocket", 3),
        ("geared-car", 1),
    ] {
        let (model, cells, _) = reference(name);
        let problem = limited(&relax(&model, cells).unwrap().problem, limit);
        let rounded = path_of(&problem, &solve(&problem, Method::Exact).controls).unwrap();
        let solution = refine(&problem).unwrap();
        let refined = solution.refined.as_ref().unwrap();
        let path = path_of(&refined.problem, &solution.controls).unwrap();
        assert!(
            rounded.violation > 1e-3 && path.violation <= 1e-6,
            "{name}: {}",
            path.violation
        );
        assert_eq!(
            (Some(path.objective), path.violation),
            (solution.objective, refined.violation)
        );
        assert_eq!(
            check(&refined.problem, &solution.controls)
                .unwrap()
                .violations,
            []
        );
        assert!(refined.problem.grid().is_even() && solution.status == Status::Feasible);
        assert!(model.free_horizon.is_some() || refined.problem.grid() == problem.grid());
    }
}

#[test]
fn a_refined_horizon_keeps_to_the_rules_on_durations() {
    // Left to itself the horizon would shrink to 1, with one run of that length.
    let model = Model::new(
        [State::new("x", 0.0, "w").final_value(1.0)],
        &["w"],
        "1",
        2.0,
    )
    .free_horizon(0.5, 4.0);
    let control = Control::new([0.9, 0.9, 0.1, 0.1]).max_up(0.6);
    let problem = Problem::builder()
        .time([0.0, 0.5, 1.0, 1.5, 2.0])
        .control(control)
        .model(model)
        .build()
        .unwrap();
    let solution = refine(&problem).unwrap();
    let refined = solution.refined.as_ref().unwrap();
    assert_eq!(
        check(&refined.problem, &solution.controls)
            .unwrap()
            .violations,
        []
    );
    assert!(refined.violation <= 1e-6 && solution.objective.unwrap() <= 2.0 + 1e-6);
}

#[test]
fn a_larger_limit_never_gives_a_worse_refined_objective() {
    let (mut aircraft, cells, _) = reference("f8-aircraft");
    aircraft
        .states
        .iter_mut()
        .for_each(|state| state.final_value = None);
    (aircraft.free_horizon, aircraft.cost) = (None, "0".into());
    let (modes, ..) = reference("van-der-pol-modes");
    for model in [aircraft.final_cost("100*(a^2 + p^2 + q^2)"), modes] {
        let relaxed = relax(&model, cells).unwrap().problem;
        let objectives = Vec::from_iter((0..=7).map(|limit| {
            refine(&limited(&relaxed, limit))
                .unwrap()
                .objective
                .unwrap()
        }));
        assert!(
            objectives.is_sorted_by(|a, b| a >= b) && objectives[7] < objectives[1],
            "{objectives:?}"
        );
    }
}
