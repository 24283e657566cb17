//! Takes the lanes of one control across a cell, under its rules, and bounds what each still needs.

use std::ops::Range;

use super::band::Band;
use super::lane::{Entry, Lane, Seam, Stock, Tally, mixed};
use crate::rounding::clock::WIDE_OPEN;
use crate::rounding::exact::trial::group::{Group, UNLIMITED};
use crate::rounding::exact::trial::question::{Goal, Question};
use crate::rounding::exact::trial::sweep::Table;
use crate::rounding::quotas::Window;
use crate::rounding::track::{Exits, Track};

/// In place of a lane: no rule allows it.
pub const DEAD: u32 = u32::MAX;
const UNTRIED: u32 = u32::MAX - 1;

/// What stays the same for all lanes in one cell. Pairs are for off and on.
#[derive(Debug, Default)]
struct Cell {
    index: usize,
    /// The least and the most on-time after it.
    band: (i64, i64),
    /// Of a run that begins here.
    exits: [Exits; 2],
    /// The last start of a run that may end with this cell.
    ripe: [Option<usize>; 2],
    /// Where the last run of a cycle may start, if the first ends here.
    closing: [Range<usize>; 2],
    windows: Vec<Option<Window>>,
}

#[derive(Debug)]
pub struct Stepper {
    k: usize,
    width: i64,
    goal: Goal,
    limit: u32,
    band: Band,
    cell: Cell,
    /// The lanes before the cell, and after it.
    pub before: Stock,
    pub after: Stock,
    /// For each lane before the cell, the lane after it for off and for on.
    successors: Vec<[u32; 2]>,
    /// The integral of (q (1 − q))^⅔ over the cells to come. With s switches, the least squares of a
    /// sawtooth are about its cube over 3 s².
    wiggle: f64,
}

fn wiggle(track: &Track, cell: usize) -> f64 {
    let length = track.clock.length(cell);
    let asked = track.ideal_level(false, cell + 1) - track.ideal_level(false, cell);
    let q = (asked as f64 / track.clock.ticks(length) as f64).clamp(0.0, 1.0);
    (q * (1.0 - q)).powf(2.0 / 3.0) * length as f64
}

impl Stepper {
    /// Its lanes `after` are those before the first cell: 0 for off, and 1 for on.
    pub fn new(group: &Group, k: usize, question: Question) -> Self {
        let (track, Question { width, goal, .. }) = (&group.tracks[k], question);
        let is_blind = width >= WIDE_OPEN && goal == Goal::Any;
        let (slots, has_total) = (track.quotas.slots(), track.total_up < WIDE_OPEN);
        let stock = || Stock::new(slots, is_blind, has_total, group.tracks.len() > 1);
        let mut after = stock();
        for on in [false, true] {
            let ready = track
                .previous
                .map_or(0, |_| track.opening_exits(on).earliest as u32);
            let seam = match track.is_cyclic {
                true => Seam {
                    last: on,
                    is_first_run: true,
                    may_close: track.may_last_for_ever(on),
                    ..Seam::default()
                },
                false => Seam::default(),
            };
            let lane = Lane {
                on,
                ready,
                seam,
                ..Lane::default()
            };
            after.entries.push(Entry {
                lane,
                ..Entry::default()
            });
        }
        after.tallies.resize(2 * slots, Tally::default());
        let is_rationed = matches!(goal, Goal::Closest { .. }) && group.limits[k] != UNLIMITED;
        let cells = 0..if is_rationed { group.clock.cells } else { 0 };
        Self {
            k,
            width,
            goal,
            limit: group.limits[k],
            band: Band::new(track, width),
            cell: Cell::default(),
            before: stock(),
            after,
            successors: Vec::new(),
            wiggle: cells.map(|cell| wiggle(track, cell)).sum(),
        }
    }

