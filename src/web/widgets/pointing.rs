//! A pointer on an element, from pixels to actions.

use js_sys::Reflect;
use wasm_bindgen::JsCast;
use web_sys::{DomRect, HtmlElement, MouseEvent, PointerEvent};

use crate::app::Action;
use crate::app::update::pointer::{Grip, Pointer, Spot};
use crate::web::plots::Position;
use crate::web::{dom, events};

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

/// Reports presses on `element`, and moves. `grip` says what a press takes hold of.
pub fn drag(
    element: &HtmlElement,
    locate: impl Fn(Position) -> Spot + Clone + 'static,
    grip: impl Fn(&PointerEvent, Position) -> Grip + 'static,
) {
    let (own, locate_press) = (element.clone(), locate.clone());
    events::listen(element, "pointerdown", move |event: PointerEvent| {
        if event.button() != 0 {
            return;
        }
        let (id, at) = (
            event.pointer_id(),
            position(&event, &own.get_bounding_client_rect()),
        );
        let grip = grip(&event, at);
        // The field being typed in takes effect first, so that it does not land mid-stroke.
        dom::find_all(&dom::root(), "[data-typing]")
            .iter()
            .for_each(|field| _ = field.blur());
        if grip != Grip::Slider {
            _ = own.set_pointer_capture(id);
        }
        let (is_primary, at) = (event.is_primary(), locate_press(at));
        events::send(Action::Pointer(Pointer::Press {
            id,
            is_primary,
            grip,
            at,
        }));
    });
    let own = element.clone();
    events::listen(element, "pointermove", move |event: PointerEvent| {
        // Browsers only offer the positions that they have gathered on secure pages.
        let mut gathered = match Reflect::has(&event, &"getCoalescedEvents".into()) {
            Ok(true) => event.get_coalesced_events().to_vec(),
            _ => Vec::new(),
        };
        gathered.pop();
        let rect = own.get_bounding_client_rect();
        let path = gathered
            .iter()
            .map(JsCast::unchecked_ref::<PointerEvent>)
            .chain([&event]);
        let path = path.map(|event| locate(position(event, &rect))).collect();
        events::send(Action::Pointer(Pointer::Move {
            id: event.pointer_id(),
            path,
        }));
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
