//! The cumulative deviation in its corridor, whose edges can be dragged, and the zoom.

use std::cell::Cell;
use std::rc::Rc;

use web_sys::{HtmlElement, PointerEvent};

use super::panel::{Built, Panel};
use crate::app::update::looks::Look;
use crate::app::update::pointer::Grip;
use crate::app::{Action, Scene, Zoom, words};
use crate::web::markup::{button, find, within};
use crate::web::plots::{Theme, deviation};
use crate::web::widgets::{Canvas, Frame, Rows, Timed, pointing};
use crate::web::{dom, events};

/// How near a mouse and a finger must come to an edge to take hold of it, in pixels.
const GRIP: (f64, f64) = (9.0, 18.0);

/// The corridor as it was last drawn.
#[derive(Default)]
struct Corridor {
    /// The heights of its edges.
    edges: Cell<Option<[f64; 2]>>,
}

impl Corridor {
    fn has_edge_at(&self, event: &PointerEvent, y: f64) -> bool {
        let grip = if pointing::is_finger(event) {
            GRIP.1
        } else {
            GRIP.0
        };
        self.edges
            .get()
            .into_iter()
            .flatten()
            .any(|edge| (edge - y).abs() <= grip)
    }
}

struct Deviation {
    plot: Timed,
    axis: Timed,
    /// The end of the value axis.
    reach: f64,
    corridor: Rc<Corridor>,
    legend: Rows<HtmlElement>,
    rival_key: HtmlElement,
    zoom_outs: [HtmlElement; 2],
}

pub fn build() -> Built {
    let (plot, corridor) = (find("#deviation")?, Rc::<Corridor>::default());
    let (own, hovered) = (plot.clone(), corridor.clone());
    events::listen(&plot, "pointermove", move |event: PointerEvent| {
        let (_, y) = pointing::position(&event, &own.get_bounding_client_rect());
        dom::set_flag(&own, "data-on-edge", hovered.has_edge_at(&event, y));
    });
    let pressed = corridor.clone();
    let grip = move |event: &PointerEvent, (_, y)| match pressed.has_edge_at(event, y) {
        true => Grip::Corridor,
        false => Grip::Timeline,
    };
    let legend = Rows::new(find("#curve-legend")?, "#curve-key", |key, k| {
        dom::set_style(key, "--series", &Theme::series_in_css(k));
        dom::set_text(&*within(key, ".tag")?, &(k + 1).to_string());
        within(key, ".key-name")
    })?;
    let magnify = |factor: f64| {
        Action::Look(Look::Magnify {
            factor,
            anchor: 0.5,
        })
    };
    button("zoomIn", magnify(2.0))?;
    Ok(Box::new(Deviation {
        plot: Timed::with_grip(plot, None, grip),
        axis: Timed::new(find("#deviation-axis")?, None),
        reach: 1.0,
        corridor,
        legend,
        rival_key: find("#rival-key")?,
        zoom_outs: [
            button("zoomOut", magnify(0.5))?,
            button("zoomAll", Action::Look(Look::WholeHorizon))?,
        ],
    }))
}

impl Panel for Deviation {
    fn arrange(&mut self, scene: Scene) {
        let (problem, count) = (scene.problem(), scene.problem().controls().len());
        for (k, key) in self.legend.fit(count).iter().enumerate() {
            dom::set_text(
                key,
                &if count > 1 {
                    words::control_name(problem, k)
                } else {
                    "optimal".into()
                },
            );
        }
        let rival = scene.answers.wanted.rival.map_or("", |rival| rival.title());
        dom::set_text(&self.rival_key, &rival.to_lowercase());

        let zoom = scene.state.view.zoom;
        dom::set_flag(&dom::root(), "data-zoomed", zoom != Zoom::WHOLE);
        self.zoom_outs
            .iter()
            .for_each(|button| dom::set_idle(button, zoom == Zoom::WHOLE));
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![&mut self.plot.canvas, &mut self.axis.canvas]
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        if !scene.is_pointer_down() {
            self.reach = deviation::fitting_reach(scene.answers);
        }
        let values = deviation::value_scale(self.reach, self.plot.height(), frame.theme.zoom);
        let edges = |half: f64| [half, -half].map(|edge| values.clamped(edge));
        self.corridor.edges.set(
            deviation::corridor(scene.answers)
                .filter(|_| deviation::is_draggable(scene.answers))
                .map(edges),
        );
        self.plot.show_with_values(frame, Some(values), |sheet| {
            deviation::draw(sheet, frame.timeline, scene.answers, self.reach);
        });
        self.axis.show_axis(frame);
    }
}
