//! The steps before and after rounding: from equations to a relaxed control, and from a schedule
//! to the true objective. `docs/algorithms.md` tells how they work.

mod build;
#[cfg(any(test, feature = "web"))]
pub(crate) mod curve;
mod dynamics;
mod expansion;
mod graph;
mod integrate;
mod interval;
#[cfg(any(test, feature = "web"))]
pub(crate) mod library;
mod linear;
mod newton;
mod operation;
mod parse;
pub(crate) mod refine;
pub(crate) mod relax;
pub(crate) mod simulate;
#[cfg(any(test, feature = "web"))]
pub(crate) mod state_error;
mod tape;

pub(crate) use dynamics::Dynamics;
pub use refine::{Refinement, refine, refine_within};
pub use relax::{Relaxed, relax, relax_within};
pub use simulate::{Trajectory, simulate};
