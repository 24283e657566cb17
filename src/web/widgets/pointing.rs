//! A pointer on an element, from pixels to actions.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Reflect;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DomRect, Event, HtmlElement, MouseEvent, PointerEvent};

use super::doubles;
use super::finger::{Touch, Undecided};
use crate::app::Action;
use crate::app::drag::Device;
use crate::app::update::pointer::{Grip, Pointer, Spot};
use crate::web::plots::Position;
use crate::web::{dom, events};

/// A finger takes hold of the corridor by resting on its edge for this long.
const RESTING_MS: f64 = 350.0;

/// Where `event` is within `rect`.
pub fn position(event: &MouseEvent, rect: &DomRect) -> Position {
    // Pointer events have fractions of a pixel, which web-sys would cut off.
    let read = |name: &str| Reflect::get(event, &name.into()).ok()?.as_f64();
    (
        read("clientX").unwrap_or(0.0) - rect.left(),
        read("clientY").unwrap_or(0.0) - rect.top(),
    )
}

pub fn is_finger(event: &PointerEvent) -> bool {
    event.pointer_type() == "touch"
}

fn device(event: &PointerEvent) -> Device {
    match &*event.pointer_type() {
        "touch" => Device::Finger,
        "pen" => Device::Pen,
        _ => Device::Mouse,
    }
}

fn in_viewport(event: &MouseEvent) -> (f64, f64) {
    (event.client_x().into(), event.client_y().into())
}

/// The style sheet says from where a finger can scroll the page.
fn may_scroll_from(element: &HtmlElement) -> bool {
    dom::computed(element, "touch-action").as_deref() != Some("none")
}

/// An element that pointers take hold of.
struct Handle {
    element: HtmlElement,
    undecided: Undecided,
    /// The pointer that has pressed on it, until that lets go.
    holder: Cell<Option<i32>>,
    /// It hears where a finger that has hold is, as a share of the element.
    on_finger: Box<dyn Fn(i32, f64)>,
}

impl Handle {
    fn press(&self, touch: Touch, device: Device, is_primary: bool) {
        let Touch { id, grip, at, .. } = touch;
        // The field being typed in takes effect first, so that it does not land mid-stroke.
        dom::find_all(&dom::root(), "[data-typing]")
            .iter()
            .for_each(|field| _ = field.blur());
        if grip != Grip::Slider {
            _ = self.element.set_pointer_capture(id);
        }
        self.holder.set(Some(id));
        events::send(Action::Pointer(Pointer::Press {
            id,
            device,
            is_primary,
            grip,
            at,
        }));
    }

    /// Follows a touch to its end. An undecided finger that is lifted has tapped.
    fn listen(self: &Rc<Self>) {
        for name in ["pointerup", "pointercancel"] {
            let own = self.clone();
            events::listen(&self.element, name, move |event: PointerEvent| {
                let id = event.pointer_id();
                if let Some(touch) = own.undecided.take(id).filter(|_| name == "pointerup") {
                    own.press(touch, Device::Finger, true);
                    (own.on_finger)(id, touch.at.along);
                }
                own.holder
                    .set(own.holder.get().filter(|&other| other != id));
            });
        }
        // This is how Chromium marks a touch that stops the page from gliding.
        let own = self.clone();
        events::listen(&self.element, "touchstart", move |event: Event| {
            if !event.cancelable() {
                own.undecided.set(None);
            }
        });
        // What has taken hold does not scroll, whichever way it goes on. Pens send this event too.
        let own = self.clone();
        events::listen(&self.element, "touchmove", move |event: Event| {
            if own.holder.get().is_some() && event.cancelable() {
                event.prevent_default();
            }
        });
    }

    async fn press_if_resting(self: Rc<Self>, id: i32) {
        dom::sleep(RESTING_MS).await;
        if let Some(touch) = self.undecided.take(id) {
            self.press(touch, Device::Finger, true);
        }
    }
}

/// Reports presses on `element`, and moves. `grip` says what a press takes hold of.
pub fn drag(
    element: &HtmlElement,
    locate: impl Fn(Position) -> Spot + Clone + 'static,
    grip: impl Fn(&PointerEvent, Position) -> Grip + 'static,
) {
    slide(element, locate, grip, |_, _| {});
}

/// The same, and `on_finger` gets the id of a finger that has hold and how far along it is.
pub fn slide(
    element: &HtmlElement,
    locate: impl Fn(Position) -> Spot + Clone + 'static,
    grip: impl Fn(&PointerEvent, Position) -> Grip + 'static,
    on_finger: impl Fn(i32, f64) + 'static,
) {
    let handle = Rc::new(Handle {
        element: element.clone(),
        undecided: Undecided::default(),
        holder: Cell::default(),
        on_finger: Box::new(on_finger),
    });
    handle.listen();
    let (own, locate_press) = (handle.clone(), locate.clone());
    events::listen(element, "pointerdown", move |event: PointerEvent| {
        own.undecided.set(None);
        if event.button() != 0 || doubles::is_stray() {
            return;
        }
        let at = position(&event, &own.element.get_bounding_client_rect());
        let touch = Touch {
            id: event.pointer_id(),
            start: in_viewport(&event),
            grip: grip(&event, at),
            at: locate_press(at),
        };
        if !is_finger(&event) || !may_scroll_from(&own.element) {
            own.press(touch, device(&event), event.is_primary());
        } else if event.is_primary() {
            own.undecided.set(Some(touch));
            if touch.grip == Grip::Corridor {
                spawn_local(own.clone().press_if_resting(touch.id));
            }
        }
    });
    events::listen(element, "pointermove", move |event: PointerEvent| {
        let id = event.pointer_id();
        if let Some(touch) = handle.undecided.moved(id, in_viewport(&event)) {
            handle.press(touch, Device::Finger, true);
        }
        // Browsers only offer the positions that they have gathered on secure pages.
        let mut gathered = match Reflect::has(&event, &"getCoalescedEvents".into()) {
            Ok(true) => event.get_coalesced_events().to_vec(),
            _ => Vec::new(),
        };
        gathered.pop();
        let rect = handle.element.get_bounding_client_rect();
        let path = gathered
            .iter()
            .map(JsCast::unchecked_ref::<PointerEvent>)
            .chain([&event]);
        let path = path.map(|event| locate(position(event, &rect))).collect();
        events::send(Action::Pointer(Pointer::Move { id, path }));
        if is_finger(&event) && handle.holder.get() == Some(id) {
            (handle.on_finger)(id, locate(position(&event, &rect)).along);
        }
    });
}

/// Reports what a pointer is over, as `meaning` has it, and when it leaves.
pub fn hover(
    element: &HtmlElement,
    meaning: impl Fn(&PointerEvent, Position) -> Pointer + Clone + 'static,
) {
    for name in ["pointerdown", "pointermove"] {
        let (own, meaning) = (element.clone(), meaning.clone());
        events::listen(element, name, move |event: PointerEvent| {
            let at = position(&event, &own.get_bounding_client_rect());
            events::send(Action::Pointer(meaning(&event, at)));
        });
    }
    events::listen(element, "pointerout", |event: PointerEvent| {
        events::send(Action::Pointer(Pointer::Leave {
            is_finger: is_finger(&event),
        }));
    });
}
