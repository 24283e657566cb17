//! Long work, done a little at a time. Nothing here reads a clock that it has not been given.
//!
//! All long work advances by *steps* of some tens of nanoseconds: a state machine counts them in a
//! [`Work`], and an `async` function on a [`Meter`]. A [`Budget`] hands out steps until its time is
//! up, and the scheduler decides whose budget comes next.

mod budget;
#[cfg(any(test, feature = "script"))]
pub(crate) mod scheduler;
mod steps;
mod task;

pub use budget::{Budget, Cancel};

pub(crate) use budget::Clock;
pub(crate) use steps::Work;
pub(crate) use task::{Meter, Progress, Task};
