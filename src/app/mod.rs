//! The page without a browser. An [`Action`] changes the [`State`] in `update/`, which returns
//! [`Effect`]s; `jobs/` work out what follows from the state; and `text/` puts both into words.

mod action;
mod address;
pub mod draft;
pub mod drag;
pub mod editing;
mod effect;
pub mod export;
mod figures;
pub mod import;
pub mod jobs;
pub mod keeping;
pub mod keys;
mod link;
mod machine;
pub mod parting;
pub mod published;
pub mod queue;
pub mod recent;
pub mod saved;
mod scene;
pub mod share;
pub mod site;
pub mod state;
pub mod terms;
#[cfg(test)]
mod tests;
pub mod text;
mod typed;
pub mod update;
pub mod view;
pub mod words;
mod zoom;

pub use action::Action;
pub use effect::{Effect, Figure};
pub use machine::App;
pub use scene::Scene;
pub use state::State;
pub use typed::Typed;
pub use zoom::Zoom;
