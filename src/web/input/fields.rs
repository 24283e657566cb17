//! Sliders, number fields, boxes and menus, by their `data-field`.

use web_sys::{Event, HtmlElement};

use crate::formats::data::{Data, Field};
use crate::model::library::MODELS;
use crate::problem::{Cause, Coupling, Error, Objective, Previous, grouped, quoted};
use crate::rounding::Method;
use crate::web::app::{App, Drag};
use crate::web::frame;
use crate::web::state::examples::Example;
use crate::web::state::{ALGORITHM_1, Duration, Edit, MOST_SLIDER_CELLS, Spacing, Zoom};
use crate::web::{dom, words};

pub fn listen() {
    let document = dom::document();
    // A slider acts as it moves. Typing acts once it is confirmed, and is left alone until then.
    dom::listen(&document, "input", |event: Event| {
        if let Some(slider) = dom::target(&event, "[data-field][type=range]") {
            enter(&slider);
        } else if let Some(field) = dom::target(&event, "input[data-field]:not([type=checkbox])") {
            dom::set_flag(&field, "data-typing", true);
        }
    });
    dom::listen(&document, "change", |event: Event| {
        dom::target(&event, "[data-field]:not([type=range])").inspect(enter);
    });
    dom::listen(&document, "focusout", |event: Event| {
        dom::target(&event, "[data-typing]").inspect(enter);
    });
    dom::listen(&document, "focusin", |event: Event| {
        if let Some(k) =
            dom::target(&event, "[data-control]").and_then(|row| dom::index(&row, "data-control"))
        {
            frame::update(|app| app.view.selected = k);
        }
    });
}

fn enter(element: &HtmlElement) {
    dom::set_flag(element, "data-typing", false);
    frame::update(|app| {
        app.panels.reset_forms();
        let edited =
            read(app, element).and_then(|edit| edit.map(|e| app.document().edited(e)).transpose());
        // The user knows the field by its label, not by its place in the JSON format.
        let relabel = |error: Error| match error.cause {
            Cause::Invalid { .. } => Error::new(label(element), error.cause),
            _ => error,
        };
        if let Some(document) = edited.map_err(relabel).transpose() {
            app.record(document);
        }
    });
}

fn label(element: &HtmlElement) -> String {
    let text = || {
        element
            .parent_element()?
            .first_element_child()?
            .text_content()
    };
    element
        .get_attribute("aria-label")
        .or_else(text)
        .unwrap_or_default()
}

/// The number in a field, or `None` if it is empty. A decimal comma will do, but "1,500" is unclear.
pub fn amount(element: &HtmlElement) -> Result<Option<f64>, Error> {
    let value = dom::value(element);
    let text = value.trim();
    if dom::input(element).validity().bad_input() {
        return Err(Error::invalid("", "not a number", "one"));
    } else if text.is_empty() {
        return Ok(None);
    }
    let is_unclear = text
        .rsplit_once(',')
        .is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0");
    match text.replace(',', ".").replace('−', "-").parse() {
        Ok(number) if !is_unclear => Ok(Some(number)),
        _ => Err(Error::invalid(
            "",
            quoted(text),
            "a number such as 1500 or 1.5",
        )),
    }
}

fn required(element: &HtmlElement) -> Result<f64, Error> {
    amount(element)?.ok_or_else(|| Error::invalid("", "empty", "a number"))
}

fn count(element: &HtmlElement) -> Result<Option<u32>, Error> {
    let whole = |number: f64| Field::new("", Data::Number(number)).count();
    amount(element)?.map(whole).transpose()
}

