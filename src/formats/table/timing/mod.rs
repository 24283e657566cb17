//! From the columns of time to a grid and its clock.

mod axis;
mod clock_changes;
mod grid;
mod lengths;
mod outcome;
mod pauses;
mod rows;
mod stamps;
mod steps;
mod zoning;

pub use outcome::Timing;
pub use stamps::{
    DATE_FIELDS, MATLAB_DAYS, MINUTES, Sort, from_digits, from_hours_minutes, ticks_per_second,
};
pub use steps::usual_step;
