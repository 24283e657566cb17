//! The thing itself that a built-in model is of, at one time, under each control on show.

mod pane;
mod panes;
mod pond;
mod tanks;

pub use panes::draw;
