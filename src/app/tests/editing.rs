//! Edits, strokes and undo, on the work alone.

use crate::app::editing::examples::{EXAMPLES, Example};
use crate::app::editing::*;
use crate::problem::{
    Control, Coupling, Joint, Model, Previous, Problem, Spec, State, Status, Window,
};
use crate::rounding::{Method, solve};

fn example(id: &str) -> Document {
    Example::with_id(id).unwrap().document()
}

fn after(document: &Document, edits: impl IntoIterator<Item = Edit>) -> Document {
    let apply = |document: Document, edit| document.edited(edit).unwrap();
    edits.into_iter().fold(document.clone(), apply)
}

fn drawn(document: &Document, tool: Tool, path: &[(f64, f64)]) -> Document {
    let mut points = path
        .iter()
        .map(|&(time, value)| Point { time, value })
        .peekable();
    let span = document.problem.grid().horizon();
    let mut stroke = Stroke::new(&document.problem, 0, tool, *points.peek().unwrap(), span);
    let mut spec = document.problem.spec().clone();
    points.for_each(|point| stroke.extend(&mut spec, point));
    document.clone().with_spec(spec).unwrap()
}

fn of(controls: impl Into<Vec<Control>>) -> Document {
    Document::new(Problem::new(Spec::new(controls)).unwrap())
}

fn values(document: &Document, k: usize) -> &[f64] {
    &document.problem.controls()[k].relaxed
}

#[test]
fn every_example_has_a_proved_schedule() {
    for example in &EXAMPLES {
        let solution = solve(&example.document().problem, Method::Exact);
        assert_eq!(solution.status, Status::Optimal, "{}", example.id);
    }
}

#[test]
fn fewer_cells_are_averages_and_going_back_loses_nothing() {
    let ramp = of([Control::new([0.0, 0.5, 0.25, 0.75, 1.0, 1.0])]);
    assert_eq!(values(&after(&ramp, [Edit::Cells(3)]), 0), [0.25, 0.5, 1.0]);
    for example in &EXAMPLES {
        let start = example.document();
        let home = Edit::Cells(start.problem.grid().cells());
        assert_eq!(
            after(&start, [Edit::Cells(10), Edit::Cells(777), home]),
            start
        );
    }
}

#[test]
fn a_users_own_uneven_grid_comes_back_too() {
    let mut spec = Spec::new([Control::new([0.1, 0.9, 0.3])]);
    spec.time = Some([1.0, 1.1, 2.7, 3.0].into());
    let start = Document::new(Problem::new(spec).unwrap());
    assert_eq!(after(&start, [Edit::Cells(50), Edit::Cells(3)]), start);
}

#[test]
fn drawing_on_a_coarse_grid_keeps_the_detail_elsewhere() {
    let coarse = after(
        &of([Control::new([0.0, 0.5, 0.25, 0.75])]),
        [Edit::Cells(2)],
    );
    let fine = after(
        &drawn(&coarse, Tool::Freehand, &[(3.0, 1.0)]),
        [Edit::Cells(4)],
    );
    assert_eq!(values(&fine, 0), [0.0, 0.5, 1.0, 1.0]);
}

#[test]
fn a_fast_stroke_leaves_no_gaps_and_clamps_outside_the_surface() {
    let flat = of([Control::new([0.3; 5])]);
    let stroke = drawn(
        &flat,
        Tool::Freehand,
        &[(0.5, -0.5), (4.5, 1.5), (9.0, 3.0)],
    );
    assert_eq!(values(&stroke, 0), [0.0, 0.0, 0.5, 1.0, 1.0]);
}

#[test]
fn a_line_forgets_where_the_pointer_has_been() {
    let flat = of([Control::new([0.3; 5])]);
    let line = drawn(&flat, Tool::Line, &[(0.5, 0.0), (4.5, 0.9), (2.5, 1.0)]);
    assert_eq!(values(&line, 0), [0.0, 0.5, 1.0, 0.3, 0.3]);
}

#[test]
fn smoothing_softens_a_jump_and_leaves_distant_cells() {
    let jump = of([Control::new([[0.0; 10], [1.0; 10]].concat())]);
    let smoothed = drawn(&jump, Tool::Smooth, &[(9.5, 0.0), (10.5, 0.0)]);
    let smoothed = values(&smoothed, 0);
    assert!(smoothed.is_sorted() && smoothed[10] - smoothed[9] < 0.6);
    assert_eq!(
        (&smoothed[..7], &smoothed[13..]),
        (&[0.0; 7][..], &[1.0; 7][..])
    );
}

