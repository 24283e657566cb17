//! Real time: what the numbers of a grid stand for, and dates and durations as people write them.

mod calendar;
mod clock;
pub(crate) mod duration;
pub(crate) mod moment;
pub(crate) mod spelling;
mod zone;

pub use clock::{Clock, ClockChange, TimeUnit};

pub(crate) use calendar::Calendar;
pub(crate) use clock::MAX_CLOCK_CHANGES;
pub(crate) use moment::{DAY, HOUR, Moment, Offset};
pub(crate) use zone::{Turn, Zone};
