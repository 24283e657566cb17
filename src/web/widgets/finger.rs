//! A finger on something from which the page can also be scrolled. Its press waits until it shows
//! what it means: it goes sideways, taps, or rests on something that only moves up and down.

use std::cell::Cell;

use crate::app::update::pointer::{Grip, Spot};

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

#[derive(Default)]
pub struct Undecided(Cell<Option<Touch>>);

impl Undecided {
    pub fn set(&self, touch: Option<Touch>) {
        self.0.set(touch);
    }

    /// The press of this finger, if it is still where it came down.
    pub fn take(&self, id: i32) -> Option<Touch> {
        self.0.get().filter(|touch| touch.id == id)?;
        self.0.take()
    }

    /// The press, if this move shows it to be one. A move up or down shows it to be none.
    pub fn moved(&self, id: i32, (x, y): (f64, f64)) -> Option<Touch> {
        let start = self.0.get()?.start;
        let (across, down) = ((x - start.0).abs(), (y - start.1).abs());
        if across.max(down) <= SLOP {
            return None;
        }
        self.take(id).filter(|_| across > down)
    }
}
