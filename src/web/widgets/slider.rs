//! A slider, which acts as it moves.
//!
//! Browsers move a slider to a finger as that comes down, even if it only goes on to scroll. So what
//! they make of a finger is ignored, and the slider follows one that has taken hold by itself.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use web_sys::{Event, HtmlElement, PointerEvent};

use super::fields::entry;
use super::pointing;
use crate::app::Action;
use crate::app::update::entry::Field;
use crate::app::update::pointer::{Grip, Spot};
use crate::script::pace;
use crate::web::markup::{self, Found};
use crate::web::{dom, events};

/// A tap is followed by a mouse's events within this time.
const ECHO_MS: f64 = 500.0;

#[derive(Default)]
struct Shared {
    value: RefCell<String>,
    /// Until when the browser's own changes are put down to a finger.
    fingered_until: Cell<f64>,
}

pub struct Slider {
    pub input: HtmlElement,
    track: HtmlElement,
    shared: Rc<Shared>,
}

impl Slider {
    pub fn new(input: HtmlElement, action: impl Fn(f64) -> Action + 'static) -> Found<Self> {
        let own = input.clone();
        Self::with_grip(input, Grip::Slider, move || {
            action(dom::input(&own).value_as_number())
        })
    }

    /// A slider that stands for a field.
    pub fn for_field(input: HtmlElement, field: Field, grip: Grip) -> Found<Self> {
        let own = input.clone();
        Self::with_grip(input, grip, move || entry(&own, field))
    }

    fn with_grip(
        input: HtmlElement,
        grip: Grip,
        action: impl Fn() -> Action + 'static,
    ) -> Found<Self> {
        let (action, shared) = (Rc::new(action), Rc::<Shared>::default());
        watch_for_fingers(&input, &shared);
        let (own, known, act) = (input.clone(), shared.clone(), action.clone());
        events::listen(&input, "input", move |_: Event| {
            match pace::now() < known.fingered_until.get() {
                true => dom::set_value(&own, &known.value.borrow()),
                false => events::submit(act()),
            }
        });
        let own = input.clone();
        let locate = move |(x, _)| {
            let (width, thumb) = (
                f64::from(own.client_width()),
                f64::from(own.client_height()),
            );
            Spot {
                along: (x - thumb / 2.0) / (width - thumb).max(1.0),
                value: 0.0,
            }
        };
        let own = input.clone();
        let on_finger = move |id, along: f64| {
            let field = dom::input(&own);
            let [min, max] = [field.min(), field.max()].map(|end| end.parse().unwrap_or(0.0));
            // The browser rounds this to a step, and keeps it between the ends.
            field.set_value_as_number(min + along * (max - min));
            events::submit(Action::Held(id, action().into()));
        };
        pointing::slide(&input, locate, move |_, _| grip, on_finger);
        Ok(Self {
            track: markup::around(&input)?,
            input,
            shared,
        })
    }

    pub fn set_value(&self, value: String) {
        dom::set_value(&self.input, &value);
        self.shared.value.replace(value);
    }

    /// The thumb is drawn by the style sheet, at `share` of the track.
    pub fn show(&self, value: impl ToString, share: f64) {
        self.set_value(value.to_string());
        let at = format!("{:.4}", share.clamp(0.0, 1.0));
        dom::set_style(&self.track, "--at", &at);
    }
}

fn watch_for_fingers(input: &HtmlElement, shared: &Rc<Shared>) {
    // A finger that scrolls is cancelled as a pointer, and goes on as a touch.
    for (name, lasts_ms) in [
        ("pointerup", ECHO_MS),
        ("touchend", ECHO_MS),
        ("touchcancel", ECHO_MS),
        ("keydown", 0.0),
    ] {
        let shared = shared.clone();
        events::listen(input, name, move |_: Event| {
            let until = shared.fingered_until.get();
            shared.fingered_until.set(until.min(pace::now() + lasts_ms));
        });
    }
    let shared = shared.clone();
    events::listen(input, "pointerdown", move |event: PointerEvent| {
        shared
            .fingered_until
            .set(match pointing::is_finger(&event) {
                true => f64::INFINITY,
                false => 0.0,
            });
    });
}
