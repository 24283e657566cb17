//! Equations, their integration, and the relaxed problem.

use proptest::prelude::*;
use serde_json::{Value, json};
use switchback::formats::{from_json, to_json};
use switchback::{
    Control, Coupling, Error, Integrator, Method, Model, Problem, Spec, State, Trajectory, relax,
    simulate, solve,
};

use crate::generate::seeded;
use crate::support::{changed, fishing, paper, problem};

/// `model` over one cell, in which its controls have the given values.
fn run(model: &Model, values: &[f64]) -> Result<Trajectory, Error> {
    let mut spec = Spec::new(
        values
            .iter()
            .map(|&q| Control::new([q]))
            .collect::<Vec<_>>(),
    );
    (spec.time, spec.coupling, spec.model) = (
        Some([0.0, model.horizon].into()),
        model.coupling,
        Some(model.clone()),
    );
    simulate(
        &Problem::new(spec)?,
        &values.iter().map(|&q| [q]).collect::<Vec<_>>(),
    )
}

fn one_state(initial: f64, rate: &str, cost: &str, horizon: f64) -> Model {
    Model::new([State::new("x", initial, rate)], &["w"], cost, horizon)
}

/// The value of an expression at x = 3.
fn value_of(expression: &str) -> Result<f64, Error> {
    run(&one_state(3.0, "0", expression, 1.0), &[0.25]).map(|trajectory| trajectory.objective)
}

fn assert_near(found: f64, expected: f64, tolerance: f64, what: impl std::fmt::Display) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{what}: {found} in place of {expected}"
    );
}

#[test]
fn expressions_read_as_on_paper() {
    for (text, value) in [
        ("-x^2", -9.0),
        ("2^x^2", 512.0),
        ("2^-1", 0.5),
        ("x - 1 - 1", 1.0),
        ("12/x/2", 2.0),
        ("2*-x + +1", -5.0),
        ("x**3", 27.0),
        ("1.5e1 − .5·2", 14.0),
        ("√(x+1)*2", 4.0),
        ("max(x, 4) + min(abs(-x), 5)", 7.0),
        ("log10(1000) + ln(exp(x))", 6.0),
        ("cosh(x)^2 - sinh(x)^2 + cos(pi)", 0.0),
        ("(-x)^3 + pow(4, 0.5)", -25.0),
        ("2*t", 1.0),
        ("2x + 2 x + 2(x + 1) + (x)(x)", 29.0),
        ("x² - 2x³ + 9x⁻¹", -42.0),
        ("e^x / exp(3) + ln(e)", 2.0),
        ("x(t)^2 + x(2x)", 27.0),
        ("4xw + 1/2 x", 4.5),
        ("x\u{a0}–\u{202f}1\u{200b}", 2.0),
        ("𝑥^{2} ÷ [1 + 2] ⋅ 1e−1", 0.3),
        ("|1 - x| + 2|x - |-5||", 6.0),
        ("sign(x) + 10sign(0) + 100sign(-x)", -99.0),
        ("step(x - 3) + 10step(2.9 - x)", 1.0),
        (
            "if(x < 3, 1, 2) + if(x <= 3, 10, 20) + if(x > 3, 100, 200) + if(x ≥ 3, 1e3, 2e3)",
            1212.0,
        ),
        ("if(x < 0, sqrt(-x), 7)", 7.0),
    ] {
        assert_near(value_of(text).unwrap(), value, 1e-9, text);
    }
}

#[test]
fn the_habits_of_textbooks_and_of_matlab_are_understood() {
    for (text, plain) in [
        ("sin²(x) + 2cos^2 (x)", "sin(x)^2 + 2*cos(x)^2"),
        ("½x² + ¾", "0.5*x^2 + 0.75"),
        ("max(1, -x, 7, 2) - min(9, 8, -5)", "12"),
        ("x.^2.*(x + 1) ./ 4", "x^2*(x + 1)/4"),
    ] {
        assert_eq!(value_of(text).unwrap(), value_of(plain).unwrap(), "{text}");
    }
}

#[test]
fn a_rate_may_be_written_as_its_whole_equation() {
    let end = |name: &str, rate: &str| {
        let model =
            Model::new([State::new(name, 0.0, rate)], &["w"], "0", 1.0).parameter("alpha_1", 2.0);
        run(&model, &[0.0]).map(|trajectory| (trajectory.states[0][1] * 1e9).round() / 1e9)
    };
    for left in [
        "dx/dt",
        "x'",
        "x′(t)",
        "ẋ",
        "x\u{307}",
        "d/dt x(t)",
        "d x(t) / d t",
        "der(x)",
        "x_dot",
    ] {
        assert_eq!(end("x", &format!("{left} = alpha_1")), Ok(2.0), "{left}");
    }
    assert_eq!(end("theta", "dθ/dt = α₁ + α1 + 0θ"), Ok(4.0));
    assert_eq!(end("x²", "1 + 0*x²"), Ok(1.0));
    assert_eq!(
        end("x", "y' = 1").unwrap_err().to_string(),
        "model.states[0].rate is the equation of \"y\", but its state is x (at character 1)"
    );
}

