//! The general search: is there a schedule in this corridor? Depth first, one run a level.
//!
//! A node branches on where its run ends, latest first, and then on the mode that follows, most
//! urgent first. Three things prune it:
//!
//! - Each control's table says how many switches it needs even if it could ignore the others.
//!   For a control alone that is exact, and the search never backtracks.
//! - Dead ends are remembered.
//! - In a shiftable group, suppose that a run ends before its own control forces it to. Giving it
//!   one more cell, taken from its control's next run, delays the runs between by a cell. That
//!   harms nothing unless one of them starts at its deadline. So until one does, the control is
//!   *parked*: it may not come on again.
//!
//! The last rule only skips schedules for which an equally good one comes earlier in the order of
//! the search. The search stops at the first schedule, so a node that is exhausted has none at
//! all, and is a true dead end whatever was parked.

use super::dead_ends::{DeadEnds, Lane, Line};
use super::group::{Group, Run, UNLIMITED};
use super::question::Progress;
use super::sweep::Table;
use crate::rounding::links::members;

/// A run on the path, and which of its branches is being tried.
#[derive(Clone, Copy, Debug)]
struct Node {
    start: u32,
    /// The exit being tried. Those down to `earliest` are still to come.
    end: u32,
    earliest: u32,
    latest: u32,
    /// The exit at which the run's own control forces it to end.
    forced_end: u32,
    /// The modes not yet tried at `end`.
    untried: u32,
    parked: u32,
    /// The `ready`, the `due` and the deadline that the run's control had before the run.
    waited: (u32, u32, u32),
    mode: u8,
}

/// The state of the search in one corridor.
#[derive(Debug, Default)]
pub struct RunSearch {
    width: i64,
    path: Vec<Node>,
    /// The modes in which the horizon may still open.
    openings: u32,
    lanes: Vec<Lane>,
    /// For each control that is off, the last point at which it can come on.
    deadlines: Vec<u32>,
    /// Summed over the controls.
    switches_left: u32,
    dead_ends: DeadEnds,
    /// The latest start of any run that it has tried in this corridor.
    pub farthest: usize,
    pub nodes: u64,
}

/// Moves a count of switches left, unless it is unlimited.
fn adjust(left: &mut u32, change: i32) {
    if *left != UNLIMITED {
        *left = left.wrapping_add_signed(change);
    }
}

impl RunSearch {
    /// Begins a search in a corridor of `width` with at most `switches` in all.
    pub fn begin(&mut self, group: &Group, width: i64, switches: u32) {
        (self.width, self.switches_left) = (width, switches);
        self.path.clear();
        self.openings = group.openings();
        self.farthest = 0;
        self.lanes.clear();
        self.deadlines.clear();
        for (track, &switches_left) in group.tracks.iter().zip(&group.limits) {
            let exits = track.opening_exits(false);
            self.deadlines
                .push(exits.latest.min(track.reach(false, 0, 0, width)) as u32);
            self.lanes.push(Lane {
                on_time: 0,
                switches_left,
                ready: exits.earliest as u32,
                due: exits.latest as u32,
            });
        }
    }

    /// Gives back all memory.
    pub fn release(&mut self) {
        (self.path, self.dead_ends) = Default::default();
    }

    /// Tries one branch. `tables` has a table for each control, or none.
    #[inline]
    pub fn step(&mut self, group: &Group, tables: &[Table]) -> Progress {
        let Some(&node) = self.path.last() else {
            if self.openings == 0 {
                return Progress::Exhausted;
            }
            let mode = self.most_urgent(self.openings);
            self.openings &= !(1 << mode);
            return self.enter(group, mode, 0, 0);
        };
        let top = self.path.len() - 1;
        if node.untried != 0 {
            let mode = self.most_urgent(node.untried);
            self.path[top].untried &= !(1 << mode);
            let parked = self.parked_after(group, &node, mode);
            self.switch(group, &node, mode);
            return self.enter(group, mode, node.end as usize, parked);
        }
        let followers = (node.end > node.earliest).then(|| {
            self.path[top].end -= 1;
            self.followers(group, tables, &self.path[top])
        });
        match followers.flatten() {
            Some(modes) => self.path[top].untried = modes,
            None => self.leave(group, &node),
        }
        Progress::Searching
    }

