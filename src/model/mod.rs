//! The steps before and after rounding: from equations to a relaxed control, and from a schedule
//! to the true objective. `docs/algorithms.md` tells how they work.

pub(crate) mod accuracy;
mod build;
mod condition;
mod convexify;
#[cfg(any(test, feature = "web"))]
pub(crate) mod curve;
mod dynamics;
pub(crate) mod expression;
mod integrate;
#[cfg(any(test, feature = "web"))]
pub(crate) mod limits;
mod linear;
mod optimise;
mod plan;
pub(crate) mod refine;
pub(crate) mod relax;
pub(crate) mod score;
pub(crate) mod simulate;
#[cfg(any(test, feature = "web"))]
pub(crate) mod state_error;
mod stepping;
pub(crate) mod texts;

pub use accuracy::{Accuracy, accuracy};
pub(crate) use dynamics::Dynamics;

pub(crate) use integrate::roughly;
pub use refine::{Refinement, refine, refine_within};
pub use relax::{Relaxed, relax, relax_within};
pub use simulate::{Breach, Trajectory, simulate};
