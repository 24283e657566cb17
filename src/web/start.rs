//! Brings the page in `index.html` to life.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use super::screen::Screen;
use super::{dom, events, journal, library, markup, memory, runtime, script, window};
use crate::app::{Action, App, Host};
use crate::script::pace;

/// Builds the panels, opens what the address asks for, and draws it.
pub fn start() {
    // `www/failure.js` hears of a crash, and loads the page again with a mark in its history.
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        _ = web_sys::Event::new("crash").map(|crash| dom::window().dispatch_event(&crash));
    }));
    let host = Host {
        zone: crate::script::local_zone,
        date: js_sys::Date::now,
    };
    let app = App::new(markup::site(), host, pace::now);
    match Screen::new() {
        Ok(screen) => runtime::start(app, screen, || spawn_local(become_ready())),
        Err(missing) => wasm_bindgen::throw_str(&missing.to_string()),
    }
    // The page becomes ready after the first action that leaves nothing awaited, so this comes first.
    events::send(Action::Go(journal::resumption()));
    memory::follow();
}

async fn become_ready() {
    if take_mark().as_deref() == Some("recovered") {
        events::send(Action::Recovered);
    }
    window::listen();
    journal::listen();
    library::listen();
    dom::set_flag(&dom::root(), "data-ready", true);
    // Nobody can use the page yet, so the first frame need not make way for input.
    while !runtime::draw_now() {}
    runtime::first_answer().await;
    script::install();
}

/// The text that the present step of the browser's history is marked with. It is cleared.
fn take_mark() -> Option<String> {
    let history = dom::window().history().ok()?;
    let mark = history.state().ok()?.as_string()?;
    _ = history.replace_state(&JsValue::NULL, "");
    Some(mark)
}
