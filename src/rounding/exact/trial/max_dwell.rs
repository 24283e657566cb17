//! Maximum dwell rounding (Sager and Zeile, Comput. Optim. Appl. 78, 2021): one control, an even
//! grid, and no rule but a switch limit.
//!
//! Staying in each run until the next cell would leave the corridor uses the fewest switches for
//! its first value. On an even grid, a schedule that has gone further with as many switches can
//! always join one that lags behind. A trial costs O(σ log n) and needs no table. Under further rules,
//! its refutations still hold.

use super::group::{Group, Run, Schedule, UNLIMITED};
use super::question::{Answer, Question};
use crate::work::Work;

/// One trial: the runs from off in the first cell, and then those from on.
#[derive(Debug)]
pub struct MaxDwell {
    width: i64,
    /// The most switches that are still of use.
    most: u32,
    /// The last is the one to follow, and has this level.
    runs: Vec<Run>,
    level: i64,
    /// The least width at which one of the runs would be longer, and the same of all that failed before.
    overshoot: i64,
    next_width: i64,
    best: Option<Schedule>,
}

impl MaxDwell {
    /// Whether it answers `question`, or could refute it by the switches alone.
    pub fn applies(group: &Group, question: Question) -> bool {
        let ([track], true) = (&group.tracks[..], group.clock.is_even()) else {
            return false;
        };
        let is_carried = track.previous.is_some_and(|run| run.deviation != 0.0);
        let is_limited = question.switches.min(group.limits[0]) != UNLIMITED;
        group.is_plain || is_limited && !is_carried && !group.links.is_sos1
    }

    pub fn new(group: &Group, question: Question) -> Self {
        let most = question.switches.min(group.limits[0]);
        Self {
            width: question.width,
            most,
            runs: opening(false, most),
            level: 0,
            overshoot: i64::MAX,
            next_width: i64::MAX,
            best: None,
        }
    }

    /// `None` if the work runs out first. Counts the runs that it tries in `nodes`.
    pub fn advance(&mut self, group: &Group, nodes: &mut u64, work: &mut Work) -> Option<Answer> {
        loop {
            let was_on = self.runs[0].values == 1;
            if self.follow(group, nodes, work)? {
                work.spend(self.runs.len() as u64 / 2);
                let schedule = group.schedule(std::mem::take(&mut self.runs));
                self.most = schedule.switches;
                let both = self.best.take().into_iter().chain([schedule]);
                self.best = both.min_by_key(|own| (own.switches, own.eta));
            } else {
                self.next_width = self.next_width.min(self.overshoot);
            }
            if was_on {
                break;
            }
            (self.runs, self.level, self.overshoot) = (opening(true, self.most), 0, i64::MAX);
        }
        Some(match self.best.take() {
            Some(schedule) => Answer::Found {
                needed: schedule.switches,
                schedule,
                is_best: false,
            },
            None => Answer::Refuted {
                needed: if self.most < group.limits[0] {
                    self.most + 1
                } else {
                    UNLIMITED
                },
                below: self.next_width,
            },
        })
    }

    /// Adds runs, and returns whether they have reached the end. `None` if the work runs out first.
    fn follow(&mut self, group: &Group, nodes: &mut u64, work: &mut Work) -> Option<bool> {
        let (track, clock) = (&group.tracks[0], &group.clock);
        while let Some(&Run { start, values }) = self.runs.last().filter(|_| !work.is_spent()) {
            work.spend(1);
            *nodes += 1;
            let on = values == 1;
            let end = track.reach(on, start as usize, self.level, self.width);
            if end == clock.cells {
                return Some(true);
            }
            let needed = track.ideal_level(on, end + 1) - clock.ticks(self.level);
            self.overshoot = self.overshoot.min(needed);
            if end == start as usize || self.runs.len() > self.most as usize {
                return Some(false);
            }
            self.level = clock.at(end) - self.level;
            self.runs.push(Run {
                start: end as u32,
                values: values ^ 1,
            });
        }
        None
    }
}

fn opening(on: bool, most: u32) -> Vec<Run> {
    let mut runs = Vec::with_capacity(most.min(63) as usize + 1);
    runs.push(Run {
        start: 0,
        values: on.into(),
    });
    runs
}
