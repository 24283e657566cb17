//! One control in the terms that the searches use: how far a run may go, and where it may end.
//!
//! During a run, the time spent in the *other* value stays the same: the on-time during an
//! off-run, the off-time during an on-run. That is the run's *level*. The time that the relaxed
//! control asks for in the other value only grows, so the deviation is monotone within a run,
//! and a run stays in the corridor if its two ends do.
//!
//! A deviation that is carried in counts from point 1, and may lie outside the corridor. So the
//! first cell is tested by itself.
//!
//! A run from cell `start` with exit `end` covers the cells `start..end`.

use std::ops::Range;
use std::sync::Arc;

use super::clock::{Clock, WIDE_OPEN};
use super::quotas::Quotas;
use crate::problem::{Control, Grid, Previous, Problem, united};

/// The exits that the rules allow a run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exits {
    /// One more than the number of cells if the horizon is too short for the run.
    pub earliest: usize,
    pub latest: usize,
}

/// A relaxed control, integrated, with the rules on its runs.
#[derive(Debug)]
pub struct Track {
    pub clock: Arc<Clock>,
    /// The integral of the relaxed control up to each point, in ticks. From point 1 on, it
    /// includes the deviation carried in.
    pub integral: Arc<Vec<i64>>,
    /// No schedule has a smaller deviation, since on-times are whole units.
    pub floor: i64,
    /// The least duration of an off-run and an on-run, less the slack.
    least: [f64; 2],
    /// The most duration of each, plus the slack.
    most: [Option<f64>; 2],
    /// The same in cells, as the exits of a run from cell 0, if they are the same wherever it starts.
    pub lengths: Option<[Exits; 2]>,
    /// The most on-time, in units.
    pub total_up: i64,
    /// The cells in which the control may not be off, and on: sorted, and disjoint.
    barred: [Vec<Range<usize>>; 2],
    pub quotas: Quotas,
    pub is_cyclic: bool,
    pub previous: Option<Previous>,
    pub finish_last_run: bool,
}

