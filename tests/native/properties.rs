//! What must hold for every problem.

use proptest::prelude::*;
use switchback::formats::{from_json, to_json};
use switchback::{
    Conflict, Control, Coupling, Method, Objective, Problem, Rule, Search, Spec, Status, TieBreak,
    Tradeoff, check, solve,
};

use crate::enumeration::{feasible, optimum};
use crate::generate::{plant, problem, seeded, small_problem, times, values};
use crate::support::{ALGORITHM_1, agree, changed, recomputed};

/// One control with a switch limit and no other rule: the paper's problem (9).
fn paper_problem() -> impl Strategy<Value = Problem> {
    let parts = (1..40_usize).prop_flat_map(|cells| (times(cells), values(cells), 0..20_u32));
    parts.prop_map(|(time, relaxed, limit)| {
        let mut spec = Spec::new([Control::new(relaxed)]);
        spec.time = Some(time.into());
        spec.controls[0].max_switches = Some(limit);
        Problem::new(spec).unwrap()
    })
}

/// `problem` with no rules but those for which `keep` holds, and the number of rules it had.
fn with_rules(problem: &Problem, keep: impl Fn(usize, Rule) -> bool) -> (Problem, usize) {
    let mut count = 0;
    let mut kept = |rule: Rule| {
        count += 1;
        keep(count - 1, rule)
    };
    let problem = changed(problem, |spec| {
        for (k, c) in spec.controls.iter_mut().enumerate() {
            c.max_switches = c.max_switches.filter(|_| kept(Rule::MaxSwitches(k)));
            c.min_up = c.min_up.filter(|_| kept(Rule::MinUp(k)));
            c.min_down = c.min_down.filter(|_| kept(Rule::MinDown(k)));
            c.max_up = c.max_up.filter(|_| kept(Rule::MaxUp(k)));
            c.total_up = c.total_up.filter(|_| kept(Rule::TotalUp(k)));
            c.max_down = c.max_down.filter(|_| kept(Rule::MaxDown(k)));
            let mut index = 0..;
            c.quotas
                .retain(|_| kept(Rule::Quota(k, index.next().unwrap())));
            let mut index = 0..;
            c.fixed
                .retain(|_| kept(Rule::Fixed(k, index.next().unwrap())));
        }
        spec.max_mode_changes = spec.max_mode_changes.filter(|_| kept(Rule::MaxModeChanges));
        let mut index = 0..;
        let transitions = &mut spec.forbidden_transitions;
        transitions.retain(|_| kept(Rule::ForbiddenTransition(index.next().unwrap())));
        spec.finish_last_run = spec.finish_last_run && kept(Rule::FinishLastRun);
        let mut index = 0..;
        spec.joint
            .retain(|_| kept(Rule::Joint(index.next().unwrap())));
        spec.vanishing = spec.vanishing && kept(Rule::Vanishing);
        if matches!(
            spec.objective,
            Objective::Switches { .. } | Objective::Cost { .. }
        ) && !kept(Rule::MaxDeviation)
        {
            spec.objective = Objective::Deviation;
        }
    });
    (problem, count)
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn both_exact_methods_agree_with_enumeration(problem in small_problem()) {
        let optimum = optimum(&problem);
        for method in [Method::Exact, ALGORITHM_1] {
            let solution = solve(&problem, method);
            let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
            prop_assert_eq!(solution.status, status, "{:?}", method);
            if let Some(optimum) = optimum {
                let found = recomputed(&problem, &solution);
                prop_assert!(agree(&problem, found, optimum), "{method:?}: {found} for {optimum}");
            }
        }
    }

    #[test]
    fn each_independent_control_gets_its_least_eta_with_the_fewest_switches(
        problem in prop_oneof![
            problem(Coupling::Independent, 1, 1..=10),
            problem(Coupling::Independent, 2, 1..=5),
            plant(Coupling::Independent, 1, 1..=10),
        ],
    ) {
        let problem = changed(&problem, |spec| (spec.objective, spec.tie_break) = Default::default());
        let reports = feasible(&problem);
        let tie = 1e-9 * problem.grid().largest_cell();
        for (k, found) in solve(&problem, Method::Exact).controls.iter().enumerate() {
            let figures = || reports.iter().map(|report| report.controls[k]);
            let eta = figures().map(|c| c.eta).fold(f64::INFINITY, f64::min);
            let fewest = figures().filter(|c| c.eta <= eta + tie).map(|c| c.switches).min();
            prop_assert!(agree(&problem, found.eta, eta));
            prop_assert_eq!(Some(found.switches), fewest);
        }
    }

    #[test]
    fn the_closest_schedule_has_the_least_squares_of_all_that_are_optimal(problem in small_problem()) {
        let problem = changed(&problem, |spec| spec.tie_break = Some(TieBreak::Closest));
        let reports = feasible(&problem);
        let optimum = reports.iter().map(|report| report.objective).fold(f64::INFINITY, f64::min);
        let tied = reports.iter().filter(|report| report.objective <= optimum + 1e-9 * problem.grid().largest_cell());
        if let Some(least) = tied.map(|report| report.squares).reduce(f64::min) {
            for method in [Method::Exact, ALGORITHM_1] {
                let solution = solve(&problem, method);
                let squares = check(&problem, &solution.controls).unwrap().squares;
                prop_assert!(solution.is_closest && agree(&problem, recomputed(&problem, &solution), optimum));
                prop_assert!((squares - least).abs() <= 1e-9 * (1.0 + least), "{method:?}: {squares} for {least}");
            }
        }
    }

    #[test]
    fn controls_that_no_joint_rule_links_keep_their_own_least_eta(problem in plant(Coupling::Independent, 3, 1..=4)) {
        let problem = changed(&problem, |spec| {
            (spec.objective, spec.tie_break) = Default::default();
            spec.joint.iter_mut().for_each(|joint| joint.weights[1] = 0.0);
        });
        let (reports, solution) = (feasible(&problem), solve(&problem, Method::Exact));
        for group in [&[0, 2][..], &[1]].into_iter().filter(|_| !reports.is_empty()) {
            let eta = |of: &dyn Fn(usize) -> f64| group.iter().map(|&k| of(k)).fold(0.0, f64::max);
            let least = reports.iter().map(|report| eta(&|k| report.controls[k].eta)).fold(f64::INFINITY, f64::min);
            prop_assert!(agree(&problem, eta(&|k| solution.controls[k].eta), least));
        }
    }

    #[test]
    fn theorem_2_sum_up_rounding_stays_within_half_a_cell(problem in paper_problem()) {
        let eta = solve(&problem, Method::SumUp).eta.unwrap();
        prop_assert!(eta <= (0.5 + 1e-9) * problem.grid().largest_cell());
    }

    #[test]
    fn theorem_3_holds(problem in paper_problem()) {
        let sum_up = &solve(&problem, Method::SumUp).controls[0];
        let best = &solve(&problem, Method::Exact).controls[0];
        if best.eta < (0.5 - 1e-7) * problem.grid().smallest_cell() {
            prop_assert_eq!(&best.binary, &sum_up.binary);
        }
        if problem.controls()[0].max_switches >= Some(sum_up.switches) {
            prop_assert!(best.eta <= (0.5 + 1e-7) * problem.grid().largest_cell());
        }
    }

    #[test]
    fn json_gives_a_problem_back_exactly(problem in small_problem()) {
        prop_assert_eq!(from_json(&to_json(&problem)).unwrap(), problem);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_exact_method_agrees_with_algorithm_1_beyond_enumeration(
        problem in prop_oneof![
            problem(Coupling::Independent, 1, 12..=26),
            problem(Coupling::Sos1, 3, 9..=18),
            problem(Coupling::Sos1, 4, 8..=14),
            plant(Coupling::Independent, 1, 12..=26),
            plant(Coupling::Independent, 3, 6..=12),
            plant(Coupling::Independent, 10, 1..=2),
            plant(Coupling::Sos1, 3, 9..=18),
        ],
    ) {
        let baseline = solve(&problem, Method::BestFirst { node_limit: 200_000 });
        let solution = solve(&problem, Method::Exact);
        match (baseline.status, solution.objective) {
            (Status::Optimal, found) => {
                prop_assert!(agree(&problem, found.unwrap(), baseline.objective.unwrap()));
            }
            (Status::Infeasible, _) => prop_assert_eq!(solution.status, Status::Infeasible),
            (_, found) => prop_assert!(found.is_none_or(|f| f >= baseline.lower_bound - 1e-7)),
        }
    }

    #[test]
    fn a_stopped_search_brackets_the_optimum_and_resumes_to_the_same_schedule(
        problem in small_problem(),
        slice in 1..40_u64,
    ) {
        let optimum = optimum(&problem).unwrap_or(f64::INFINITY);
        for method in [Method::Exact, ALGORITHM_1] {
            let mut search = Search::new(&problem, method);
            while !search.advance(slice) {
                let solution = search.solution();
                prop_assert!(solution.lower_bound <= optimum + 1e-8, "{:?}", method);
                if solution.objective.is_some() {
                    let found = recomputed(&problem, &solution);
                    prop_assert!(found >= optimum - 1e-8);
                    prop_assert!(solution.status == Status::Feasible || agree(&problem, found, optimum));
                }
            }
            prop_assert_eq!(search.solution(), solve(&problem, method));
        }
    }

    #[test]
    fn the_tradeoff_is_the_optimum_for_each_limit_and_never_rises(
        problem in small_problem(),
        slice in 1..200_u64,
    ) {
        let k = problem.controls().len() - 1;
        let mut curve = Tradeoff::new(&problem, k, 0..=8).unwrap();
        while !curve.advance(slice) {}
        let mut before = f64::INFINITY;
        for point in curve.points() {
            let limited = changed(&problem, |spec| {
                spec.objective = Objective::Deviation;
                spec.controls[k].max_switches = Some(point.max_switches);
            });
            let solution = solve(&limited, Method::Exact);
            prop_assert_eq!(point.status, solution.status);
            prop_assert!(agree(&problem, point.eta.unwrap_or(0.0), solution.eta.unwrap_or(0.0)));
            prop_assert!(point.eta.unwrap_or(f64::INFINITY) <= before);
            before = point.eta.unwrap_or(f64::INFINITY);
        }
    }

    #[test]
    fn no_rule_is_named_as_a_conflict_before_that_is_proved(problem in small_problem()) {
        let (mut conflict, has_schedule) = (Conflict::new(&problem), optimum(&problem).is_some());
        loop {
            let is_done = conflict.advance(20);
            prop_assert!(!has_schedule || conflict.rules().is_empty());
            if is_done {
                break;
            }
        }
    }

    #[test]
    fn a_conflict_has_no_schedule_and_no_smaller_set_conflicts(problem in small_problem()) {
        let is_infeasible = |p: &Problem| solve(p, Method::Exact).status == Status::Infeasible;
        if is_infeasible(&problem) {
            let mut conflict = Conflict::new(&problem);
            while !conflict.advance(50) {}
            let (named, count) = with_rules(&problem, |_, rule| conflict.rules().contains(&rule));
            prop_assert_eq!(optimum(&named), None);
            let smaller = |set: &u32| set.count_ones() as usize + 1 == conflict.rules().len();
            for set in (0..1_u32 << count.min(12)).filter(smaller) {
                prop_assert!(!is_infeasible(&with_rules(&problem, |i, _| set >> i & 1 == 1).0));
            }
        }
    }
}
