//! From the columns of time to a grid and its clock.

mod grid;
mod lengths;
mod outcome;
mod rows;
mod stamps;
mod summer;

pub use outcome::{Remarks, Timing};
pub use stamps::{
    DATE_FIELDS, MATLAB_DAYS, MINUTES, from_digits, from_hours_minutes, ticks_per_second,
};
