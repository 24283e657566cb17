//! The parts of the page. Each owns its elements, maps their events to actions, and shows its part
//! of the scene.

mod algorithm;
mod chart;
mod controls;
mod deck;
mod deviation;
mod effort;
mod equations;
mod exports;
mod facets;
mod fault;
mod gallery;
mod game;
mod grid;
mod hull;
mod limits;
mod maximise;
mod message;
mod model;
mod modes;
mod numbers;
mod opening;
mod overview;
mod panel;
mod paper;
mod parameters;
mod picture;
mod player;
mod preview;
mod preview_choices;
mod preview_table;
mod questions;
mod queue;
mod readout;
mod recent;
mod result;
mod rules;
mod runs;
mod sentences;
mod share;
mod stage;
mod states;
mod sum;
mod talk;
mod tools;
mod tree;

pub use panel::Panel;

/// They go through each phase of a frame in this order.
pub const PANELS: &[panel::Build] = &[
    stage::build,
    questions::build,
    numbers::build,
    talk::build,
    tools::build,
    limits::build,
    grid::build,
    rules::build,
    sentences::build,
    model::build,
    parameters::build,
    modes::build,
    controls::build,
    deviation::build,
    overview::build,
    chart::build,
    states::build,
    effort::build,
    sum::build,
    tree::build,
    queue::build,
    algorithm::build,
    picture::build,
    hull::build,
    player::build,
    result::build,
    runs::build,
    game::build,
    paper::build,
    facets::build,
    readout::build,
    opening::build,
    recent::build,
    exports::build,
    share::build,
    deck::build,
    equations::build,
    gallery::build,
    preview::build,
    maximise::build,
    message::build,
];
