//! The user's own terms: times as clocks show them, durations in their units, and deviations as what
//! is delivered. For a problem without a clock or a rating, each is the plain number.

mod amounts;
mod durations;
mod reading;
pub mod ticks;
mod times;

pub use amounts::{bound, delivered, deviation, rating, read_eta, read_on_time, relaxed};
pub use durations::{duration, duration_in_full, eta, rounded, unit};
pub use reading::{Side, read_time, time_of_day};
pub use times::{extent, start, stretch, time_in_full, time_in_table, zone};
