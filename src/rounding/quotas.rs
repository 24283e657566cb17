//! One control's quotas in cells and units.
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
    /// The least and the most on-time, in units.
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
    /// `None` if every schedule meets `quota`.
    fn of(quota: &Quota, clock: &Clock) -> Option<Self> {
        let (cells, slack) = (
            clock.grid.cells_within(quota.from, quota.to),
            clock.grid.slack(),
        );
        let length = clock.at(cells.end) - clock.at(cells.start);
        let least = quota.min_on.map_or(0.0, |least| least - slack);
        if least > clock.time(clock.ticks(length)) {
            // No schedule meets this either, and it has a cell in which to fail.
            return Some(Self {
                cells: 0..1,
                least: 1,
                most: 0,
                starts: 0,
            });
        }
        let most = quota
            .max_on
            .map(|most| clock.units(clock.ticks_in(most + slack)));
        let starts = quota
            .max_starts
            .filter(|&most| (most as usize) < cells.len().div_ceil(2));
        let window = Self {
            cells,
            least: -clock.units(-clock.ticks_in(least.max(0.0))),
            most: most.filter(|&most| most < length).unwrap_or(WIDE_OPEN),
            starts: starts.unwrap_or(u32::MAX),
        };
        (window.limits_time() || starts.is_some()).then_some(window)
    }

    pub fn limits_time(&self) -> bool {
        self.least > 0 || self.most < WIDE_OPEN
    }
}

impl Quotas {
    pub fn new(quotas: &[Quota], clock: &Clock) -> Self {
        let mut windows = Vec::from_iter(quotas.iter().filter_map(|own| Window::of(own, clock)));
        windows.sort_unstable_by_key(|window| (window.cells.start, window.cells.end));
        windows.dedup_by(|next, kept| {
            let is_same = next.cells == kept.cells;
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
