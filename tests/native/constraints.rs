//! Models with constraints, continuous controls, inputs and a free horizon.

use proptest::prelude::*;
use serde_json::json;
use switchback::formats::{from_json, to_json};
use switchback::{
    Control, Error, Integrator, Model, Problem, Relaxed, State, Trajectory, accuracy, relax,
    simulate,
};

use crate::generate::seeded;
use crate::support::{changed, fishing, reference, references};

fn path_of(problem: &Problem) -> Trajectory {
    let values = Vec::from_iter(
        problem
            .controls()
            .iter()
            .map(|control| control.relaxed.to_vec()),
    );
    simulate(problem, &values).unwrap()
}

/// `model` on the cells of `time`, under these values of its one control.
fn on_grid(model: Model, time: &[f64], values: &[f64]) -> Result<Problem, Error> {
    Problem::builder()
        .time(time)
        .control(Control::new(values))
        .model(model)
        .build()
}

fn tank(rate: &str, cost: &str, horizon: f64) -> Model {
    Model::new([State::new("x", 0.0, rate)], &["w"], cost, horizon)
}

fn assert_reached(name: &str) {
    let (model, cells, optimum) = reference(name);
    let Relaxed {
        problem,
        objective,
        violation,
        is_converged,
        ..
    } = relax(&model, cells).unwrap();
    assert!(
        is_converged && objective <= optimum + 1e-6 * optimum.abs(),
        "{name}: {objective}"
    );
    let path = path_of(&problem);
    assert_eq!(
        (path.objective, path.violation),
        (objective, violation),
        "{name}"
    );
    assert!(
        violation <= 1e-6 && problem.grid().is_even(),
        "{name}: {violation}"
    );
    assert_eq!(from_json(&to_json(&problem)).unwrap(), problem);
}

#[test]
fn each_reference_optimum_is_reached_from_the_model_alone() {
    let cases = references();
    let names = cases.iter().map(|case| case["name"].as_str().unwrap());
    names
        .filter(|&name| name != "calcium")
        .for_each(assert_reached);
}

#[test]
fn so_is_that_of_calcium_which_the_first_guess_misses() {
    assert_reached("calcium");
}

#[test]
fn the_optimum_does_not_depend_on_the_unit_of_the_cost() {
    for (name, factor) in [
        ("egerstedt", 1e-6),
        ("egerstedt", 1e8),
        ("double-integrator", 1e-6),
        ("heat-pump-house", 1e8),
    ] {
        let (mut model, cells, optimum) = reference(name);
        model.cost = format!("{factor}*({})", model.cost);
        assert!(
            (relax(&model, cells).unwrap().objective / factor / optimum - 1.0).abs() < 1e-6,
            "{name}"
        );
    }
}

#[test]
fn kinks_are_no_obstacle() {
    // At full speed x reaches 1 at the end of a cell, and can then stay there.
    for (cost, optimum) in [
        ("abs(x - 1)", 0.5),
        ("max(1 - x, 3*(x - 1))", 0.5),
        ("-min(x, 1) + 0.1*w", -2.4),
    ] {
        let relaxed = relax(&tank("w", cost, 3.0), 30).unwrap();
        assert!(
            relaxed.is_converged && (relaxed.objective - optimum).abs() < 1e-6,
            "{cost}: {}",
            relaxed.objective
        );
    }
    let mut model = fishing().integrator(Integrator::Rk4, 400);
    model.cost = "abs(x - 1) + abs(y - 1)".into();
    assert!(relax(&model, 50).unwrap().is_converged);
}

#[test]
fn a_branch_that_is_not_taken_needs_no_derivative() {
    let relaxed = relax(
        &tank("w - if(x > 0.1, sqrt(x - 0.1)^3, 0)", "(x - 0.35)^2", 4.0),
        40,
    )
    .unwrap();
    assert!(
        relaxed.is_converged && (relaxed.problem.controls()[0].relaxed[25] - 0.125).abs() < 1e-4
    );
}

