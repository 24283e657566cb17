//! The page without a browser. An [`Action`] changes the [`State`] in `update/`, which returns
//! [`Effect`]s; `jobs/` work out what follows from the state; and `text/` puts both into words.

mod action;
mod address;
pub mod columns;
pub mod deck;
mod desk;
pub mod dial;
pub mod draft;
pub mod drag;
pub mod editing;
mod effect;
pub mod export;
mod figures;
mod film;
pub mod gallery;
mod host;
pub mod import;
mod in_view;
pub mod jobs;
pub mod keeping;
pub mod keys;
pub mod layout;
mod link;
mod loads;
mod machine;
pub mod parting;
pub mod pin;
pub mod progress;
pub mod published;
pub mod queue;
pub mod recent;
pub mod rules;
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
mod view_keys;
pub mod words;
mod zoom;

pub use action::Action;
pub use effect::{Effect, Figure, Memory};
pub use host::Host;
pub use machine::App;
pub use scene::Scene;
pub use state::State;
pub use typed::Typed;
pub use zoom::Zoom;
