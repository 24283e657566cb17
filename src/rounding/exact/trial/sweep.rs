//! The backward sweep: for one control and one corridor, the fewest switches with which the
//! horizon can be finished from any run's start and level, under that control's rules. It leaves
//! out quotas and the seam of a cycle, and is then a lower bound.
//!
//! A run keeps its level, so its staircase is the least, over its exits, of the staircases of the
//! runs that would follow. The exits form a window that slides back with the start. The least
//! over that window is kept in two parts, as in a queue made of two stacks, so each cell costs a
//! few merges however long the window is.
//!
//! Staircases usually have a handful of steps. On an uneven grid they can splinter, as the
//! problem contains subset sum. Those that outgrow their share of memory are coarsened, which
//! leaves every entry a true lower bound.

use super::group::UNLIMITED;
use super::staircase::{self, Shelf, Step};
use crate::rounding::track::Track;
use crate::work::Work;

/// What a table is computed for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corridor {
    /// In ticks.
    pub width: i64,
    /// The control's switch limit.
    pub limit: u32,
    /// Whether switches matter. If not, entries are 0 or unlimited, and staircases shorter.
    pub counts: bool,
}

/// The fewest switches from each start, for off-runs and for on-runs.
#[derive(Debug)]
pub struct Table {
    corridor: Corridor,
    /// By value, from the last start back to the first.
    shelves: [Shelf; 2],
    windows: [ExitWindow; 2],
    /// The steps that each shelf may hold.
    room: usize,
    /// Whether nothing was coarsened, so that every entry is attained.
    pub is_exact: bool,
    scratch: [Vec<Step>; 2],
}

/// The least staircase over the exits `lowest..=highest`, where `split` divides the two stacks.
#[derive(Debug, Default)]
struct ExitWindow {
    lowest: usize,
    split: usize,
    /// The least over `lowest..split`.
    recent: Vec<Step>,
    /// Entry i is the least over `split..=split + i`.
    older: Shelf,
}

impl Table {
    /// An empty table that will hold at most about `room` steps.
    pub fn new(room: usize) -> Self {
        Self {
            corridor: Corridor {
                width: -1,
                limit: 0,
                counts: false,
            },
            shelves: Default::default(),
            windows: Default::default(),
            room: room / 2,
            is_exact: true,
            scratch: Default::default(),
        }
    }

    /// Starts again, unless the table is for this corridor already.
    pub fn reset(&mut self, track: &Track, corridor: Corridor) {
        if corridor != self.corridor {
            (self.corridor, self.is_exact) = (corridor, true);
            self.shelves.iter_mut().for_each(Shelf::clear);
            for window in &mut self.windows {
                window.restart(track.clock.cells + 1);
            }
        }
    }

    /// Sweeps on, and returns whether the table is complete.
    pub fn fill(&mut self, track: &Track, work: &mut Work) -> bool {
        while self.shelves[1].len() < track.clock.cells {
            if work.is_spent() {
                return false;
            }
            let on = self.shelves[1].len() < self.shelves[0].len();
            work.spend(1 + self.step(track, on) as u64 / 8);
        }
        true
    }

    /// The switches needed after the one that starts a run of value `on` at this cell and level.
    #[inline]
    pub fn needed(&self, on: bool, start: usize, level: i64) -> u32 {
        let shelf = &self.shelves[usize::from(on)];
        staircase::value_at(shelf.get(shelf.len() - 1 - start), level)
    }

    /// The switches needed for the whole horizon.
    pub fn needed_in_all(&self, track: &Track) -> u32 {
        let Corridor { width, counts, .. } = self.corridor;
        let cells = track.clock.cells;
        let from_opening = |on: bool| {
            let exits = track.opening_exits(on);
            let mut latest = exits.latest.min(track.reach(on, 0, 0, width));
            if on {
                latest = latest.min(track.total_up_end(0, 0));
            }
            if latest == cells && (exits.earliest <= cells || !track.finish_last_run) {
                return 0;
            }
            let may_switch_at_once = track.previous.is_some() && track.reach(!on, 0, 0, width) > 0;
            let earliest = exits.earliest.max(usize::from(!may_switch_at_once));
            let needs = (earliest..=latest.min(cells - 1))
                .map(|end| self.needed(!on, end, track.clock.at(end)));
            needs
                .min()
                .map_or(UNLIMITED, |rest| rest.saturating_add(u32::from(counts)))
        };
        match track.previous {
            Some(previous) => from_opening(previous.on),
            None => from_opening(false).min(from_opening(true)),
        }
    }

