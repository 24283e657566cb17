//! A schedule for other programs: as tables, and as a calendar.

mod calendar;
mod lines;
mod runs;
mod schedule;

pub use calendar::calendar;
pub use lines::Dialect;
pub use runs::{Run, last_run, on_runs, runs, switching_times};
pub use schedule::schedule;
