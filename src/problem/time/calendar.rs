//! From the numbers of a grid to what local clocks show, and back.

use super::clock::Clock;
use super::moment::{DAY, Moment};
use super::spelling;
use super::zone::{Turn, Zone};
use crate::problem::grid::Grid;

/// How far past the grid's ends dates must still exist, for ticks and windows, in seconds.
const MARGIN: f64 = 3.0 * DAY;

#[derive(Clone, Debug, PartialEq)]
pub struct Calendar {
    /// As local clocks show it. Without a date, the first day is day 0.
    pub start: Moment,
    pub has_date: bool,
    pub zone: Option<Zone>,
    origin: f64,
    unit: f64,
    /// Without a zone: from each of these times on, clocks are so many minutes ahead of the start's.
    shifts: Vec<(f64, i32)>,
}

impl Calendar {
    /// `None` without a start, or if the grid reaches past the years that dates have.
    pub fn new(clock: &Clock, grid: &Grid) -> Option<Self> {
        let start = match (&clock.start, &clock.time_of_day) {
            (Some(start), _) => spelling::iso(start)?,
            (None, time) => Moment::default().after(spelling::clock(time.as_ref()?)?),
        };
        let (zone, mut shift) = (clock.zone.as_deref().and_then(Zone::named), 0);
        let shifts = clock.changes.iter().map(|change| {
            shift += change.minutes;
            (change.at, shift)
        });
        let unit = clock.unit.seconds();
        start.after(-MARGIN).date()?;
        start.after(grid.horizon() * unit + MARGIN).date()?;
        Some(Self {
            start: zone.as_ref().map_or(start, |zone| zone.local(start)),
            has_date: clock.start.is_some(),
            zone,
            origin: grid.start(),
            unit,
            shifts: shifts.collect(),
        })
    }

    /// What a clock that was never changed since the start shows at `time`.
    fn unchanged(&self, time: f64) -> Moment {
        self.start.after((time - self.origin) * self.unit)
    }

    /// What local clocks show at `time`.
    pub fn at(&self, time: f64) -> Moment {
        if let Some(zone) = &self.zone {
            return zone.at(self.unchanged(time));
        }
        let passed = self.shifts.partition_point(|&(at, _)| at <= time);
        let shift = passed.checked_sub(1).map_or(0, |i| self.shifts[i].1);
        Moment {
            offset: self.start.offset.map(|offset| offset.moved(shift)),
            ..self.unchanged(time).after(60.0 * f64::from(shift))
        }
    }

    /// What clocks in UTC show, if that is known.
    pub fn in_utc(&self, time: f64) -> Option<Moment> {
        self.start.offset.map(|_| self.unchanged(time).in_utc())
    }

    /// The time of an `instant`, which has an offset as the start does.
    fn time_of(&self, instant: Moment) -> f64 {
        self.origin + instant.in_utc().since(self.start.in_utc()) / self.unit
    }

    /// The times at which local clocks show `moment`: two where they are put back, and none where
    /// they are put forward past it. A moment with an offset has one.
    pub fn times_of(&self, moment: Moment) -> Vec<f64> {
        if self.start.offset.and(moment.offset).is_some() {
            return vec![self.time_of(moment)];
        } else if let Some(zone) = &self.zone {
            return zone.instants(moment).map(|own| self.time_of(own)).collect();
        }
        let starts = [(f64::NEG_INFINITY, 0)].into_iter();
        let starts = starts.chain(self.shifts.iter().copied());
        let ends = self.shifts.iter().map(|shift| shift.0);
        let within = |((from, shift), to): ((f64, i32), f64)| {
            let since = moment.since(self.start) - 60.0 * f64::from(shift);
            Some(self.origin + since / self.unit).filter(|time| (from..to).contains(time))
        };
        (starts.zip(ends.chain([f64::INFINITY])).filter_map(within)).collect()
    }

    /// The same, but a moment that the clocks skip is the time at which they do.
    pub fn times_near(&self, moment: Moment) -> Vec<f64> {
        let mut times = self.times_of(moment);
        let is_past = |shown: Moment| shown.since(moment) > 0.0;
        if let (true, Some(zone)) = (times.is_empty(), &self.zone) {
            let turn = zone
                .turns(moment.after(-MARGIN))
                .find(|turn| is_past(turn.after));
            times.extend(turn.map(|turn| self.time_of(turn.after)));
        } else if times.is_empty() {
            times.extend(
                self.shifts
                    .iter()
                    .map(|own| own.0)
                    .find(|&at| is_past(self.at(at))),
            );
        }
        times
    }

    /// Whether local clocks have shown at an earlier time what they show at `time`.
    pub fn is_repeat(&self, time: f64) -> bool {
        matches!(self.times_of(self.at(time).without_offset())[..], [first, second] if time > first.midpoint(second))
    }

    /// The first change of the clocks within `range`.
    pub fn turn_within(&self, (from, to): (f64, f64)) -> Option<Turn> {
        if let Some(zone) = &self.zone {
            let next = zone.turns(self.unchanged(from)).next();
            return next.filter(|turn| self.time_of(turn.after) <= to);
        }
        let i = (self.shifts.iter()).position(|&(at, _)| from < at && at <= to)?;
        let (after, earlier) = (
            self.at(self.shifts[i].0),
            i.checked_sub(1).map_or(0, |i| self.shifts[i].1),
        );
        let before = after.after(60.0 * f64::from(earlier - self.shifts[i].1));
        Some(Turn { before, after })
    }

    /// How a file writes `time`: as an ISO timestamp, or without a date as a time of day.
    pub fn stamp(&self, time: f64) -> String {
        match self.has_date {
            true => self.at(time).iso(),
            false => self.at(time).time_of_day(true),
        }
    }
}
