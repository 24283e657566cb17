//! Controls that must be solved together: all of them under SOS1, or else one alone.
//!
//! A group is always in one *mode*. Mode k is the one in which its control k is on. A control
//! alone has a second mode, in which nothing is on.

use std::sync::Arc;

use crate::problem::{Problem, Rule, Spec};
use crate::rounding::clock::Clock;
use crate::rounding::track::Track;

/// A count of switches that stands for no limit, or for no way to finish.
pub const UNLIMITED: u32 = u32::MAX;

/// One run of a group's schedule. It lasts until the next one starts.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub start: u32,
    pub mode: u8,
}

/// A group's schedule, measured.
#[derive(Clone, Debug)]
pub struct Schedule {
    runs: Vec<Run>,
    /// In ticks.
    pub eta: i64,
    /// Summed over the group's controls.
    pub switches: u32,
}

/// The controls of a group and the rules between them.
#[derive(Debug)]
pub struct Group {
    pub clock: Arc<Clock>,
    pub tracks: Vec<Track>,
    /// The switch limit of each control.
    pub limits: Vec<u32>,
    /// The limit on the sum of their switches.
    pub total_limit: u32,
    /// For each mode, the set of modes that may follow it.
    pub followers: Vec<u32>,
    /// Whether the grid is even and no rule says when a run may end or which may follow.
    /// Then runs can be shifted by a cell without breaking a rule.
    pub is_shiftable: bool,
    /// Whether this is one control on an even grid, with no rule but its switch limit.
    pub is_plain: bool,
}

/// How much a rule asks of a method. The quick methods only serve groups whose rules ask little.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Demand {
    /// No more than a corridor and a count of one control's switches.
    Little,
    /// It bounds a sum, over time or over the controls.
    Totals,
    /// It says when a run may end, or which may follow.
    Timing,
}

impl Demand {
    fn of(rule: Rule, spec: &Spec) -> Self {
        match rule {
            Rule::MinUp(k) if spec.controls[k].min_up == Some(0.0) => Self::Little,
            Rule::MinDown(k) if spec.controls[k].min_down == Some(0.0) => Self::Little,
            // Finishing the last run asks for nothing unless a minimum does.
            Rule::MaxSwitches(_) | Rule::MaxDeviation | Rule::FinishLastRun => Self::Little,
            Rule::TotalUp(_) | Rule::Coupling | Rule::MaxModeChanges => Self::Totals,
            Rule::MinUp(_)
            | Rule::MinDown(_)
            | Rule::MaxUp(_)
            | Rule::Fixed(..)
            | Rule::ForbiddenTransition(_) => Self::Timing,
        }
    }
}

impl Group {
    /// The groups of `problem`, in the order of its controls.
    pub fn split(problem: &Problem) -> Vec<Self> {
        let clock = Arc::new(Clock::new(problem.grid()));
        let count = problem.controls().len();
        if problem.is_sos1() {
            vec![Self::new(problem, 0..count, &clock)]
        } else {
            let alone = |k| Self::new(problem, k..k + 1, &clock);
            (0..count).map(alone).collect()
        }
    }

    fn new(problem: &Problem, members: std::ops::Range<usize>, clock: &Arc<Clock>) -> Self {
        let (spec, controls) = (problem.spec(), &problem.controls()[members.clone()]);
        let modes = if problem.is_sos1() { controls.len() } else { 2 };
        let all = u32::MAX >> (32 - modes);
        let mut followers: Vec<u32> = (0..modes).map(|mode| all & !(1 << mode)).collect();
        for &(from, to) in &spec.forbidden_transitions {
            followers[from] &= !(1 << to);
        }
        let is_own = |rule: &Rule| rule.control().is_none_or(|k| members.contains(&k));
        let rules = spec.rules().filter(is_own);
        let demand = rules.map(|rule| Demand::of(rule, spec)).max();
        let is_shiftable = clock.is_even() && demand < Some(Demand::Timing);
        let is_plain =
            is_shiftable && demand < Some(Demand::Totals) && controls[0].previous.is_none();
        let limit = |most: Option<u32>| match most {
            Some(most) if (most as usize) < clock.cells => most,
            _ => UNLIMITED,
        };
        Self {
            clock: clock.clone(),
            tracks: members
                .map(|k| Track::new(problem, k, clock.clone()))
                .collect(),
            limits: controls.iter().map(|c| limit(c.max_switches)).collect(),
            total_limit: limit(spec.max_mode_changes).saturating_mul(2),
            followers,
            is_shiftable,
            is_plain,
        }
    }

    pub fn modes(&self) -> usize {
        self.followers.len()
    }

    /// The switches that one change of mode makes.
    pub fn switches_per_change(&self) -> u32 {
        if self.modes() > self.tracks.len() {
            1
        } else {
            2
        }
    }

    /// The mode before the horizon, if it is given.
    pub fn previous_mode(&self) -> Option<usize> {
        self.tracks[0].previous?;
        let was_on = |track: &Track| track.previous.is_some_and(|run| run.on);
        Some(self.tracks.iter().position(was_on).unwrap_or(1))
    }

    /// No schedule has a smaller deviation.
    pub fn floor(&self) -> i64 {
        self.tracks.iter().map(|t| t.floor).max().unwrap_or(0)
    }

    /// Measures `runs`. The first is in the previous mode, if there is one, and may be empty.
    pub fn schedule(&self, runs: Vec<Run>) -> Schedule {
        let mut schedule = Schedule {
            switches: (runs.len() as u32 - 1) * self.switches_per_change(),
            runs,
            eta: 0,
        };
        let etas = (0..self.tracks.len()).map(|k| self.eta_of(&schedule, k));
        schedule.eta = etas.max().unwrap_or(0);
        schedule
    }

    /// The deviation of control `k` alone, in ticks.
    fn eta_of(&self, schedule: &Schedule, k: usize) -> i64 {
        let (mut on_time, mut eta) = (0, 0);
        for (cells, mode) in self.spans(schedule) {
            if mode == k {
                on_time += self.clock.at(cells.end) - self.clock.at(cells.start);
            }
            eta = eta.max(self.tracks[k].deviation(cells.end, on_time));
        }
        eta
    }

    /// The value of each control in each cell.
    pub fn binaries(&self, schedule: &Schedule) -> Vec<Vec<bool>> {
        let mut binaries = vec![vec![false; self.clock.cells]; self.tracks.len()];
        for (cells, mode) in self.spans(schedule) {
            if let Some(binary) = binaries.get_mut(mode) {
                binary[cells].fill(true);
            }
        }
        binaries
    }

    fn spans(&self, schedule: &Schedule) -> impl Iterator<Item = (std::ops::Range<usize>, usize)> {
        let ends = schedule.runs[1..].iter().map(|run| run.start as usize);
        let runs = schedule.runs.iter().zip(ends.chain([self.clock.cells]));
        runs.map(|(run, end)| (run.start as usize..end, usize::from(run.mode)))
    }
}
