//! The user's work, every change that can be made to it, and undo.

mod coupling;
mod document;
mod edit;
pub mod examples;
mod history;
mod rating;
mod regrid;
mod stroke;
mod with_model;

pub use document::{Document, Source, Spacing, Work};
pub use edit::Edit;
pub use history::{History, Origin};
pub use regrid::{MOST_SLIDER_CELLS, cells_at, points, share_of};
pub use stroke::{Point, Stroke, Tool};
