//! One control's quotas in cells and ticks.
//!
//! Windows that do not overlap share a *slot*, so a search needs as many counters as windows are
//! ever open at once: one for a quota on each day of a year.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::clock::{Clock, WIDE_OPEN};
use crate::problem::Quota;

#[derive(Clone, Debug)]
pub struct Window {
    /// Never empty.
    pub cells: Range<usize>,
    /// Its ends. They may lie within its first and its last cell, unless it limits starts.
    ends: (i64, i64),
    /// The least and the most on-time between them.
    pub least: i64,
    pub most: i64,
    /// `u32::MAX` if there is no limit.
    pub starts: u32,
}

#[derive(Debug)]
pub struct Quotas {
    /// The windows of each slot, in the order of time.
    slots: Vec<Vec<Window>>,
}

impl Window {
    /// One that asks nothing.
    fn over(cells: Range<usize>, clock: &Clock) -> Self {
        let [from, to] = [cells.start, cells.end].map(|point| clock.ticks(clock.at(point)));
        Self {
            cells,
            ends: (from, to),
            least: 0,
            most: WIDE_OPEN,
            starts: u32::MAX,
        }
    }

    /// `None` if every schedule meets the limits of `quota` on the on-time.
    fn of_on_time(quota: &Quota, clock: &Clock) -> Option<Self> {
        let (grid, inside) = (&clock.grid, clock.grid.overlap(quota.from, quota.to));
        let mut window = Self::over(inside.cells.clone(), clock);
        let whole = window.ends;
        if !inside.cells.is_empty() {
            window.ends.0 += clock.ticks_in(inside.from - grid.points()[inside.cells.start]);
            window.ends.1 -= clock.ticks_in(grid.points()[inside.cells.end] - inside.to);
        }
        let length = window.ends.1 - window.ends.0;
        let mut least =
            (quota.min_on).map_or(0, |least| clock.ticks_in((least - grid.slack()).max(0.0)));
        let mut most = (quota.max_on).map_or(WIDE_OPEN, |most| clock.ticks_in(most + grid.slack()));
        if quota
            .min_on
            .is_some_and(|least| least - grid.slack() > clock.time(length))
        {
            // No schedule meets this either, and it has a cell in which to fail.
            return Some(Self {
                least: 1,
                most: 0,
                ..Self::over(0..1, clock)
            });
        } else if window.ends == whole {
            // Whole cells give whole units, and so more tallies are equal.
            (least, most) = (
                clock.ticks(clock.units_up(least)),
                clock.ticks(clock.units(most)),
            );
        }
        (window.least, window.most) = (least, if most < length { most } else { WIDE_OPEN });
        window.limits_time().then_some(window)
    }

    /// The same for its limit on the starts.
    fn of_starts(quota: &Quota, clock: &Clock) -> Option<Self> {
        let cells = clock.grid.cells_starting(quota.from, quota.to);
        let starts =
            (quota.max_starts).filter(|&most| (most as usize) < cells.len().div_ceil(2))?;
        Some(Self {
            starts,
            ..Self::over(cells, clock)
        })
    }

    /// How much of it comes after `point`.
    #[inline]
    pub fn after(&self, point: usize, clock: &Clock) -> i64 {
        (self.ends.1 - clock.ticks(clock.at(point)).max(self.ends.0)).max(0)
    }

    /// How much of it `cell` has.
    #[inline]
    pub fn within(&self, cell: usize, clock: &Clock) -> i64 {
        self.after(cell, clock) - self.after(cell + 1, clock)
    }

    /// How much of its cells from `point` on lies outside it.
    #[inline]
    pub fn outside(&self, point: usize, clock: &Clock) -> i64 {
        clock.ticks(clock.at(self.cells.end) - clock.at(point)) - self.after(point, clock)
    }

    pub fn limits_time(&self) -> bool {
        self.least > 0 || self.most < WIDE_OPEN
    }
}

impl Quotas {
    pub fn new(quotas: &[Quota], clock: &Clock) -> Self {
        let each = quotas.iter().flat_map(|own| {
            [
                Window::of_on_time(own, clock),
                Window::of_starts(own, clock),
            ]
        });
        let mut windows = Vec::from_iter(each.flatten());
        windows.sort_unstable_by_key(|window| (window.cells.start, window.cells.end, window.ends));
        windows.dedup_by(|next, kept| {
            let is_same = (&next.cells, next.ends) == (&kept.cells, kept.ends);
            if is_same {
                kept.least = kept.least.max(next.least);
                kept.most = kept.most.min(next.most);
                kept.starts = kept.starts.min(next.starts);
            }
            is_same
        });
        let (mut slots, mut ends) = (Vec::<Vec<Window>>::new(), BinaryHeap::new());
        for window in windows {
            let slot = match ends.peek() {
                Some(&Reverse((end, slot))) if end <= window.cells.start => {
                    ends.pop();
                    slot
                }
                _ => {
                    slots.push(Vec::new());
                    slots.len() - 1
                }
            };
            ends.push(Reverse((window.cells.end, slot)));
            slots[slot].push(window);
        }
        Self { slots }
    }

    pub fn slots(&self) -> usize {
        self.slots.len()
    }

    pub fn windows(&self) -> impl Iterator<Item = &Window> {
        self.slots.iter().flatten()
    }

    /// For each slot, its window that holds `cell`.
    pub fn at(&self, cell: usize) -> impl Iterator<Item = Option<&Window>> {
        self.slots.iter().map(move |windows| {
            let next = windows.get(windows.partition_point(|window| window.cells.end <= cell));
            next.filter(|window| window.cells.start <= cell)
        })
    }
}
