//! A finger on something from which the page can also be scrolled. Its press waits until it shows
//! what it means: it goes sideways, taps, or rests on something that only moves up and down.

use std::cell::Cell;

use web_sys::PointerEvent;

use crate::app::update::pointer::{Grip, Spot};
use crate::web::{dom, events};

/// How far a finger must go before its direction counts, in pixels.
const SLOP: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Touch {
    pub id: i32,
    /// In the viewport.
    pub start: (f64, f64),
    pub grip: Grip,
    pub at: Spot,
}

thread_local! {
    /// How often a pen has come down or gone up.
    static PEN_EVENTS: Cell<u32> = const { Cell::new(0) };
}

/// A touch that a pen comes or goes during is a palm, even if it outlasts the pen.
pub fn watch_for_pens() {
    for name in ["pointerdown", "pointerup"] {
        events::capture(&dom::document(), name, |event: PointerEvent| {
            PEN_EVENTS.set(PEN_EVENTS.get() + u32::from(event.pointer_type() == "pen"));
        });
    }
}

#[derive(Default)]
pub struct Undecided {
    touch: Cell<Option<Touch>>,
    pen_events: Cell<u32>,
}

impl Undecided {
    pub fn set(&self, touch: Option<Touch>) {
        self.touch.set(touch);
        self.pen_events.set(PEN_EVENTS.get());
    }

    /// The press of this finger, if it is still where it came down.
    pub fn take(&self, id: i32) -> Option<Touch> {
        self.touch.get().filter(|touch| touch.id == id)?;
        (self.touch.take()).filter(|_| self.pen_events.get() == PEN_EVENTS.get())
    }

    /// The press, if this move shows it to be one. A move up or down shows it to be none.
    pub fn moved(&self, id: i32, (x, y): (f64, f64)) -> Option<Touch> {
        let start = self.touch.get()?.start;
        let (across, down) = ((x - start.0).abs(), (y - start.1).abs());
        if across.max(down) <= SLOP {
            return None;
        }
        self.take(id).filter(|_| across > down)
    }
}
