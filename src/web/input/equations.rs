//! Writing a model: each keystroke is checked, and Apply makes the draft the page's model.

use web_sys::{Event, HtmlElement};

use super::fields::amount;
use crate::formats::data::{Data, Field};
use crate::formats::json;
use crate::formats::model::{self, INTEGRATORS};
use crate::model::Dynamics;
use crate::problem::{Coupling, Error, Model, State};
use crate::web::app::App;
use crate::web::dom;
use crate::web::frame;
use crate::web::panels::equations::{self, field};
use crate::web::panels::{message, stage};
use crate::web::state::Edit;

pub fn listen() {
    dom::listen(&dom::by_id("equations"), "input", |_: Event| check());
    dom::listen(
        &dom::by_id("equations"),
        "submit",
        |event: Event| match draft() {
            Ok(model) => frame::update(|app| adopt(app, Some(model))),
            Err(_) => event.prevent_default(),
        },
    );
}

/// A draft that was left by Escape is still there, as long as it is of the same model.
pub fn open(app: &App) {
    let (problem, dialog) = (&app.document().problem, dom::by_id("equations"));
    let model = problem
        .spec()
        .model
        .clone()
        .unwrap_or_else(|| equations::first_draft(problem));
    let origin = json::print(&model::write(&model));
    if dialog.get_attribute("data-origin").as_ref() != Some(&origin) {
        dom::set_attribute(&dialog, "data-origin", &origin);
        equations::fill(&model);
    }
    check();
    dom::set_open("equations", true);
}

/// Closes the dialog, and forgets its draft.
pub fn close() {
    dom::set_flag(&dom::by_id("equations"), "data-origin", false);
    dom::set_open("equations", false);
}

/// Makes `model` that of the page, and says so if the curves had to change for it.
pub fn adopt(app: &mut App, model: Option<Model>) {
    let shape = |app: &App| {
        (
            app.document().problem.controls().len(),
            app.document().problem.is_sos1(),
        )
    };
    let before = shape(app);
    close();
    app.edit(Edit::Model(model));
    if shape(app) != before {
        message::note(
            "The controls were changed to fit the model. Relax finds its own curves, and Undo brings yours back.",
        );
    }
    stage::reveal(".states");
}

pub fn add_state() {
    let rows = equations::state_rows(count() + 1);
    let inputs = dom::find_all(&rows[rows.len() - 1], "input");
    inputs
        .iter()
        .zip([&format!("x{}", rows.len()), "0", "0"])
        .for_each(|(input, text)| dom::set_value(input, text));
    _ = inputs[0].focus();
    check();
}

pub fn remove_state(button: &HtmlElement) {
    // The note would go with the row that it stands in.
    _ = dom::by_id("equation-settings").append_child(&dom::by_id("equation-fault"));
    button
        .closest("[data-index]")
        .ok()
        .flatten()
        .inspect(|row| row.remove());
    equations::state_rows(count());
    check();
}

fn count() -> usize {
    dom::by_id("state-rows").child_element_count() as usize
}

fn check() {
    equations::show_fault(draft().err().as_ref());
}

fn draft() -> Result<Model, Error> {
    let text = |place: &str| dom::value(&field(&format!("model.{place}")));
    let number = |place: &str| {
        let place = format!("model.{place}");
        let value = amount(&field(&place)).map_err(|error| Error::new(&place, error.cause))?;
        Ok::<_, Error>(Field::new(place, value.map_or(Data::Null, Data::Number)))
    };
    let required = |place: &str| {
        if text(place).trim().is_empty() {
            Err(Error::invalid(
                format!("model.{place}"),
                "empty",
                "a number",
            ))
        } else {
            number(place)?.number()
        }
    };
    let state = |i: usize| {
        let [name, rate] = ["name", "rate"].map(|part| text(&format!("states[{i}].{part}")));
        Ok(State::new(
            name.trim(),
            required(&format!("states[{i}].initial"))?,
            &rate,
        ))
    };
    let model = Model {
        states: (0..count()).map(state).collect::<Result<_, Error>>()?,
        controls: text("controls")
            .split([',', ' '])
            .filter(|name| !name.is_empty())
            .map(String::from)
            .collect(),
        coupling: if text("coupling") == "sos1" {
            Coupling::Sos1
        } else {
            Coupling::Independent
        },
        cost: text("cost"),
        final_cost: Some(text("finalCost")).filter(|cost| !cost.trim().is_empty()),
        horizon: required("horizon")?,
        integrator: Field::new(
            "model.integrator.method",
            Data::Text(text("integrator.method")),
        )
        .choice(&INTEGRATORS)?,
        steps: (!text("integrator.steps").trim().is_empty())
            .then(|| number("integrator.steps")?.count())
            .transpose()?,
    };
    if model.coupling == Coupling::Sos1 && model.controls.len() == 1 {
        return Err(Error::invalid(
            "model.controls",
            "one name",
            "two or more, for one to be on at a time",
        ));
    }
    Dynamics::new(&model, model.coupling == Coupling::Sos1).map(|_| model)
}
