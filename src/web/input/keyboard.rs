//! Undo and redo, and drawing by keyboard.

use web_sys::{Event, KeyboardEvent};

use super::buttons;
use crate::web::app::App;
use crate::web::dom;
use crate::web::frame;
use crate::web::panels::Cursor;
use crate::web::state::{Edit, Point, Stroke, Tool, Zoom};

const DRAWN_ON: &str = "canvas[role=application]";
const VALUE_STEP: f64 = 0.05;

pub fn listen() {
    dom::listen(&dom::document(), "keydown", |event: KeyboardEvent| {
        let key = event.key();
        if event.ctrl_key() || event.meta_key() {
            let is_step = key.eq_ignore_ascii_case("z") || key.eq_ignore_ascii_case("y");
            // While text is being typed, undo belongs to that text.
            if is_step && dom::target(&event, "[data-typing], dialog").is_none() {
                event.prevent_default();
                frame::update(|app| buttons::step(app, event.shift_key() || key == "y"));
            }
        } else if let Some(plot) = dom::target(&event, DRAWN_ON) {
            let (k, is_band) = (
                dom::index(&plot, "data-control").unwrap_or(0),
                plot.matches(".rival") == Ok(true),
            );
            frame::update(|app| {
                if !event.alt_key()
                    && app.drag.is_none()
                    && press(app, k, &key, event.shift_key(), is_band).is_some()
                {
                    event.prevent_default();
                }
            });
        }
    });
    dom::listen(&dom::document(), "focusout", |event: Event| {
        if dom::target(&event, DRAWN_ON).is_some() {
            frame::update(|app| app.cursor = app.cursor.filter(|cursor| !cursor.is_keyed));
        }
    });
}

/// Acts on a key pressed on the surface of control `k`, or on the band of the user's own schedule
/// for it, if it means anything there.
fn press(app: &mut App, k: usize, key: &str, is_shifted: bool, is_band: bool) -> Option<()> {
    let problem = app.document().problem.clone();
    let (grid, relaxed) = (problem.grid(), &problem.controls().get(k)?.relaxed);
    let (from, to) = app.view.zoom.times(grid);
    let last = grid.cells() - 1;
    let start = app
        .cursor
        .map_or(grid.cell_at(from), |cursor| cursor.cell.min(last));
    let page = ((grid.cell_at(to) - grid.cell_at(from)) / 20).max(2);

    let (mut cell, mut value) = (start, None);
    match key {
        "ArrowLeft" => cell = start.saturating_sub(1),
        "ArrowRight" => cell = (start + 1).min(last),
        "PageUp" => cell = start.saturating_sub(page),
        "PageDown" => cell = (start + page).min(last),
        "Home" => cell = 0,
        "End" => cell = last,
        "ArrowUp" => value = Some(relaxed[start] + VALUE_STEP),
        "ArrowDown" => value = Some(relaxed[start] - VALUE_STEP),
        "0" => value = Some(0.0),
        "1" => value = Some(1.0),
        "Enter" | " " => value = Some(relaxed[start]),
        _ => return None,
    }
    let centre = |cell: usize| grid.points()[cell].midpoint(grid.points()[cell + 1]);
    // Moving with Shift held carries the value along.
    let was_on = app
        .document()
        .attempt
        .get(k)
        .is_some_and(|binary| binary[start]);
    if is_band && (value.is_some() || is_shifted) {
        let on = if matches!(key, "Enter" | " ") {
            !was_on
        } else {
            matches!(key, "1" | "ArrowUp") || value.is_none() && was_on
        };
        app.edit(Edit::Paint(k, start.min(cell)..start.max(cell) + 1, on));
    } else if let Some(value) = value.or(is_shifted.then_some(relaxed[start])) {
        let point = |cell: usize| Point {
            time: centre(cell),
            value,
        };
        let is_adjusting = value != relaxed[start];
        let tool = if is_adjusting {
            Tool::Freehand
        } else {
            app.view.tool
        };
        let mut spec = problem.spec().clone();
        Stroke::new(&problem, k, tool, point(start), to - from).extend(&mut spec, point(cell));
        app.record(app.document().clone().with_spec(spec));
    }
    if !(from..to).contains(&centre(cell)) {
        let (share, span) = (
            (centre(cell) - grid.start()) / grid.horizon(),
            app.view.zoom.span(),
        );
        app.view.zoom = Zoom::new(share - span / 2.0, span);
    }
    app.cursor = Some(Cursor {
        control: k,
        cell,
        is_keyed: true,
    });
    Some(())
}
