//! The relaxed problem: the best of the local optima that some guesses lead to.

mod course;
mod guesses;
mod relaxed;
mod scouts;
mod search;

pub use relaxed::{Headway, Relaxed, Start, blank_problem, outcome, relax, relax_within, start};
