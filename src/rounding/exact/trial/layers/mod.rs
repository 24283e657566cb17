//! The search by layers, for every rule and every goal: dynamic programming, one cell a layer.
//!
//! A *label* stands for a prefix, by all that the rest of the horizon depends on: a lane for each
//! control, and its score. A label is dropped if another has the same values and on-times and is no
//! worse in anything else, since whatever completes it completes the other too. It is also dropped
//! if a bound says that it cannot be completed. So a *pass* that drops nothing else ends with the
//! best schedule, or proves that there is none.
//!
//! A layer keeps at most a *beam* of labels, the most promising. A pass that had to cut a layer
//! proves nothing, but often finds a schedule, and the next one has a wider beam.

mod backlog;
mod band;
mod lane;
mod layer;
mod pass;
mod passes;
mod patterns;
mod stepper;
mod trail;

pub use band::Band;
pub use pass::Outcome;
pub use passes::{Passes, effort_for};
