//! Picks the method for each question about a group, and keeps what one trial leaves to the next.

use super::group::{Group, UNLIMITED};
use super::layers::{Band, Outcome, Passes};
use super::max_dwell;
use super::question::{Answer, Goal, Question};
use super::run_search::{Progress, RunSearch};
use super::sweep::{Corridor, Table};
use crate::rounding::clock::WIDE_OPEN;
use crate::work::Work;

/// The staircase steps that a group's tables may hold together: 108 MB.
const TABLE_STEPS: usize = 9_000_000;
/// Beyond this many values the smallest tables would not fit, and the search goes without.
const MOST_TABLED_VALUES: usize = TABLE_STEPS / 6;

#[derive(Clone, Copy, Debug)]
enum Phase {
    /// A short search without tables, so that there is a schedule to show at once.
    Diving {
        steps_left: u64,
    },
    Sweeping {
        control: usize,
        needed: u32,
    },
    Searching {
        steps_left: u64,
        needed: u32,
    },
    /// Bisects for the narrowest corridor in which the band of this control stays open.
    Widening {
        control: usize,
        closed: i64,
        open: i64,
    },
    /// A pass without tables, for as long as it needs no cut. Very narrow or wide corridors seldom do.
    Skimming,
    Layering {
        needed: u32,
    },
}

const SWEEPING: Phase = Phase::Sweeping {
    control: 0,
    needed: 0,
};

/// Answers one question after another about a group.
#[derive(Debug)]
pub struct Trials {
    pub group: Group,
    tables: Vec<Table>,
    search: RunSearch,
    pub passes: Passes,
    open: Option<(Question, Phase)>,
}

impl Trials {
    pub fn new(group: Group) -> Self {
        Self {
            group,
            tables: Vec::new(),
            search: RunSearch::default(),
            passes: Passes::default(),
            open: None,
        }
    }

    pub fn nodes(&self) -> u64 {
        self.search.nodes + self.passes.labels
    }

    /// Gives back the memory that is only kept to speed up the next question.
    pub fn release(&mut self) {
        self.tables = Vec::new();
        self.search.release();
    }

    /// Works on `question`, and returns `None` if the work runs out first. The caller must then
    /// come back with the same question.
    pub fn answer(&mut self, mut question: Question, work: &mut Work) -> Option<Answer> {
        // More switches than fit on the grid are no limit, and a refutation then says so.
        if question.switches >= self.group.most_switches() {
            question.switches = UNLIMITED;
        }
        if self.group.is_plain && !self.takes_layers(question) {
            let before = self.search.nodes;
            let answer = max_dwell::answer(&self.group, question, &mut self.search.nodes);
            work.spend(self.search.nodes - before);
            return Some(answer);
        }
        let (question, mut phase) = self.open.take().unwrap_or_else(|| self.begin(question));
        while !work.is_spent() {
            match self.advance(question, phase, work) {
                Ok(answer) => return Some(answer),
                Err(next) => phase = next,
            }
        }
        self.open = Some((question, phase));
        None
    }

    fn takes_layers(&self, question: Question) -> bool {
        self.group.needs_layers || matches!(question.goal, Goal::Cost(_) | Goal::Closest { .. })
    }

    fn begin(&mut self, mut question: Question) -> (Question, Phase) {
        question.switches = question.switches.min(self.group.total_limit);
        let is_open = question.width >= WIDE_OPEN && question.goal == Goal::Any;
        if question.goal == Goal::Cost(f64::INFINITY) || is_open && self.group.needs_layers {
            return (question, Phase::Skimming);
        }
        let is_closed = |track| Band::new(track, question.width).is_closed();
        if let Some(control) = self.group.tracks.iter().position(is_closed) {
            let (closed, open) = (question.width, WIDE_OPEN + 1);
            return (
                question,
                Phase::Widening {
                    control,
                    closed,
                    open,
                },
            );
        }
        if self.takes_layers(question)
            || question.width < WIDE_OPEN
            || question.switches != self.group.total_limit
        {
            return (question, SWEEPING);
        }
        self.search
            .begin(&self.group, question.width, question.switches);
        (question, Phase::Diving { steps_left: 1000 })
    }

    /// The answer, or the phase to go on with.
    fn advance(
        &mut self,
        question: Question,
        phase: Phase,
        work: &mut Work,
    ) -> Result<Answer, Phase> {
        match phase {
            Phase::Diving { mut steps_left } => {
                match self.search(question, 0, false, &mut steps_left, work) {
                    Some(Answer::Undecided) => Err(SWEEPING),
                    answer => answer.ok_or(Phase::Diving { steps_left }),
                }
            }
            Phase::Sweeping { control, needed } => self.sweep(question, control, needed, work),
            Phase::Searching {
                mut steps_left,
                needed,
            } => self
                .search(question, needed, true, &mut steps_left, work)
                .ok_or(Phase::Searching { steps_left, needed }),
            Phase::Widening {
                control,
                closed,
                open,
            } => self.widen(control, closed, open, work),
            Phase::Skimming => match self.passes.skim(&self.group, question, work).ok_or(phase)? {
                outcome if outcome.is_exact => Ok(self.settled(question, outcome, 0)),
                _ => Err(SWEEPING),
            },
            Phase::Layering { needed } => {
                match self
                    .passes
                    .widen(&self.group, &self.tables, question, work)
                    .ok_or(phase)?
                {
                    Outcome {
                        runs: None,
                        is_exact: false,
                    } => Ok(Answer::Undecided),
                    outcome => Ok(self.settled(question, outcome, needed)),
                }
            }
        }
    }

