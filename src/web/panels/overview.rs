//! The strip on which the time in view is moved and resized.

use std::cell::Cell;
use std::rc::Rc;

use web_sys::{HtmlElement, PointerEvent};

use super::panel::{Built, Panel};
use crate::app::update::pointer::Grip;
use crate::app::view::EXPLORER;
use crate::app::{Action, Scene, Zoom, terms};
use crate::problem::time::HOUR;
use crate::web::markup::{around, find};
use crate::web::plots::{Timeline, overview};
use crate::web::widgets::{Canvas, Frame, Timed, pointing};
use crate::web::{dom, events};

/// How near a mouse and a finger must come to an edge to take hold of it, in pixels.
const GRIP: (f64, f64) = (7.0, 18.0);
/// From this many cells or hours on, the strip shows before any zooming.
const LONG: (usize, f64) = (500, 36.0);

/// The edges of the frame as it was last drawn, and whether it is around the whole horizon.
#[derive(Clone, Copy, Default)]
struct Edges(f64, f64, bool);

impl Edges {
    /// Within the frame, its edges leave room to take hold of its middle.
    fn grip(self, event: &PointerEvent, x: f64) -> Grip {
        let (Self(left, right, _), outside) = (
            self,
            if pointing::is_finger(event) {
                GRIP.1
            } else {
                GRIP.0
            },
        );
        let (inside, spare) = (
            outside.min((right - left) / 4.0),
            (outside - (right - left)).max(0.0) / 2.0,
        );
        let (inner, outer) = (inside - spare, outside + spare);
        if (left - outer..left + inner).contains(&x) {
            Grip::OverviewEdge { is_end: false }
        } else if (right - inner..right + outer).contains(&x) {
            Grip::OverviewEdge { is_end: true }
        } else {
            Grip::Overview
        }
    }
}

struct Overview {
    frame: HtmlElement,
    strip: Timed,
    edges: Rc<Cell<Edges>>,
}

pub fn build() -> Built {
    let (canvas, edges) = (find("#overview")?, Rc::<Cell<Edges>>::default());
    let (own, hovered, pressed) = (canvas.clone(), edges.clone(), edges.clone());
    events::listen(&canvas, "pointermove", move |event: PointerEvent| {
        let (x, _) = pointing::position(&event, &own.get_bounding_client_rect());
        let cursor = match (hovered.get().grip(&event, x), hovered.get().2) {
            (Grip::Overview, true) => "crosshair",
            (Grip::Overview, false) => "grab",
            _ => "ew-resize",
        };
        dom::set_style(&own, "cursor", cursor);
    });
    events::on_key(&canvas, |stroke, _| stroke.on_overview().map(Action::Look));
    Ok(Box::new(Overview {
        frame: around(&canvas)?,
        strip: Timed::without_cursor(canvas, move |event, (x, _)| pressed.get().grip(event, x)),
        edges,
    }))
}

impl Panel for Overview {
    fn arrange(&mut self, scene: Scene) {
        let (problem, view, grid) = (scene.problem(), &scene.state.view, scene.problem().grid());
        let hours = terms::unit(problem).map_or(0.0, |unit| grid.horizon() * unit.seconds() / HOUR);
        let is_long = (grid.cells() >= LONG.0 || hours > LONG.1)
            && view.page == EXPLORER
            && view.embed.is_none();
        dom::set_flag(
            &self.frame,
            "data-needed",
            is_long || view.zoom != Zoom::WHOLE,
        );
        let ((from, to), canvas) = (view.zoom.times(grid), &self.strip.canvas.element);
        dom::set_attribute(
            canvas,
            "aria-valuenow",
            &format!("{:.1}", 100.0 * view.zoom.start()),
        );
        dom::set_attribute(canvas, "aria-valuetext", &terms::stretch(problem, from, to));
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![&mut self.strip.canvas]
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        let (problem, view) = (scene.problem(), &scene.state.view);
        let (left, right) = overview::frame(frame.timeline.span(), view.zoom);
        self.edges.set(Edges(left, right, !frame.is_zoomed));
        self.strip.show(frame, |sheet| {
            let own = frame
                .is_zoomed
                .then(|| Timeline::new(problem, Zoom::WHOLE, frame.theme, sheet.width));
            let whole = own.as_ref().unwrap_or(frame.timeline);
            overview::draw(
                sheet,
                whole,
                &problem.controls()[view.selected].relaxed,
                view.zoom,
            );
        });
    }
}
