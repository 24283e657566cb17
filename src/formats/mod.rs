//! Problems and results as text and files. `docs/formats.md` describes each format.

pub(crate) mod data;
pub(crate) mod json;
mod lp;

pub use json::{from_json, to_json};
pub use lp::to_lp;