/// The edit that a field asks for. Fields that do something else do so here.
fn read(app: &mut App, element: &HtmlElement) -> Result<Option<Edit>, Error> {
    let k = dom::index(element, "data-control").unwrap_or(app.view.selected);
    let problem = app.document().problem.clone();
    let Some(control) = problem.controls().get(k) else {
        return Ok(None);
    };
    let (value, index) = (
        dom::value(element),
        dom::index(element, "data-index").unwrap_or(0),
    );
    let is_checked = || dom::input(element).checked();
    let duration = |rule: Duration| Ok::<_, Error>(Edit::Duration(k, rule, amount(element)?));
    let name = element.get_attribute("data-field").unwrap_or_default();
    Ok(Some(match name.as_str() {
        "limit" => Edit::Limit(k, count(element)?),
        "unlimited" => {
            let used = app
                .answers
                .best
                .solution
                .controls
                .get(k)
                .map_or(4, |r| r.switches);
            Edit::Limit(k, (!is_checked()).then_some(used))
        }
        "cells" if matches!(app.drag, Some((_, Drag::CellSlider))) => return Ok(None),
        "cells" => Edit::Cells(cells(app, element)?),
        "horizon" => Edit::Horizon(required(element)?),
        "spacing" => return Ok(Spacing::named(&value).map(Edit::Spacing)),
        "name" => Edit::Rename(k, value),
        "minUp" => duration(Duration::MinUp)?,
        "minDown" => duration(Duration::MinDown)?,
        "maxUp" => duration(Duration::MaxUp)?,
        "totalUp" => duration(Duration::TotalUp)?,
        "previous" => {
            let held_for = control.previous.map_or(0.0, |run| run.held_for);
            Edit::Previous(
                k,
                (!value.is_empty()).then(|| Previous::new(value == "on", held_for)),
            )
        }
        "previousFor" => {
            let held_for = required(element)?;
            Edit::Previous(
                k,
                control.previous.map(|run| Previous::new(run.on, held_for)),
            )
        }
        "windowValue" | "windowFrom" | "windowTo" => {
            let Some(mut window) = control.fixed.get(index).copied() else {
                return Ok(None);
            };
            match name.as_str() {
                "windowValue" => window.on = value == "on",
                "windowTo" => window.to = required(element)?,
                // Moving the start past the end takes the window along.
                _ => {
                    let (from, length) = (required(element)?, window.to - window.from);
                    (window.from, window.to) = (
                        from,
                        if from < window.to {
                            window.to
                        } else {
                            from + length
                        },
                    );
                }
            }
            Edit::Window(k, index, Some(window))
        }
        "finishLastRun" => Edit::FinishLastRun(is_checked()),
        "coupling" if value == "sos1" => Edit::Coupling(Coupling::Sos1),
        "coupling" => Edit::Coupling(Coupling::Independent),
        "maxModeChanges" => Edit::ModeChanges(count(element)?),
        "transition" => Edit::Transition((k, index), is_checked()),
        "objective" => objective(app, &value),
        "maxDeviation" => Edit::Objective(Objective::Switches {
            max_deviation: required(element)?,
        }),
        "switchCost" => Edit::Objective(Objective::Weighted {
            switch_cost: required(element)?,
        }),
        _ => {
            act(app, &name, &value);
            return Ok(None);
        }
    }))
}

/// Data with more cells than the slider offers can get them all back.
fn cells(app: &App, element: &HtmlElement) -> Result<usize, Error> {
    let document = app.document();
    let own = document
        .source
        .as_ref()
        .map_or(0, |source| source.time.len() - 1);
    let most = MOST_SLIDER_CELLS
        .max(own)
        .max(document.problem.grid().cells());
    let cells = required(element)?;
    if cells.fract() != 0.0 || !(2.0..=most as f64).contains(&cells) {
        let expected = format!("a whole number from 2 to {}", grouped(most));
        return Err(Error::invalid("", words::editable(cells), expected));
    }
    Ok(cells as usize)
}

/// A new objective starts from values that suit the answer on show.
fn objective(app: &App, kind: &str) -> Edit {
    let (solution, grid) = (&app.answers.best.solution, app.answers.problem.grid());
    let eta = solution.eta.unwrap_or(0.0).max(grid.largest_cell() / 2.0);
    let switches: u32 = solution
        .controls
        .iter()
        .map(|rounded| rounded.switches)
        .sum();
    match kind {
        "switches" => Edit::Corridor(words::rounded(eta * 1.05, 2)),
        "weighted" => Edit::Objective(Objective::Weighted {
            switch_cost: words::rounded(eta / f64::from(switches + 1), 1),
        }),
        _ => Edit::Objective(Objective::Deviation),
    }
}

fn act(app: &mut App, name: &str, value: &str) {
    match name {
        "example" => _ = Example::with_id(value).inspect(|example| app.open(example.document())),
        "method" => {
            app.view.method = if value == "exact" {
                Method::Exact
            } else {
                ALGORITHM_1
            }
        }
        "selected" => app.view.selected = value.parse().unwrap_or(0),
        "step" => super::player::go_to(app, value.parse().unwrap_or(0)),
        "facetCells" => app.view.facets.0 = value.parse().unwrap_or(1),
        "facetQ" => app.view.facets.1 = value.parse().unwrap_or(0),
        "model" if value == "own" => super::equations::open(app),
        "model" => super::equations::adopt(
            app,
            MODELS
                .iter()
                .find(|entry| entry.id == value)
                .map(|entry| (entry.build)()),
        ),
        "pan" => {
            let span = app.view.zoom.span();
            app.view.zoom = Zoom::new(value.parse().unwrap_or(0.0) * (1.0 - span), span);
        }
        _ => {}
    }
}