#[test]
fn what_cannot_be_met_is_named() {
    let message = |model: Model| relax(&model, 30).unwrap_err().to_string();
    assert_eq!(
        message(tank("w", "x", 3.0).final_constraint("x = 5")),
        "model.finalConstraints[0] is met by no control that Relax found. The closest breaks x = 5 by 2 at t = 3"
    );
    let late = tank("1 + w", "x", 3.0)
        .constraint("x >= 0")
        .constraint("x <= 2");
    assert!(message(late).starts_with("model.constraints[1] is met by no control that Relax found. The closest breaks x <= 2 by 1 at t = 3"));
    assert!(message(tank("1 + x^2 + w", "x", 3.0)).starts_with("The model blows up at t = 1."));
    assert!(message(tank("1000*(w - x)", "x", 3.0)).contains("it may be stiff"));
    let quick = [State::new("x", 1.0, "-1000*(x - w)")];
    assert!(message(Model::new(quick, &["w"], "(x - 0.5)^2", 10.0)).contains("it may be stiff"));
    let tiny = tank("1e-6*w", "w", 1.0).final_constraint("x = 5e-6");
    assert!(message(tiny).contains("is met by no control"));
}

#[test]
fn bounds_that_stand_for_none_do_not_blur_the_optimum() {
    for bound in [10.0, 1e4, 1e6, 1e9, 1e20] {
        let model = Model::new([State::new("x", 1.0, "u")], &["w"], "x^2 + u^2 + w", 1.0);
        let found = relax(&model.continuous("u", -bound, bound), 50).unwrap();
        assert!(
            found.is_converged && (found.objective - 1_f64.tanh()).abs() < 1e-4,
            "{bound}: {}",
            found.objective
        );
    }
    let far = tank("u", "(u - 5e4)^2", 1.0).continuous("u", -1e12, 1e12);
    let found = relax(&far, 10).unwrap();
    assert!(found.objective < 1e-2, "{}", found.objective);
}

#[test]
fn a_jump_costs_neither_the_best_plan_nor_a_false_verdict() {
    // Going up at once costs 0.88, and staying down, where there is no slope, costs 2.
    let found = relax(&tank("w", "step(0.8 - x) + 0.1*w", 2.0), 20).unwrap();
    assert!(found.objective < 1.0, "{}", found.objective);
    let states = [
        State::new("x", 0.0, "v"),
        State::new("v", 0.0, "2*w - 0.5*sign(v)"),
    ];
    let friction = Model::new(states, &["w"], "w", 3.0).final_constraint("x = 1");
    let found = relax(&friction, 30).unwrap();
    assert!(found.violation < 0.05, "{}", found.violation);
}

#[test]
fn a_free_horizon_takes_the_length_of_the_time() {
    let model = tank("w", "1", 1.0).free_horizon(0.5, 4.0);
    let problem = on_grid(model.clone(), &[0.0, 3.0], &[1.0]).unwrap();
    assert_eq!(problem.spec().model.as_ref().unwrap().horizon, 3.0);
    assert!(on_grid(model, &[0.0, 5.0], &[1.0]).is_err());
}

#[test]
fn a_breach_is_measured_in_its_own_units_at_the_points_after_the_first() {
    let mut model = tank("w", "0", 3.0)
        .parameter("k", 10.0)
        .constraint("k*x <= 5 + t")
        .final_constraint("0 <= x <= 0.75");
    model.states[0] = State::new("x", 0.0, "w").lower(0.5).final_value(1.125);
    let path = path_of(&on_grid(model, &[0.0, 1.0, 2.0, 3.0], &[1.0, 0.0, 0.0]).unwrap());
    let found = Vec::from_iter(
        path.breaches
            .iter()
            .map(|breach| format!("{}: {breach}", breach.place)),
    );
    let expected = [
        "model.constraints[0]: k*x <= 5 + t by 4 at t = 1",
        "model.finalConstraints[0]: 0 <= x <= 0.75 by 0.25 at t = 3",
        "model.states[0].final: x = 1.125 by 0.125 at t = 3",
    ];
    assert_eq!(found, expected);
    assert!((path.violation - 4.0).abs() < 1e-9);
}