    /// Starts a run of `mode` at cell `start`.
    #[inline]
    fn enter(&mut self, group: &Group, mode: usize, start: usize, parked: u32) -> Progress {
        self.nodes += 1;
        self.farthest = self.farthest.max(start);
        let cells = group.clock.cells;
        let is_opening = self.path.is_empty();
        let (mut earliest, mut forced_end, mut waited) = (start, cells, (0, 0, 0));
        if let Some(track) = group.tracks.get(mode) {
            let on_time = self.lanes[mode].on_time;
            let exits = match is_opening {
                true => track.opening_exits(true),
                false => track.exits(true, start),
            };
            let reach = track.reach(true, start, group.clock.at(start) - on_time, self.width);
            earliest = exits.earliest;
            forced_end = exits
                .latest
                .min(reach)
                .min(track.total_up_end(start, on_time));
            waited = (
                self.lanes[mode].ready,
                self.lanes[mode].due,
                self.deadlines[mode],
            );
        }
        if !is_opening || group.previous_mode().is_none() {
            earliest = earliest.max(start + 1);
        }
        let others = || (0..self.lanes.len()).filter(|&k| k != mode);
        let latest = others().fold(forced_end as u32, |end, k| end.min(self.deadlines[k]));
        let is_finished = latest as usize == cells
            && (!group.tracks[0].finish_last_run
                || earliest <= cells && others().all(|k| self.lanes[k].ready as usize <= cells));

        let (earliest, latest) = (earliest as u32, latest.min(cells as u32 - 1));
        let end = self
            .dead_ends
            .dead_from(&self.line(group, mode, start, earliest), latest);
        self.path.push(Node {
            start: start as u32,
            end,
            // A node with nothing to try leaves no entry behind.
            earliest: if end <= earliest { u32::MAX } else { earliest },
            latest,
            forced_end: forced_end as u32,
            untried: 0,
            parked,
            waited,
            mode: mode as u8,
        });
        if !is_finished {
            return Progress::Searching;
        }
        let run = |node: &Node| Run {
            start: node.start,
            values: 1 << node.mode & group.links.all,
        };
        Progress::Found(self.path.iter().map(run).collect())
    }

    /// The modes that may follow `node` at its `end`, or `None` if none may at any earlier exit.
    #[inline]
    fn followers(&self, group: &Group, tables: &[Table], node: &Node) -> Option<u32> {
        let (mode, end) = (usize::from(node.mode), node.end as usize);
        let left = self
            .switches_left
            .checked_sub(group.switches_per_change())?;
        if self
            .lanes
            .get(mode)
            .is_some_and(|lane| lane.switches_left == 0)
        {
            return None;
        }
        // In a shiftable group an earlier exit never helps a control that switches there.
        let fail = || (!group.is_shiftable).then_some(0);

        let mut modes = group.followers[mode] & !node.parked;
        if group.is_shiftable && node.end < node.latest.min(node.forced_end) {
            // No run can start at its deadline here, so this mode will be parked too.
            if (node.parked | 1 << mode).count_ones() as usize + 1 >= group.modes() {
                return None;
            }
        }
        for (k, lane) in self.lanes.iter().enumerate() {
            if lane.switches_left == 0 || lane.ready > node.end {
                modes &= !(1 << k);
            }
        }
        if modes == 0 || tables.is_empty() {
            return (modes != 0).then_some(modes);
        }

        let now = group.clock.at(end);
        let mut total = 0;
        if let Some(lane) = self.lanes.get(mode) {
            let on_time = lane.on_time + now - group.clock.at(node.start as usize);
            total = tables[mode].needed(false, end, on_time);
            if total >= lane.switches_left {
                return fail();
            }
        }
        let mut to_start = [0; 32];
        for k in members(modes).filter(|&k| k < self.lanes.len()) {
            to_start[k] = tables[k].needed(true, end, now - self.lanes[k].on_time);
            if to_start[k] >= self.lanes[k].switches_left {
                modes &= !(1 << k);
            }
        }
        if modes == 0 {
            return fail();
        }

        let mut to_wait = [0; 32];
        for (k, lane) in self.lanes.iter().enumerate().filter(|&(k, _)| k != mode) {
            let exit = (end + 1).max(lane.ready as usize);
            let start = group.tracks[k].latest_start(false, end, exit);
            let needed = start.map_or(0, |start| tables[k].needed(false, start, lane.on_time));
            if needed == UNLIMITED || needed > lane.switches_left {
                modes &= 1 << k;
            } else {
                to_wait[k] = needed;
                total += needed;
            }
        }
        for k in members(modes) {
            if total - to_wait[k] + to_start[k] > left {
                modes &= !(1 << k);
            }
        }
        Some(modes)
    }