#[test]
fn a_fault_in_an_equation_is_pointed_at() {
    for (text, message) in [
        (
            "x + z",
            "has the unknown name \"z\"; the names here are x, w, t (at character 5)",
        ),
        (
            "x 2",
            "has \"2\" where an operator such as * is expected (at character 3)",
        ),
        (
            "(x + 1",
            "ends where an operator or ) is expected (at character 7)",
        ),
        (
            "x + 1)",
            "has \")\" where no bracket is open (at character 6)",
        ),
        ("é² *", "has the unknown name \"é\""),
        (
            "1/2x",
            "has \"x\" where it could be above or below the line",
        ),
        (
            "e^-2x",
            "has \"x\" where it could be in the exponent or not",
        ),
        (
            "1 + x(t-1)",
            "has x at another time, which a model cannot use; for a product, write * (at character 5)",
        ),
        ("x(0)", "has x at another time"),
        ("sin⁻¹(x)", "has sin with no ( after it"),
        ("sin x", "has sin with no ( after it"),
        (
            "0,5*x",
            "has \",\" where an operator is expected; decimals are written with a point",
        ),
        (
            "if(x, 1, 2)",
            "has \",\" where <, <=, > or >= is expected (at character 5)",
        ),
        (
            "if(x < 1, 2)",
            "calls if, which takes a comparison and two values",
        ),
        ("[x + 1)", "has \")\" where an operator or ] is expected"),
        ("αx²", "has the unknown name \"α\""),
        ("wet", "has the unknown name \"wet\""),
        (
            "",
            "ends where a number, a name or ( is expected (at character 1)",
        ),
        (
            "1 + max(x)",
            "calls max, which takes two to eight arguments (at character 5)",
        ),
        ("erf(x)", "has the unknown function \"erf\""),
        (&"(".repeat(500), "has \"(\" where it is nested too deeply"),
    ] {
        let found = value_of(text).unwrap_err().to_string();
        assert!(
            found.starts_with(&format!("model.cost {message}")),
            "{found}"
        );
    }
}

#[test]
fn a_model_that_fails_is_told_when() {
    let failure = |model: Model| run(&model, &[0.0]).unwrap_err().to_string();
    assert!(failure(one_state(1.0, "x^2", "0", 2.0)).starts_with("The model blows up at t = 1.0"));
    assert!(
        failure(one_state(1.5, "-1", "sqrt(x)", 2.0))
            .contains("square root of a negative number at t = 1.5")
    );
    assert!(failure(one_state(0.0, "max(1, log(x))", "1/x", 1.0)).ends_with("at t = 0"));
}

#[test]
fn a_control_that_enters_non_linearly_gives_the_mean_of_its_binary_values() {
    assert_near(
        value_of("(x + w)^2").unwrap(),
        0.75 * 9.0 + 0.25 * 16.0,
        1e-9,
        "one control",
    );
    let mut model = Model::new([State::new("x", 0.0, "0")], &["a", "b"], "(a + 2*b)^2", 1.0);
    assert_near(
        run(&model, &[0.5, 0.5]).unwrap().objective,
        (1.0 + 4.0 + 9.0) / 4.0,
        1e-9,
        "independent",
    );
    model.coupling = Coupling::Sos1;
    assert_near(
        run(&model, &[0.5, 0.5]).unwrap().objective,
        (1.0 + 4.0) / 2.0,
        1e-9,
        "sos1",
    );
}

#[test]
fn each_integrator_takes_the_steps_of_its_formula() {
    let rk4 = 1.0 - 0.5 + 0.125 - 0.125 / 6.0 + 0.0625 / 24.0;
    for (integrator, rate, factor) in [
        (Integrator::Rk4, "-x", rk4),
        (Integrator::ExplicitEuler, "-x", 0.5),
        (Integrator::ImplicitEuler, "-x", 1.0 / 1.5),
        (Integrator::ImplicitEuler, "-1000*x", 1.0 / 501.0),
    ] {
        let mut model = one_state(1.0, rate, "x", 1.0);
        (model.integrator, model.steps, model.final_cost) =
            (integrator, Some(2), Some("10*x".into()));
        let trajectory = run(&model, &[0.0]).unwrap();
        assert_near(trajectory.states[0][1], factor * factor, 1e-13, rate);
        if integrator != Integrator::Rk4 {
            assert_near(
                trajectory.objective,
                0.25 + 0.5 * factor + 10.25 * factor * factor,
                1e-12,
                rate,
            );
        }
    }
}

