//! Problems that are too hard or too large for one frame.

use super::tab::{Tab, hard_problem};
use crate::app::Action;
use crate::app::state::Stoppable;
use crate::app::text::result;
use crate::app::update::navigation::Go;
use crate::app::update::pointer::{Grip, Pointer, Spot};
use crate::problem::{
    Control, Coupling, Objective, Previous, Problem, Solution, Spec, Status, check,
};
use crate::rounding::prefix::binaries;
use crate::rounding::{Method, Search, solve};

fn move_to(along: f64) -> Action {
    let path = vec![Spot { along, value: 0.15 }];
    Action::Pointer(Pointer::Move { id: 1, path })
}

#[test]
fn no_frame_of_a_drag_is_worse_than_the_schedule_before_it() {
    let mut tab = Tab::with(hard_problem());
    assert!(!tab.turns(100));
    tab.hold(Grip::Surface(0), &[(0.5, 0.15)]);
    for step in 1..=8 {
        let before = tab.solution().controls.clone();
        tab.send(move_to(0.5 + 0.001 * f64::from(step)));
        if step == 8 {
            tab.send(Action::Pointer(Pointer::Release { id: 1 }));
        }
        tab.frame();
        let kept = check(tab.problem(), &before).unwrap().eta;
        assert!(tab.solution().eta.unwrap() <= kept + 1e-9, "{step}");
    }
    let afresh = Tab::with(tab.problem().clone());
    assert!(tab.solution().eta < afresh.solution().eta);
}

#[test]
fn the_gap_closes_from_both_ends_while_a_proof_runs() {
    let mut tab = Tab::with(hard_problem());
    let bounds = |tab: &Tab| (tab.solution().lower_bound, tab.solution().eta.unwrap());
    let (first, text) = (bounds(&tab), result::gap(tab.scene().answers).0);
    for _ in 0..100 {
        let before = bounds(&tab);
        tab.turns(1);
        assert!(bounds(&tab).0 >= before.0 && bounds(&tab).1 <= before.1);
    }
    assert!(bounds(&tab).0 > first.0 && bounds(&tab).1 < first.1);
    assert_ne!(result::gap(tab.scene().answers).0, text);
}

fn large_problem() -> Problem {
    let relaxed = (0..300_000).map(|i| 0.5 + 0.4 * (f64::from(i) / 900.0).sin());
    let pump = Control::new(Vec::from_iter(relaxed))
        .min_up(40.0)
        .min_down(60.0);
    Spec::new([pump]).build().unwrap()
}

#[test]
fn a_large_problem_is_solved_in_turns_of_its_own() {
    let mut tab = Tab::open("");
    tab.act(Action::Go(Go::Load(large_problem().into())));
    assert_eq!(result::status(tab.scene().answers), "unproved: searching");
    assert!(tab.scene().answers.rounding.is_preparing() && tab.solution().controls.is_empty());
    while tab.scene().answers.rounding.is_searching() {
        tab.turns(1);
    }
    assert_eq!(tab.solution(), &solve(tab.problem(), Method::Exact));
    assert!(tab.scene().answers.rounding.sum_up.is_some());
}

#[test]
fn the_first_answer_of_a_long_problem_has_its_ties_broken() {
    let relaxed = Vec::from_iter((0..30_000).map(|i| f64::from(i).sin().abs()));
    let spec = Spec::new([Control::new(relaxed).max_switches(9)]);
    let mut tab = Tab::with(spec.build().unwrap());
    let first = tab.solution().clone();
    assert!(first.is_closest);
    tab.finish();
    assert_eq!(tab.solution(), &first);
}

#[test]
fn a_large_problem_has_an_answer_in_each_frame_of_a_drag_and_when_it_is_stopped() {
    let mut tab = Tab::with(large_problem());
    tab.act(Action::Toggle(Stoppable::Search));
    tab.finish();
    assert_eq!(tab.solution().status, Status::Feasible);
    tab.hold(Grip::Surface(0), &[(0.5, 0.15), (0.6, 0.15)]);
    assert_eq!(tab.solution().status, Status::Feasible);
}

#[test]
fn a_search_ends_at_the_optimum_whatever_schedule_it_starts_from() {
    let pump = Control::new([0.2, 0.9, 0.4, 0.7, 0.1, 0.6, 0.8])
        .min_up(2.0)
        .max_switches(3);
    let shares = [
        [0.5, 0.1, 0.3, 0.6, 0.2],
        [0.2, 0.7, 0.3, 0.1, 0.1],
        [0.3, 0.2, 0.4, 0.3, 0.7],
    ];
    let modes = shares.map(|own| Control::new(own).max_switches(3));
    let objectives = [
        Objective::Deviation,
        Objective::Switches { max_deviation: 1.2 },
        Objective::Weighted { switch_cost: 0.1 },
        Objective::Cost { max_deviation: 1.2 },
    ];
    for spec in [Spec::new([pump]), Spec::new(modes).coupling(Coupling::Sos1)] {
        for (objective, opening) in objectives
            .into_iter()
            .flat_map(|own| [(own, 0), (own, 1), (own, 2)])
        {
            let mut spec = spec.clone();
            (spec.objective, spec.cyclic) = (objective, opening == 1);
            for (k, control) in spec.controls.iter_mut().enumerate() {
                control.previous = (opening == 2).then(|| Previous::new(k == 0, 3.0));
                control.start_cost = Some(1.0);
            }
            let problem = spec.build().unwrap();
            let (count, cells) = (problem.controls().len(), problem.grid().cells() as u32);
            let (choices, optimum) = (count.max(2) as u32, solve(&problem, Method::Exact));
            for number in 0..choices.pow(cells) {
                let choice = |cell| number / choices.pow(cell) % choices;
                let values = (0..cells).map(|cell| {
                    if count == 1 {
                        choice(cell)
                    } else {
                        1 << choice(cell)
                    }
                });
                let start =
                    Solution::checked(&problem, binaries(&Vec::from_iter(values), count), 0);
                let mut search = Search::starting_from(&problem, Method::Exact, &start.controls);
                while !search.advance(u64::MAX) {}
                let found = search.solution();
                assert_eq!(found.status, Status::Optimal);
                assert!((found.objective.unwrap() - optimum.objective.unwrap()).abs() < 1e-9);
            }
        }
    }
}
