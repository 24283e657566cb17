//! Events, turned into changes of the app. Listeners sit on the document, so that rows which come
//! and go need none of their own.

pub mod arrival;
mod buttons;
mod equations;
mod fields;
mod files;
mod keyboard;
mod links;
mod player;
mod pointer;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Event, ResizeObserver};

use super::{dom, frame};

pub fn listen() {
    buttons::listen();
    equations::listen();
    fields::listen();
    links::listen();
    player::listen();
    files::listen();
    keyboard::listen();
    pointer::listen();
    dom::listen(&dom::window(), "hashchange", |_: Event| {
        spawn_local(arrival::open())
    });

    let remeasure = || frame::update(|app| app.panels.figures.needs_measuring = true);
    let on_resize = Closure::<dyn Fn()>::new(move || {
        remeasure();
        // At once, or the browser would show the old picture stretched for a frame.
        if frame::read(|app| app.is_catching_up) == Some(false) {
            frame::draw_now();
        }
    });
    if let Ok(observer) = ResizeObserver::new(on_resize.into_js_value().unchecked_ref()) {
        for id in [
            "controls",
            "deviation",
            "chart",
            "states",
            "phase",
            "errors",
            "tree",
            "sum",
            "work",
        ] {
            observer.observe(&dom::by_id(id));
        }
    }
    dom::listen(&dom::window(), "resize", move |_: Event| remeasure());
    let ratio = format!("(resolution: {}dppx)", dom::window().device_pixel_ratio());
    for query in ["(prefers-color-scheme: dark)", &ratio] {
        if let Ok(Some(list)) = dom::window().match_media(query) {
            dom::listen(&list, "change", move |_: Event| remeasure());
        }
    }
}