    /// Makes one merge towards the next staircase of value `on`, and shelves that staircase once
    /// its window is in place. Returns the number of steps handled.
    fn step(&mut self, track: &Track, on: bool) -> usize {
        let (cells, side) = (track.clock.cells, usize::from(on));
        let start = cells - 1 - self.shelves[side].len();
        let exits = track.exits(on, start);
        let earliest = match track.finish_last_run {
            true => exits.earliest,
            false => exits.earliest.min(cells),
        };
        let highest = track
            .clock
            .units(track.ideal_level(on, start) + self.corridor.width);
        let most = ((self.room - self.shelves[side].steps().min(self.room)) / (start + 1))
            .clamp(2, Shelf::LONGEST);

        let window = &mut self.windows[side];
        if exits.latest + 1 < window.split {
            // An exit in `recent` has expired: rebuild `older` from those that are left.
            window.restart(window.lowest.min(exits.latest + 1));
        }
        let unbuilt = window.split + window.older.len();
        let mut handled = 0;
        if unbuilt <= exits.latest || window.lowest > earliest {
            let is_rebuilding = unbuilt <= exits.latest;
            let exit = if is_rebuilding {
                unbuilt
            } else {
                window.lowest - 1
            };
            self.load_exit(track, on, exit);
            let (window, [entering, merged]) = (&mut self.windows[side], &mut self.scratch);
            let so_far = match window.older.len() {
                _ if !is_rebuilding => &window.recent[..],
                0 => &[],
                length => window.older.get(length - 1),
            };
            staircase::least(so_far, entering, highest, merged);
            handled = merged.len();
            if is_rebuilding {
                // A quarter of the shelf's room, spread over the exits that are still to come.
                let room = (self.room / 4).saturating_sub(window.older.steps());
                let most = (room / (exits.latest + 1 - exit)).clamp(2, most);
                self.is_exact &= !staircase::coarsen(merged, most);
                window.older.push(merged);
                return handled;
            }
            self.is_exact &= !staircase::coarsen(merged, Shelf::LONGEST);
            std::mem::swap(&mut window.recent, merged);
            window.lowest = exit;
            if window.lowest > earliest {
                return handled;
            }
        }

        let (window, merged) = (&self.windows[side], &mut self.scratch[1]);
        let older = match exits.latest.checked_sub(window.split) {
            Some(index) => window.older.get(index),
            None => &[],
        };
        staircase::least(&window.recent, older, highest, merged);
        self.is_exact &= !staircase::coarsen(merged, most);
        self.shelves[side].push(merged);
        handled + merged.len()
    }

    /// Puts the staircase of a run of value `on` that ends at `exit` in the first scratch list.
    fn load_exit(&mut self, track: &Track, on: bool, exit: usize) {
        let (clock, out) = (&track.clock, &mut self.scratch[0]);
        let Corridor {
            width,
            limit,
            counts,
        } = self.corridor;
        if exit < clock.cells {
            let following = self.shelves[usize::from(!on)].get(clock.cells - 1 - exit);
            return staircase::before_switch(following, clock.at(exit), counts.into(), limit, out);
        }
        let ideal = track.ideal_level(on, exit);
        let (lowest, highest) = (-clock.units(width - ideal), clock.units(ideal + width));
        if on {
            staircase::finished(lowest.max(clock.at(exit) - track.total_up), highest, out);
        } else {
            staircase::finished(lowest.max(0), highest.min(track.total_up), out);
        }
    }
}

impl ExitWindow {
    /// Empties both stacks, with `split` between them.
    fn restart(&mut self, split: usize) {
        (self.lowest, self.split) = (split, split);
        self.recent.clear();
        self.older.clear();
    }
}
