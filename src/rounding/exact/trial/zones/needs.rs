//! The on-time that a mode must have by now, to finish with so many more runs, if no other mode is in
//! its way.
//!
//! A run that is to end with on-time x ends no sooner than the corridor allows x. That gives its least
//! level, so its earliest start, and so the least on-time before it. All of these rise with x. So going
//! back from the end, run by run, gives a lower bound for each number of runs.

use super::walls::Walls;

/// In place of an on-time, where none would do.
pub const NEVER: i32 = 1 << 28;

#[derive(Debug)]
pub struct Needs {
    /// By the number of runs, for a mode that is off in the last cell. It falls.
    ending_off: Vec<i32>,
    /// The same for one whose last run lasts to the end.
    ending_on: Vec<i32>,
    /// The last answer of `runs`. The next is near it.
    near: usize,
}

impl Needs {
    /// For up to `runs` runs, of at most `longest` cells each.
    pub fn new(walls: &mut Walls, cells: i32, longest: i32, runs: usize) -> Self {
        let (at_the_end, last_level) = (walls.least(cells), cells - walls.most(cells));
        let before_the_last = walls.opening(true, last_level) - last_level;
        let mut go_back = |mut on_times: Vec<i32>| {
            while let Some(&after) = on_times
                .last()
                .filter(|&&x| x > 0 && on_times.len() <= runs)
            {
                let level = walls.opening(false, after) - after;
                let before = (walls.opening(true, level) - level).max(after - longest);
                if before >= after {
                    break;
                }
                on_times.push(before);
            }
            on_times
        };
        Self {
            ending_off: go_back(vec![at_the_end]),
            ending_on: go_back(vec![NEVER, before_the_last]),
            near: 0,
        }
    }

    /// The least on-time from which `runs` more runs will do.
    #[inline(always)]
    pub fn on_time(&self, runs: i32, ends_on: bool) -> i32 {
        let on_times = if ends_on {
            &self.ending_on
        } else {
            &self.ending_off
        };
        on_times[(runs as usize).min(on_times.len() - 1)]
    }

    /// The fewest runs from `on_time`. Ending on never takes fewer than ending off.
    #[inline(always)]
    pub fn runs(&mut self, on_time: i32) -> i32 {
        let (needs, mut runs) = (&self.ending_off[..], self.near);
        while runs < needs.len() && needs[runs] > on_time {
            runs += 1;
        }
        while runs > 0 && needs[runs - 1] <= on_time {
            runs -= 1;
        }
        self.near = runs;
        runs as i32
    }

    /// The same with a share of a run for an on-time between two steps. It is only a guess.
    #[inline]
    pub fn share_of_runs(&mut self, on_time: i32) -> f32 {
        let runs = self.runs(on_time);
        let (own, fewer) = (
            self.on_time(runs, false),
            self.on_time((runs - 1).max(0), false),
        );
        match fewer > own {
            true => runs as f32 - (on_time - own) as f32 / (fewer - own) as f32,
            false => runs as f32,
        }
    }
}
