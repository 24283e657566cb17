//! The problem format, field for field. It stands apart from the library's own types, which are then
//! free to change without changing anyone's files.
//!
//! `L` is how a long list of numbers is held: [`Numbers`], or an array that a script already has.

mod clock;
mod common;
mod control;
mod model;
mod objective;
mod problem;

pub use clock::ClockFile;
pub use model::ModelFile;
pub use objective::ObjectiveKind;
pub use problem::ProblemFile;
