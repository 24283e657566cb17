//! The events that belong to no panel.

use wasm_bindgen::prelude::*;
use web_sys::{Event, MouseEvent, PointerEvent, ResizeObserver};

use super::widgets::{watch_for_doubles, watch_for_pens};
use super::{address, dom, events, runtime};
use crate::app::Action;
use crate::app::update::navigation::Go;
use crate::app::update::pointer::Pointer;

pub fn listen() {
    let (window, document) = (dom::window(), dom::document());
    events::on(&window, "hashchange", || {
        Action::Go(Go::Arrive(address::fragment()))
    });
    events::listen(&document, "click", follow_link);
    // While text is being typed, undo belongs to that text.
    events::on_key(&document, |key, event| {
        key.shortcut()
            .filter(|_| dom::target(event, "[data-typing], dialog").is_none())
    });
    watch_for_doubles();
    watch_for_pens();
    events::listen(&document, "pointerup", |event: PointerEvent| {
        let id = event.pointer_id();
        events::submit(Action::Pointer(Pointer::Release { id }));
    });
    events::listen(&document, "pointercancel", |event: PointerEvent| {
        let id = event.pointer_id();
        events::submit(Action::Pointer(Pointer::Cancel { id }));
    });

    // `www/start.js` has fetched the texts of the lessons, the puzzles and the slides.
    events::listen(&window, "teaching-loaded", |_: Event| {
        events::touch_forms();
        runtime::measure_again();
    });

    // Chromium and Firefox tell a canvas that its picture has gone. WebKit does not.
    events::capture(&document, "contextrestored", |_: Event| runtime::repaint());
    events::listen(&document, "visibilitychange", |_: Event| runtime::repaint());
    events::listen(&window, "pageshow", |_: Event| runtime::repaint());

    let on_resize = Closure::<dyn Fn()>::new(runtime::fit_now).into_js_value();
    if let Ok(observer) = ResizeObserver::new(on_resize.unchecked_ref()) {
        let plots = dom::find_all(&dom::root(), "#controls, canvas[id]:not(.axis)");
        plots.iter().for_each(|plot| observer.observe(plot));
    }
    events::listen(&window, "resize", |_: Event| runtime::measure_again());
    let ratio = format!("(resolution: {}dppx)", window.device_pixel_ratio());
    for query in [dom::DARK, &ratio] {
        if let Ok(Some(list)) = window.match_media(query) {
            events::listen(&list, "change", |_: Event| runtime::measure_again());
        }
    }
}

fn follow_link(event: MouseEvent) {
    let is_plain = !(event.ctrl_key() || event.meta_key() || event.shift_key());
    if let Some(anchor) = dom::target(&event, "a[href^='#']").filter(|_| is_plain) {
        event.prevent_default();
        events::send(Action::Go(match anchor.has_attribute("data-carry") {
            true => Go::Carry,
            false => Go::Follow(anchor.get_attribute("href").unwrap_or_default()),
        }));
    }
}
