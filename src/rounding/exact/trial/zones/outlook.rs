//! Narrows a zone by what is still to come, and guesses how promising it is. Three things are true of
//! every state from which the horizon can be finished:
//!
//! - Each mode has the on-time that its remaining runs need. A run takes two switches, but for one that
//!   lasts to the end, and only one mode can have that.
//! - The runs that all modes need fit within the changes of mode that are left.
//! - Each mode's next run starts by its deadline, and is long enough for the runs after it. These runs
//!   cannot overlap. Of all orders, that by the latest end leaves the most time before the first.

use super::marks::{self, Marks};
use super::needs::{NEVER, Needs};
use super::rules::Rules;
use super::zone::{ON_TIMES, TIME, Zone};
use crate::problem::MAX_CONTROLS;
use crate::rounding::exact::trial::group::UNLIMITED;

/// The switches that each mode has left once it is off, and then the changes of mode.
pub type Left = [u16];
/// As many as are wanted.
pub const PLENTY: u16 = u16::MAX;
/// With more runs than this, zones would take too much memory.
pub const MOST_RUNS: usize = 10_000;
/// With this many runs to spare, one more that a mode needs counts a quarter.
const EASE: f32 = 4.0;

#[derive(Clone, Copy, Debug)]
struct NextRun {
    mode: u32,
    latest_end: i32,
    least_length: i32,
}

#[derive(Debug)]
pub struct Outlook {
    needs: Vec<Needs>,
    /// What is left before the first run.
    pub at_first: Vec<u16>,
    /// The bits of an on-time that its marks leave out.
    coarseness: u32,
    /// The runs that are needed for each cell.
    pace: f32,
    /// No schedule has fewer runs.
    pub fewest_runs: usize,
    /// For the last zone that was counted: the runs that each mode needs; the changes of mode beyond
    /// those; the mode that must have the last run; and the next run of each mode that needs one, by their latest ends.
    runs: [i32; MAX_CONTROLS],
    spare: i32,
    last: Option<usize>,
    due: Vec<NextRun>,
}

impl Outlook {
    /// `None` if a schedule, or a limit that could matter, has too many runs.
    pub fn new(rules: &mut Rules, switches: u32) -> Option<Self> {
        let changes = if switches == UNLIMITED {
            switches
        } else {
            switches / 2
        };
        let counted = |&limit: &u32| match limit {
            UNLIMITED => Some(PLENTY),
            _ => u16::try_from(limit).ok().filter(|&limit| limit < PLENTY),
        };
        let at_first = rules.modes.iter().map(|mode| &mode.limit).chain([&changes]);
        let at_first = at_first.map(counted).collect::<Option<_>>()?;
        let (mut needs, mut fewest_runs) = (Vec::new(), 0);
        for mode in &mut rules.modes {
            let allowed = (mode.limit / 2).min(changes) as usize + 1;
            let runs = allowed.min(MOST_RUNS - fewest_runs + 1);
            let mut own = Needs::new(&mut mode.walls, rules.cells, mode.length.hi, runs);
            fewest_runs += own.runs(0) as usize;
            (fewest_runs <= MOST_RUNS).then(|| needs.push(own))?;
        }
        let long_run = 1 + 2 * rules.cells as usize / fewest_runs.max(1);
        Some(Self {
            at_first,
            pace: fewest_runs as f32 / rules.cells as f32,
            coarseness: long_run
                .ilog2()
                .saturating_sub(marks::bits(needs.len()) - 2),
            needs,
            fewest_runs,
            runs: [0; MAX_CONTROLS],
            spare: 0,
            last: None,
            due: Vec::new(),
        })
    }

    /// The modes, from that with the fewest runs to spare.
    pub fn by_tightness(&mut self) -> Vec<usize> {
        let spare = |(needs, &switches): (&mut Needs, &u16)| {
            f32::from(switches) / 2.0 - needs.share_of_runs(0)
        };
        let spare = Vec::from_iter(self.needs.iter_mut().zip(&self.at_first).map(spare));
        let mut modes = Vec::from_iter(0..spare.len());
        modes.sort_unstable_by(|&a, &b| spare[a].total_cmp(&spare[b]));
        modes
    }

