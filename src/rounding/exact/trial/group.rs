//! Controls that must be solved together: all of them under SOS1, or else those that joint rules link.
//!
//! For the run search, a group is always in one *mode*. Mode k is the one in which its control k is on. A control
//! alone has a second mode, in which nothing is on.

use std::sync::Arc;

use crate::problem::{MAX_CONTROLS, Problem, Rounded, Rule, Spec};
use crate::rounding::clock::Clock;
use crate::rounding::links::{self, Links, members};
use crate::rounding::prefix::cell_values;
use crate::rounding::track::Track;

/// A count of switches that stands for no limit, or for no way to finish.
pub const UNLIMITED: u32 = u32::MAX;

/// One run of a group's schedule. It lasts until the next one starts.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub start: u32,
    /// One bit for each control.
    pub values: u32,
}

/// A group's schedule, measured.
#[derive(Clone, Debug)]
pub struct Schedule {
    pub runs: Vec<Run>,
    /// In ticks.
    pub eta: i64,
    /// Summed over the group's controls.
    pub switches: u32,
}

/// The controls of a group and the rules between them.
#[derive(Debug)]
pub struct Group {
    pub clock: Arc<Clock>,
    /// Its controls' places in the problem.
    pub controls: Vec<usize>,
    pub tracks: Vec<Track>,
    pub links: Links,
    /// The switch limit of each control.
    pub limits: Vec<u32>,
    /// The limit on the sum of their switches.
    pub total_limit: u32,
    /// For each mode, the set of modes that may follow it.
    pub followers: Vec<u32>,
    /// Whether no rule says when a run may end or which may follow.
    pub has_free_runs: bool,
    /// Whether, besides, the grid is even and no deviation is carried in. Then runs can be shifted by
    /// a cell without breaking a rule.
    pub is_shiftable: bool,
    /// Whether this is one control on an even grid, with no rule but its switch limit.
    pub is_plain: bool,
    /// Whether these are modes on an even grid, with no rule but those that the search by zones heeds.
    pub suits_zones: bool,
    /// Whether it has a rule that only the search by layers heeds.
    pub needs_layers: bool,
}

/// How much a rule asks of a method. The quick methods only serve groups whose rules ask little.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Demand {
    /// No more than a corridor and a count of one control's switches.
    Little,
    /// It bounds a sum, over time or over the controls.
    Totals,
    /// It says how long a run may be, or which may follow.
    Timing,
    /// It says when a control must be on, or off.
    Calendar,
    /// It takes more to remember than each control's on-time, switches and present run.
    Memory,
}

impl Demand {
    fn of(rule: Rule, spec: &Spec) -> Self {
        match rule {
            Rule::MinUp(k) if spec.controls[k].min_up == Some(0.0) => Self::Little,
            Rule::MinDown(k) if spec.controls[k].min_down == Some(0.0) => Self::Little,
            // Finishing the last run asks for nothing unless a minimum does.
            Rule::MaxSwitches(_) | Rule::MaxDeviation | Rule::FinishLastRun => Self::Little,
            Rule::TotalUp(_) | Rule::Coupling | Rule::MaxModeChanges => Self::Totals,
            Rule::MinUp(_) | Rule::MinDown(_) | Rule::MaxUp(_) | Rule::ForbiddenTransition(_) => {
                Self::Timing
            }
            Rule::MaxDown(_) | Rule::Vanishing | Rule::Fixed(..) => Self::Calendar,
            Rule::Quota(..) | Rule::Joint(_) | Rule::Cyclic => Self::Memory,
        }
    }
}

impl Group {
    /// The groups of `problem`, in the order of its controls.
    pub fn split(problem: &Problem) -> Vec<Self> {
        let clock = Arc::new(Clock::new(problem));
        let sets = links::groups(problem).into_iter();
        sets.map(|set| Self::new(problem, set, &clock)).collect()
    }

    fn new(problem: &Problem, set: u32, clock: &Arc<Clock>) -> Self {
        let (spec, links) = (problem.spec(), Links::new(problem, set));
        let controls = Vec::from_iter(members(set).map(|k| &spec.controls[k]));
        let followers = match links.is_sos1 {
            true => (0..)
                .zip(&links.forbidden)
                .map(|(mode, barred)| links.all & !(1 << mode | barred))
                .collect(),
            false => vec![0b10, 0b01],
        };
        let is_own = |rule: &Rule| match rule {
            Rule::Joint(_) => !links.sums.is_empty(),
            rule => rule.control().is_none_or(|k| set >> k & 1 == 1),
        };
        let rules = spec.rules().filter(is_own);
        let demand = rules.map(|rule| Demand::of(rule, spec)).max();
        let is_shiftable = clock.is_even()
            && demand < Some(Demand::Timing)
            && controls.iter().all(|control| control.carried() == 0.0);
        let is_plain =
            is_shiftable && demand < Some(Demand::Totals) && controls[0].previous.is_none();
        let limit = |most: Option<u32>| match most {
            Some(most) if (most as usize) < clock.cells => most,
            _ => UNLIMITED,
        };
        let tracks = Vec::from_iter(members(set).map(|k| Track::new(problem, k, clock.clone())));
        Self {
            clock: clock.clone(),
            controls: members(set).collect(),
            suits_zones: links.is_sos1
                && demand < Some(Demand::Calendar)
                && tracks.iter().all(|track| track.lengths.is_some()),
            has_free_runs: demand < Some(Demand::Timing),
            tracks,
            limits: controls.iter().map(|c| limit(c.max_switches)).collect(),
            total_limit: limit(spec.max_mode_changes).saturating_mul(2),
            followers,
            is_shiftable,
            is_plain,
            links,
            needs_layers: demand == Some(Demand::Memory),
        }
    }