    /// Moves on to the cell with this `index`.
    pub fn enter(&mut self, track: &Track, index: usize, has_table: bool) {
        std::mem::swap(&mut self.before, &mut self.after);
        self.after.clear();
        self.successors.clear();
        (0..self.before.entries.len()).for_each(|_| self.successors.push([UNTRIED; 2]));
        let (cell, points) = (&mut self.cell, track.clock.grid.points());
        let (least, most) = self.band.at(index + 1);
        (cell.index, cell.band) = (index, (least, most.min(track.total_up)));
        for side in 0..2 {
            let on = side == 1;
            cell.exits[side] = track.exits(on, index);
            if has_table {
                cell.ripe[side] = track.latest_start(on, index, index + 1);
            }
            if track.is_cyclic {
                cell.closing[side] = track.closing_starts(on, points[index] - points[0]);
            }
        }
        if self.after.slots > 0 {
            cell.windows.clear();
            cell.windows
                .extend(track.quotas.at(index).map(|window| window.cloned()));
        }
        if self.wiggle > 0.0 {
            self.wiggle -= wiggle(track, index);
        }
    }

    /// The lanes that follow lane `id` with off and with on.
    #[inline]
    pub fn successors(&mut self, group: &Group, table: Option<&Table>, id: u32) -> [u32; 2] {
        if self.successors[id as usize][0] == UNTRIED {
            for side in 0..2 {
                self.successors[id as usize][side] =
                    self.step(group, table, id, side == 1).unwrap_or_else(|| {
                        self.after
                            .tallies
                            .truncate(self.after.entries.len() * self.after.slots);
                        DEAD
                    });
            }
        }
        self.successors[id as usize]
    }

    /// The same for a lane whose successors have been asked for.
    #[inline]
    pub fn successor(&self, id: u32, on: bool) -> u32 {
        self.successors[id as usize][usize::from(on)]
    }

    fn step(&mut self, group: &Group, table: Option<&Table>, id: u32, on: bool) -> Option<u32> {
        let (track, cell) = (&group.tracks[self.k], self.cell.index);
        let before = &self.before.entries[id as usize];
        let on_time = before.lane.on_time + if on { group.clock.length(cell) } else { 0 };
        let deviation = track.deviation(cell + 1, on_time);
        if deviation > self.width || on_time < self.cell.band.0 || on_time > self.cell.band.1 {
            return None;
        }
        let (mut lane, was_on, mut needed) = (
            Lane {
                on_time,
                ..before.lane
            },
            before.lane.on,
            before.needed,
        );
        let is_switch = was_on != on && (cell > 0 || track.is_cyclic || track.previous.is_some());
        self.run_on(track, &mut lane, on, is_switch)?;

        let start = match lane.ready {
            _ if is_switch => Some(cell),
            0 => self.cell.ripe[usize::from(on)],
            // It has had no choice since the bound was taken.
            _ => None,
        };
        if let Some((table, start)) = table.zip(start) {
            let level = if on {
                group.clock.at(cell + 1) - lane.on_time
            } else {
                lane.on_time
            };
            needed = table.needed(on, start, level);
        } else if is_switch {
            needed = 0;
        }
        if needed == UNLIMITED {
            return None;
        }
        if track.is_cyclic {
            needed += (needed + u32::from(on != lane.seam.last)) % 2;
        }
        if lane.switches + needed > self.limit {
            return None;
        }
        let starts = (needed + u32::from(!on)) / 2;
        let spare = match self.after.slots {
            0 => 0,
            _ => self.count(track, id, &lane, on && !was_on, starts)?,
        };

        let kind = self.k << 3
            | usize::from(on) << 2
            | usize::from(lane.seam.last) << 1
            | usize::from(lane.seam.is_first_run);
        let on_time = if self.after.is_blind {
            0
        } else {
            lane.on_time as u64
        };
        let key =
            (mixed(mixed(1, kind as u64), on_time).wrapping_mul(on_time << 1 | 1) >> 32) as u32;
        if let Some(known) = self.after.find(&lane, key) {
            return Some(known);
        }
        let mut entry = Entry {
            lane,
            key,
            needed,
            deviation,
            ..Entry::default()
        };
        self.rate(group, &mut entry, starts, spare);
        self.after.entries.push(entry);
        Some(self.after.entries.len() as u32 - 1)
    }

