//! The plan that a table most likely has.
//!
//! A column that could be a damaged control or damaged times is given that role, so that the
//! damage is reported. Only what is plainly something else is ignored.

mod controls;
mod ending;
mod looks;
mod metering;
mod spelling;
mod time;
mod whole;
