//! From the numbers of a grid to what local clocks show, and back.

use super::clock::Clock;
use super::moment::{DAY, Moment};
use super::spelling;
use crate::problem::grid::Grid;

/// How far past the grid's ends dates must still exist, for ticks and windows, in seconds.
const MARGIN: f64 = 3.0 * DAY;

#[derive(Clone, Debug, PartialEq)]
pub struct Calendar {
    /// Without a date, the first day is day 0.
    pub start: Moment,
    pub has_date: bool,
    origin: f64,
    unit: f64,
    /// From each of these times on, clocks are so many minutes ahead of the start's.
    shifts: Vec<(f64, i32)>,
}

impl Calendar {
    /// `None` without a start, or if the grid reaches past the years that dates have.
    pub fn new(clock: &Clock, grid: &Grid) -> Option<Self> {
        let start = match (&clock.start, &clock.time_of_day) {
            (Some(start), _) => spelling::iso(start)?,
            (None, time) => Moment::default().after(spelling::clock(time.as_ref()?)?),
        };
        let mut shift = 0;
        let shifts = clock.changes.iter().map(|change| {
            shift += change.minutes;
            (change.at, shift)
        });
        let unit = clock.unit.seconds();
        start.after(-MARGIN).date()?;
        start.after(grid.horizon() * unit + MARGIN).date()?;
        Some(Self {
            start,
            has_date: clock.start.is_some(),
            origin: grid.start(),
            unit,
            shifts: shifts.collect(),
        })
    }

    /// What local clocks show at `time`.
    pub fn at(&self, time: f64) -> Moment {
        let passed = self.shifts.partition_point(|&(at, _)| at <= time);
        let shift = passed.checked_sub(1).map_or(0, |i| self.shifts[i].1);
        Moment {
            zone: self.start.zone.map(|zone| zone.moved(shift)),
            ..(self.start).after((time - self.origin) * self.unit + 60.0 * f64::from(shift))
        }
    }

    /// What clocks in UTC show, if the zone is known.
    pub fn in_utc(&self, time: f64) -> Option<Moment> {
        let ahead = 60.0 * f64::from(self.start.zone?.minutes());
        Some(self.start.after((time - self.origin) * self.unit - ahead))
    }

    /// The times at which local clocks show `moment`: two where they are put back, and none where
    /// they are put forward past it. A moment with a zone has one.
    pub fn times_of(&self, moment: Moment) -> Vec<f64> {
        let with = |shift: i32| {
            self.origin + (moment.since(self.start) - 60.0 * f64::from(shift)) / self.unit
        };
        if let (Some(own), Some(other)) = (self.start.zone, moment.zone) {
            return vec![with(other.minutes() - own.minutes())];
        }
        let starts = [(f64::NEG_INFINITY, 0)].into_iter();
        let starts = starts.chain(self.shifts.iter().copied());
        let ends = self.shifts.iter().map(|shift| shift.0);
        let within = |((from, shift), to): ((f64, i32), f64)| {
            Some(with(shift)).filter(|time| (from..to).contains(time))
        };
        (starts.zip(ends.chain([f64::INFINITY])).filter_map(within)).collect()
    }

    /// What the clocks show just before and just after they are first changed within `range`.
    pub fn turn_within(&self, (from, to): (f64, f64)) -> Option<(Moment, Moment)> {
        let i = self
            .shifts
            .iter()
            .position(|&(at, _)| from < at && at <= to)?;
        let (after, before) = (
            self.at(self.shifts[i].0),
            i.checked_sub(1).map_or(0, |i| self.shifts[i].1),
        );
        Some((
            after.after(60.0 * f64::from(before - self.shifts[i].1)),
            after,
        ))
    }

    /// How a file writes `time`: as an ISO timestamp, or without a date as a time of day.
    pub fn stamp(&self, time: f64) -> String {
        match self.has_date {
            true => self.at(time).iso(),
            false => self.at(time).time_of_day(true),
        }
    }
}
