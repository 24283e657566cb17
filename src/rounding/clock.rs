//! Time as whole numbers, so that every comparison in a search is exact.
//!
//! The grid's points are whole *units*, and a unit is a power of two of *ticks*. On-times are
//! units; deviations and corridor widths are ticks. If the cells are small multiples of one
//! duration, that is the unit, and equal on-times are equal numbers. On an even grid it is the
//! cell. Otherwise a unit is a tick, 2⁻⁶⁰ of the horizon.

use crate::problem::{Grid, Problem};

/// The horizon, with any deviation carried in, is at most 2⁶⁰ ticks, so a few such numbers can be added in an `i64`.
const HORIZON_BITS: u32 = 60;
/// A corridor this wide constrains nothing.
pub const WIDE_OPEN: i64 = 1 << HORIZON_BITS;
/// The smallest cell is tried as 1, 2, … and at most this many units.
const FINEST_DIVISION: u32 = 100;

/// A grid in units and ticks.
#[derive(Debug)]
pub struct Clock {
    pub grid: Grid,
    pub cells: usize,
    /// The points in units; empty on an even grid, where point i is i.
    points: Vec<i64>,
    /// A unit is 2^shift ticks.
    shift: u32,
    /// A tick in the problem's time.
    tick: f64,
    /// Deviations this many ticks apart tie.
    pub tie: i64,
}

impl Clock {
    pub fn new(problem: &Problem) -> Self {
        let grid = problem.grid();
        let carried = problem.controls().iter().map(|c| c.carried().abs());
        let horizons = 1 + (carried.fold(0.0, f64::max) / grid.horizon()).ceil() as u64;
        let bits = HORIZON_BITS - horizons.next_power_of_two().ilog2();
        let (points, units) = if grid.is_even() {
            (Vec::new(), grid.cells() as i64)
        } else {
            let units = common_units(grid).unwrap_or(1 << bits);
            let scale = units as f64 / grid.horizon();
            let in_units = |time: &f64| ((time - grid.start()) * scale).round() as i64;
            (grid.points().iter().map(in_units).collect(), units)
        };
        let shift = bits - (units as u64).next_power_of_two().ilog2();
        let tick = grid.horizon() / (units << shift) as f64;
        Self {
            grid: grid.clone(),
            cells: grid.cells(),
            points,
            shift,
            tick,
            tie: (grid.tie() / tick) as i64,
        }
    }

    pub fn is_even(&self) -> bool {
        self.points.is_empty()
    }

    /// Point `i` in units.
    #[inline]
    pub fn at(&self, i: usize) -> i64 {
        self.points.get(i).copied().unwrap_or(i as i64)
    }

    /// The length of a cell in units.
    #[inline]
    pub fn length(&self, cell: usize) -> i64 {
        self.at(cell + 1) - self.at(cell)
    }

    /// The last point that is at most `units`.
    pub fn last_point_by(&self, units: i64) -> usize {
        if self.is_even() {
            units.clamp(0, self.cells as i64) as usize
        } else {
            self.points.partition_point(|&at| at <= units).max(1) - 1
        }
    }

    #[inline]
    pub fn ticks(&self, units: i64) -> i64 {
        units << self.shift
    }

    /// The most whole units within `ticks`.
    #[inline]
    pub fn units(&self, ticks: i64) -> i64 {
        ticks >> self.shift
    }

    /// The fewest whole units that hold `ticks`.
    #[inline]
    pub fn units_up(&self, ticks: i64) -> i64 {
        -self.units(-ticks)
    }

    /// The problem's time in ticks, at most [`WIDE_OPEN`].
    pub fn ticks_in(&self, time: f64) -> i64 {
        ((time / self.tick) as i64).min(WIDE_OPEN)
    }

    /// Ticks in the problem's time.
    pub fn time(&self, ticks: i64) -> f64 {
        ticks as f64 * self.tick
    }

    /// The widest corridor whose schedules count as within `max_deviation`. It stays a hair
    /// inside the tie, so that the checker, which rounds differently, agrees.
    pub fn width_for(&self, max_deviation: f64) -> i64 {
        self.ticks_in(max_deviation) + self.tie - self.resolution()
    }

    /// A search for the least deviation ends when its bounds are this close.
    pub fn resolution(&self) -> i64 {
        self.tie / 16
    }
}

/// The horizon as a multiple of a duration that divides every cell, if there is a coarse one.
fn common_units(grid: &Grid) -> Option<i64> {
    (1..=FINEST_DIVISION).find_map(|division| {
        let units = (grid.horizon() / grid.smallest_cell() * f64::from(division)).round();
        let unit = grid.horizon() / units;
        let is_whole = |time: &f64| {
            let offset = time - grid.start();
            (offset - (offset / unit).round() * unit).abs() <= grid.round_off()
        };
        (units < 1e9 && grid.points().iter().all(is_whole)).then_some(units as i64)
    })
}
