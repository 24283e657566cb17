//! What the numbers of a grid stand for.

use super::moment::{DAY, HOUR};
use super::spelling;
use super::zone::Zone;
use crate::problem::error::{Error, number, quoted};

/// Two a year for five thousand years.
pub(crate) const MAX_CLOCK_CHANGES: usize = 10_000;

/// The unit of a problem's times and durations.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum TimeUnit {
    /// `"s"` in a file.
    #[default]
    Seconds,
    /// `"min"`.
    Minutes,
    /// `"h"`.
    Hours,
    /// `"d"`, of 24 hours each.
    Days,
}

impl TimeUnit {
    /// From the shortest up.
    pub(crate) const NAMED: [(&str, Self); 4] = [
        ("s", Self::Seconds),
        ("min", Self::Minutes),
        ("h", Self::Hours),
        ("d", Self::Days),
    ];

    /// From the shortest up.
    pub(crate) fn all() -> impl DoubleEndedIterator<Item = Self> {
        Self::NAMED.into_iter().map(|named| named.1)
    }

    /// Its length.
    pub fn seconds(self) -> f64 {
        [1.0, 60.0, HOUR, DAY][self as usize]
    }

    pub(crate) fn symbol(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    pub(crate) fn plural(self) -> &'static str {
        ["seconds", "minutes", "hours", "days"][self as usize]
    }
}

/// Ties a problem's times to real time. It does not change the optimum.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Clock {
    /// That of all times and durations.
    pub unit: TimeUnit,
    /// The first point of the grid as an ISO 8601 timestamp, with its offset from UTC if that is known.
    pub start: Option<String>,
    /// The same as `"06:00"`, in place of `start` where the date is not known.
    pub time_of_day: Option<String>,
    /// The IANA name of the zone that local times and days follow, such as `"Europe/Berlin"`. A `start`
    /// without an offset is a time in it.
    pub zone: Option<String>,
    /// For want of a zone: where local clocks are put forward or back after the start, in the order of time.
    pub changes: Vec<ClockChange>,
}

/// Local clocks are set anew, as they are when summer time begins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClockChange {
    /// When, in the grid's own numbers.
    pub at: f64,
    /// How far they are put forward. Below 0, they are put back.
    pub minutes: i32,
}

impl ClockChange {
    /// A change at the given time, by so many minutes.
    pub fn new(at: f64, minutes: i32) -> Self {
        Self { at, minutes }
    }
}

impl Clock {
    /// A clock without a start.
    pub fn new(unit: TimeUnit) -> Self {
        Self {
            unit,
            ..Self::default()
        }
    }

    /// Gives it a start, such as `"2026-03-28T22:00:00+01:00"`.
    #[must_use]
    pub fn start(mut self, timestamp: impl Into<String>) -> Self {
        self.start = Some(timestamp.into());
        self
    }

    /// Gives it a zone, such as `"Europe/Berlin"`.
    #[must_use]
    pub fn zone(mut self, name: impl Into<String>) -> Self {
        self.zone = Some(name.into());
        self
    }

    pub(in crate::problem) fn check(&self) -> Result<(), Error> {
        if let Some(start) = &self.start
            && spelling::iso(start).is_none()
        {
            let expected = "an ISO timestamp such as 2026-03-01T06:00:00+01:00";
            return Err(Error::invalid("clock.start", quoted(start), expected));
        }
        if let Some(time) = &self.time_of_day {
            let invalid = |expected| Err(Error::invalid("clock.timeOfDay", quoted(time), expected));
            if self.start.is_some() {
                return invalid("left out beside start");
            } else if !spelling::clock(time).is_some_and(|seconds| seconds < DAY) {
                return invalid("a time of day such as 06:00");
            }
        }
        if let Some(name) = &self.zone {
            Zone::required(name, "clock.zone")?;
            if self.start.is_none() {
                return Err(Error::malformed("clock.zone", "needs clock.start"));
            }
        }
        if !self.changes.is_empty() && self.start.is_none() {
            return Err(Error::malformed("clock.changes", "needs clock.start"));
        }
        let (mut last, mut moved) = (f64::NEG_INFINITY, 0_i64);
        for (i, change) in self.changes.iter().enumerate() {
            let invalid = |field: &str, value: f64, expected: &str| {
                let place = format!("clock.changes[{i}].{field}");
                Err(Error::invalid(place, number(value), expected))
            };
            moved += i64::from(change.minutes);
            if !(change.at.is_finite() && change.at > last) {
                return invalid("at", change.at, "a finite number, above any before it");
            } else if moved.abs() > 26 * 60 {
                let expected = "within 26 hours, with the changes before it";
                return invalid("minutes", change.minutes.into(), expected);
            }
            last = change.at;
        }
        Ok(())
    }
}
