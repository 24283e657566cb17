//! The switching times of one sequence of modes, or the proof that it has none.
//!
//! There is a zone between each two runs. Each run narrows its two zones, until none changes. Then one
//! time is fixed or its range is split, and so on. The on-times follow from the times, so when all
//! times are fixed every rule has been checked on single values.

use std::collections::VecDeque;

use super::rules::Rules;
use super::zone::{Span, TIME, extent};
use crate::rounding::exact::trial::group::Run;
use crate::rounding::exact::trial::question::Progress;

/// A range of times that is still to be tried for one zone.
#[derive(Debug)]
struct Branch {
    /// The place of that zone in the order of the choices.
    turn: usize,
    times: Span,
    /// The length of the trail before the choice.
    trail: usize,
}

#[derive(Debug)]
pub struct Chain {
    modes: Vec<u8>,
    /// One more than there are runs, one after another, of `size` spans each.
    zones: Vec<Span>,
    size: usize,
    /// The time to try first for each zone. Without them, it is the middle of its range.
    wishes: Vec<i32>,
    /// The runs whose zones have changed.
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    /// The zones by their choice of times at first, least first. Those before `turn` have none left.
    order: Vec<u32>,
    turn: usize,
    branches: Vec<Branch>,
    /// The zones that have changed since the first choice, and their spans before.
    trail: Vec<u32>,
    saved: Vec<Span>,
    /// Whether a zone is on the trail since the last choice.
    is_saved: Vec<bool>,
    since: usize,
}

impl Chain {
    /// For the sequence of `runs`, with times as near to theirs as may be.
    pub fn like(rules: &Rules, runs: &[Run]) -> Self {
        let modes = Vec::from_iter(runs.iter().map(|run| run.values.trailing_zeros() as u8));
        let mut zones = rules.start.clone();
        (1..runs.len()).for_each(|_| zones.extend(&rules.open));
        zones.extend(rules.end(modes[runs.len() - 1].into()));
        Self {
            wishes: runs.iter().map(|run| run.start as i32).collect(),
            ..Self::new(rules, modes, zones)
        }
    }

    pub fn new(rules: &Rules, modes: Vec<u8>, zones: Vec<Span>) -> Self {
        let runs = modes.len();
        Self {
            modes,
            zones,
            wishes: Vec::new(),
            size: rules.open.len(),
            queue: (0..runs as u32).collect(),
            is_queued: vec![true; runs],
            order: Vec::new(),
            turn: 0,
            branches: Vec::new(),
            trail: Vec::new(),
            saved: Vec::new(),
            is_saved: vec![false; runs + 1],
            since: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.saved[..])
    }

    /// Narrows by one run, or makes one choice.
    pub fn step(&mut self, rules: &mut Rules) -> Progress {
        if let Some(run) = self.queue.pop_front() {
            self.is_queued[run as usize] = false;
            return match self.narrow(rules, run as usize) {
                Some(()) => Progress::Searching,
                None => self.take_back(),
            };
        }
        if self.order.is_empty() {
            let mut order = Vec::from_iter(0..self.modes.len() as u32);
            order.sort_unstable_by_key(|&zone| (self.times(zone).hi - self.times(zone).lo, zone));
            self.order = order;
        }
        while let Some(&zone) = self.order.get(self.turn) {
            let Span { lo, hi } = self.times(zone);
            if lo < hi {
                let wish = self.wishes.get(zone as usize);
                let first = wish.map_or((lo + hi + 1) / 2, |&wish| wish.clamp(lo, hi));
                for (lo, hi) in [(lo, first - 1), (first + 1, hi), (first, first)] {
                    self.branches.extend((lo <= hi).then_some(Branch {
                        turn: self.turn,
                        times: Span { lo, hi },
                        trail: self.trail.len(),
                    }));
                }
                return self.take_back();
            }
            self.turn += 1;
        }
        let run = |(zone, &mode): (u32, &u8)| Run {
            start: self.times(zone).lo as u32,
            values: 1 << mode,
        };
        Progress::Found((0..).zip(&self.modes).map(run).collect())
    }

    fn times(&self, zone: u32) -> Span {
        self.zones[zone as usize * self.size + TIME]
    }

    fn narrow(&mut self, rules: &mut Rules, run: usize) -> Option<()> {
        self.save(run);
        self.save(run + 1);
        let (before, after) =
            self.zones[run * self.size..][..2 * self.size].split_at_mut(self.size);
        let (sizes, k) = ([extent(before), extent(after)], self.modes[run].into());
        rules.link(before, after, k, run == 0)?;
        rules.narrow(after, k)?;
        let now = [extent(before), extent(after)];
        for side in (0..2).filter(|&side| now[side] != sizes[side]) {
            self.wake(run + side);
        }
        Some(())
    }

    /// Queues the runs on both sides of `zone`.
    fn wake(&mut self, zone: usize) {
        for run in zone.saturating_sub(1)..self.modes.len().min(zone + 1) {
            if !std::mem::replace(&mut self.is_queued[run], true) {
                self.queue.push_back(run as u32);
            }
        }
    }

    fn save(&mut self, zone: usize) {
        if !self.branches.is_empty() && !std::mem::replace(&mut self.is_saved[zone], true) {
            self.trail.push(zone as u32);
            self.saved
                .extend_from_slice(&self.zones[zone * self.size..][..self.size]);
        }
    }

    /// Returns to the state before the newest branch, and enters that.
    fn take_back(&mut self) -> Progress {
        let Some(Branch { turn, times, trail }) = self.branches.pop() else {
            return Progress::Exhausted;
        };
        for run in self.queue.drain(..) {
            self.is_queued[run as usize] = false;
        }
        for &zone in &self.trail[self.since..] {
            self.is_saved[zone as usize] = false;
        }
        for (place, &zone) in self.trail.iter().enumerate().skip(trail).rev() {
            let saved = &self.saved[place * self.size..][..self.size];
            self.zones[zone as usize * self.size..][..self.size].copy_from_slice(saved);
        }
        self.trail.truncate(trail);
        self.saved.truncate(trail * self.size);
        (self.turn, self.since) = (turn, trail);
        let zone = self.order[turn] as usize;
        self.save(zone);
        self.zones[zone * self.size + TIME] = times;
        self.wake(zone);
        Progress::Searching
    }
}