#[test]
fn drawing_one_mode_rescales_the_others_in_proportion() {
    let modes = of([0.2, 0.6, 0.2].map(|q| Control::new([q])));
    let modes = after(&modes, [Edit::Coupling(Coupling::Sos1)]);
    let stroke = drawn(&modes, Tool::Freehand, &[(0.5, 1.0), (0.5, 0.6)]);
    assert_eq!([0, 1, 2].map(|k| values(&stroke, k)[0]), [0.6, 0.3, 0.1]);
}

#[test]
fn painted_windows_merge_split_and_rub_out() {
    let paint = |document: &Document, value, from, to| {
        drawn(document, Tool::Fix(value), &[(from, 0.0), (to, 0.0)])
    };
    let mut document = paint(&of([Control::new([0.5; 10])]), Some(true), 1.5, 3.5);
    document = paint(&document, Some(true), 7.5, 4.5);
    document = paint(&document, Some(false), 3.5, 3.5);
    document = paint(&document, None, 6.5, 9.5);
    let expected = [(1.0, 3.0, true), (3.0, 4.0, false), (4.0, 6.0, true)];
    let expected = expected.map(|(from, to, on)| Window::new(from, to, on));
    assert_eq!(document.problem.controls()[0].fixed, expected);
}

#[test]
fn removing_a_mode_keeps_the_rules_between_the_others() {
    let document = example("three-modes");
    let mut ruled = (document.problem.spec().clone())
        .forbid_transition(0, 1)
        .forbid_transition(2, 1)
        .transition_cost(0, 2, 1.0)
        .transition_cost(1, 2, 3.0)
        .joint(Joint::new([1.0, -1.0, 0.0]).at_most(0.0))
        .joint(Joint::new([1.0, 2.0, 3.0]).at_most(4.0));
    ruled.controls[2].previous = Some(Previous::new(true, 1.0));
    let edits = [Edit::Rules(ruled.into(), 2), Edit::RemoveControl(0)];
    let spec = after(&document, edits).problem.spec().clone();
    assert_eq!(spec.forbidden_transitions, [(1, 0)]);
    assert_eq!(spec.transition_costs, [(0, 1, 3.0)]);
    assert_eq!(spec.joint, [Joint::new([2.0, 3.0]).at_most(4.0)]);
    let was_on = spec.controls.iter().map(|c| c.previous.unwrap().on);
    assert_eq!(was_on.collect::<Vec<_>>(), [false, true]);
}

#[test]
fn a_gesture_is_one_step_of_undo() {
    let start = example("fishing");
    let mut history = History::new(start.clone(), Origin::default());
    for limit in [5, 6] {
        history.record(after(&start, [Edit::Limit(0, Some(limit))]));
    }
    history.undo();
    assert_eq!((history.present(), history.can_undo()), (&start, false));
    history.redo();
    assert_eq!(
        history.present().problem.controls()[0].max_switches,
        Some(6)
    );
}

#[test]
fn a_model_takes_the_curves_of_its_controls_by_name() {
    let named = |name: &str, q: f64| Control {
        name: Some(name.into()),
        min_up: Some(q),
        ..Control::new([q])
    };
    let table = of([named("pump", 0.9), named("heater", 0.1)]);
    let with = |controls: &[&str]| {
        after(
            &table,
            [Edit::Model(Some(Model::new(
                [State::new("x", 0.0, "heater")],
                controls,
                "x",
                1.0,
            )))],
        )
    };
    assert_eq!(
        with(&["heater", "pump"]).problem.controls(),
        [named("heater", 0.1), named("pump", 0.9)]
    );
    assert_eq!(with(&["heater"]).problem.controls(), [named("heater", 0.1)]);
}

#[test]
fn a_second_mode_has_the_detail_of_the_first() {
    let edits = [
        Edit::Cells(2),
        Edit::Coupling(Coupling::Sos1),
        Edit::Cells(4),
    ];
    let modes = after(&of([Control::new([0.0, 0.5, 0.25, 0.75])]), edits);
    assert_eq!(values(&modes, 1), [1.0, 0.5, 0.75, 0.25]);
}
