//! One pass over the horizon, with one beam.

use super::backlog::Backlog;
use super::layer::{Label, Layer};
use super::patterns::Patterns;
use super::stepper::{DEAD, Stepper};
use super::trail::Trail;
use crate::rounding::exact::trial::group::{Group, Run, UNLIMITED};
use crate::rounding::exact::trial::question::{Goal, Question, Score};
use crate::rounding::exact::trial::sweep::Table;
use crate::work::Work;

/// The memory for a beam of labels. A layer that is still growing takes three times as much.
const BEAM_BYTES: usize = 9 << 20;
/// The memory for the lanes of a layer. Past it, the labels that are left are not followed.
const LANE_BYTES: usize = 16 << 20;
/// The runs that the trail may keep, at 12 bytes each. Past that, the beam narrows.
const MOST_RUNS: usize = 1 << 20;
/// The most tries at the patterns of one label, where they are too many to list.
const MOST_TRIES: usize = 1 << 14;

#[derive(Debug)]
pub struct Outcome {
    /// The best schedule that came through.
    pub runs: Option<Vec<Run>>,
    /// Whether no label was cut.
    pub is_exact: bool,
}

#[derive(Debug)]
pub struct Pass {
    question: Question,
    beam: usize,
    steppers: Vec<Stepper>,
    patterns: Patterns,
    backlogs: Vec<Backlog>,
    /// The cell being crossed, the labels before and after it, and the next to follow.
    cell: usize,
    before: Layer,
    after: Layer,
    next: usize,
    /// Those of the child that is being made.
    lanes: Vec<u32>,
    trail: Trail,
    is_exact: bool,
    /// How many it has kept.
    pub labels: u64,
    /// No schedule that meets the goal costs less.
    pub bound: f64,
}

impl Pass {
    pub fn new(group: &Group, question: Question, beam: usize, has_tables: bool) -> Self {
        let count = group.tracks.len();
        let patterns = Patterns::new(&group.links);
        let mut pass = Self {
            question,
            beam: beam.min(BEAM_BYTES / (size_of::<Label>() + 4 * count)),
            steppers: (0..count)
                .map(|k| Stepper::new(group, k, question))
                .collect(),
            backlogs: Backlog::all(group, question.width, patterns.listed.as_deref()),
            patterns,
            cell: 0,
            before: Layer::default(),
            after: Layer::default(),
            next: 0,
            lanes: vec![0; count],
            trail: Trail::default(),
            is_exact: true,
            labels: 0,
            bound: 0.0,
        };
        if group.tracks[0].is_cyclic {
            // The last cell is likeliest to be on if the control is mostly on there.
            let urge = |k: usize| {
                let grown = |on| {
                    let level = |point| group.tracks[k].ideal_level(on, point);
                    level(group.clock.cells) - level(group.clock.cells - 1)
                };
                grown(false) - grown(true)
            };
            pass.is_exact = pass
                .patterns
                .find(
                    &group.links,
                    (0, group.links.all),
                    beam.min(MOST_TRIES),
                    &urge,
                )
                .1;
        } else {
            let was_on = (0..)
                .zip(&group.tracks)
                .map(|(k, track)| u32::from(track.previous.is_some_and(|run| run.on)) << k);
            pass.patterns.found.push(was_on.sum());
        }
        pass.after.clear(pass.patterns.found.len());
        for &values in &pass.patterns.found {
            let lanes = Vec::from_iter((0..count).map(|k| values >> k & 1));
            let eta = if let Goal::Deviation(least) = question.goal {
                least
            } else {
                0
            };
            let label = Label {
                eta,
                values,
                key: values,
                trail: pass.trail.open(values),
                ..Label::default()
            };
            pass.after.offer(label, &lanes, &pass.steppers);
        }
        pass.enter(group, has_tables);
        pass
    }

    /// Goes on until the pass ends or the work is spent. `tables` has one for each control, or none.
    /// If it `must_be_exact`, it ends at its first cut.
    pub fn advance(
        &mut self,
        group: &Group,
        tables: &[Table],
        must_be_exact: bool,
        work: &mut Work,
    ) -> Option<Outcome> {
        let count = self.steppers.len();
        while !work.is_spent() {
            if self.next < self.before.labels.len() {
                work.spend(self.follow(group, tables) as u64);
                self.next += 1;
                if self.next.is_multiple_of(16) || self.after.is_crowded() {
                    self.make_room(work);
                }
                continue;
            }
            work.spend((2 * count + self.after.labels.len() / 2) as u64);
            if self.is_exact {
                let bounds = self.after.labels.iter().map(|label| label.bound);
                self.bound = bounds.fold(
                    f64::INFINITY,
                    |least, bound| if bound < least { bound } else { least },
                );
            }
            // The last layer is not cut, since it is only chosen from.
            let is_last = self.cell + 1 == group.clock.cells;
            self.is_exact &= !self
                .after
                .thin(if is_last { usize::MAX } else { self.beam }, count);
            if self.trail.extend(&mut self.after.labels, self.cell) > MOST_RUNS {
                self.beam = self.beam.div_ceil(2);
            }
            self.labels += self.after.labels.len() as u64;
            if must_be_exact && !self.is_exact {
                return Some(Outcome {
                    runs: None,
                    is_exact: false,
                });
            }
            if is_last || self.after.labels.is_empty() {
                return Some(self.outcome());
            }
            self.cell += 1;
            self.enter(group, !tables.is_empty());
        }
        None
    }

