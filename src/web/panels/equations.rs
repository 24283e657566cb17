//! The dialog in which a model is written. Its fields hold the draft until it is applied.

use web_sys::HtmlElement;

use crate::formats::model::integrator_name;
use crate::model::Dynamics;
use crate::problem::{Cause, Coupling, Error, Model, Problem, State, number};
use crate::web::{dom, words};

/// What a user without a model starts from.
pub fn first_draft(problem: &Problem) -> Model {
    let given: Vec<&str> = problem
        .controls()
        .iter()
        .filter_map(|control| control.name.as_deref())
        .collect();
    let numbered: Vec<String> = (1..=problem.controls().len())
        .map(|k| format!("w{k}"))
        .collect();
    let draft = |names: &[&str]| Model {
        coupling: problem.spec().coupling,
        ..Model::new(
            [State::new("x", 0.0, &format!("{} - 0.5*x", names[0]))],
            names,
            "(x - 1)^2",
            problem.grid().horizon(),
        )
    };
    let own = (given.len() == numbered.len())
        .then(|| draft(&given))
        .filter(|model| Dynamics::new(model, problem.is_sos1()).is_ok());
    own.unwrap_or_else(|| {
        draft(&if numbered.len() == 1 {
            vec!["w"]
        } else {
            numbered.iter().map(String::as_str).collect()
        })
    })
}

/// The field for a place in the JSON format, such as `model.states[0].rate`.
pub fn field(place: &str) -> HtmlElement {
    dom::find(&dom::by_id("equations"), &format!("[name=\"{place}\"]"))
}

pub fn state_rows(count: usize) -> Vec<HtmlElement> {
    let rows = dom::repeat(&dom::by_id("state-rows"), "state-row", "data-index", count);
    for (i, row) in rows.iter().enumerate() {
        for (input, (part, label)) in dom::find_all(row, "input").iter().zip([
            ("name", "Name"),
            ("rate", "Rate"),
            ("initial", "Initial value"),
        ]) {
            dom::set_attribute(input, "name", &format!("model.states[{i}].{part}"));
            dom::set_attribute(input, "aria-label", &format!("{label} of state {}", i + 1));
        }
        dom::set_attribute(
            &dom::find(row, "button"),
            "aria-label",
            &format!("Remove state {}", i + 1),
        );
    }
    rows
}

pub fn fill(model: &Model) {
    let set = |place: &str, text: &str| dom::set_value(&field(&format!("model.{place}")), text);
    state_rows(model.states.len());
    for (i, state) in model.states.iter().enumerate() {
        set(&format!("states[{i}].name"), &state.name);
        set(&format!("states[{i}].rate"), &state.rate);
        set(&format!("states[{i}].initial"), &number(state.initial));
    }
    set("controls", &model.controls.join(", "));
    set(
        "coupling",
        if model.coupling == Coupling::Sos1 {
            "sos1"
        } else {
            "independent"
        },
    );
    set("cost", &model.cost);
    set("finalCost", model.final_cost.as_deref().unwrap_or(""));
    set("horizon", &words::editable(model.horizon));
    set("integrator.method", integrator_name(model.integrator));
    set(
        "integrator.steps",
        &model.steps.map_or(String::new(), |steps| steps.to_string()),
    );
}

/// Says what is wrong under the field that it is about, with the fault marked in a copy of its text.
pub fn show_fault(error: Option<&Error>) {
    let (dialog, note) = (dom::by_id("equations"), dom::by_id("equation-fault"));
    let fields = dom::find_all(&dialog, "[name]");
    let is_meant = |field: &&HtmlElement| {
        error
            .zip(field.get_attribute("name"))
            .is_some_and(|(error, name)| error.place.starts_with(&name))
    };
    let meant = fields.iter().find(is_meant);
    for field in &fields {
        dom::set_attribute(field, "aria-invalid", &(Some(field) == meant).to_string());
    }
    dom::set_flag(&dom::by_id("apply-model"), "disabled", error.is_some());
    dom::show(&note, error.is_some());
    let Some(error) = error else { return };
    let row = meant.and_then(|field| field.closest(".equation").ok().flatten());
    _ = row
        .unwrap_or_else(|| dom::by_id("equation-settings").into())
        .append_child(&note);

    let label = meant
        .and_then(|field| field.get_attribute("aria-label"))
        .unwrap_or_else(|| error.place.clone());
    dom::set_text(
        &dom::find(&note, "p"),
        &words::sentence(&Error::new(label, error.cause.clone())),
    );
    let (text, at, length) = match (&error.cause, meant) {
        (Cause::Syntax { at, length, .. }, Some(field)) => {
            (dom::value(field) + " ", *at, (*length).max(1))
        }
        _ => (String::new(), 0, 0),
    };
    dom::show(&dom::find(&note, "code"), length > 0);
    for (part, (skip, take)) in dom::find_all(&note, "code > *").iter().zip([
        (0, at),
        (at, length),
        (at + length, usize::MAX),
    ]) {
        dom::set_text(
            part,
            &text.chars().skip(skip).take(take).collect::<String>(),
        );
    }
}