    fn widen(
        &self,
        control: usize,
        mut closed: i64,
        mut open: i64,
        work: &mut Work,
    ) -> Result<Answer, Phase> {
        if open - closed <= self.group.clock.resolution().max(1) {
            let (needed, below) = (UNLIMITED, closed + 1);
            return Ok(Answer::Refuted { needed, below });
        }
        work.spend(self.group.clock.cells as u64 / 2);
        let width = closed.midpoint(open);
        match Band::new(&self.group.tracks[control], width).is_closed() {
            true => closed = width,
            false => open = width,
        }
        Err(Phase::Widening {
            control,
            closed,
            open,
        })
    }

    /// The answer of a pass that was exact, or has a schedule.
    fn settled(&self, question: Question, outcome: Outcome, needed: u32) -> Answer {
        let Some(runs) = outcome.runs else {
            return self.exhausted(question);
        };
        let (schedule, is_best) = (self.group.schedule(runs), outcome.is_exact);
        let is_fewest = is_best && question.goal == Goal::Switches;
        Answer::Found {
            needed: if is_fewest { schedule.switches } else { needed },
            schedule,
            is_best,
        }
    }

    fn exhausted(&self, question: Question) -> Answer {
        let is_every_count = question.switches == self.group.total_limit;
        Answer::Refuted {
            needed: if is_every_count {
                UNLIMITED
            } else {
                question.switches + 1
            },
            below: question.width + 1,
        }
    }

    /// Fills the table of `control`. The controls before it need `needed` switches together.
    fn sweep(
        &mut self,
        question: Question,
        control: usize,
        needed: u32,
        work: &mut Work,
    ) -> Result<Answer, Phase> {
        let (group, count) = (&self.group, self.group.tracks.len());
        if control == count || count * group.clock.cells > MOST_TABLED_VALUES {
            if self.takes_layers(question) {
                return Err(Phase::Layering { needed });
            }
            let is_alone = group.switches_per_change() == 1;
            let is_attained = is_alone && self.tables[0].is_exact && self.counts(question, 0);
            let switches = if is_attained {
                needed
            } else {
                question.switches
            };
            self.search.begin(group, question.width, switches);
            // With an exact table the search walks straight to a schedule.
            let is_straight = is_alone && self.tables[0].is_exact;
            let steps_left = if is_straight {
                u64::MAX
            } else {
                question.effort
            };
            return Err(Phase::Searching { steps_left, needed });
        }
        let corridor = Corridor {
            width: question.width,
            limit: group.limits[control],
            counts: self.counts(question, control),
        };
        self.tables
            .resize_with(count, || Table::new(TABLE_STEPS / count));
        let (table, track) = (&mut self.tables[control], &group.tracks[control]);
        table.reset(track, corridor);
        if !table.fill(track, work) {
            return Err(Phase::Sweeping { control, needed });
        }
        let own = table.needed_in_all(track);
        let needed = needed.saturating_add(own);
        let is_past_a_limit = own > corridor.limit || needed > group.total_limit;
        let needed = if is_past_a_limit { UNLIMITED } else { needed };
        if needed == UNLIMITED || needed > question.switches {
            let below = question.width + 1;
            return Ok(Answer::Refuted { needed, below });
        }
        let control = control + 1;
        Err(Phase::Sweeping { control, needed })
    }

    fn counts(&self, question: Question, control: usize) -> bool {
        let mut quotas = self.group.tracks[control].quotas.windows();
        let is_priced = question.goal == Goal::Switches || question.goal.is_priced();
        question.switches.min(self.group.limits[control]) != UNLIMITED
            || self.takes_layers(question)
                && (is_priced || quotas.any(|window| window.starts != UNLIMITED))
    }

    fn search(
        &mut self,
        question: Question,
        needed: u32,
        has_tables: bool,
        steps_left: &mut u64,
        work: &mut Work,
    ) -> Option<Answer> {
        let tables = if has_tables { &self.tables[..] } else { &[] };
        let cost = self.group.tracks.len() as u64;
        while !work.is_spent() {
            if *steps_left == 0 {
                return Some(Answer::Undecided);
            }
            *steps_left -= 1;
            work.spend(cost);
            match self.search.step(&self.group, tables) {
                Progress::Searching => {}
                Progress::Found(runs) => {
                    let schedule = self.group.schedule(runs);
                    return Some(Answer::Found {
                        schedule,
                        needed,
                        is_best: false,
                    });
                }
                Progress::Exhausted => return Some(self.exhausted(question)),
            }
        }
        None
    }
}