    /// Gives `lane` the value `on`, unless its dwell times, its bars or the seam forbid that.
    #[inline]
    fn run_on(&self, track: &Track, lane: &mut Lane, on: bool, is_switch: bool) -> Option<()> {
        let (cell, is_last) = (self.cell.index, self.cell.index + 1 == track.clock.cells);
        if is_switch && lane.ready as usize > cell {
            return None;
        }
        if is_switch || cell == 0 {
            let exits = match is_switch {
                true => self.cell.exits[usize::from(on)],
                false => track.opening_exits(on),
            };
            (lane.on, lane.ready, lane.due) = (on, exits.earliest as u32, exits.latest as u32);
            lane.switches += u32::from(is_switch && self.limit != UNLIMITED);
        }
        if lane.ready as usize <= cell + 1 {
            lane.ready = 0;
        }
        if lane.due as usize <= cell || is_last && track.finish_last_run && lane.ready > 0 {
            return None;
        }
        if !track.is_cyclic {
            return Some(());
        }
        let seam = &mut lane.seam;
        if is_switch && std::mem::take(&mut seam.is_first_run) {
            let starts = &self.cell.closing[usize::from(seam.last)];
            (seam.from, seam.until) = (starts.start as u32, starts.end as u32);
        }
        if is_switch {
            seam.may_close = on == seam.last && (seam.from..seam.until).contains(&(cell as u32));
        }
        let may_start_later =
            seam.is_first_run && !is_last || seam.until > seam.from.max(cell as u32 + 1);
        (seam.may_close || may_start_later).then_some(())
    }

    /// Adds the tallies of `lane`, which follows lane `id` and needs `starts_to_come` more starts.
    /// Returns how many starts the open quotas have left.
    #[inline]
    fn count(
        &mut self,
        track: &Track,
        id: u32,
        lane: &Lane,
        is_start: bool,
        starts_to_come: u32,
    ) -> Option<u32> {
        let (clock, cell, mut spare) = (&track.clock, self.cell.index, 0_u32);
        for (&before, window) in self.before.tallies_of(id).iter().zip(&self.cell.windows) {
            let Some(window) = window else {
                self.after.tallies.push(Tally::default());
                continue;
            };
            let mut tally = match window.cells.start == cell {
                true => Tally {
                    need: window.least,
                    room: window.most,
                    starts: window.starts,
                },
                false => before,
            };
            if window.starts != UNLIMITED {
                tally.starts = tally.starts.checked_sub(is_start.into())?;
                spare = spare.saturating_add(tally.starts);
                if window.cells.end == clock.cells && tally.starts < starts_to_come {
                    return None;
                }
            }
            // What the rest of the window can add, by its length and by the band at its end.
            let (least, most) = self.band.at(window.cells.end);
            let rest = clock.at(window.cells.end) - clock.at(cell + 1);
            let [least, most] =
                [least, most].map(|own| clock.ticks((own - lane.on_time).min(rest + 1)));
            let least = (least - window.outside(cell + 1, clock)).max(0);
            let most = most.min(window.after(cell + 1, clock));
            let used = if lane.on {
                window.within(cell, clock)
            } else {
                0
            };
            tally.need = (tally.need - used).max(least);
            tally.room = (tally.room - used).min(most);
            if tally.need > tally.room {
                return None;
            }
            self.after.tallies.push(if window.cells.end == cell + 1 {
                Tally::default()
            } else {
                tally
            });
        }
        Some(spare)
    }

    /// Fills in what the goal makes of `entry`. Only the strain is a guess.
    #[inline]
    fn rate(&self, group: &Group, entry: &mut Entry, starts: u32, spare_starts: u32) {
        let (deviation, clock) = (entry.deviation as f64, &group.clock);
        entry.cost_to_go = match self.goal {
            Goal::Switches => f64::from(entry.needed),
            goal if goal.is_priced() => f64::from(starts) * group.links.start_costs[self.k],
            _ => 0.0,
        };
        if let Goal::Closest { .. } = self.goal {
            entry.square = deviation * deviation * clock.length(self.cell.index) as f64;
            let left = f64::from(self.limit - entry.lane.switches) + 1.0;
            entry.strain = self.wiggle.powi(3) / 3.0 * (clock.ticks(1) as f64 / left).powi(2);
        } else {
            let switches =
                f64::from(entry.lane.switches + entry.needed) - 2.0 * f64::from(spare_starts);
            entry.strain = switches + (deviation / self.width.max(1) as f64).powi(2);
        }
    }
}
