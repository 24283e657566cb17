//! The start of a schedule, grown one cell at a time under the rules. Algorithm 1 and the searches
//! for the true objective all branch this way.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::clock::{Clock, WIDE_OPEN};
use super::links::Links;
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

/// Counts over a stretch of time. A prefix has one for the horizon of each control. Then, control by
/// control, it has one for the first run of a cycle, and one for each slot of quotas.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lane {
    /// In units, and for a quota in ticks.
    on_time: i64,
    /// For a quota, its starts. For a first run, 1 if the quotas leave no room for it to be a start.
    pub switches: u32,
    /// One more than where its present run began; `None` for the run that the horizon opened in.
    /// For a first run, the same of the run after it.
    run_start: Option<NonZeroU32>,
}

#[derive(Debug)]
pub struct Brancher {
    pub problem: Problem,
    pub clock: Arc<Clock>,
    tracks: Vec<Track>,
    widest: i64,
    links: Links,
}

impl Brancher {
    pub fn new(problem: &Problem) -> Self {
        let clock = Arc::new(Clock::new(problem));
        Self {
            links: Links::new(problem, u32::MAX >> (32 - problem.controls().len())),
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
        let lanes = self.tracks.iter().map(|track| 1 + further_lanes(track));
        (prefix, vec![Lane::default(); lanes.sum()])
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
        let (lanes, mut further) = lanes.split_at_mut(self.controls());
        let cell = before.depth as usize;
        let is_closing = self.problem.spec().cyclic && cell + 1 == self.clock.cells;
        let (mut eta, mut switches, mut first) = (before.eta, 0, 0);
        for (k, (lane, track)) in lanes.iter_mut().zip(&self.tracks).enumerate() {
            let (on, own) = (
                values >> k & 1 == 1,
                further.split_off_mut(..further_lanes(track))?,
            );
            self.extend_lane(before, k, lane, on)?;
            if !own.is_empty() {
                self.extend_further(before, k, lane, own, on)?;
            }
            if is_closing {
                first |= u32::from(self.close(k, lane, own[0], on)?) << k;
            }
            let limit = self.problem.controls()[k].max_switches;
            limit
                .is_none_or(|most| lane.switches <= most)
                .then_some(())?;
            eta = eta.max(track.deviation(cell + 1, lane.on_time));
            switches += lane.switches;
        }
        let is_allowed = eta <= self.widest
            && (self.problem.spec().max_mode_changes).is_none_or(|most| switches / 2 <= most)
            && self.links.may_allow(values, 0)
            && self.links.may_follow(before.values, values)
            && self.links.may_follow(values, first);
        is_allowed.then_some(Prefix {
            eta,
            depth: before.depth + 1,
            values,
        })
    }

    /// The cost of the cell that leads from `before` to `after`. `first` gives the values of the first
    /// cell, which the last one of a cycle pays for.
    pub fn cost(&self, before: Prefix, after: Prefix, first: impl Fn() -> u32) -> f64 {
        let own = self.links.cost(before.values, after.values);
        match after.depth as usize {
            _ if !self.problem.spec().cyclic => own,
            1 => 0.0,
            depth if depth == self.clock.cells => own + self.links.cost(after.values, first()),
            _ => own,
        }
    }

    /// What the last cell of `prefix` adds to the squares, in ticks² × units.
    pub fn squares(&self, prefix: Prefix, lanes: &[Lane]) -> f64 {
        let point = prefix.depth as usize;
        let each = self.tracks.iter().zip(lanes);
        let squares =
            each.map(|(track, lane)| (track.deviation(point, lane.on_time) as f64).powi(2));
        squares.sum::<f64>() * self.clock.length(point - 1) as f64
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
            lane.on_time += self.clock.length(cell);
        }
        let run = self.exits(k, lane, on);
        let is_allowed = cell < run.latest
            && (!track.finish_last_run || cell + 1 < self.clock.cells || run.earliest <= cell + 1)
            && lane.on_time <= track.total_up;
        is_allowed.then_some(())
    }

    /// Moves on the lanes of control `k` for its first run and its quotas, after its own `lane`.
    fn extend_further(
        &self,
        before: Prefix,
        k: usize,
        lane: &Lane,
        further: &mut [Lane],
        on: bool,
    ) -> Option<()> {
        let (track, cell) = (&self.tracks[k], before.depth as usize);
        let (head, slots) = further.split_at_mut(track.is_cyclic.into());
        let is_start = on && before.values >> k & 1 == 0 && (cell > 0 || !track.is_cyclic);
        for (tally, window) in slots.iter_mut().zip(track.quotas.at(cell)) {
            let Some(window) = window else { continue };
            if window.cells.start == cell {
                *tally = Lane::default();
            }
            tally.on_time += if on {
                window.within(cell, &self.clock)
            } else {
                0
            };
            tally.switches += u32::from(is_start);
            let left = window.after(cell + 1, &self.clock);
            let is_met = (window.least - left..=window.most).contains(&tally.on_time);
            (is_met && tally.switches <= window.starts).then_some(())?;
            if let ([head], 0) = (&mut *head, window.cells.start) {
                head.switches |= u32::from(tally.switches == window.starts);
            }
        }
        if let [head] = head {
            head.run_start = head.run_start.or(lane.run_start);
        }
        Some(())
    }

    /// Joins the last cell of a cycle, of value `on`, to the first. Returns the first one's value.
    fn close(&self, k: usize, lane: &mut Lane, head: Lane, on: bool) -> Option<bool> {
        let (track, points) = (&self.tracks[k], self.clock.grid.points());
        let Some(ends) = head.run_start.zip(lane.run_start) else {
            return track.may_last_for_ever(on).then_some(on);
        };
        let [head_end, tail_start] = [ends.0, ends.1].map(|point| point.get() as usize - 1);
        if lane.switches.is_multiple_of(2) {
            let starts = track.closing_starts(on, points[head_end] - points[0]);
            return starts.contains(&tail_start).then_some(on);
        }
        lane.switches += 1;
        let is_allowed = track.closing_starts(on, 0.0).contains(&tail_start)
            && track.exits(!on, 0).earliest <= head_end
            && (on || head.switches == 0);
        is_allowed.then_some(!on)
    }
}

fn further_lanes(track: &Track) -> usize {
    usize::from(track.is_cyclic) + track.quotas.slots()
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
