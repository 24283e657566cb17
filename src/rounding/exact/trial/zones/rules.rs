//! The rules of a group in one corridor, and how they narrow zones.
//!
//! Each line here takes one rule, and drops from a range only values that break it whatever the other
//! ranges hold. So no state of a true schedule is ever lost. Once every range is a single value, the
//! same lines are the rules themselves.

use super::walls::Walls;
use super::zone::{LEVEL, ON_TIMES, Span, TIME, Zone, extent};
use crate::rounding::clock::WIDE_OPEN;
use crate::rounding::exact::trial::group::{Group, UNLIMITED};
use crate::rounding::links::members;
use crate::rounding::track::Exits;

/// The rules of one mode, in cells.
#[derive(Debug)]
pub struct Mode {
    pub walls: Walls,
    pub limit: u32,
    /// The modes that may follow it.
    pub followers: u32,
    /// How long a run may be, and one that the horizon opens in.
    pub length: Span,
    opening: Span,
    /// The least off-time.
    rest: i32,
}

#[derive(Debug)]
pub struct Rules {
    pub modes: Vec<Mode>,
    /// Those in which the horizon may open.
    pub openings: u32,
    pub cells: i32,
    must_finish: bool,
    /// The zone before the first run, and that of all states.
    pub start: Vec<Span>,
    pub open: Vec<Span>,
}

impl Rules {
    /// Those of the modes in `kept`. If that is not all, a last mode with no rules stands for the others.
    /// Any schedule is then still one, so a refutation holds for the whole group.
    ///
    /// `None` if no schedule has even a first cell.
    pub fn new(group: &Group, kept: u32, width: i64) -> Option<Self> {
        let (cells, count) = (group.clock.cells as i32, kept.count_ones());
        let span = |exits: Exits| Span {
            lo: exits.earliest as i32,
            hi: exits.latest as i32,
        };
        let renumbered = |set: u32| {
            let own = members(kept)
                .enumerate()
                .map(|(place, k)| (set >> k & 1) << place);
            own.sum::<u32>() | if set & !kept == 0 { 0 } else { 1 << count }
        };
        let (mut modes, any) = (Vec::new(), Span { lo: 0, hi: cells });
        let (mut open, mut waits) = (vec![any; ON_TIMES], Vec::new());
        for k in members(kept) {
            let track = &group.tracks[k];
            let [off, on] = track.lengths.expect("the group suits zones");
            modes.push(Mode {
                walls: Walls::new(track, width)?,
                limit: group.limits[k],
                followers: renumbered(group.followers[k]),
                length: span(on),
                opening: span(track.opening_exits(true)),
                rest: off.earliest as i32,
            });
            let hi = track.total_up.min(cells.into()) as i32;
            open.push(Span { hi, ..any });
            waits.push(track.opening_exits(false).earliest as i32);
        }
        if kept != group.links.all {
            modes.push(Mode {
                walls: Walls::new(&group.tracks[0], 2 * WIDE_OPEN)?,
                limit: UNLIMITED,
                followers: (1 << count) - 1,
                length: Span { lo: 1, ..any },
                opening: any,
                rest: 1,
            });
            open.push(any);
            waits.push(0);
        }
        let mut start = vec![Span::default(); open.len()];
        // The run of another mode gives a rest of one cell anyway.
        if modes.iter().any(|mode| mode.rest > 1) || waits.iter().any(|&wait| wait > 0) {
            let hi = 2 * cells + 1;
            start.extend(waits.iter().map(|&lo| Span { lo, hi }));
            open.resize(start.len(), Span { lo: 0, hi });
        }
        Some(Self {
            modes,
            openings: renumbered(group.openings()),
            cells,
            must_finish: group.tracks[0].finish_last_run,
            start,
            open,
        })
    }

    /// The zone at the end of the horizon, in mode `k`.
    pub fn end(&self, k: usize) -> Vec<Span> {
        let mut zone = self.open.clone();
        zone[TIME].lo = self.cells;
        let waits = zone[ON_TIMES + self.modes.len()..].iter_mut().enumerate();
        for (_, ready) in waits.filter(|&(j, _)| j != k && self.must_finish) {
            ready.at_most(self.cells);
        }
        zone
    }

