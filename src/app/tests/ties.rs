//! The explorer shows the closest of the optimal schedules.

use super::tab::Tab;
use crate::app::Action;
use crate::app::update::pointer::{Grip, Pointer};
use crate::problem::{Control, Problem, Spec, Status, TieBreak, check};
use crate::rounding::{Method, solve};

/// One window forces a wide corridor, which the rest of the horizon has no need of.
fn barred(cells: usize) -> Problem {
    let pump = Control::new(vec![0.5; cells])
        .max_switches(20)
        .fixed(0.0..cells as f64 / 5.0, false);
    Spec::new([pump]).build().unwrap()
}

fn squares(tab: &Tab) -> f64 {
    check(tab.problem(), &tab.solution().controls)
        .unwrap()
        .squares
}

#[test]
fn one_fixed_window_does_not_make_the_rest_coarse() {
    let (problem, mut tab) = (barred(100), Tab::with(barred(100)));
    tab.finish();
    let plain = solve(&problem, Method::Exact);
    let closest = solve(
        &problem.loosened(|spec| spec.tie_break = Some(TieBreak::Closest)),
        Method::Exact,
    );
    assert_eq!(
        (&tab.solution().controls, tab.solution().is_closest),
        (&closest.controls, true)
    );
    assert_eq!((tab.solution().eta, tab.problem()), (plain.eta, &problem));
    assert!(2.0 * squares(&tab) < check(&problem, &plain.controls).unwrap().squares);
}

#[test]
fn ties_that_take_long_wait_for_the_end_of_a_drag() {
    let mut tab = Tab::with(barred(600));
    tab.hold(Grip::Surface(0), &[(0.8, 0.6), (0.82, 0.6)]);
    tab.finish();
    assert_eq!(
        (tab.solution().status, tab.solution().is_closest),
        (Status::Optimal, false)
    );
    let during = squares(&tab);
    tab.act(Action::Pointer(Pointer::Release { id: 1 }));
    tab.finish();
    assert!(tab.solution().is_closest && squares(&tab) < during);
}
