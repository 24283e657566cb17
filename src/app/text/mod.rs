//! The answers in words. The panels only put these texts in their places.

pub mod algorithm;
pub mod game;
pub mod live;
pub mod model;
pub mod paper;
pub mod prices;
pub mod readout;
pub mod recent;
pub mod result;
pub mod runs;
pub mod steps;
