//! The relaxed problem: the best of the local optima that some guesses lead to.

mod guesses;
mod relaxed;
mod search;

pub use relaxed::{Headway, Relaxed, Start, blank_problem, outcome, relax, relax_within, start};
