//! Many modes and long horizons: the search by zones and the quick bounds, against searches that
//! share none of their reasoning.

use proptest::prelude::*;
use serde_json::Value;
use switchback::{
    Control, Coupling, Method, Objective, Problem, Quota, Search, Solution, Spec, Status, Tradeoff,
    solve,
};

use crate::enumeration::optimum;
use crate::generate::{modes, seeded, values};
use crate::support::{agree, changed, problem, recomputed, reference_file};

/// The search as far as `steps` take it.
fn after(steps: u64, problem: &Problem) -> Solution {
    let mut search = Search::new(problem, Method::Exact);
    search.advance(steps);
    search.solution()
}

/// The same problem, with a rule that asks for nothing but leaves it to the run search.
fn for_the_run_search(problem: &Problem) -> Problem {
    changed(problem, |spec| spec.controls[0].max_down = Some(1e9))
}

/// Whether each of two answers lies within what the other has proved.
fn are_consistent(problem: &Problem, a: &Solution, b: &Solution) -> bool {
    let is_within = |own: &Solution, other: &Solution| {
        own.objective.is_none() || recomputed(problem, own) >= other.lower_bound - 1e-7
    };
    is_within(a, b) && is_within(b, a)
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn modes_agree_with_enumeration(problem in prop_oneof![modes(2..=2, 2..=12), modes(3..=3, 2..=8), modes(4..=6, 2..=5)]) {
        let solution = solve(&problem, Method::Exact);
        match optimum(&problem) {
            Some(optimum) => {
                prop_assert_eq!(solution.status, Status::Optimal);
                prop_assert!(agree(&problem, recomputed(&problem, &solution), optimum));
            }
            None => prop_assert_eq!(solution.status, Status::Infeasible),
        }
    }

    #[test]
    fn zones_agree_with_the_run_search_on_medium_sizes(
        problem in prop_oneof![modes(2..=3, 30..=200), modes(4..=5, 20..=60), modes(6..=9, 12..=30)],
    ) {
        let (zones, runs) = (after(2_000_000, &problem), after(500_000, &for_the_run_search(&problem)));
        prop_assert!(are_consistent(&problem, &zones, &runs), "{zones:?} and {runs:?}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn modes_without_rules_keep_the_bound_of_tijdeman(problem in modes(2..=20, 20..=300)) {
        let controls = problem.controls().iter().map(|control| Control::new(control.relaxed.to_vec()));
        let free = Spec::new(Vec::from_iter(controls)).coupling(Coupling::Sos1).build().unwrap();
        let (solution, count) = (solve(&free, Method::Exact), free.controls().len() as f64);
        prop_assert_eq!(solution.status, Status::Optimal);
        prop_assert!(recomputed(&free, &solution) <= (2.0 * count - 3.0) / (2.0 * count - 2.0) + 1e-9);
    }

    #[test]
    fn how_a_search_by_zones_is_sliced_changes_nothing(problem in modes(3..=5, 20..=40), slice in 1..500_u64) {
        let mut search = Search::new(&problem, Method::Exact);
        while !search.advance(slice) {}
        prop_assert_eq!(search.solution(), solve(&problem, Method::Exact));
    }

    #[test]
    fn what_one_limit_leaves_to_the_next_changes_no_point_of_a_tradeoff(problem in modes(3..=5, 20..=40)) {
        let mut curve = Tradeoff::new(&problem, 0, 0..=6).unwrap();
        while !curve.advance(u64::MAX) {}
        for point in curve.points() {
            let limited = changed(&problem, |spec| {
                (spec.objective, spec.controls[0].max_switches) = (Objective::Deviation, Some(point.max_switches));
            });
            let alone = solve(&limited, Method::Exact);
            prop_assert_eq!(point.status, alone.status);
            prop_assert!(agree(&problem, point.eta.unwrap_or(0.0), alone.eta.unwrap_or(0.0)));
        }
    }

    #[test]
    fn dives_along_a_long_horizon_agree_with_the_search_by_layers(
        relaxed in (3500..5000_usize).prop_flat_map(values),
        (up, down, most) in (1..5_u32, 1..5_u32, 5..40_u32),
        limit in prop::option::of(200..900_u32),
    ) {
        let mut control = Control::new(relaxed).min_up(up.into()).min_down(down.into()).max_up(most.into());
        control.max_switches = limit;
        let problem = Spec::new([control]).build().unwrap();
        let layered = changed(&problem, |spec| spec.controls[0].quotas = vec![Quota::new(0.0..1.0).max_starts(9)]);
        let (dived, layers) = (solve(&problem, Method::Exact), after(300_000, &layered));
        prop_assert_eq!(dived.status, Status::Optimal);
        prop_assert!(are_consistent(&problem, &dived, &layers));
    }
}

#[test]
fn a_dwell_time_that_round_off_decides_is_still_kept() {
    let wave =
        |phase: f64| Vec::from_iter((0..60).map(|i| 0.5 + phase * (f64::from(i) / 5.0).sin()));
    for hair in [0.0, 1e-7, 1e-7 + 1e-16, 1e-7 - 1e-16, 2e-7] {
        let controls = [0.4, -0.4].map(|phase| Control::new(wave(phase)).min_up(0.3 + hair));
        let time = Vec::from_iter((0..=60).map(|i| 0.1 * f64::from(i)));
        let problem = Spec::new(controls)
            .time(time)
            .coupling(Coupling::Sos1)
            .build()
            .unwrap();
        assert_eq!(
            solve(&problem, Method::Exact).status,
            Status::Optimal,
            "{hair}"
        );
    }
}

/// A published table of modes, with its rows scaled to a sum of 1.
fn quantum_curve(name: &str) -> Value {
    let text = String::from_utf8(reference_file(&format!("data/quantum/{name}.csv"))).unwrap();
    let clamped = |cell: &str| cell.trim().parse::<f64>().unwrap().clamp(0.0, 1.0);
    let rows = Vec::from_iter(
        text.lines()
            .map(|line| Vec::from_iter(line.split(',').map(clamped))),
    );
    let share = |k: usize| Vec::from_iter(rows.iter().map(|row| row[k] / row.iter().sum::<f64>()));
    let controls = (0..rows[0].len()).map(|k| serde_json::json!({"relaxed": share(k)}));
    serde_json::json!({"coupling": "sos1", "controls": Vec::from_iter(controls)})
}

#[test]
#[ignore = "reads the reference folder"]
fn the_hard_cases_are_proved_within_what_was_known() {
    let file: Value = serde_json::from_slice(&reference_file("cases/hard.json")).unwrap();
    let cases = file["cases"].as_array().unwrap().iter();
    for case in cases.filter(|case| case["family"] != "plant") {
        let name = case["curve"].as_str().unwrap();
        let mut json = file["curves"]
            .get(name)
            .cloned()
            .unwrap_or_else(|| quantum_curve(name));
        let merge = |into: &mut Value, rules: &Value| {
            let rules = rules.as_object().cloned().unwrap_or_default();
            into.as_object_mut().unwrap().extend(rules);
        };
        merge(&mut json, &case["whole"]);
        for control in json["controls"].as_array_mut().unwrap() {
            merge(control, &case["each"]);
        }
        let problem = problem(&json);
        let solution = after(200_000_000, &problem);
        let known = case["bound"].as_f64().unwrap() - 1e-5..case["best"].as_f64().unwrap() + 1e-5;
        assert_eq!(solution.status, Status::Optimal, "{case}");
        assert!(known.contains(&recomputed(&problem, &solution)), "{case}");
    }
}
