//! Picks the method for each question about a group, and keeps what one trial leaves to the next.

use super::group::{Group, UNLIMITED};
use super::max_dwell;
use super::question::{Answer, Question};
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
}

/// Answers one question after another about a group.
#[derive(Debug)]
pub struct Trials {
    pub group: Group,
    tables: Vec<Table>,
    search: RunSearch,
    open: Option<(Question, Phase)>,
}

impl Trials {
    pub fn new(group: Group) -> Self {
        Self {
            group,
            tables: Vec::new(),
            search: RunSearch::default(),
            open: None,
        }
    }

    pub fn nodes(&self) -> u64 {
        self.search.nodes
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
        if question.switches >= self.group.clock.cells as u32 * self.group.switches_per_change() {
            question.switches = UNLIMITED;
        }
        if self.group.is_plain {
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

    fn begin(&mut self, mut question: Question) -> (Question, Phase) {
        question.switches = question.switches.min(self.group.total_limit);
        if question.width < WIDE_OPEN || question.switches != self.group.total_limit {
            return (
                question,
                Phase::Sweeping {
                    control: 0,
                    needed: 0,
                },
            );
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
                    Some(Answer::Undecided) => Err(Phase::Sweeping {
                        control: 0,
                        needed: 0,
                    }),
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
        question.switches.min(self.group.limits[control]) != UNLIMITED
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
                    return Some(Answer::Found { schedule, needed });
                }
                Progress::Exhausted => {
                    let is_every_count = question.switches == self.group.total_limit;
                    return Some(Answer::Refuted {
                        needed: if is_every_count {
                            UNLIMITED
                        } else {
                            question.switches + 1
                        },
                        below: question.width + 1,
                    });
                }
            }
        }
        None
    }
}
