//! Problems whose answers were worked out elsewhere.

use serde_json::{Value, json};
use switchback::{Method, Problem, Rule, Status, check, solve};

use crate::support::{ALGORITHM_1, agree, paper, problem, recomputed, reference_file};

fn cases() -> impl Iterator<Item = Value> {
    let files = [
        include_str!("../cases/small.jsonl"),
        include_str!("../cases/reports.jsonl"),
        include_str!("../cases/rules.jsonl"),
        include_str!("../cases/windows.jsonl"),
    ];
    let lines = files.into_iter().flat_map(str::lines);
    lines.map(|line| serde_json::from_str(line).unwrap())
}

fn assert_all_cases(method: Method) {
    for case in cases() {
        let (name, expected) = (&case["name"], &case["expected"]);
        let problem = problem(&case["problem"]);
        let solution = solve(&problem, method);
        assert_eq!(solution.status.name(), expected["status"], "{name}");
        if let Some(objective) = expected["objective"].as_f64() {
            assert!(
                agree(&problem, recomputed(&problem, &solution), objective),
                "{name}"
            );
        }
        if let Some(least) = expected["squares"].as_f64() {
            let squares = check(&problem, &solution.controls).unwrap().squares;
            assert!(
                solution.is_closest && (squares - least).abs() <= 1e-7 * least + 1e-12,
                "{name}: {squares}"
            );
        }
        if let (Method::Exact, Some(controls)) = (method, expected["controls"].as_array()) {
            for (found, expected) in solution.controls.iter().zip(controls) {
                assert!(
                    agree(&problem, found.eta, expected["eta"].as_f64().unwrap()),
                    "{name}"
                );
                assert_eq!(found.switches, expected["switches"], "{name}");
            }
        }
    }
}

#[test]
fn the_exact_method_gives_every_enumerated_answer() {
    assert_all_cases(Method::Exact);
}

#[test]
fn algorithm_1_gives_every_enumerated_answer() {
    assert_all_cases(ALGORITHM_1);
}

/// Each row of a table of the reproduction, with its problem and its Δt.
fn paper_rows(table: &str) -> Vec<(Value, Problem, f64)> {
    let paper = paper();
    let row = |row: &Value| {
        let cells = row["n_t"].as_u64().unwrap();
        let dt = 12.0 / cells as f64;
        let time: Vec<f64> = (0..=cells).map(|i| i as f64 * dt).collect();
        let relaxed = &paper["reproduction"]["relaxed"][cells.to_string()];
        let control = json!({"relaxed": relaxed, "maxSwitches": row["sigma_max"]});
        (
            row.clone(),
            problem(&json!({"time": time, "controls": [control]})),
            dt,
        )
    };
    paper["reproduction"][table]
        .as_array()
        .unwrap()
        .iter()
        .map(row)
        .collect()
}

#[test]
fn table_2_of_the_paper_is_reproduced() {
    let rows = paper_rows("limited");
    assert_eq!(rows.len(), 42);
    for (row, problem, dt) in rows {
        let solution = solve(&problem, Method::Exact);
        assert_eq!(solution.status, Status::Optimal);
        let eta = recomputed(&problem, &solution);
        assert!(
            (eta / dt - row["eta_over_dt"].as_f64().unwrap()).abs() < 1e-6,
            "{row}"
        );
        if problem.grid().cells() <= 100 {
            assert!(
                agree(&problem, solve(&problem, ALGORITHM_1).eta.unwrap(), eta),
                "{row}"
            );
        }
    }
}

#[test]
fn the_sum_up_rows_of_the_paper_are_reproduced() {
    let rows = paper_rows("base");
    assert_eq!(rows.len(), 7);
    for (row, problem, dt) in rows {
        let rounded = &solve(&problem, Method::SumUp).controls[0];
        assert_eq!(rounded.switches, row["sigma_sur"]);
        assert!((rounded.eta / dt - row["eta_sur_over_dt"].as_f64().unwrap()).abs() < 1e-6);
    }
}

#[test]
#[ignore = "needs the reference data beside the checkout"]
fn every_reference_benchmark_case_is_proved() {
    let bytes = reference_file("cases/benchmark.json");
    let benchmark: Value = serde_json::from_slice(&bytes).unwrap();
    for case in benchmark["cases"].as_array().unwrap() {
        let mut json = benchmark["curves"][case["curve"].as_str().unwrap()].clone();
        for (k, rules) in case["rules"].as_array().unwrap().iter().enumerate() {
            let control = json["controls"][k].as_object_mut().unwrap();
            control.extend(rules.as_object().unwrap().clone());
        }
        let problem = problem(&json);
        let solution = solve(&problem, Method::Exact);
        assert_eq!(solution.status, Status::Optimal, "{case}");
        let error = recomputed(&problem, &solution) - case["eta"].as_f64().unwrap();
        assert!(
            error.abs() <= 1e-6 * problem.grid().largest_cell(),
            "{case}"
        );
    }
}

fn sum_up(json: Value) -> Vec<Vec<u8>> {
    let controls = solve(&problem(&json), Method::SumUp).controls;
    let digits = |binary: &[bool]| binary.iter().map(|&on| on.into()).collect();
    controls
        .iter()
        .map(|control| digits(&control.binary))
        .collect()
}

