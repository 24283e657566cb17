//! A model while it is being written: the text of each field, right or wrong.

mod fields;
mod part;
mod reading;
mod typeset;

pub use fields::{Draft, first_draft};
pub use part::{List, Part, labelled};
pub use reading::Fault;
