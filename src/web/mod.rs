//! The page. An event becomes a change of [`state`]; once a frame, [`answers`] follow the state,
//! and the [`panels`] show both.

mod address;
mod answers;
mod app;
mod dom;
mod export;
mod facet_table;
mod frame;
mod import;
mod input;
mod pace;
mod panels;
mod paper;
mod plots;
mod relaxing;
mod script;
mod state;
mod storage;
mod values;
mod words;

/// Brings the page in `index.html` to life.
pub fn start() {
    // `www/failure.js` hears of a crash, and loads the page again with this mark in its history.
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        _ = web_sys::Event::new("crash").map(|crash| dom::window().dispatch_event(&crash));
    }));
    wasm_bindgen_futures::spawn_local(async {
        frame::start();
        input::arrival::open().await;
        if address::take_mark().as_deref() == Some("recovered") {
            panels::message::note(
                "Switchback crashed and has restarted. Your work is back, as it was last drawn.",
            );
        }
        input::listen();
        dom::set_flag(&dom::root(), "data-ready", true);
        // The first frame is slow, and leaves its figures to the second.
        frame::draw_now();
        frame::draw_now();
        script::install();
    });
}
