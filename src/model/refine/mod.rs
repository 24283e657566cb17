//! The paper's MINLP: the schedule with the least true objective, under all the rules.
//!
//! It starts from the rounded schedule. [`descent`] moves switching times, [`sweep`] finds other
//! patterns of runs to descend from, and on a small grid [`branch`] proves the optimum.

mod branch;
mod descent;
mod refinement;
mod refiner;
mod stages;
mod standing;
mod sweep;

pub use refinement::{Refinement, refine, refine_within};
pub use standing::{Nodes, Stage};