    fn enter(&mut self, group: &Group, has_tables: bool) {
        std::mem::swap(&mut self.before, &mut self.after);
        self.after.clear(self.before.labels.len());
        self.next = 0;
        for (stepper, track) in self.steppers.iter_mut().zip(&group.tracks) {
            stepper.enter(track, self.cell, has_tables);
        }
    }

    /// Keeps a layer that is still growing within its memory.
    fn make_room(&mut self, work: &mut Work) {
        let is_full = self.after.labels.len() > 3 * self.beam + 1000;
        if is_full || self.after.is_crowded() {
            work.spend(self.after.labels.len() as u64);
            let beam = if is_full { self.beam } else { usize::MAX };
            self.is_exact &= !self.after.thin(beam, self.steppers.len());
            self.after.reopen();
        }
        if self
            .steppers
            .iter()
            .map(|own| own.after.bytes())
            .sum::<usize>()
            > LANE_BYTES
        {
            (self.is_exact, self.next) = (false, self.before.labels.len());
        }
    }

    fn outcome(&self) -> Outcome {
        let is_better = |a: &Label, b: &Label| match a.eta == b.eta {
            true => a.score.is_below(b.score) || !b.score.is_below(a.score) && a.rank < b.rank,
            false => a.eta < b.eta,
        };
        let best = self
            .after
            .labels
            .iter()
            .reduce(|best, label| if is_better(label, best) { label } else { best });
        Outcome {
            runs: best.map(|label| self.trail.runs_of(label)),
            is_exact: self.is_exact,
        }
    }

    /// Offers every child of the next label. Returns the steps that it took.
    #[inline]
    fn follow(&mut self, group: &Group, tables: &[Table]) -> usize {
        let count = self.steppers.len();
        let (parent, lanes) = (
            self.before.labels[self.next],
            self.before.lanes_of(self.next, count),
        );
        let (mut values, mut open, mut steps) = (0, 0, count);
        for (k, (stepper, &lane)) in self.steppers.iter_mut().zip(lanes).enumerate() {
            steps += stepper.after.slots / 2;
            match stepper.successors(group, tables.get(k), lane) {
                [DEAD, DEAD] => return steps,
                [_, DEAD] => {}
                [DEAD, _] => values |= 1 << k,
                _ => open |= 1 << k,
            }
        }
        let steppers = &self.steppers;
        let urge = |k: usize| {
            let size = |on| {
                steppers[k].after.entries[steppers[k].successor(lanes[k], on) as usize].deviation
            };
            size(false) - size(true)
        };
        let (tries, has_all) = self.patterns.find(
            &group.links,
            (values, open),
            self.beam.min(MOST_TRIES),
            &urge,
        );
        self.is_exact &= has_all;

        let counted = if self.cell == 0 {
            group.preceded()
        } else {
            u32::MAX
        };
        let own = &mut self.lanes[..count];
        for &values in &self.patterns.found {
            if !group.links.may_follow(parent.values, values) {
                continue;
            }
            let mut child = Label {
                values,
                key: 0,
                bound: 0.0,
                rank: 0.0,
                ..parent
            };
            let (mut deviation, mut needed) = (0, 0);
            for (k, (stepper, &lane)) in steppers.iter().zip(lanes).enumerate() {
                own[k] = stepper.successor(lane, values >> k & 1 == 1);
                let entry = &stepper.after.entries[own[k] as usize];
                child.key = child.key.wrapping_add(entry.key);
                child.score.squares += entry.square;
                child.bound += entry.cost_to_go;
                child.rank += entry.strain;
                (deviation, needed) = (deviation.max(entry.deviation), needed + entry.needed);
            }
            let on_time = |k: usize| steppers[k].after.entries[own[k] as usize].lane.on_time;
            if !self
                .backlogs
                .iter()
                .all(|backlog| backlog.allows(self.cell + 1, on_time))
            {
                continue;
            }
            let switches = ((parent.values ^ values) & counted).count_ones();
            if self.question.switches != UNLIMITED {
                child.switches += switches;
                if child.switches + needed > self.question.switches {
                    continue;
                }
            }
            let cost = || group.links.cost(parent.values, values);
            let mut beat = Score::WORST;
            match self.question.goal {
                Goal::Any => child.rank += f64::from(child.switches),
                Goal::Deviation(_) => {
                    child.eta = child.eta.max(deviation);
                    child.rank += f64::from(child.switches)
                        + child.eta as f64 / self.question.width.max(1) as f64;
                }
                Goal::Switches => child.score.cost += f64::from(switches),
                Goal::Cost(below) => {
                    child.score.cost += cost();
                    beat = Score {
                        cost: below,
                        squares: 0.0,
                    };
                }
                Goal::Closest {
                    beat: best,
                    is_priced,
                } => {
                    child.score.cost += if is_priced { cost() } else { 0.0 };
                    (child.rank, beat) = (child.rank + child.score.squares, best);
                }
            }
            child.bound += child.score.cost;
            if (Score {
                cost: child.bound,
                ..child.score
            })
            .is_below(beat)
            {
                steps += count + self.after.offer(child, own, steppers) / 2;
            }
        }
        steps + tries
    }
}
