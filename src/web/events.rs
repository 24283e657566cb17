//! The one way from an event to the state.

use std::cell::Cell;

use wasm_bindgen::prelude::*;
use web_sys::{AddEventListenerOptions, Event, EventTarget, KeyboardEvent};

use crate::app::Action;
use crate::app::keys::Keystroke;
use crate::app::queue::Queue;

thread_local! {
    static QUEUE: Queue<Action> = const { Queue::new() };
    static HANDLER: Cell<fn(Action)> = const { Cell::new(drop) };
    static ARE_FORMS_TOUCHED: Cell<bool> = const { Cell::new(false) };
}

/// Makes `handler` the one that all actions go to.
pub fn connect(handler: fn(Action)) {
    HANDLER.set(handler);
}

/// Has `action` handled: at once, or else straight after what is being handled or drawn.
pub fn send(action: Action) {
    QUEUE.with(|queue| queue.push(action, HANDLER.get()));
}

/// The same from a form, which may now show something that the state will refuse.
pub fn submit(action: Action) {
    touch_forms();
    send(action);
}

/// Has the forms filled in again by the next frame, as after a submission.
pub fn touch_forms() {
    ARE_FORMS_TOUCHED.set(true);
}

/// Whether anything has been submitted since this was last asked.
pub fn are_forms_touched() -> bool {
    ARE_FORMS_TOUCHED.take()
}

/// Makes actions wait until `task` has ended. Does nothing in the middle of another task or action.
pub fn hold(task: impl FnOnce()) {
    QUEUE.with(|queue| queue.hold(task, HANDLER.get()));
}

/// Calls `handler` for every such event, for as long as `target` lives. It may prevent defaults.
pub fn listen<E: JsCast>(target: &EventTarget, name: &str, handler: impl Fn(E) + 'static) {
    add_listener(target, name, false, handler);
}

/// The same on the event's way down, which also those take that do not bubble.
pub fn capture<E: JsCast>(target: &EventTarget, name: &str, handler: impl Fn(E) + 'static) {
    add_listener(target, name, true, handler);
}

fn add_listener<E: JsCast>(
    target: &EventTarget,
    name: &str,
    is_capturing: bool,
    handler: impl Fn(E) + 'static,
) {
    attach(
        target,
        name,
        is_capturing,
        Box::new(move |event| handler(event.unchecked_into())),
    );
}

fn attach(target: &EventTarget, name: &str, is_capturing: bool, handler: Box<dyn Fn(Event)>) {
    let handler = Closure::wrap(handler);
    let options = AddEventListenerOptions::new();
    options.set_passive(false);
    options.set_capture(is_capturing);
    _ = target.add_event_listener_with_callback_and_add_event_listener_options(
        name,
        handler.into_js_value().unchecked_ref(),
        &options,
    );
}

/// Sends what `action` gives at every such event.
pub fn on(target: &EventTarget, name: &str, action: impl Fn() -> Action + 'static) {
    listen(target, name, move |_: Event| send(action()));
}

pub fn on_click(target: &EventTarget, action: Action) {
    on(target, "click", move || action.clone());
}

/// Sends the action that a key stands for, if any, in place of what the browser would do with it.
pub fn on_key(
    target: &EventTarget,
    meaning: impl Fn(&Keystroke, &Event) -> Option<Action> + 'static,
) {
    add_key_listener(target, false, Box::new(meaning));
}

/// The same on the key's way down, so that nothing within `target` gets one that is taken.
pub fn take_keys(
    target: &EventTarget,
    meaning: impl Fn(&Keystroke, &Event) -> Option<Action> + 'static,
) {
    add_key_listener(target, true, Box::new(meaning));
}

type Meaning = dyn Fn(&Keystroke, &Event) -> Option<Action>;

fn add_key_listener(target: &EventTarget, is_capturing: bool, meaning: Box<Meaning>) {
    add_listener(target, "keydown", is_capturing, move |event: Event| {
        // Autofill fires this event with no key in it.
        let Some(keys) = event.dyn_ref::<KeyboardEvent>() else {
            return;
        };
        let keystroke = Keystroke {
            key: keys.key(),
            code: keys.code(),
            is_command: keys.ctrl_key() || keys.meta_key(),
            is_shifted: keys.shift_key(),
            is_alt: keys.alt_key(),
        };
        if let Some(action) = meaning(&keystroke, &event) {
            event.prevent_default();
            if is_capturing {
                event.stop_propagation();
            }
            send(action);
        }
    });
}
