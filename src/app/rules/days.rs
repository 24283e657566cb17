//! "Every day": between times of day and the windows of a grid. Days follow the local clocks, so
//! one may have 23 or 25 hours. Without a start, time 0 is midnight.

use super::sentence::Span;
use crate::app::terms;
use crate::problem::time::{Calendar, DAY, HOUR, Moment};
use crate::problem::{Grid, MAX_QUOTAS, Problem};

pub struct Days<'a> {
    grid: &'a Grid,
    calendar: Option<Calendar>,
    /// In seconds.
    unit: f64,
}

impl<'a> Days<'a> {
    /// `None` if the time has no unit, or more days than could each have a window.
    pub fn of(problem: &'a Problem) -> Option<Self> {
        let (grid, unit) = (problem.grid(), terms::unit(problem)?.seconds());
        let calendar = problem.calendar();
        let reach = if calendar.is_some() {
            0.0
        } else {
            grid.start().abs() / 1e3
        };
        ((grid.horizon() + reach) * unit < DAY * MAX_QUOTAS as f64).then_some(Self {
            grid,
            calendar,
            unit,
        })
    }

    fn moment(&self, time: f64) -> Moment {
        match &self.calendar {
            Some(calendar) => calendar.at(time),
            None => Moment::default().after(time * self.unit),
        }
    }

    /// The first such time. For one that the clocks skip, it is when they do.
    fn time(&self, day: i32, seconds: f64) -> f64 {
        let moment = Moment::midnight(day).after(seconds);
        let plain = || moment.since(Moment::default()) / self.unit;
        let first = |calendar: &Calendar| calendar.times_near(moment).first().copied();
        self.calendar.as_ref().and_then(first).unwrap_or_else(plain)
    }

    /// The times of day that a `first` window and the `next` could both stand for. Where clocks skip an
    /// end of the one, the other has it.
    pub fn spans(&self, first: (f64, f64), next: (f64, f64)) -> Vec<Span> {
        let is_next_day = ((next.0 - first.0) * self.unit - DAY).abs() <= 3.0 * HOUR;
        let mixed = [(next.0, next.1), (first.0, next.1), (next.0, first.1)].into_iter();
        let mixed = mixed.filter(|_| is_next_day).map(|(from, to)| {
            Span::daily(
                self.moment(from).rounded().seconds,
                self.moment(to).rounded().seconds,
            )
        });
        self.daily(first.0, first.1)
            .into_iter()
            .chain(mixed)
            .collect()
    }

    /// The times of day of a window, unless it is empty or longer than a day.
    pub fn daily(&self, from: f64, to: f64) -> Option<Span> {
        let [from, to] = [from, to].map(|time| self.moment(time).rounded());
        let length = to.since(from);
        (length > 0.0 && length <= DAY).then_some(Span::Daily {
            from: from.seconds,
            to: from.seconds + length,
        })
    }

    /// The window of each day from the horizon's start on, until well past its end.
    fn onwards(&self, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
        let (start, first) = (
            self.grid.start() + self.grid.slack(),
            self.moment(self.grid.start()).day,
        );
        let days = (-1..MAX_QUOTAS as i32 + 4).map(move |day| first.saturating_add(day));
        let windows = days.map(move |day| (self.time(day, from), self.time(day, to)));
        windows.filter(move |&(from, to)| to > from.max(start))
    }

    /// The window of each day that has some of it within the horizon.
    pub fn windows(&self, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
        self.onwards(from, to)
            .take_while(|own| !self.grid.is_past(own.0))
    }

    /// Those of the days after it.
    pub fn later(&self, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
        self.onwards(from, to)
            .skip_while(|own| !self.grid.is_past(own.0))
    }

    /// How much of a window that meets the horizon lies outside it.
    pub fn outside(&self, (from, to): (f64, f64)) -> f64 {
        let outside = (self.grid.start() - from).max(0.0) + (to - self.grid.end()).max(0.0);
        if outside <= self.grid.slack() || self.grid.is_past(from) {
            0.0
        } else {
            outside
        }
    }

    pub fn is_same(&self, a: (f64, f64), b: (f64, f64)) -> bool {
        (a.0 - b.0).abs().max((a.1 - b.1).abs()) <= self.grid.slack()
    }
}