#[test]
fn sum_up_rounding_turns_on_at_exactly_one_half() {
    assert_eq!(
        sum_up(json!({"controls": [{"relaxed": [0.5, 0, 0]}]})),
        [[1, 0, 0]]
    );
    assert_eq!(
        sum_up(json!({"controls": [{"relaxed": [0.499999999999, 0]}]})),
        [[0, 0]]
    );
    // In doubles, 0.6 − 1 + 0.2 + 0.7 is a hair below one half.
    assert_eq!(
        sum_up(json!({"controls": [{"relaxed": [0.6, 0.2, 0.7]}]})),
        [[1, 0, 1]]
    );
    let tenths: Vec<f64> = (0..=8).map(|i| f64::from(i) * 0.1).collect();
    let halves = json!({"time": tenths, "controls": [{"relaxed": vec![0.5; 8]}]});
    assert_eq!(sum_up(halves), [[1, 0, 1, 0, 1, 0, 1, 0]]);
}

#[test]
fn sum_up_rounding_gives_a_tie_between_modes_to_the_first() {
    let half = json!({"relaxed": [0.5, 0.5, 0.5]});
    let modes = json!({"coupling": "sos1", "controls": [half, half]});
    assert_eq!(sum_up(modes), [[1, 0, 1], [0, 1, 0]]);
}

#[test]
fn sum_up_rounding_names_the_rules_it_breaks() {
    let control = json!({"relaxed": vec![0.5; 6], "maxSwitches": 2, "minUp": 2, "maxUp": 3});
    let solution = solve(&problem(&json!({"controls": [control]})), Method::SumUp);
    assert_eq!(solution.status, Status::Violated);
    assert_eq!(solution.violations, [Rule::MaxSwitches(0), Rule::MinUp(0)]);
}

#[test]
fn algorithm_1_takes_the_nodes_that_the_paper_describes() {
    // Root; 0 (bound 0.2); 01 (0.2); then 010 is ruled out, and 011 (0.5) beats 1 (0.8).
    let control = json!({"relaxed": [0.2, 0.9, 0.4], "maxSwitches": 1});
    let problem = problem(&json!({"controls": [control]}));
    let solution = solve(&problem, ALGORITHM_1);
    assert_eq!(solution.nodes, 4);
    assert_eq!(solution.controls[0].binary, [false, true, true]);

    let stopped = solve(&problem, Method::BestFirst { node_limit: 3 });
    assert_eq!(stopped.status, Status::Feasible);
    assert!(agree(&problem, stopped.lower_bound, 0.2));
}

#[test]
fn every_plant_is_proved_at_or_below_what_cp_sat_found() {
    let plants: Value = serde_json::from_str(include_str!("../cases/plant.json")).unwrap();
    for case in plants["cases"].as_array().unwrap() {
        let merge = |into: &mut Value, fields: &Value| {
            for (name, value) in fields.as_object().into_iter().flatten() {
                into[name] = value.clone();
            }
        };
        let mut json = plants["curves"][case["curve"].as_str().unwrap()].clone();
        merge(&mut json, &case["whole"]);
        for control in json["controls"].as_array_mut().unwrap() {
            merge(control, &case["each"]);
        }
        let problem = problem(&json);
        let solution = solve(&problem, Method::Exact);
        assert_eq!(solution.status, Status::Optimal, "{case}");
        let known = case["bound"].as_f64().unwrap() - 1e-5..case["best"].as_f64().unwrap() + 1e-5;
        assert!(known.contains(&recomputed(&problem, &solution)), "{case}");
    }
}

#[test]
#[ignore = "reads other projects' data"]
fn the_published_costs_of_scarp_are_reproduced() {
    let scarp: Value = serde_json::from_slice(&reference_file("data/SCARP/costs.json")).unwrap();
    let cases = scarp["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 70);
    for case in cases {
        let mut json = scarp["curves"][case["curve"].as_str().unwrap()].clone();
        json["vanishing"] = case["vanishing"].clone();
        json["objective"] = json!({"kind": "cost", "maxDeviation": case["maxDeviation"]});
        for k in 0..3 {
            json["controls"][k]["startCost"] = case["startCosts"][k].clone();
        }
        let problem = problem(&json);
        let solution = solve(&problem, Method::Exact);
        assert_eq!(solution.status, Status::Optimal, "{case}");
        let miss = recomputed(&problem, &solution) - case["published"].as_f64().unwrap();
        assert!(miss.abs() < 1e-6, "{case}");
    }
}

#[test]
fn a_dead_end_of_one_on_time_says_nothing_of_another() {
    let relaxed = [0.41, 0.66, 0.33, 0.85, 0.4, 0.74, 0.44, 0.24, 0.48];
    let control = json!({"relaxed": relaxed, "maxDown": 1, "totalUp": 6, "previous": {"on": true, "for": 3.5}});
    let time = [0.0, 0.5, 1.0, 2.0, 2.5, 3.0, 5.0, 5.5, 6.5, 7.5];
    let problem = problem(&json!({"time": time, "controls": [control]}));
    let (found, least) = (
        solve(&problem, Method::Exact).eta,
        crate::enumeration::optimum(&problem),
    );
    assert!(agree(&problem, found.unwrap(), least.unwrap()));
}