    /// The controls that are parked once `next` has followed `node`.
    #[inline]
    fn parked_after(&self, group: &Group, node: &Node, next: usize) -> u32 {
        let is_due = self.deadlines.get(next) == Some(&node.end);
        if !group.is_shiftable || is_due {
            return 0;
        }
        node.parked | u32::from(node.end < node.forced_end) << node.mode
    }

    /// Ends the run of `node` and turns `next` on.
    #[inline]
    fn switch(&mut self, group: &Group, node: &Node, next: usize) {
        self.book(group, node, next, 1);
        let (mode, end) = (usize::from(node.mode), node.end as usize);
        if let Some(track) = group.tracks.get(mode) {
            let exits = track.exits(false, end);
            let reach = track.reach(false, end, self.lanes[mode].on_time, self.width);
            self.lanes[mode].ready = exits.earliest as u32;
            self.lanes[mode].due = exits.latest as u32;
            self.deadlines[mode] = exits.latest.min(reach) as u32;
        }
    }

    /// Records the exhausted `node` as dead, and takes back the switch that led to it.
    #[inline]
    fn leave(&mut self, group: &Group, node: &Node) {
        let mode = usize::from(node.mode);
        if node.earliest <= node.latest {
            let mut dead_ends = std::mem::take(&mut self.dead_ends);
            dead_ends.insert(
                &self.line(group, mode, node.start as usize, node.earliest),
                node.earliest..=node.latest,
            );
            self.dead_ends = dead_ends;
        }
        self.path.pop();
        if let Some(&parent) = self.path.last() {
            self.book(group, &parent, mode, -1);
            let before = usize::from(parent.mode);
            if before < self.lanes.len() {
                let lane = &mut self.lanes[before];
                (lane.ready, lane.due, self.deadlines[before]) = parent.waited;
            }
        }
    }

    /// Books the run of `node` and the change to `next`, or with a `sign` of −1 takes them back.
    #[inline]
    fn book(&mut self, group: &Group, node: &Node, next: usize, sign: i32) {
        adjust(
            &mut self.switches_left,
            -sign * group.switches_per_change() as i32,
        );
        if let Some(lane) = self.lanes.get_mut(usize::from(node.mode)) {
            let duration = group.clock.at(node.end as usize) - group.clock.at(node.start as usize);
            lane.on_time += i64::from(sign) * duration;
            adjust(&mut lane.switches_left, -sign);
        }
        if let Some(lane) = self.lanes.get_mut(next) {
            adjust(&mut lane.switches_left, -sign);
        }
    }

    #[inline]
    fn most_urgent(&self, modes: u32) -> usize {
        let deadline = |&k: &usize| self.deadlines.get(k).copied().unwrap_or(0);
        members(modes).min_by_key(deadline).unwrap_or(0)
    }

    #[inline]
    fn line(&self, group: &Group, mode: usize, start: usize, earliest: u32) -> Line<'_> {
        Line {
            mode,
            level: (self.lanes.get(mode)).map_or(0, |lane| group.clock.at(start) - lane.on_time),
            lanes: &self.lanes,
            switches_left: self.switches_left,
            width: self.width,
            earliest,
        }
    }
}
