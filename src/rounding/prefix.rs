//! The start of a schedule, grown one cell at a time under the rules. Algorithm 1 and the searches
//! for the true objective all branch this way.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::clock::{Clock, WIDE_OPEN};
use super::track::{Exits, Track};
use crate::problem::Problem;

/// What the rules need to know of a prefix, beside a [`Lane`] for each control.
#[derive(Clone, Copy, Debug)]
pub struct Prefix {
    /// The largest deviation so far, in ticks.
    pub eta: i64,
    /// The number of cells.
    pub depth: u32,
    /// Which controls are on in the last cell, one bit each.
    pub values: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Lane {
    on_time: i64,
    pub switches: u32,
    /// One more than where its present run began; `None` for the run that the horizon opened in.
    run_start: Option<NonZeroU32>,
}

#[derive(Debug)]
pub struct Brancher {
    pub problem: Problem,
    pub clock: Arc<Clock>,
    tracks: Vec<Track>,
    widest: i64,
    /// For each mode, those that may not follow it, one bit each.
    forbidden: Vec<u32>,
}

impl Brancher {
    pub fn new(problem: &Problem) -> Self {
        let clock = Arc::new(Clock::new(problem.grid()));
        let mut forbidden = vec![0; problem.controls().len()];
        for &(from, to) in &problem.spec().forbidden_transitions {
            forbidden[from] |= 1 << to;
        }
        Self {
            forbidden,
            problem: problem.clone(),
            tracks: (0..problem.controls().len())
                .map(|k| Track::new(problem, k, clock.clone()))
                .collect(),
            widest: (problem.spec().objective.max_deviation())
                .map_or(WIDE_OPEN, |most| clock.width_for(most)),
            clock,
        }
    }

    pub fn controls(&self) -> usize {
        self.tracks.len()
    }

    /// The empty prefix.
    pub fn root(&self) -> (Prefix, Vec<Lane>) {
        let was_on = self
            .tracks
            .iter()
            .enumerate()
            .map(|(k, track)| u32::from(track.previous.is_some_and(|run| run.on)) << k);
        let prefix = Prefix {
            eta: 0,
            depth: 0,
            values: was_on.sum(),
        };
        (prefix, vec![Lane::default(); self.controls()])
    }

    /// How many ways there are to set the controls in one cell.
    pub fn choices(&self) -> u64 {
        if self.problem.is_sos1() {
            self.controls() as u64
        } else {
            1 << self.controls()
        }
    }

    pub fn values(&self, choice: u64) -> u32 {
        if self.problem.is_sos1() {
            1 << choice
        } else {
            choice as u32
        }
    }

    /// `before` with one more cell, unless that breaks a rule. Its `lanes` are changed either way.
    pub fn extend(&self, before: Prefix, lanes: &mut [Lane], values: u32) -> Option<Prefix> {
        let (spec, mut eta, mut switches) = (self.problem.spec(), before.eta, 0);
        for (k, lane) in lanes.iter_mut().enumerate() {
            self.extend_lane(before, k, lane, values >> k & 1 == 1)?;
            eta = eta.max(self.tracks[k].deviation(before.depth as usize + 1, lane.on_time));
            switches += lane.switches;
        }
        let forbidden = self.forbidden.get(before.values.trailing_zeros() as usize);
        let is_allowed = eta <= self.widest
            && spec
                .max_mode_changes
                .is_none_or(|most| switches / 2 <= most)
            && forbidden.is_none_or(|modes| modes & values == 0);
        is_allowed.then_some(Prefix {
            eta,
            depth: before.depth + 1,
            values,
        })
    }

    /// Whether a dwell time keeps control `k` from switching after `prefix`.
    pub fn is_held(&self, prefix: Prefix, k: usize, lane: &Lane) -> bool {
        self.exits(k, lane, prefix.values >> k & 1 == 1).earliest > prefix.depth as usize
    }

    fn exits(&self, k: usize, lane: &Lane, on: bool) -> Exits {
        match lane.run_start {
            Some(point) => self.tracks[k].exits(on, point.get() as usize - 1),
            None => self.tracks[k].opening_exits(on),
        }
    }

    fn extend_lane(&self, before: Prefix, k: usize, lane: &mut Lane, on: bool) -> Option<()> {
        let (track, cell) = (&self.tracks[k], before.depth as usize);
        if (before.values >> k & 1 == 1) != on && (cell > 0 || track.previous.is_some()) {
            if self.is_held(before, k, lane) {
                return None;
            }
            lane.switches += 1;
            lane.run_start = NonZeroU32::new(before.depth + 1);
        }
        if on {
            lane.on_time += self.clock.at(cell + 1) - self.clock.at(cell);
        }
        let run = self.exits(k, lane, on);
        let is_allowed = cell < run.latest
            && (!track.finish_last_run || cell + 1 < self.clock.cells || run.earliest <= cell + 1)
            && lane.on_time <= track.total_up
            && self.problem.controls()[k]
                .max_switches
                .is_none_or(|most| lane.switches <= most);
        is_allowed.then_some(())
    }
}

/// One sequence for each of `count` controls, from the bits of each cell.
pub fn binaries(values: &[u32], count: usize) -> Vec<Vec<bool>> {
    (0..count)
        .map(|k| values.iter().map(|bits| bits >> k & 1 == 1).collect())
        .collect()
}

/// The bits of each cell, from one sequence for each control.
pub fn cell_values(schedule: &[impl AsRef<[bool]>]) -> Vec<u32> {
    let bits = |i: usize| {
        schedule
            .iter()
            .enumerate()
            .map(|(k, binary)| u32::from(binary.as_ref()[i]) << k)
            .sum()
    };
    (0..schedule[0].as_ref().len()).map(bits).collect()
}
