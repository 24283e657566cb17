//! "More rules": those of the selected control, then those of the whole problem.

use super::Scene;
use crate::problem::{Control, Objective, Problem, Rule};
use crate::web::{dom, words};

pub(super) fn show(scene: &Scene) {
    let (problem, selected) = (scene.problem(), scene.view.selected);
    let spec = problem.spec();
    let is_more = |rule: &&Rule| !matches!(rule, Rule::MaxSwitches(_));
    let carried = spec
        .controls
        .iter()
        .filter(|c| c.previous.is_some())
        .count()
        .min(1);
    let in_use =
        spec.rules().iter().filter(is_more).count() + carried + usize::from(problem.is_sos1());
    let badge = if in_use > 0 {
        format!("{in_use} in use")
    } else {
        String::new()
    };
    dom::set_text(&dom::by_id("rule-count"), &badge);

    let owner = dom::by_id("rule-owner");
    for (k, option) in dom::repeat(&owner, "option", "value", spec.controls.len())
        .iter()
        .enumerate()
    {
        dom::set_text(option, &words::control_name(problem, k));
    }
    dom::set_value(&owner, &selected.to_string());
    show_control(&spec.controls[selected]);

    dom::input(&dom::by_id("finishLastRun")).set_checked(spec.finish_last_run);
    dom::set_value(
        &dom::by_id("coupling"),
        if problem.is_sos1() {
            "sos1"
        } else {
            "independent"
        },
    );
    set_amount("maxModeChanges", spec.max_mode_changes.map(f64::from));
    show_transitions(problem, selected);

    let (kind, bound, cost) = match spec.objective {
        Objective::Deviation => ("deviation", None, None),
        Objective::Switches { max_deviation } => ("switches", Some(max_deviation), None),
        Objective::Weighted { switch_cost } => ("weighted", None, Some(switch_cost)),
    };
    dom::set_value(&dom::by_id("objective"), kind);
    set_shown_amount("maxDeviation", bound);
    set_shown_amount("switchCost", cost);
}

fn set_amount(id: &str, amount: Option<f64>) {
    dom::set_value(
        &dom::by_id(id),
        &amount.map_or(String::new(), words::editable),
    );
}

/// A field whose row is only there while it has a value.
fn set_shown_amount(id: &str, amount: Option<f64>) {
    set_amount(id, amount);
    dom::by_id(id)
        .parent_element()
        .inspect(|row| dom::show(row, amount.is_some()));
}

fn show_control(control: &Control) {
    set_amount("minUp", control.min_up);
    set_amount("minDown", control.min_down);
    set_amount("maxUp", control.max_up);
    set_amount("totalUp", control.total_up);
    let on_or_off = |on: bool| if on { "on" } else { "off" };
    dom::set_value(
        &dom::by_id("previous"),
        control.previous.map_or("", |run| on_or_off(run.on)),
    );
    set_shown_amount("previousFor", control.previous.map(|run| run.held_for));

    // A script can fix thousands of windows. They are all painted, but not all listed.
    let listed = control.fixed.len().min(100);
    let rows = dom::repeat(&dom::by_id("windows"), "window-row", "data-index", listed);
    for (row, window) in rows.iter().zip(&control.fixed) {
        dom::set_value(&dom::find(row, "select"), on_or_off(window.on));
        dom::set_value(
            &dom::find(row, "[data-field=windowFrom]"),
            &words::editable(window.from),
        );
        dom::set_value(
            &dom::find(row, "[data-field=windowTo]"),
            &words::editable(window.to),
        );
    }
}

/// A box for each mode that might follow the selected one.
fn show_transitions(problem: &Problem, from: usize) {
    let count = if problem.is_sos1() {
        problem.controls().len()
    } else {
        0
    };
    let boxes = dom::repeat(
        &dom::by_id("transitions"),
        "transition",
        "data-index",
        count,
    );
    for (to, label) in boxes.iter().enumerate() {
        let is_allowed = !problem.spec().forbidden_transitions.contains(&(from, to));
        dom::show(label, to != from);
        dom::input(&dom::find(label, "input")).set_checked(is_allowed);
        dom::set_text(&dom::find(label, "span"), &words::control_name(problem, to));
    }
}