    pub fn modes(&self) -> usize {
        self.followers.len()
    }

    /// The switches that one change of mode makes.
    pub fn switches_per_change(&self) -> u32 {
        1 + u32::from(self.links.is_sos1)
    }

    /// The most switches that fit on the grid.
    pub fn most_switches(&self) -> u32 {
        let in_a_cell = if self.links.is_sos1 {
            2
        } else {
            self.tracks.len()
        };
        (self.clock.cells * in_a_cell) as u32
    }

    /// The controls whose first cell has a neighbour before it.
    pub fn preceded(&self) -> u32 {
        let has_one = |track: &Track| u32::from(track.is_cyclic || track.previous.is_some());
        (0..)
            .zip(&self.tracks)
            .map(|(k, track)| has_one(track) << k)
            .sum()
    }

    /// The mode before the horizon, if it is given.
    pub fn previous_mode(&self) -> Option<usize> {
        self.tracks[0].previous?;
        let was_on = |track: &Track| track.previous.is_some_and(|run| run.on);
        Some(self.tracks.iter().position(was_on).unwrap_or(1))
    }

    /// The modes in which the horizon may open.
    pub fn openings(&self) -> u32 {
        let all = u32::MAX >> (32 - self.modes());
        self.previous_mode().map_or(all, |mode| 1 << mode)
    }

    /// Whether a schedule of modes keeps each control's limit, and has at most `switches` in all.
    pub fn is_within_limits(&self, schedule: &Schedule, switches: u32) -> bool {
        let mut counts = [0; MAX_CONTROLS];
        for pair in schedule.runs.windows(2) {
            members(pair[0].values ^ pair[1].values).for_each(|k| counts[k] += 1);
        }
        let mut each = self.limits.iter().zip(counts);
        schedule.switches <= switches && each.all(|(&limit, count)| count <= limit)
    }

    /// No schedule has a smaller deviation.
    pub fn floor(&self) -> i64 {
        self.tracks.iter().map(|t| t.floor).max().unwrap_or(0)
    }

    /// Measures `runs`. The first has the values that come before the first cell, if any do, and may
    /// be empty.
    pub fn schedule(&self, runs: Vec<Run>) -> Schedule {
        let switches = runs.windows(2).map(|pair| {
            let counted = if pair[1].start == 0 {
                self.preceded()
            } else {
                u32::MAX
            };
            ((pair[0].values ^ pair[1].values) & counted).count_ones()
        });
        let mut schedule = Schedule {
            switches: switches.sum(),
            runs,
            eta: 0,
        };
        let etas = (0..self.tracks.len()).map(|k| self.eta_of(&schedule, k));
        schedule.eta = etas.max().unwrap_or(0);
        schedule
    }

    /// Its share of a schedule of the whole problem.
    pub fn share_of(&self, whole: &[Rounded]) -> Schedule {
        let values = cell_values(&Vec::from_iter(self.controls.iter().map(|&k| &whole[k])));
        let was_on = (0..)
            .zip(&self.tracks)
            .map(|(k, track)| match track.previous {
                Some(run) => u32::from(run.on) << k,
                None => values[if track.is_cyclic { values.len() - 1 } else { 0 }] & 1 << k,
            });
        let mut runs = vec![Run {
            start: 0,
            values: was_on.sum(),
        }];
        for (start, &values) in (0..).zip(&values) {
            if runs[runs.len() - 1].values != values {
                runs.push(Run { start, values });
            }
        }
        self.schedule(runs)
    }

    /// The deviation of control `k` alone, in ticks.
    fn eta_of(&self, schedule: &Schedule, k: usize) -> i64 {
        let (mut on_time, mut eta) = (0, 0);
        for (cells, values) in self.spans(schedule) {
            let on = values >> k & 1 == 1;
            if cells.contains(&0) {
                eta = self.tracks[k].deviation(1, if on { self.clock.at(1) } else { 0 });
            }
            if on {
                on_time += self.clock.at(cells.end) - self.clock.at(cells.start);
            }
            eta = eta.max(self.tracks[k].deviation(cells.end, on_time));
        }
        eta
    }

    /// In ticks² × units.
    pub fn squares(&self, schedule: &Schedule) -> f64 {
        let mut squares = 0.0;
        for (k, track) in self.tracks.iter().enumerate() {
            let mut on_time = 0;
            for (cells, values) in self.spans(schedule) {
                for cell in cells {
                    let length = self.clock.length(cell);
                    on_time += i64::from(values >> k & 1) * length;
                    squares += (track.deviation(cell + 1, on_time) as f64).powi(2) * length as f64;
                }
            }
        }
        squares
    }

    /// The costs of a schedule that the search by layers has found.
    pub fn cost(&self, schedule: &Schedule) -> f64 {
        let pairs = schedule.runs.windows(2);
        pairs
            .map(|pair| self.links.cost(pair[0].values, pair[1].values))
            .sum()
    }

    /// The value of each control in each cell.
    pub fn binaries(&self, schedule: &Schedule) -> Vec<Vec<bool>> {
        let mut binaries = vec![vec![false; self.clock.cells]; self.tracks.len()];
        for (cells, values) in self.spans(schedule) {
            members(values).for_each(|k| binaries[k][cells.clone()].fill(true));
        }
        binaries
    }

    fn spans(&self, schedule: &Schedule) -> impl Iterator<Item = (std::ops::Range<usize>, u32)> {
        let ends = schedule.runs[1..].iter().map(|run| run.start as usize);
        let runs = schedule.runs.iter().zip(ends.chain([self.clock.cells]));
        runs.map(|(run, end)| (run.start as usize..end, run.values))
    }
}
