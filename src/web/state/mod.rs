//! Everything the user has made or chosen. It knows nothing of the browser.

mod document;
mod edit;
pub mod examples;
mod history;
#[cfg(test)]
mod link_tests;
mod regrid;
pub mod saved;
mod stroke;
#[cfg(test)]
mod tests;
mod view;
mod with_model;

pub use document::{Document, Spacing};
pub use edit::{Duration, Edit, MOST_SLIDER_CELLS};
pub use history::History;
pub use stroke::{Point, Stroke, Tool};
pub use view::{ALGORITHM_1, EXPLORER, Extra, View, Zoom};
