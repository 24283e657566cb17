//! The steps before and after rounding: from equations to a relaxed control, and from a schedule
//! to the true objective. `docs/algorithms.md` tells how they work.

pub(crate) mod curve;
mod dynamics;
mod expansion;
mod graph;
mod integrate;
mod interval;
pub(crate) mod library;
mod linear;
mod newton;
mod operation;
mod parse;
pub(crate) mod refine;
pub(crate) mod relax;
pub(crate) mod simulate;
pub(crate) mod state_error;
mod tape;

pub(crate) use dynamics::{Dynamics, check};
pub use refine::{Refinement, refine};
pub use relax::{Relaxed, relax};
pub use simulate::{Trajectory, simulate};
