//! A double click on a button that goes away at the first. The second lands on whatever that has
//! uncovered, such as a plot or the Delete that confirms, and is ignored.

use std::cell::Cell;

use web_sys::{HtmlElement, MouseEvent, PointerEvent};

use crate::web::{dom, events};

/// What Windows and macOS allow a double click by default.
const WITHIN_MS: f64 = 500.0;
/// How far apart its halves may be, in pixels: of a mouse, and of a finger or a pen.
const SLOP: (i32, i32) = (4, 24);

thread_local! {
    static LAST_CLICK: Cell<Option<(MouseEvent, HtmlElement)>> = const { Cell::new(None) };
    static IS_STRAY: Cell<bool> = const { Cell::new(false) };
}

/// Whether the latest press is such a second half.
pub fn is_stray() -> bool {
    IS_STRAY.get()
}

pub fn watch_for_doubles() {
    events::capture(&dom::document(), "pointerdown", |press: PointerEvent| {
        let last = LAST_CLICK.take();
        IS_STRAY.set(last.is_some_and(|(click, button)| is_second_half(&press, &click, &button)));
    });
    for name in ["mousedown", "click"] {
        events::capture(&dom::document(), name, move |event: MouseEvent| {
            // A key or a script clicks with no count.
            if event.detail() == 0 {
            } else if is_stray() {
                event.prevent_default();
                event.stop_propagation();
            } else if name == "click" {
                LAST_CLICK.set(dom::target(&event, "button").map(|button| (event, button)));
            }
        });
    }
}

fn is_second_half(press: &PointerEvent, click: &MouseEvent, button: &HtmlElement) -> bool {
    let (x, y) = (click.client_x(), click.client_y());
    let slop = match &*press.pointer_type() {
        "mouse" => SLOP.0,
        _ => SLOP.1,
    };
    let there = || dom::document().element_from_point(x as f32, y as f32);
    press.time_stamp() - click.time_stamp() < WITHIN_MS
        && (press.client_x() - x)
            .abs()
            .max((press.client_y() - y).abs())
            <= slop
        && !button.contains(there().as_deref())
}