impl Track {
    pub fn new(problem: &Problem, k: usize, clock: Arc<Clock>) -> Self {
        // The limit and the cost are the business of whoever counts the switches.
        let Control {
            name: _,
            rating: _,
            relaxed,
            max_switches: _,
            min_up,
            min_down,
            max_up,
            max_down,
            total_up,
            fixed,
            quotas,
            start_cost: _,
            previous,
        } = &problem.controls()[k];
        let grid = problem.grid();
        let carried = clock.ticks_in(problem.controls()[k].carried());
        let (integral, floor) = integrate(relaxed, carried, &clock);
        let mut barred = [true, false].map(|on| grid.cells_fixed(fixed, on));
        if problem.spec().vanishing {
            let mut end = 0;
            for run in relaxed.chunk_by(|a, b| (*a > 0.0) == (*b > 0.0)) {
                end += run.len();
                barred[1].extend((run[0] <= 0.0).then_some(end - run.len()..end));
            }
            barred[1] = united(std::mem::take(&mut barred[1]));
        }
        let total_up = total_up.map_or(WIDE_OPEN, |most| {
            clock.units(clock.ticks_in(most + grid.slack()))
        });
        let least = [min_down, min_up].map(|d| d.unwrap_or(0.0) - grid.slack());
        let most = [max_down, max_up].map(|d| d.map(|most| most + grid.slack()));
        let [off, on] = [0, 1].map(|side| in_cells(grid, least[side], most[side]));
        Self {
            integral: integral.into(),
            floor,
            least,
            most,
            lengths: off.zip(on).map(Into::into),
            quotas: Quotas::new(quotas, &clock),
            is_cyclic: problem.spec().cyclic,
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
        if start == 0 && self.deviation(1, if on { self.clock.at(1) } else { 0 }) > width {
            return 0;
        }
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
        let side = usize::from(on);
        if let Some(lengths) = &self.lengths {
            return Exits {
                earliest: (start + lengths[side].earliest).min(self.clock.cells + 1),
                latest: (start + lengths[side].latest).min(self.next_bar(on, start)),
            };
        }
        if self.least[side] <= 0.0 && self.most[side].is_none() && self.barred[side].is_empty() {
            return Exits {
                earliest: start + 1,
                latest: self.clock.cells,
            };
        }
        let exits = self.aged_exits(on, start, 0.0);
        let earliest = exits.earliest.max(start + 1);
        Exits { earliest, ..exits }
    }

    /// The exits of the run that the horizon opens in. With a previous state, `on` is that
    /// state, and exit 0 is a switch in the first cell. In a cycle the run may have begun before the
    /// seam, so its minimum is left to [`closing_starts`](Self::closing_starts).
    pub fn opening_exits(&self, on: bool) -> Exits {
        match self.previous {
            Some(previous) => self.aged_exits(on, 0, previous.held_for),
            None if on && !self.is_cyclic => self.exits(on, 0),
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

    /// Where the last run of a cycle may start, if it lasts for `beyond` after the seam.
    pub fn closing_starts(&self, on: bool, beyond: f64) -> Range<usize> {
        let (grid, side) = (&self.clock.grid, usize::from(on));
        let (starts, most) = (
            &grid.points()[..grid.cells()],
            self.most[side].unwrap_or(f64::MAX),
        );
        let duration = |start: &f64| beyond + (grid.end() - start);
        starts.partition_point(|start| duration(start) > most)
            ..starts.partition_point(|start| duration(start) >= self.least[side])
    }

    /// Whether no window, and no relaxed value that vanishes, bars this value from `cell`.
    #[inline]
    pub fn may_be(&self, on: bool, cell: usize) -> bool {
        self.next_bar(on, cell) > cell
    }

    #[inline]
    fn next_bar(&self, on: bool, start: usize) -> usize {
        let barred = &self.barred[usize::from(on)];
        let next = barred.get(barred.partition_point(|cells| cells.end <= start));
        next.map_or(self.clock.cells, |cells| cells.start.max(start))
    }

    /// The least and the most on-time, in units, that lie within the corridor at `point`.
    #[inline]
    pub fn on_times(&self, point: usize, width: i64) -> (i64, i64) {
        let (ideal, clock) = (self.integral[point], &self.clock);
        let most = clock.units(ideal + width).min(self.total_up);
        (
            clock.units_up(ideal - width).max(0),
            most.min(clock.at(point)),
        )
    }

    /// Whether a cycle may have this value throughout.
    pub fn may_last_for_ever(&self, on: bool) -> bool {
        self.most[usize::from(on)].is_none()
    }

    /// The last start, up to `now`, of a run that may end at `exit`.
    #[inline]
    pub fn latest_start(&self, on: bool, now: usize, exit: usize) -> Option<usize> {
        let least = self.least[usize::from(on)];
        if least <= 0.0 || exit > self.clock.cells {
            return Some(now);
        }
        if let Some(lengths) = &self.lengths {
            let latest = exit.checked_sub(lengths[usize::from(on)].earliest)?;
            return Some(latest.min(now));
        }
        let points = self.clock.grid.points();
        let allowed = points[..=now].partition_point(|&t| points[exit] - t >= least);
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
        let mut latest = self.next_bar(on, start);
        if let Some(most) = self.most[usize::from(on)] {
            let allowed = points[1..].partition_point(|&time| duration(time) <= most);
            latest = latest.min(start + allowed);
        }
        Exits { earliest, latest }
    }
}

/// The least and the most cells of a run, unless the grid is uneven or its round-off could decide.
fn in_cells(grid: &Grid, least: f64, most: Option<f64>) -> Option<Exits> {
    let count = |cell: f64| {
        let earliest = ((least / cell).ceil() as usize).clamp(1, grid.cells() + 1);
        let latest = most.map_or(usize::MAX, |most| (most / cell) as usize);
        (earliest, latest.min(grid.cells()))
    };
    let hair = 1.0 + 8.0 * f64::EPSILON;
    let (earliest, latest) = count(grid.smallest_cell() / hair);
    let is_steady = grid.is_even() && (earliest, latest) == count(grid.largest_cell() * hair);
    is_steady.then_some(Exits { earliest, latest })
}

/// The running integral in ticks, and its largest distance from a whole unit.
fn integrate(relaxed: &[f64], carried: i64, clock: &Clock) -> (Vec<i64>, i64) {
    let unit = clock.ticks(1);
    let mut integral = Vec::with_capacity(relaxed.len() + 1);
    integral.push(0);
    // The fractions of a tick are summed apart, so a million cells lose at most one tick.
    let (mut whole, mut fractions, mut floor) = (carried, 0.0, 0);
    integral.extend(relaxed.iter().enumerate().map(|(i, q)| {
        let cell = clock.ticks(clock.length(i));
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
