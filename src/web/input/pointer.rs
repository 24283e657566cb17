//! Mouse, pen and finger: drawing, dragging the corridor, picking a limit, zooming and hovering.

use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, MouseEvent, PointerEvent, WheelEvent};

use crate::web::app::{App, Drag};
use crate::web::frame;
use crate::web::panels::{Cursor, settings};
use crate::web::plots::deviation;
use crate::web::state::{Edit, Point, Stroke, Zoom};
use crate::web::{dom, words};

const TARGETS: &str = ".timed canvas, #chart, [type=range]";

pub fn listen() {
    let document = dom::document();
    dom::listen(&document, "pointerdown", |event: PointerEvent| {
        if let Some(element) = dom::target(&event, TARGETS).filter(|_| event.button() == 0) {
            // The field being typed in takes effect first, so that it does not land mid-stroke.
            if element.matches(".surface") == Ok(true) {
                dom::find_all(&dom::root(), "[data-typing]")
                    .iter()
                    .for_each(|field| _ = field.blur());
            }
            frame::draw_now();
            frame::update(|app| press(app, &element, &event));
        }
    });
    dom::listen(&document, "pointermove", |event: PointerEvent| {
        if let Some(element) = dom::target(&event, TARGETS) {
            frame::update(|app| follow(app, &element, &event));
        }
    });
    for name in ["pointerup", "pointercancel"] {
        dom::listen(&document, name, |event: PointerEvent| {
            frame::update(|app| {
                app.drag
                    .take_if(|(pointer, _)| *pointer == event.pointer_id());
                app.panels.reset_forms();
            });
        });
    }
    dom::listen(&document, "pointerout", |event: PointerEvent| {
        if dom::target(&event, "canvas").is_some() {
            frame::update(|app| {
                app.cursor = app.cursor.filter(|cursor| cursor.is_keyed);
                app.hovered_limit = None;
                // A finger cannot hover, so what it has touched stays marked.
                app.hovered_node
                    .take_if(|_| event.pointer_type() != "touch");
            });
        }
    });
    // A finger scrolls the page from the deviation plot, unless it has taken hold of an edge.
    dom::listen(
        &dom::by_id("deviation"),
        "touchmove",
        |event: web_sys::Event| {
            if frame::read(|app| matches!(app.drag, Some((_, Drag::Corridor)))) == Some(true) {
                event.prevent_default();
            }
        },
    );
    for figure in dom::find_all(&dom::root(), ".timed") {
        dom::listen(&figure, "wheel", |event: WheelEvent| {
            if let Some(canvas) = dom::target(&event, "canvas") {
                frame::update(|app| scroll(app, &canvas, &event));
            }
        });
    }
}

/// Where `event` is within `element`.
fn position(element: &HtmlElement, event: &MouseEvent) -> (f64, f64) {
    // Pointer events have fractions of a pixel, which web-sys would cut off.
    let read = |name: &str| js_sys::Reflect::get(event, &name.into()).ok()?.as_f64();
    let rect = element.get_bounding_client_rect();
    (
        read("clientX").unwrap_or(0.0) - rect.left(),
        read("clientY").unwrap_or(0.0) - rect.top(),
    )
}

fn point(app: &App, k: usize, (x, y): (f64, f64)) -> Point {
    let scale = &app.panels.figures.timeline.scale;
    Point {
        // Past the edge of a zoomed view, a stroke must not change what is out of sight.
        time: scale.value(x.clamp(scale.positions.0, scale.positions.1)),
        value: app.panels.figures.value_scale(k).value(y),
    }
}

fn is_on_corridor_edge(app: &App, element: &HtmlElement, event: &PointerEvent) -> bool {
    let (scale, y) = (
        app.panels.figures.deviation_scale(),
        position(element, event).1,
    );
    let grip = if event.pointer_type() == "touch" {
        18.0
    } else {
        9.0
    };
    let is_near = |edge: f64| (scale.clamped(edge) - y).abs() <= grip;
    let half = deviation::corridor(&app.answers);
    element.id() == "deviation" && half.is_some_and(|half| is_near(half) || is_near(-half))
}

fn press(app: &mut App, element: &HtmlElement, event: &PointerEvent) {
    // A second finger, or a palm, does not take over.
    if app.drag.is_some() && !event.is_primary() {
        return;
    }
    app.let_go();
    let at = position(element, event);
    let drag = match dom::index(element, "data-control") {
        Some(k) if element.matches(".surface") == Ok(true) => {
            let problem = &app.document().problem;
            let (from, to) = app.view.zoom.times(problem.grid());
            let stroke = Stroke::new(problem, k, app.view.tool, point(app, k, at), to - from);
            app.view.selected = k;
            Drag::Draw(Box::new(stroke))
        }
        Some(k) if element.matches(".rival[tabindex]") == Ok(true) => {
            let cell = app
                .document()
                .problem
                .grid()
                .cell_at(point(app, k, at).time);
            Drag::Paint(
                k,
                !app.document()
                    .attempt
                    .get(k)
                    .is_some_and(|binary| binary[cell]),
                cell,
            )
        }
        _ if element.id() == "chart" => Drag::Chart,
        _ if element.id() == "cells-slider" => Drag::CellSlider,
        _ if element.tag_name() == "INPUT" => Drag::Native,
        _ if is_on_corridor_edge(app, element, event) => Drag::Corridor,
        _ => Drag::Pan(at.0, app.view.zoom),
    };
    if !matches!(drag, Drag::Native) {
        _ = element.set_pointer_capture(event.pointer_id());
    }
    // Taking hold of the corridor changes nothing until it is moved.
    let acts_at_once = !matches!(drag, Drag::Corridor);
    app.drag = Some((event.pointer_id(), drag));
    if acts_at_once {
        follow(app, element, event);
    }
}

