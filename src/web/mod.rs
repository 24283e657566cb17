//! The page. An event becomes a change of [`state`]; once a frame, [`answers`] follow the state,
//! and the [`panels`] show both.

mod answers;
mod app;
mod dom;
mod input;
mod pace;
mod panels;
mod plots;
mod script;
mod state;
mod values;
mod words;

/// Brings the page in `index.html` to life.
pub fn start() {
    app::start(
        state::examples::EXAMPLES[0].document(),
        state::View::default(),
    );
    input::listen();
    dom::set_flag(&dom::root(), "data-ready", true);
    app::draw_now();
    script::install();
}
