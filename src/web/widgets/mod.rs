//! The pieces that panels are made of. Each holds its elements and turns their events into actions.

mod bookmarks;
mod canvas;
mod copier;
mod doubles;
mod fields;
mod finger;
mod modal;
pub mod pointing;
mod rows;
mod slider;
mod timed;

pub use bookmarks::Bookmarks;
pub use canvas::Canvas;
pub use copier::{Copier, copy};
pub use doubles::watch_for_doubles;
pub use fields::{Check, Input, Menu, abandon_typing, add_option, entry, offer_zones, on_choice};
pub use finger::watch_for_pens;
pub use modal::Modal;
pub use rows::{List, Rows};
pub use slider::Slider;
pub use timed::{Frame, Timed};