    /// Narrows a zone at the end of a run of mode `k`. The on-times add up to the time, and each is
    /// within its corridor.
    pub fn narrow(&mut self, zone: &mut Zone, k: usize) -> Option<()> {
        let (mut time, mut level) = (zone[TIME], zone[LEVEL]);
        let modes = &mut self.modes[..];
        let on_times = &mut zone[ON_TIMES..][..modes.len()];
        let (mut own, mut others) = (on_times[k], Span::default());
        for j in 0..modes.len() {
            if j != k {
                time.at_most(modes[j].walls.reach(false, on_times[j].hi));
                others.lo += on_times[j].lo;
                others.hi += on_times[j].hi;
            }
        }
        let walls = &mut modes[k].walls;
        level.within(others.lo, others.hi)?;
        time.at_least(walls.opening(false, own.lo));
        time.at_most(walls.reach(true, level.hi));
        time.within(own.lo + level.lo, own.hi + level.hi)?;
        own.at_most(walls.most(time.hi));
        own.within(time.lo - level.hi, time.hi - level.lo)?;
        level.at_least(time.lo - walls.most(time.lo));
        level.within(time.lo - own.hi, time.hi - own.lo)?;
        let (short, spare) = (level.lo - others.hi, level.hi - others.lo);
        for j in 0..modes.len() {
            if j != k {
                let Span { lo, hi } = on_times[j];
                on_times[j].at_least(modes[j].walls.least(time.lo));
                on_times[j].within(hi + short, lo + spare)?;
            }
        }
        on_times[k] = own;
        (zone[TIME], zone[LEVEL]) = (time, level);
        Some(())
    }

    /// Narrows the zones `before` and `after` a run, by each other and each in itself, for a few rounds.
    /// `modes` are those of the runs that end in them.
    pub fn join(
        &mut self,
        before: &mut Zone,
        after: &mut Zone,
        modes: [usize; 2],
        is_opening: bool,
    ) -> Option<()> {
        for _ in 0..4 {
            let sizes = (extent(before), extent(after));
            self.link(before, after, modes[1], is_opening)?;
            self.narrow(after, modes[1])?;
            self.link(before, after, modes[1], is_opening)?;
            self.narrow(before, modes[0])?;
            if sizes == (extent(before), extent(after)) {
                break;
            }
        }
        Some(())
    }

    /// Narrows the zones `before` and `after` a run of mode `k` by each other. Only that mode's on-time
    /// changes, and its level is the same at both ends.
    pub fn link(
        &mut self,
        before: &mut Zone,
        after: &mut Zone,
        k: usize,
        is_opening: bool,
    ) -> Option<()> {
        let (own, ready) = (ON_TIMES + k, ON_TIMES + self.modes.len() + k);
        let after = &mut after[..before.len()];
        for i in ON_TIMES..before.len() {
            if i != own && i != ready {
                after[i].within(before[i].lo, before[i].hi)?;
                before[i] = after[i];
            }
        }
        let mode = &mut self.modes[k];
        let (mut start, mut end, mut level) = (before[TIME], after[TIME], after[LEVEL]);
        let (mut had, mut has) = (before[own], after[own]);
        let Span {
            lo: least,
            hi: most,
        } = if is_opening {
            mode.opening
        } else {
            mode.length
        };
        // The horizon may cut the last run short.
        let may_cut = !self.must_finish && end.hi == self.cells;
        let shortest = if may_cut {
            least.min((self.cells - start.hi).max(1))
        } else {
            least
        };
        if ready < before.len() && !is_opening {
            start.at_least(before[ready].lo);
        }
        start.within(end.lo - most, end.hi - shortest)?;
        had.within(has.lo - most, has.hi - shortest)?;

        level.at_most(start.hi - mode.walls.least(start.hi));
        level.within(start.lo - had.hi, start.hi - had.lo)?;
        start.at_least(mode.walls.opening(true, level.lo));
        start.within(had.lo + level.lo, had.hi + level.hi)?;
        had.within(start.lo - level.hi, start.hi - level.lo)?;

        let first_end = if may_cut {
            (start.lo + least).min(self.cells)
        } else {
            start.lo + least
        };
        end.within(first_end, start.hi + most)?;
        has.within(had.lo + shortest, had.hi + most)?;
        if ready < before.len() {
            if !is_opening {
                before[ready].within(0, start.hi)?;
            }
            after[ready].at_least(end.lo + mode.rest);
            end.within(0, after[ready].hi - mode.rest)?;
        }
        (before[TIME], after[TIME], after[LEVEL]) = (start, end, level);
        (before[own], after[own]) = (had, has);
        Some(())
    }
}
