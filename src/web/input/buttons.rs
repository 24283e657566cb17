//! Buttons, by their `data-action`, `data-tool` or `data-extra`.

use web_sys::{Event, HtmlElement};

use super::{equations, files, links, player};
use crate::problem::Window;
use crate::web::app::App;
use crate::web::dom;
use crate::web::frame;
use crate::web::panels::{message, stage};
use crate::web::relaxing::Relaxing;
use crate::web::state::{Edit, Extra, Tool, Zoom};

pub fn listen() {
    dom::listen(&dom::document(), "click", |event: Event| {
        if let Some(button) = dom::target(&event, "[data-tool]") {
            let name = button.get_attribute("data-tool").unwrap_or_default();
            let tool = Tool::NAMED
                .into_iter()
                .find(|named| named.0 == name)
                .map(|named| named.1);
            // Pressing a tool again puts it down.
            frame::update(|app| {
                app.view.tool = tool
                    .filter(|&tool| tool != app.view.tool)
                    .unwrap_or(Tool::Freehand);
            });
        } else if let Some(button) = dom::target(&event, "[data-extra]") {
            let named = Extra::NAMED
                .into_iter()
                .find(|named| button.get_attribute("data-extra").as_deref() == Some(named.0));
            frame::update(|app| {
                named.into_iter().for_each(|(_, extra)| {
                    app.view.set(
                        extra,
                        !app.view.has(extra) && !button.has_attribute("data-not"),
                    )
                })
            });
            if let Some((name, Extra::Phase | Extra::Bound)) = named {
                stage::reveal(&format!(".chart.{name}"));
            }
        } else if let Some(button) = dom::target(&event, "[data-action]") {
            frame::update(|app| press(app, &button));
        }
    });
}

fn press(app: &mut App, button: &HtmlElement) {
    let k = dom::index(button, "data-control").unwrap_or(app.view.selected);
    let grid = app.document().problem.grid().clone();
    match button
        .get_attribute("data-action")
        .unwrap_or_default()
        .as_str()
    {
        "undo" => step(app, false),
        "redo" => step(app, true),
        "addControl" => {
            app.edit(Edit::AddControl);
            app.view.selected = app.document().problem.controls().len() - 1;
        }
        "removeControl" if k < app.document().problem.controls().len() => {
            app.let_go();
            app.edit(Edit::RemoveControl(k));
        }
        "addWindow" => {
            let (from, to) = app.view.zoom.times(&grid);
            let cell = |share: f64| grid.cell_at(from + share * (to - from));
            let window = Window::new(
                grid.points()[cell(0.45)],
                grid.points()[cell(0.55) + 1],
                false,
            );
            let count = app.document().problem.controls()[k].fixed.len();
            app.edit(Edit::Window(k, count, Some(window)));
        }
        "removeWindow" => app.edit(Edit::Window(
            k,
            dom::index(button, "data-index").unwrap_or(0),
            None,
        )),
        "zoomIn" => app.view.zoom = app.view.zoom.magnified(2.0, 0.5, &grid),
        "zoomOut" => app.view.zoom = app.view.zoom.magnified(0.5, 0.5, &grid),
        "zoomAll" => app.view.zoom = Zoom::WHOLE,
        "stop" => app.answers.is_stopped ^= true,
        "projector" => app.view.is_projected ^= true,
        "theme" => {
            let is_dark = app
                .view
                .is_dark
                .unwrap_or_else(|| dom::media_matches("(prefers-color-scheme: dark)"));
            app.view.is_dark = Some(!is_dark);
        }
        "dismiss" => message::clear(),
        "relax" if app.relaxing.is_running() => app.relaxing.stop(),
        "relax" => match Relaxing::start(
            &app.document().problem,
            !dom::media_matches("(prefers-reduced-motion: reduce)"),
        ) {
            Ok(relaxing) => app.relaxing = relaxing,
            Err(error) => message::error(&error),
        },
        "equations" => equations::open(app),
        "addState" => equations::add_state(),
        "removeState" => equations::remove_state(button),
        "closeEquations" => equations::close(),
        "stopPaper" => app.paper.is_stopped ^= true,
        "openCell" => links::open_cell(app, button),
        "clearAttempt" => app.edit(Edit::ClearAttempt),
        action => {
            player::press(app, action);
            files::press(app, action, button);
        }
    }
}

/// Redo, or undo.
pub fn step(app: &mut App, is_forward: bool) {
    app.let_go();
    message::clear();
    if is_forward {
        app.history.redo()
    } else {
        app.history.undo()
    }
}
