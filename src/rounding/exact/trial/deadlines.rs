//! Earliest deadline first, for modes on an even grid with no rule on their runs or switches. Under
//! such rules, its refutations still hold.
//!
//! The corridor gives the j-th on-cell of each mode a window: from when that much on-time is allowed
//! until it is required. These are jobs of one cell on one machine. Swapping two jobs into the order
//! of their deadlines breaks no window, so that order meets all of them if any does. A cell that no
//! window is open for means that the corridors allow less on-time than there is time.

use super::group::{Group, Run};
use super::question::Progress;
use crate::work::Work;

#[derive(Debug)]
pub struct Deadlines {
    width: i64,
    cell: usize,
    /// For each mode, its on-time, and the last point that it can stay off until.
    lanes: Vec<(i64, usize)>,
    runs: Vec<Run>,
}

impl Deadlines {
    pub fn new(group: &Group, width: i64) -> Self {
        let lanes = group.tracks.iter();
        let before = group.previous_mode().map(|mode| Run {
            start: 0,
            values: 1 << mode,
        });
        Self {
            width,
            cell: 0,
            lanes: lanes
                .map(|track| (0, track.reach(false, 0, 0, width)))
                .collect(),
            runs: Vec::from_iter(before),
        }
    }

    /// Goes on until it ends or the work is spent.
    pub fn advance(&mut self, group: &Group, work: &mut Work) -> Progress {
        while !work.is_spent() {
            work.spend(1 + group.modes() as u64 / 8);
            match self.step(group) {
                Progress::Searching => {}
                end => return end,
            }
        }
        Progress::Searching
    }

    /// Gives one cell to a mode.
    #[inline]
    fn step(&mut self, group: &Group) -> Progress {
        let (cell, width) = (self.cell, self.width);
        if cell == group.clock.cells {
            return Progress::Found(std::mem::take(&mut self.runs));
        }
        let running = self.runs.last().map_or(0, |run| run.values);
        let (mut chosen, mut earliest, mut overdue) = (usize::MAX, usize::MAX, 0_u32);
        for (k, (&(on_time, deadline), track)) in self.lanes.iter().zip(&group.tracks).enumerate() {
            overdue |= u32::from(deadline <= cell) << k;
            // Among equals, the running mode goes on.
            let order = 2 * deadline + usize::from(running != 1 << k);
            if order < earliest && on_time < track.on_times(cell + 1, width).1 {
                (chosen, earliest) = (k, order);
            }
        }
        let Some((on_time, deadline)) = self.lanes.get_mut(chosen) else {
            return Progress::Exhausted;
        };
        let track = &group.tracks[chosen];
        *on_time += 1;
        if overdue & !(1 << chosen) != 0 || track.deviation(cell + 1, *on_time) > width {
            return Progress::Exhausted;
        }
        *deadline = track.reach(false, (cell + 1).max(*deadline), *on_time, width);
        if running != 1 << chosen {
            self.runs.push(Run {
                start: cell as u32,
                values: 1 << chosen,
            });
        }
        self.cell += 1;
        Progress::Searching
    }
}
