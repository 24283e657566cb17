//! A plot along time. Each can be panned and zoomed, and tells what time a pointer is over.

use std::cell::Cell;
use std::rc::Rc;

use web_sys::{HtmlElement, PointerEvent, WheelEvent};

use super::canvas::Canvas;
use super::pointing;
use crate::app::Action;
use crate::app::update::looks::Look;
use crate::app::update::pointer::{Grip, Pointer, Spot};
use crate::web::events;
use crate::web::plots::{Position, Scale, Sheet, Theme, Timeline};

/// What all figures of a frame share.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub theme: &'a Theme,
    pub timeline: &'a Timeline,
    pub is_zoomed: bool,
}

/// The scales of a plot as it was last drawn, which is what a pointer aims at.
#[derive(Clone, Copy, Default)]
struct Aim {
    /// From 0 to 1 across the time in view.
    along: Scale,
    values: Option<Scale>,
    is_zoomed: bool,
    /// Whether it is the tree, which zooms down as well as across.
    is_tree: bool,
}

impl Aim {
    fn spot(self, (x, y): Position) -> Spot {
        Spot {
            along: self.along.value(x),
            value: self.values.map_or(0.0, |values| values.value(y)),
        }
    }
}

pub struct Timed {
    pub canvas: Canvas,
    aim: Rc<Cell<Aim>>,
}

impl Timed {
    /// A plot of `control`, or of all controls, that a press takes hold of to pan.
    pub fn new(element: HtmlElement, control: Option<usize>) -> Self {
        Self::with_grip(element, control, |_, _| Grip::Timeline)
    }

    pub fn with_grip(
        element: HtmlElement,
        control: Option<usize>,
        grip: impl Fn(&PointerEvent, Position) -> Grip + 'static,
    ) -> Self {
        let timed = Self::without_cursor(element, grip);
        let aim = timed.aim.clone();
        pointing::hover(&timed.canvas.element, move |_, at| Pointer::OverTime {
            control,
            along: aim.get().spot(at).along,
        });
        timed
    }

    /// A plot on which something other than the time is pointed at.
    pub fn without_cursor(
        element: HtmlElement,
        grip: impl Fn(&PointerEvent, Position) -> Grip + 'static,
    ) -> Self {
        let aim = Rc::<Cell<Aim>>::default();
        let (to_locate, to_scroll) = (aim.clone(), aim.clone());
        pointing::drag(&element, move |at| to_locate.get().spot(at), grip);
        let own = element.clone();
        events::listen(&element, "wheel", move |event: WheelEvent| {
            if let Some(look) = scroll(&event, &own, to_scroll.get()) {
                event.prevent_default();
                events::send(Action::Look(look));
            }
        });
        let mut canvas = Canvas::new(element);
        canvas.is_timed = true;
        Self { canvas, aim }
    }

    pub fn zoom_both_ways(&self) {
        self.aim.set(Aim {
            is_tree: true,
            ..self.aim.get()
        });
    }

    pub fn height(&self) -> f64 {
        self.canvas.size.1
    }

    pub fn show(&mut self, frame: Frame, plot: impl FnOnce(&mut Sheet)) {
        self.show_with_values(frame, None, plot);
    }

    /// The same for a plot on which the height of a pointer means one of `values`.
    pub fn show_with_values(
        &mut self,
        frame: Frame,
        values: Option<Scale>,
        plot: impl FnOnce(&mut Sheet),
    ) {
        let along = Scale {
            values: (0.0, 1.0),
            positions: frame.timeline.span(),
        };
        self.aim.set(Aim {
            along,
            values,
            is_zoomed: frame.is_zoomed,
            ..self.aim.get()
        });
        self.canvas.show(frame.theme, plot);
    }

    pub fn show_axis(&mut self, frame: Frame) {
        self.show(frame, |sheet| frame.timeline.draw_axis(sheet));
    }
}

/// Ctrl with the wheel, which is also how a trackpad's pinch arrives, zooms. Sideways pans.
fn scroll(event: &WheelEvent, element: &HtmlElement, aim: Aim) -> Option<Look> {
    let pixels = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL {
        1.0
    } else {
        30.0
    };
    let (across, down) = (event.delta_x() * pixels, event.delta_y() * pixels);
    if event.ctrl_key() || event.meta_key() {
        let at = pointing::position(event, &element.get_bounding_client_rect());
        let (spot, factor) = (aim.spot(at), (-down.clamp(-40.0, 40.0) / 100.0).exp());
        let anchor = spot.along.clamp(0.0, 1.0);
        return Some(match aim.is_tree {
            true => Look::MagnifyTree {
                factor,
                anchor: Some((anchor, spot.value.clamp(0.0, 1.0))),
            },
            false => Look::Magnify { factor, anchor },
        });
    }
    let ((left, right), distance) = (
        aim.along.positions,
        if across == 0.0 { down } else { across },
    );
    let is_sideways = event.shift_key() || across.abs() > down.abs();
    (aim.is_zoomed && is_sideways).then(|| Look::Pan(distance / (right - left)))
}
