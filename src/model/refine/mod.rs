//! The paper's MINLP: the schedule with the least true objective, under all the rules and the model's
//! constraints.
//!
//! It starts from the rounded schedule. [`descent`] moves switching times, [`polish`] optimises the
//! continuous controls and the horizon again, [`sweep`] finds other patterns of runs to descend from,
//! and on a small grid [`branch`] proves the optimum. [`ladder`] does so for one limit after another.

mod branch;
mod descent;
mod ladder;
mod polish;
mod refinement;
mod refiner;
mod standing;
mod sweep;

pub use refinement::{Refinement, refine, refine_within};
pub use standing::{Nodes, Stage};
