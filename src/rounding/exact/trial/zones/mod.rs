//! The search by zones, for modes on an even grid. It branches on which mode comes next, and leaves
//! the switching times as ranges, so its work hardly depends on the number of cells.
//!
//! A *zone* is a box of states at the end of a run: a range for the time, and one for each mode's
//! on-time. From a zone and a mode follows the zone after one more run. That box holds every state
//! that can truly follow, and some that cannot, since a box forgets how its ranges depend on each other.
//!
//! - `spread.rs` makes the zones, run by run. If none reaches the end, there is no schedule.
//! - If one does, `retrace.rs` goes back from there for a sequence of modes.
//! - `chain.rs` finds the times of that sequence, or that it has none. Only it can give a schedule.
//!
//! Only a spread that has passed no run over is a proof. `plan.rs` has the order of the attempts.

mod bids;
mod chain;
mod graph;
mod marks;
mod needs;
mod outlook;
mod plan;
mod retrace;
mod rules;
mod search;
mod spread;
mod walls;
mod zone;

pub use outlook::MOST_RUNS;
pub use search::{Memory, Verdict, ZoneSearch};
