//! Time limits and cancelling. No test here asserts a time.

use std::thread;
use std::time::Duration;

use switchback::{
    Budget, Cancel, Cause, Control, Coupling, Joint, Method, Problem, Spec, Status, refine_within,
    relax, relax_within, solve, solve_within,
};

use crate::support::{changed, fishing, recomputed};

/// Many modes on a rough curve, which no search settles soon.
fn hard_problem() -> Problem {
    let share =
        |k: f64, i: f64| 1.05 + (i / (37.0 + 11.0 * k) + k * k).sin() * (i / 211.0 + k).cos();
    let modes = || (0..7).map(f64::from);
    let value = |k: f64, i: f64| share(k, i) / modes().map(|k| share(k, i)).sum::<f64>();
    let control =
        |k| Control::new(Vec::from_iter((0..3000).map(|i| value(k, i.into())))).max_switches(14);
    Spec::new(Vec::from_iter(modes().map(control)))
        .coupling(Coupling::Sos1)
        .build()
        .unwrap()
}

#[test]
fn a_search_that_runs_out_of_time_gives_a_schedule_and_a_bound_and_claims_no_proof() {
    let problem = hard_problem();
    let solution = solve_within(
        &problem,
        Method::Exact,
        &Budget::time_limit(Duration::from_millis(200)),
    );
    assert_eq!(solution.status, Status::Feasible);
    assert!(solution.lower_bound < recomputed(&problem, &solution));
}

#[test]
fn another_thread_can_cancel_work_that_has_no_end() {
    let cancel = Cancel::new();
    let budget = Budget::time_limit(Duration::MAX)
        .cancelled_by(&Cancel::new())
        .cancelled_by(&cancel);
    assert!(!budget.is_spent());
    let worker = thread::spawn(move || budget.run(|_| false));
    cancel.cancel();
    assert!(!worker.join().unwrap());
}

#[test]
fn an_ample_budget_changes_no_result() {
    let budget = Budget::time_limit(Duration::from_secs(3600));
    let relaxed = relax_within(&fishing(), 10, &budget).unwrap();
    assert_eq!(relaxed, relax(&fishing(), 10).unwrap());
    assert_eq!(
        solve_within(&relaxed.problem, Method::Exact, &budget),
        solve(&relaxed.problem, Method::Exact)
    );
}

#[test]
fn a_spent_budget_stops_relaxing_and_refining() {
    let spent = Budget::time_limit(Duration::ZERO);
    assert_eq!(
        relax_within(&fishing(), 100, &spent).unwrap_err().cause,
        Cause::Stopped
    );
    let problem = changed(&relax(&fishing(), 10).unwrap().problem, |spec| {
        spec.controls[0].max_switches = Some(3)
    });
    assert_ne!(
        refine_within(&problem, &spent).unwrap().status,
        Status::Optimal
    );
}

#[test]
fn a_search_that_its_memory_cannot_prove_ends_with_a_schedule_and_a_bound() {
    let load = |k: usize| {
        let share = |i: usize| 0.575 * (1.0 + 0.4 * (i as f64 / 15.0 + 0.3 * k as f64).sin());
        Control::new(Vec::from_iter((0..24).map(share))).min_up(3.0)
    };
    let loads = Spec::new(Vec::from_iter((0..24).map(load)));
    let problem = loads
        .joint(Joint::new([1.0; 24]).at_most(16.0))
        .build()
        .unwrap();
    let solution = solve(&problem, Method::Exact);
    assert_eq!(solution.status, Status::Feasible);
    assert!((0.5..recomputed(&problem, &solution)).contains(&solution.lower_bound));
}