    /// Narrows a zone that lies before the end of the horizon by the runs that each mode needs.
    pub fn count_runs(&mut self, rules: &Rules, zone: &mut Zone, left: &Left) -> Option<()> {
        let count = self.needs.len();
        let (on_times, waits) = zone[ON_TIMES..].split_at_mut(count);
        (self.spare, self.last) = (left[count].into(), None);
        for j in 0..count {
            self.runs[j] = self.needs[j].runs(on_times[j].hi);
            self.spare -= self.runs[j];
            if 2 * self.runs[j] > left[j].into() && self.last.replace(j).is_some() {
                return None;
            }
        }
        (self.spare >= 0).then_some(())?;
        for j in 0..count {
            on_times[j].within(self.least_on_time(j, left[j], 0), NEVER)?;
        }
        for ((ready, mode), on_time) in waits.iter().zip(&rules.modes).zip(on_times) {
            on_time.within(mode.walls.least(ready.lo.min(rules.cells)), NEVER)?;
        }
        Some(())
    }

    /// The on-time that mode `k` needs in the last zone that was counted, where it has `switches` left, or
    /// after `made` more runs that leave it off.
    #[inline(always)]
    pub fn least_on_time(&self, k: usize, switches: u16, made: i32) -> i32 {
        let (needs, switches) = (&self.needs[k], i32::from(switches));
        let most = self.runs[k] + self.spare;
        let (ending_off, ending_on) = (
            most.min(switches / 2) - made,
            most.min((switches + 1) / 2) - made,
        );
        let least = if ending_off < 0 {
            NEVER
        } else {
            needs.on_time(ending_off, false)
        };
        match ending_on > ending_off.max(0) && self.last.is_none_or(|last| last == k) {
            true => least.min(needs.on_time(ending_on, true)),
            false => least,
        }
    }

    /// Narrows the last zone that was counted by the next run of each mode.
    pub fn order_runs(&mut self, rules: &mut Rules, zone: &mut Zone, left: &Left) -> Option<()> {
        self.due.clear();
        for (j, mode) in rules.modes.iter_mut().enumerate() {
            if self.runs[j] == 0 {
                continue;
            }
            let had = zone[ON_TIMES + j].hi;
            let deadline = mode.walls.reach(false, had);
            let length = (self.least_on_time(j, left[j], 1) - had).max(mode.length.lo);
            let least_length = length.min(rules.cells - deadline);
            let run = NextRun {
                mode: j as u32,
                latest_end: deadline + least_length,
                least_length,
            };
            let mut place = self.due.len();
            self.due.push(run);
            while place > 0 && self.due[place - 1].latest_end > run.latest_end {
                self.due[place] = self.due[place - 1];
                place -= 1;
            }
            self.due[place] = run;
        }
        let mut latest = rules.cells;
        for run in self.due.iter().rev() {
            latest = latest.min(run.latest_end) - run.least_length;
        }
        zone[TIME].within(0, latest)
    }

    /// For each mode, the latest end of a run of it after the last zone that was ordered: the next
    /// runs of all others must still fit.
    pub fn latest_ends(&self, cells: i32) -> [i32; MAX_CONTROLS] {
        let (mut ends, mut latest) = ([NEVER; MAX_CONTROLS], cells);
        for run in self.due.iter().rev() {
            ends[run.mode as usize] = latest;
            latest = latest.min(run.latest_end) - run.least_length;
        }
        let (mut lengths, mut by_earlier) = (0, cells);
        for run in &self.due {
            let own = &mut ends[run.mode as usize];
            *own = by_earlier.min(*own - lengths);
            lengths += run.least_length;
            by_earlier = by_earlier.min(run.latest_end - lengths);
        }
        for end in ends[..self.needs.len()]
            .iter_mut()
            .filter(|end| **end == NEVER)
        {
            *end = latest;
        }
        ends
    }

    /// Those of a zone that ends a run of `mode`, and was the last to be counted.
    #[inline]
    pub fn marks(&self, mode: u8, zone: &Zone) -> Marks {
        Marks::new(mode, &self.runs[..self.needs.len()], |k| {
            (zone[ON_TIMES + k].hi - self.needs[k].on_time(self.runs[k], false)) >> self.coarseness
        })
    }

    /// What mode `k` adds to the rank of a zone, where lower is more promising. It is a guess: the runs
    /// that the mode needs from `on_time`, which count for less the more it has to spare, less the
    /// average runs that its on-time has filled.
    #[inline]
    pub fn strain(&mut self, k: usize, on_time: i32, switches: u16) -> f32 {
        let runs = self.needs[k].share_of_runs(on_time);
        let mut strain = -self.pace * on_time as f32;
        if switches != PLENTY {
            strain += EASE * EASE / (EASE + (f32::from(switches) / 2.0 - runs).max(-1.0));
        }
        if switches == PLENTY || self.at_first[self.needs.len()] != PLENTY {
            strain += runs;
        }
        strain
    }
}

/// One fewer. `None` if none is left.
#[inline(always)]
pub fn use_one(left: u16) -> Option<u16> {
    left.checked_sub((left != PLENTY).into())
}