#[test]
fn steps_break_where_an_input_does() {
    for method in [
        Integrator::Rk4,
        Integrator::ExplicitEuler,
        Integrator::ImplicitEuler,
    ] {
        let model = tank("p", "2*p", 2.0)
            .input("p", [-1.0, 0.3, 1.0, 2.0, 9.0], [1.0, 10.0, 100.0, 7.0])
            .integrator(method, 2)
            .final_cost("1000*p")
            .constraint("p + 0*x <= 0")
            .final_constraint("p <= t");
        let path = path_of(&on_grid(model, &[0.0, 1.0, 2.0], &[0.0, 0.0]).unwrap());
        assert!(
            (path.states[0][1] - 7.3).abs() < 1e-12 && (path.objective - 100_214.6).abs() < 1e-9
        );
        // At a point it has the value that begins there, and at the horizon the one that ends there.
        assert_eq!(
            Vec::from_iter(path.breaches.iter().map(|own| (own.amount, own.time))),
            [(100.0, 1.0), (98.0, 2.0)]
        );
    }
}

#[test]
fn the_mean_over_binary_values_holds_the_continuous_controls() {
    let problem = on_grid(
        tank("0", "(u + w)^2", 1.0).continuous("u", 0.0, 4.0),
        &[0.0, 1.0],
        &[0.25],
    )
    .unwrap();
    assert!(
        simulate(&problem, &[[0.25]])
            .unwrap_err()
            .to_string()
            .starts_with("continuous is missing")
    );
    let given = changed(&problem, |spec| spec.continuous = vec![[3.0].into()]);
    assert!((path_of(&given).objective - (0.75 * 9.0 + 0.25 * 16.0)).abs() < 1e-9);
}

#[test]
fn the_integration_error_is_estimated_and_told_when_it_matters() {
    // The exact Φ is 1 − (1 − e^−k)/k.
    for (k, method, steps, matters) in [
        (1.0, Integrator::Rk4, 10, false),
        (1.0, Integrator::ExplicitEuler, 20, true),
        (1.0, Integrator::ImplicitEuler, 20_000, false),
        (27.0, Integrator::Rk4, 10, true),
    ] {
        let model = tank("k*(w - x)", "x", 1.0)
            .parameter("k", k)
            .integrator(method, steps);
        let problem = on_grid(model, &[0.0, 1.0], &[1.0]).unwrap();
        let actual = (path_of(&problem).objective - 1.0 + (1.0 - (-k).exp()) / k).abs();
        let estimate = accuracy(&problem, &[[1.0]]).unwrap();
        assert!(
            (0.7..1.4).contains(&(estimate.error / actual)),
            "{method:?}: {estimate:?} for {actual}"
        );
        assert_eq!(estimate.warning.is_some(), matters, "{method:?}");
    }
}

#[test]
fn a_faulty_model_is_refused_with_the_place() {
    let state = |more: serde_json::Value| {
        let mut state = json!({"name": "x", "initial": 0, "rate": "w"});
        state
            .as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        json!({"states": [state]})
    };
    let input =
        |time: &[f64], values: &[f64]| json!([{"name": "p", "time": time, "values": values}]);
    for (fields, message) in [
        (
            state(json!({"lower": 2, "upper": 1})),
            "model.states[0].upper is 1, but must be at least the lower bound, 2",
        ),
        (
            state(json!({"upper": 1, "final": 2})),
            "model.states[0].final is 2, but must be a finite number within",
        ),
        (
            json!({"parameters": {"x": 1}}),
            "model.parameters[0].name is \"x\", but must be a name that nothing else has",
        ),
        (
            json!({"parameters": {"k": "1"}}),
            "model.parameters.k is \"1\", but must be a number",
        ),
        (
            json!({"constraints": ["x = 1"]}),
            "model.constraints[0] has \"=\" where <, <=, > or >= is expected (at character 3)",
        ),
        (
            json!({"constraints": ["x + w <= 1"]}),
            "model.constraints[0] has the control w, which only rates and",
        ),
        (
            json!({"finalConstraints": ["x"]}),
            "model.finalConstraints[0] ends where <=, >= or = is expected",
        ),
        (
            json!({"continuous": [{"name": "u", "lower": 0}]}),
            "model.continuous[0].upper is missing",
        ),
        (
            json!({"freeHorizon": {"lower": 3, "upper": 4}}),
            "model.horizon is 2, but must be from 3 to 4",
        ),
        (
            json!({"freeHorizon": {"lower": 0, "upper": 4}}),
            "model.freeHorizon.lower is 0, but must be a number above 0",
        ),
        (
            json!({"inputs": input(&[0.0, 1.5], &[1.0])}),
            "model.inputs[0].time goes from 0 to 1.5, but must cover the horizon",
        ),
        (
            json!({"inputs": input(&[0.0, 2.0], &[1.0, 2.0])}),
            "model.inputs[0].time has length 2, but needs 3 points",
        ),
        (
            json!({"inputs": input(&[0.0, 3.0, 2.0], &[1.0, 2.0])}),
            "model.inputs[0].time[2] is 2, but must be above",
        ),
        (
            json!({"inputs": input(&[0.0, 2.0], &[1.0]), "freeHorizon": {"lower": 1, "upper": 4}}),
            "model.freeHorizon cannot go with inputs",
        ),
    ] {
        let mut model = json!({"states": [{"name": "x", "initial": 0, "rate": "w"}], "controls": ["w"], "cost": "x", "horizon": 2});
        model
            .as_object_mut()
            .unwrap()
            .extend(fields.as_object().unwrap().clone());
        let text = json!({"controls": [{"relaxed": [0.5, 0.5]}], "model": model}).to_string();
        let found = from_json(&text).unwrap_err().to_string();
        assert!(found.starts_with(message), "{found}");
    }
}

