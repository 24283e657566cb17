//! The only code that changes the state. `apply.rs` has the one function, and each other file has a
//! family of actions with what they do.

pub(super) mod apply;
mod clock;
pub mod entry;
pub mod files;
pub mod filming;
pub mod keeping;
pub mod keyboard;
pub mod learning;
pub mod looks;
pub mod modelling;
pub mod navigation;
pub mod player;
pub mod pointer;
pub mod presenting;
pub mod preview;
mod rating;
mod reports;
pub mod ruling;
pub mod settings;
