//! One control in the terms that the searches use: how far a run may go, and where it may end.
//!
//! During a run, the time spent in the *other* value stays the same: the on-time during an
//! off-run, the off-time during an on-run. That is the run's *level*. The time that the relaxed
//! control asks for in the other value only grows, so the deviation is monotone within a run,
//! and a run stays in the corridor if its two ends do.
//!
//! A run from cell `start` with exit `end` covers the cells `start..end`.

use std::ops::Range;
use std::sync::Arc;

use super::clock::{Clock, WIDE_OPEN};
use crate::problem::{Control, Previous, Problem};

/// The exits that the rules allow a run.
#[derive(Clone, Copy, Debug)]
pub struct Exits {
    /// One more than the number of cells if the horizon is too short for the run.
    pub earliest: usize,
    pub latest: usize,
}

/// A relaxed control, integrated, with the rules on its runs.
#[derive(Debug)]
pub struct Track {
    pub clock: Arc<Clock>,
    /// The integral of the relaxed control up to each point, in ticks.
    integral: Vec<i64>,
    /// No schedule has a smaller deviation, since on-times are whole units.
    pub floor: i64,
    /// The least duration of an off-run and an on-run, less the slack.
    least: [f64; 2],
    /// The most duration of an on-run, plus the slack.
    max_up: Option<f64>,
    /// The most on-time, in units.
    pub total_up: i64,
    /// The cells in which the control may not be off, and on: sorted, and disjoint.
    barred: [Vec<Range<usize>>; 2],
    pub previous: Option<Previous>,
    pub finish_last_run: bool,
}

impl Track {
    pub fn new(problem: &Problem, k: usize, clock: Arc<Clock>) -> Self {
        // The limit is the business of whoever counts the switches.
        let Control {
            name: _,
            rating: _,
            relaxed,
            max_switches: _,
            min_up,
            min_down,
            max_up,
            total_up,
            fixed,
            previous,
        } = &problem.controls()[k];
        let grid = problem.grid();
        let (integral, floor) = integrate(relaxed, &clock);
        let barred = [true, false].map(|on| grid.cells_fixed(fixed, on));
        let total_up = total_up.map_or(WIDE_OPEN, |most| {
            clock.units(clock.ticks_in(most + grid.slack()))
        });
        Self {
            integral,
            floor,
            least: [min_down, min_up].map(|d| d.unwrap_or(0.0) - grid.slack()),
            max_up: max_up.map(|most| most + grid.slack()),
            total_up,
            barred,
            previous: *previous,
            finish_last_run: problem.spec().finish_last_run,
            clock,
        }
    }

    /// The level, in ticks, at which a run of value `on` has no deviation at point `i`.
    #[inline]
    pub fn ideal_level(&self, on: bool, i: usize) -> i64 {
        if on {
            self.clock.ticks(self.clock.at(i)) - self.integral[i]
        } else {
            self.integral[i]
        }
    }

    /// The size of the deviation at point `i` after `on_time` units of being on.
    #[inline]
    pub fn deviation(&self, i: usize, on_time: i64) -> i64 {
        (self.integral[i] - self.clock.ticks(on_time)).abs()
    }

    /// The last point at which a run at `level` is still in the corridor, given that it is at
    /// `start`. Gallops, so the cost is logarithmic in the length of the run.
    #[inline]
    pub fn reach(&self, on: bool, start: usize, level: i64, width: i64) -> usize {
        let most = self.clock.ticks(level) + width;
        let is_inside = |i: usize| i <= self.clock.cells && self.ideal_level(on, i) <= most;
        let (mut end, mut stride) = (start, 1);
        while is_inside(end + stride) {
            end += stride;
            stride *= 2;
        }
        while stride > 1 {
            stride /= 2;
            end += if is_inside(end + stride) { stride } else { 0 };
        }
        end
    }

    /// The exits of a run that a switch at `start` begins.
    #[inline]
    pub fn exits(&self, on: bool, start: usize) -> Exits {
        let exits = self.aged_exits(on, start, 0.0);
        let earliest = exits.earliest.max(start + 1);
        Exits { earliest, ..exits }
    }

    /// The exits of the run that the horizon opens in. With a previous state, `on` is that
    /// state, and exit 0 is a switch in the first cell.
    pub fn opening_exits(&self, on: bool) -> Exits {
        match self.previous {
            Some(previous) => self.aged_exits(on, 0, previous.held_for),
            None if on => self.exits(on, 0),
            None => Exits {
                earliest: 0,
                ..self.exits(on, 0)
            },
        }
    }

    /// The last point at which an on-run from `start` has not passed the total on-time.
    #[inline]
    pub fn total_up_end(&self, start: usize, on_time: i64) -> usize {
        if self.total_up == WIDE_OPEN {
            return self.clock.cells;
        }
        let left = self.total_up - on_time;
        self.clock.last_point_by(self.clock.at(start) + left)
    }

    /// The last start, up to `now`, of an off-run that may end at `exit`.
    #[inline]
    pub fn latest_off_start(&self, now: usize, exit: usize) -> Option<usize> {
        if self.least[0] <= 0.0 || exit > self.clock.cells {
            return Some(now);
        }
        let points = self.clock.grid.points();
        let allowed = points[..=now].partition_point(|&t| points[exit] - t >= self.least[0]);
        allowed.checked_sub(1)
    }

    #[inline]
    fn aged_exits(&self, on: bool, start: usize, age: f64) -> Exits {
        let points = &self.clock.grid.points()[start..];
        let duration = |time: f64| time - points[0] + age;
        let least = self.least[usize::from(on)];
        let mut earliest = start;
        if least > 0.0 {
            earliest += points.partition_point(|&time| duration(time) < least);
        }
        let barred = &self.barred[usize::from(on)];
        let next_bar = barred.get(barred.partition_point(|cells| cells.end <= start));
        let mut latest = next_bar.map_or(self.clock.cells, |cells| cells.start.max(start));
        if let (true, Some(most)) = (on, self.max_up) {
            let allowed = points[1..].partition_point(|&time| duration(time) <= most);
            latest = latest.min(start + allowed);
        }
        Exits { earliest, latest }
    }
}

/// The running integral in ticks, and its largest distance from a whole unit.
fn integrate(relaxed: &[f64], clock: &Clock) -> (Vec<i64>, i64) {
    let unit = clock.ticks(1);
    let mut integral = Vec::with_capacity(relaxed.len() + 1);
    integral.push(0);
    // The fractions of a tick are summed apart, so a million cells lose at most one tick.
    let (mut whole, mut fractions, mut floor) = (0, 0.0, 0);
    integral.extend(relaxed.iter().enumerate().map(|(i, q)| {
        let cell = clock.ticks(clock.at(i + 1) - clock.at(i));
        let share = q * cell as f64;
        whole += (share as i64).min(cell);
        fractions += share - share.trunc();
        let sum = whole + fractions as i64;
        let past_unit = sum & (unit - 1);
        floor = floor.max(past_unit.min(unit - past_unit));
        sum
    }));
    (integral, floor)
}
