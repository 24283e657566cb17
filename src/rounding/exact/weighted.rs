//! The least η + cost · switches. The groups share η, so they are searched together.
//!
//! Refuted trials give each group a falling staircase: the switches it needs below each width.
//! The lower bound is the least weighted value at a corner of their sum. A *round* takes that
//! corner, picks a width from there to where the best value would be matched, and asks each group
//! in turn for a schedule that would beat it. Either the corner is refuted, or the best improves.

use super::part::Part;
use super::trial::{Answer, Question, Schedule, UNLIMITED};
use crate::rounding::clock::WIDE_OPEN;
use crate::work::Work;

/// A group needs this many switches for any deviation below this width.
#[derive(Clone, Copy, Debug)]
struct Need {
    below: i64,
    switches: u32,
}

#[derive(Debug)]
struct Round {
    width: i64,
    /// The switches that each group needs at the corner.
    needed: Vec<u32>,
    /// How many more they may use together.
    spare: u32,
    found: Vec<Schedule>,
}

#[derive(Debug)]
pub struct Weighted {
    /// In ticks.
    switch_cost: f64,
    /// For each group, by rising width and falling switches.
    needs: Vec<Vec<Need>>,
    round: Option<Round>,
    refutations: u32,
    /// The lower bound, in ticks.
    pub bound: f64,
    pub is_done: bool,
}

impl Weighted {
    pub fn new(parts: &[Part], switch_cost: f64) -> Self {
        let floor = |part: &Part| Need {
            below: part.trials.group.floor(),
            switches: UNLIMITED,
        };
        Self {
            switch_cost,
            needs: parts.iter().map(|part| vec![floor(part)]).collect(),
            round: None,
            refutations: 0,
            bound: 0.0,
            is_done: false,
        }
    }

    /// Works on the next trial. Every part must have a schedule, and is given better ones.
    pub fn step(&mut self, parts: &mut [Part], work: &mut Work) {
        let Some(mut round) = self.round.take().or_else(|| self.next_round(parts, work)) else {
            self.is_done = true;
            return;
        };
        let (g, is_shared) = (round.found.len(), parts.len() > 1);
        let question = Question::new(round.width, round.needed[g].saturating_add(round.spare));
        let answer = parts[g].trials.answer(question, work);
        if answer.is_some() && is_shared {
            parts[g].trials.release();
        }
        match answer {
            None | Some(Answer::Undecided) => {}
            Some(Answer::Refuted { needed, below }) => {
                self.refutations += 1;
                return self.record(g, below, needed);
            }
            Some(Answer::Found {
                schedule, needed, ..
            }) => {
                self.record(g, round.width + 1, needed);
                round.spare -= schedule.switches.saturating_sub(round.needed[g]);
                round.found.push(schedule);
            }
        }
        if round.found.len() < parts.len() {
            self.round = Some(round);
        } else {
            self.refutations = 0;
            for (part, schedule) in parts.iter_mut().zip(round.found) {
                part.best = Some(schedule);
            }
        }
    }

    /// The width and the switches of each corner, and how much it would gain on the best value.
    fn corners(&self, parts: &[Part]) -> impl Iterator<Item = (i64, i64, f64)> {
        let schedules = || parts.iter().filter_map(|part| part.best.as_ref());
        let eta = schedules().map(|schedule| schedule.eta).max().unwrap_or(0);
        let switches: i64 = schedules().map(|s| i64::from(s.switches)).sum();

        // Differences are taken first, in whole numbers, so that large counts cost no precision.
        let gain = move |width: i64, count: i64| {
            (eta - width) as f64 + (switches - count) as f64 * self.switch_cost
        };
        let corners = self.needs.iter().flatten().map(|need| need.below);
        corners
            .filter(|&width| width <= WIDE_OPEN)
            .filter_map(move |width| {
                let needed = self.needed_at(width);
                let count = needed.map(|n| (n != UNLIMITED).then_some(i64::from(n)));
                let count = count.sum::<Option<i64>>()?;
                Some((width, count, gain(width, count)))
            })
    }

    /// Once it is done: corridors, each with a limit for every group, that hold all optimal schedules
    /// and no others. Those lie at the corners that match the best value.
    pub fn ties(&self, parts: &[Part]) -> Vec<(i64, Vec<u32>)> {
        let tie = parts[0].trials.group.clock.tie as f64;
        let tied = self.corners(parts).filter(|&(.., gain)| gain + tie >= 0.0);
        let corridor = |(corner, _, gain): (i64, i64, f64)| {
            let spare = ((gain + tie) / self.switch_cost) as u32;
            let limits = self
                .needed_at(corner)
                .map(|needed| needed.saturating_add(spare));
            (corner + (gain + tie) as i64, limits.collect())
        };
        tied.map(corridor).collect()
    }

    /// Updates the bound, and plans a round unless the bound meets the best value.
    fn next_round(&mut self, parts: &[Part], work: &mut Work) -> Option<Round> {
        work.spend((self.needs.iter().flatten().count() * parts.len()) as u64);
        let (corner, count, gain) = self.corners(parts).max_by(|a, b| a.2.total_cmp(&b.2))?;
        let gap = gain - parts[0].trials.group.clock.resolution() as f64;
        self.bound = corner as f64 + count as f64 * self.switch_cost;
        if gap <= 0.0 {
            return None;
        }
        // As in a bracket: mostly the middle, and now and then the far end, which ends a corner.
        let share = if self.refutations % 3 == 2 { 1.0 } else { 0.5 };
        let step = (gap * share).min(WIDE_OPEN as f64);
        Some(Round {
            width: (corner + step as i64).min(WIDE_OPEN),
            needed: self.needed_at(corner).collect(),
            spare: ((gap - step) / self.switch_cost) as u32,
            found: Vec::new(),
        })
    }

    fn needed_at(&self, width: i64) -> impl Iterator<Item = u32> {
        self.needs.iter().map(move |needs| {
            let first = needs.partition_point(|need| need.below <= width);
            needs.get(first).map_or(0, |need| need.switches)
        })
    }

    fn record(&mut self, group: usize, below: i64, switches: u32) {
        let needs = &mut self.needs[group];
        if !needs
            .iter()
            .any(|n| n.below >= below && n.switches >= switches)
        {
            needs.retain(|n| n.below > below || n.switches > switches);
            let place = needs.partition_point(|need| need.below < below);
            needs.insert(place, Need { below, switches });
        }
    }
}
