//! The plots. Each is a function from the answers to a [`Sheet`] of marks, which plotters then
//! draws on a canvas or writes as SVG.

pub mod axes;
pub mod control;
mod crowd;
mod dense;
pub mod deviation;
pub mod effort;
pub mod exhibit;
pub mod figure;
pub mod hull;
mod limits;
pub mod overview;
pub mod phase;
pub mod picture;
mod pinned;
pub mod preview;
pub mod rules;
pub mod running_sum;
mod sheet;
pub mod stack;
pub mod state_rows;
pub mod states;
pub mod strip;
mod theme;
pub mod theorem;
mod timeline;
pub mod tradeoff;
pub mod tree;

pub use sheet::{FINE, Position, Scale, Sheet};
pub use theme::Theme;
pub use timeline::Timeline;
