//! Picks the method for each question about a group, and keeps what one trial leaves to the next.

use super::group::{Group, UNLIMITED};
use super::layers::{Band, Outcome, Pass};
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

/// The beam of a first pass, the factor by which it grows, and the widest.
const FIRST_BEAM: usize = 8;
const BEAM_GROWTH: usize = 4;
const WIDEST_BEAM: usize = 1 << 17;
/// Most searches for a least cost or least squares fit in this beam.
const ROOMY_BEAM: usize = 128;
/// A question's effort, for each label of the widest beam that it allows.
const EFFORT_OF_A_LABEL: u64 = 32;
/// How many questions the widest beam may leave open before the group is given up.
const MOST_FAILURES: u32 = 6;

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
        beam: usize,
        needed: u32,
    },
}

/// Answers one question after another about a group.
#[derive(Debug)]
pub struct Trials {
    pub group: Group,
    tables: Vec<Table>,
    search: RunSearch,
    pass: Option<Box<Pass>>,
    open: Option<(Question, Phase)>,
    /// The beam that the next question starts from, if it only asks to beat the last answer.
    beam: usize,
    failures: u32,
    /// The best bound on the cost that a pass has left.
    pub least_cost: f64,
}

impl Trials {
    pub fn new(group: Group) -> Self {
        Self {
            group,
            tables: Vec::new(),
            search: RunSearch::default(),
            pass: None,
            open: None,
            beam: ROOMY_BEAM,
            failures: 0,
            least_cost: 0.0,
        }
    }

    pub fn nodes(&self) -> u64 {
        self.search.nodes
    }

    /// Whether a question that had to be decided could not be, within the memory.
    pub fn is_stuck(&self) -> bool {
        self.failures >= MOST_FAILURES
    }

    /// The effort at which a pass keeps at most about this many labels in all.
    pub fn effort_for(&self, labels: u64) -> u64 {
        EFFORT_OF_A_LABEL * labels / self.group.clock.cells as u64
    }

    /// Forgets what earlier questions have shown of how hard the next will be.
    pub fn start_afresh(&mut self) {
        (self.beam, self.failures) = (ROOMY_BEAM, 0);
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
            Phase::Widening { closed, open, .. }
                if open - closed <= self.group.clock.resolution().max(1) =>
            {
                Ok(Answer::Refuted {
                    needed: UNLIMITED,
                    below: closed + 1,
                })
            }
            Phase::Widening {
                control,
                closed,
                open,
            } => {
                work.spend(self.group.clock.cells as u64 / 2);
                let width = closed.midpoint(open);
                Err(
                    match Band::new(&self.group.tracks[control], width).is_closed() {
                        true => Phase::Widening {
                            control,
                            closed: width,
                            open,
                        },
                        false => Phase::Widening {
                            control,
                            closed,
                            open: width,
                        },
                    },
                )
            }
            Phase::Skimming => match self.run_pass(question, ROOMY_BEAM, false, work) {
                Some(outcome) if outcome.is_exact => Ok(self.settled(question, outcome, 0)),
                Some(_) => Err(Phase::Sweeping {
                    control: 0,
                    needed: 0,
                }),
                None => Err(phase),
            },
            Phase::Layering { beam, needed } => {
                let outcome = self.run_pass(question, beam, true, work).ok_or(phase)?;
                let beam = beam * BEAM_GROWTH;
                if outcome.is_exact || outcome.runs.is_some() {
                    self.beam = beam.min(WIDEST_BEAM);
                    Ok(self.settled(question, outcome, needed))
                } else if beam as u64 > question.effort / EFFORT_OF_A_LABEL {
                    Ok(Answer::Undecided)
                } else if beam > WIDEST_BEAM {
                    self.failures += if question.effort == u64::MAX {
                        MOST_FAILURES
                    } else {
                        1
                    };
                    Ok(Answer::Undecided)
                } else {
                    Err(Phase::Layering { beam, needed })
                }
            }
        }
    }

    fn run_pass(
        &mut self,
        question: Question,
        beam: usize,
        has_tables: bool,
        work: &mut Work,
    ) -> Option<Outcome> {
        let (group, tables) = (&self.group, if has_tables { &self.tables[..] } else { &[] });
        let pass = self.pass.get_or_insert_with(|| {
            work.spend((group.clock.cells * group.tracks.len() / 2) as u64);
            Pass::new(group, question, beam, !tables.is_empty()).into()
        });
        let outcome = pass.advance(group, tables, !has_tables, work);
        if let Goal::Cost(below) = question.goal {
            self.least_cost = self.least_cost.max(pass.bound.min(below));
        }
        self.search.nodes += std::mem::take(&mut pass.labels);
        outcome.inspect(|_| self.pass = None)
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
                let beam = match question.goal {
                    Goal::Cost(_) | Goal::Closest { .. } => self.beam,
                    Goal::Any | Goal::Deviation(_) | Goal::Switches => FIRST_BEAM,
                };
                return match beam > ROOMY_BEAM && beam as u64 > question.effort / EFFORT_OF_A_LABEL
                {
                    true => Ok(Answer::Undecided),
                    false => Err(Phase::Layering { beam, needed }),
                };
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
        let is_priced = matches!(
            question.goal,
            Goal::Switches
                | Goal::Cost(_)
                | Goal::Closest {
                    is_priced: true,
                    ..
                }
        );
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
