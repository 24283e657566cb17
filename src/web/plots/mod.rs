//! The plots. Each is a function from the answers to a [`Sheet`] of marks, which plotters then
//! draws on a canvas or writes as SVG.

mod canvas;
pub mod control;
pub mod deviation;
pub mod figure;
mod sheet;
pub mod strip;
mod theme;
mod timeline;
pub mod tradeoff;

pub use canvas::Canvas;
pub use sheet::{Scale, Sheet};
pub use theme::Theme;
pub use timeline::Timeline;