#[test]
fn the_four_reference_optima_are_reached() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../cases/models.json")).unwrap();
    for case in cases {
        let (model, count) = (
            &case["model"],
            case["model"]["controls"].as_array().unwrap().len(),
        );
        let controls = vec![json!({"relaxed": [1.0 / count as f64]}); count];
        let holder = problem(
            &json!({"model": model, "coupling": model["coupling"], "time": [0, model["horizon"]], "controls": controls}),
        );
        let relaxed = relax(holder.spec().model.as_ref().unwrap(), 100).unwrap();
        assert!(relaxed.is_converged);
        assert_near(
            relaxed.objective,
            case["objective"].as_f64().unwrap(),
            2e-5,
            &case["id"],
        );
        assert_eq!(
            from_json(&to_json(&relaxed.problem)).unwrap(),
            relaxed.problem
        );
    }
}

#[test]
fn table_2_follows_from_the_equations() {
    let paper = paper();
    for row in paper["published"]["base"].as_array().unwrap() {
        let relaxed = relax(&fishing(), row["n_t"].as_u64().unwrap() as usize).unwrap();
        assert_near(
            relaxed.objective,
            row["phi_rel"].as_f64().unwrap(),
            3e-5,
            row,
        );
        for cell in paper["reproduction"]["limited"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|cell| cell["n_t"] == row["n_t"])
        {
            let problem = changed(&relaxed.problem, |spec| {
                spec.controls[0].max_switches = cell["sigma_max"].as_u64().map(|most| most as u32)
            });
            let eta = solve(&problem, Method::Exact).eta.unwrap() / problem.grid().largest_cell();
            assert_near(eta, cell["eta_over_dt"].as_f64().unwrap(), 2e-3, cell);
        }
    }
}

#[test]
fn the_integrator_that_the_paper_names_gives_a_lower_optimum() {
    let mut model = fishing();
    model.integrator = Integrator::ImplicitEuler;
    assert_near(
        relax(&model, 20).unwrap().objective,
        1.34741 - 0.004,
        5e-4,
        "Φ",
    );
}

/// Smooth models that use every function, under any integrator and either coupling.
fn smooth_model() -> impl Strategy<Value = Model> {
    let term = prop::sample::select(vec![
        "sin(x)",
        "cos(x*y)",
        "tanh(y)",
        "atan(x - y)",
        "exp(-x^2)",
        "sqrt(1 + y^2)",
        "log(2 + sin(y))",
        "x/(2 + y^2)",
        "tan(sin(x)/2)",
        "asin(sin(y)/2)",
        "acos(cos(x)/2)",
        "(2 + sin(x))^(cos(y)/2)",
        "sin(3*t)",
        "a*b",
        "(a - 2*b)^2*sin(y)",
        "a*cos(x)",
    ]);
    let integrator = prop::sample::select(vec![
        Integrator::Rk4,
        Integrator::ExplicitEuler,
        Integrator::ImplicitEuler,
    ]);
    (
        [term.clone(), term.clone(), term],
        -1.0..1.0,
        integrator,
        any::<bool>(),
        any::<bool>(),
    )
        .prop_map(|([f, g, h], target, integrator, is_sos1, is_stiff)| {
            let decay = if is_stiff && integrator == Integrator::ImplicitEuler {
                300
            } else {
                1
            };
            let states = [
                State::new("x", 0.3, &format!("3*a - 1 - x + 0.5*{f}")),
                State::new("y", -0.2, &format!("{decay}*(x - y + b) - {g}")),
            ];
            let mut model = Model::new(
                states,
                &["a", "b"],
                &format!("(y - {target} - 0.5)^2 + (x - 0.4)^2 + 0.1*{h}"),
                3.0,
            );
            (model.integrator, model.steps, model.final_cost) =
                (integrator, Some(60), Some("(x*y)^2".into()));
            model.coupling = if is_sos1 {
                Coupling::Sos1
            } else {
                Coupling::Independent
            };
            model
        })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn no_small_change_improves_a_relaxed_optimum(model in smooth_model()) {
        let relaxed = relax(&model, 6).unwrap();
        prop_assert!(relaxed.is_converged);
        let best: Vec<Vec<f64>> = relaxed.problem.controls().iter().map(|control| control.relaxed.to_vec()).collect();
        prop_assert!((simulate(&relaxed.problem, &best).unwrap().objective - relaxed.objective).abs() < 1e-12);
        for (k, cell, change) in (0..24).map(|i| (i % 2, i / 4, if i % 4 < 2 { 1e-4 } else { -1e-4 })) {
            let mut values = best.clone();
            values[k][cell] = (values[k][cell] + change).clamp(0.0, 1.0);
            if model.coupling == Coupling::Sos1 {
                values[1 - k][cell] = 1.0 - values[k][cell];
            }
            prop_assert!(simulate(&relaxed.problem, &values).unwrap().objective >= relaxed.objective - 1e-9);
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_text_is_an_expression_or_gets_a_message(text in "([xwt12e.+*/^(),√− |²⁻<='\\[{α-]|if\\(|sqrt\\(|max\\(|é){0,16}") {
        match value_of(&text) {
            Ok(value) => prop_assert!(value.is_finite()),
            Err(error) => prop_assert!(["model.cost", "The model"].contains(&error.place.as_str())),
        }
    }
}