fn follow(app: &mut App, element: &HtmlElement, event: &PointerEvent) {
    let (x, y) = position(element, event);
    let limit = app
        .panels
        .figures
        .limit_at(&app.answers.chart.question.limits, x);
    if let Some((pointer, mut drag)) = app
        .drag
        .take_if(|(pointer, _)| *pointer == event.pointer_id())
    {
        match &mut drag {
            Drag::Draw(stroke) => draw(app, stroke, element, event),
            Drag::Corridor => {
                let half = app.panels.figures.deviation_scale().value(y).abs();
                app.edit(Edit::Corridor(words::rounded(half, 3)));
            }
            Drag::Pan(start, zoom) => {
                let (left, right) = app.panels.figures.timeline.span();
                app.view.zoom = zoom.panned((*start - x) / (right - left));
            }
            Drag::Paint(k, on, last) => {
                let cell = app
                    .document()
                    .problem
                    .grid()
                    .cell_at(point(app, *k, (x, y)).time);
                let from = std::mem::replace(last, cell);
                app.edit(Edit::Paint(*k, from.min(cell)..from.max(cell) + 1, *on));
            }
            Drag::Chart => app.edit(Edit::Limit(app.view.selected, Some(limit))),
            Drag::CellSlider => {
                let (width, thumb) = (
                    element.client_width().into(),
                    f64::from(element.client_height()),
                );
                let share = (x - thumb / 2.0) / (f64::max(width, thumb + 1.0) - thumb);
                app.edit(Edit::Cells(settings::cells_at(share)));
            }
            Drag::Native => {}
        }
        app.drag = Some((pointer, drag));
    }
    if element.id() == "chart" {
        app.hovered_limit = Some(limit);
    } else if let (Some(plot), Some(trace)) = (
        ["tree", "curves"].iter().position(|&id| id == element.id()),
        &app.answers.trace,
    ) {
        app.hovered_node = app.panels.figures.steps.places[plot]
            .nearest(trace.made_by(app.view.step).len(), (x, y));
    } else if element.tag_name() == "CANVAS" {
        dom::set_flag(
            element,
            "data-on-edge",
            is_on_corridor_edge(app, element, event),
        );
        let control = dom::index(element, "data-control").unwrap_or(app.view.selected);
        app.cursor = Some(Cursor {
            control,
            cell: app
                .document()
                .problem
                .grid()
                .cell_at(point(app, control, (x, y)).time),
            is_keyed: false,
        });
    }
}

/// Extends `stroke` through every position that the browser has gathered since the last event.
fn draw(app: &mut App, stroke: &mut Stroke, element: &HtmlElement, event: &PointerEvent) {
    // Browsers only offer those on secure pages.
    let has_gathered = js_sys::Reflect::has(event, &"getCoalescedEvents".into()) == Ok(true);
    let gathered = if has_gathered {
        event.get_coalesced_events().to_vec()
    } else {
        Vec::new()
    };
    let earlier = gathered[..gathered.len().saturating_sub(1)]
        .iter()
        .map(JsCast::unchecked_ref);
    let mut spec = app.document().problem.spec().clone();
    for event in earlier.chain([event]) {
        stroke.extend(
            &mut spec,
            point(app, stroke.control, position(element, event)),
        );
    }
    app.record(app.document().clone().with_spec(spec));
}

/// Ctrl with the wheel, which is also how a trackpad's pinch arrives, zooms. Sideways pans.
fn scroll(app: &mut App, canvas: &HtmlElement, event: &WheelEvent) {
    let (left, right) = app.panels.figures.timeline.span();
    let pixels = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL {
        1.0
    } else {
        30.0
    };
    let (across, down) = (event.delta_x() * pixels, event.delta_y() * pixels);
    let zoom = app.view.zoom;
    if app.drag.is_some() {
        return;
    } else if event.ctrl_key() || event.meta_key() {
        let anchor = ((position(canvas, event).0 - left) / (right - left)).clamp(0.0, 1.0);
        let factor = (-down.clamp(-40.0, 40.0) / 100.0).exp();
        app.view.zoom = zoom.magnified(factor, anchor, app.document().problem.grid());
    } else if zoom != Zoom::WHOLE && (event.shift_key() || across.abs() > down.abs()) {
        let distance = if across == 0.0 { down } else { across };
        app.view.zoom = zoom.panned(distance / (right - left));
    } else {
        return;
    }
    event.prevent_default();
}