/// Smooth models with every new kind of freedom, and with limits that the least effort meets.
fn free_model() -> impl Strategy<Value = Model> {
    let term = prop::sample::select(vec![
        "u*sin(x)",
        "w*u^2",
        "tanh(u*y)",
        "cos(t*u)",
        "u/(2 + x^2)",
        "if(x > 0, x^3, 0)",
    ]);
    let method = prop::sample::select(vec![
        Integrator::Rk4,
        Integrator::ExplicitEuler,
        Integrator::ImplicitEuler,
    ]);
    ([term.clone(), term], method, 0.3..2.0, 0..3).prop_map(|([f, g], method, most, kind)| {
        let states = [
            State::new("x", 0.0, &format!("2*w + u - x + 0.2*{f}")).upper(most),
            State::new("y", 0.0, &format!("x - y + 0.1*{g}")),
        ];
        let model = Model::new(states, &["w"], "(y - 1)^2 + 0.2*u^2 + 0.05*w - 0.3", 2.0)
            .continuous("u", -1.0, 1.0)
            .integrator(method, 30);
        match kind {
            0 => model.free_horizon(1.0, 5.0),
            1 => model
                .input("p", [0.0, 0.7, 2.0], [0.5, 1.5])
                .constraint("x^2 + y^2 <= p"),
            _ => model.final_constraint("x*y <= 0.1"),
        }
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_small_change_within_the_constraints_improves_a_relaxed_optimum(model in free_model()) {
        let relaxed = relax(&model, 5).unwrap();
        prop_assert!(relaxed.is_converged && relaxed.violation <= 1e-7);
        // Each of the ten values and the horizon, alone and in pairs.
        let moves = Vec::from_iter((0..11).flat_map(|which| [(which, 1e-3), (which, -1e-3)]));
        for pair in moves.iter().flat_map(|&first| moves.iter().map(move |&second| [first, second])) {
            let other = changed(&relaxed.problem, |spec| {
                for (which, change) in pair {
                    match (which, model.free_horizon) {
                        (0..5, _) => spec.controls[0].relaxed.to_mut()[which] = (spec.controls[0].relaxed[which] + change).clamp(0.0, 1.0),
                        (5..10, _) => spec.continuous[0].to_mut()[which - 5] = (spec.continuous[0][which - 5] + change).clamp(-1.0, 1.0),
                        (_, Some((lower, upper))) => {
                            let own = spec.model.as_mut().unwrap();
                            own.horizon = (own.horizon + change).clamp(lower, upper);
                            spec.time = Some((0..=5).map(|i| f64::from(i) * own.horizon / 5.0).collect());
                        }
                        _ => {}
                    }
                }
            });
            let path = path_of(&other);
            prop_assert!(path.violation > 1e-9 || path.objective >= relaxed.objective - 1e-7);
        }
    }
}
