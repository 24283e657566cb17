//! "Is there a schedule in this corridor?", and the methods that answer it, one to a file.

mod dead_ends;
mod deadlines;
mod group;
mod layers;
mod max_dwell;
mod question;
mod run_search;
mod staircase;
mod sweep;
mod tables;
mod trials;
mod zones;

pub use group::{Group, Schedule, UNLIMITED};
pub use layers::effort_for;
pub use question::{Answer, EFFORT_GROWTH, Goal, Question, Score, first_effort};
pub use trials::Trials;
