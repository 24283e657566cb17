//! The best schedule of one group, for the least deviation, the fewest switches or the least cost.
//!
//! The first two take the same two stages in opposite orders: narrow the corridor at a given
//! number of switches, and trim the switches in a given corridor. The second stage breaks ties.

use super::bracket::Bracket;
use super::trial::{Answer, Goal, Group, Question, Schedule, Trials, UNLIMITED, effort_for};
use crate::rounding::clock::WIDE_OPEN;
use crate::work::Work;

/// The fewest switches at the least deviation can be far harder to prove by layers than that deviation.
/// So the search for them ends where a pass could keep more labels than this.
const TRIMMING_LABELS: u64 = 250_000;

/// What a part minimises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    Deviation,
    /// Within a corridor of this width.
    Switches(i64),
    /// The same.
    Cost(i64),
    /// Nothing: any schedule within a corridor of this width will do.
    Any(i64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    Opening,
    /// The narrowest conceivable corridor, which is often the answer when switches are plenty.
    Floor,
    Narrowing,
    /// At this width; whether a trial has been made.
    Trimming(i64, bool),
    /// Below this cost.
    Cheapening(f64),
    Done,
    /// The memory is too small for a proof.
    GivenUp,
}

#[derive(Debug)]
pub struct Part {
    pub trials: Trials,
    pub best: Option<Schedule>,
    aim: Aim,
    stage: Stage,
    bracket: Bracket,
    /// The fewest switches that the corridor being trimmed can need.
    needed: u32,
}

impl Part {
    pub fn new(group: Group, aim: Aim) -> Self {
        Self {
            bracket: Bracket::new(&group, WIDE_OPEN),
            trials: Trials::new(group),
            best: None,
            aim,
            stage: Stage::Opening,
            needed: 0,
        }
    }

    /// Takes a schedule that obeys the rules in place of a first trial. The costs of one that the
    /// layers have not found are not known, so those start afresh.
    pub fn start_from(&mut self, schedule: Schedule) {
        let question = self.question();
        if schedule.eta <= question.width && !matches!(self.aim, Aim::Cost(_)) {
            self.trials.look_near(&schedule);
            let (needed, is_best) = (0, false);
            self.learn(
                question,
                Answer::Found {
                    schedule,
                    needed,
                    is_best,
                },
            );
            self.stage = self.next_stage(question, false);
        }
    }

    pub fn is_done(&self) -> bool {
        matches!(self.stage, Stage::Done | Stage::GivenUp)
    }

    pub fn is_infeasible(&self) -> bool {
        self.stage == Stage::Done && self.best.is_none()
    }

    /// Whether the best schedule is proved to be what the aim asks for. For the least deviation
    /// that includes the fewest switches that reach it.
    pub fn is_proved(&self) -> bool {
        match (self.aim, &self.best) {
            (Aim::Switches(_), Some(best)) => best.switches <= self.needed,
            _ => self.stage == Stage::Done,
        }
    }

    /// Whether the objective is proved, with ties perhaps still to settle.
    pub fn is_least(&self) -> bool {
        self.is_proved()
            || self.aim == Aim::Deviation && self.best.is_some() && self.bracket.is_closed()
    }

    /// A lower bound on the cost, if that is the aim.
    pub fn least_cost(&self) -> f64 {
        match &self.best {
            Some(best) if self.is_proved() => self.trials.group.cost(best),
            _ => self.trials.passes.least_cost,
        }
    }

    /// A lower bound on the deviation, in ticks, if that is the aim.
    pub fn least_deviation(&self) -> i64 {
        self.bracket.lower
    }

    /// A lower bound on the switches, if they are the aim.
    pub fn fewest_switches(&self) -> u32 {
        self.needed
    }

    /// Works on the next trial, and returns whether it came to an end.
    pub fn step(&mut self, work: &mut Work) -> bool {
        let question = self.question();
        let Some(answer) = self.trials.answer(question, work) else {
            return false;
        };
        let may_improve = matches!(answer, Answer::Found { is_best: false, .. });
        self.learn(question, answer);
        self.stage = self.next_stage(question, may_improve);
        true
    }

    fn question(&self) -> Question {
        let best = self.best.as_ref().map_or(0, |best| best.switches);
        let most = if self.aim == Aim::Deviation {
            UNLIMITED
        } else {
            best
        };
        match (self.stage, self.aim) {
            (Stage::Floor, _) => Question {
                width: self.bracket.lower + self.trials.group.clock.resolution(),
                ..self.bracket.question(most)
            },
            (Stage::Narrowing, _) => self.bracket.question(most),
            (Stage::Trimming(width, _), Aim::Deviation) if self.trials.group.needs_layers => {
                Question {
                    effort: effort_for(&self.trials.group, TRIMMING_LABELS),
                    ..Question::new(width, best - 1).seeking(Goal::Switches)
                }
            }
            (Stage::Trimming(width, false), _) => {
                Question::new(width, best - 1).seeking(Goal::Switches)
            }
            (Stage::Trimming(width, true), _) => {
                Question::new(width, (self.needed + best - 1) / 2).seeking(Goal::Switches)
            }
            (Stage::Cheapening(below), Aim::Cost(width)) => {
                Question::new(width, UNLIMITED).seeking(Goal::Cost(below))
            }
            (_, Aim::Cost(width)) => {
                Question::new(width, UNLIMITED).seeking(Goal::Cost(f64::INFINITY))
            }
            (_, Aim::Deviation) => Question::new(WIDE_OPEN, UNLIMITED),
            (_, Aim::Switches(width)) => Question::new(width, UNLIMITED).seeking(Goal::Switches),
            (_, Aim::Any(width)) => Question::new(width, UNLIMITED),
        }
    }

    fn learn(&mut self, question: Question, answer: Answer) {
        let is_counting = matches!(
            (self.stage, self.aim),
            (Stage::Trimming(..), _) | (Stage::Opening, Aim::Switches(_))
        );
        match answer {
            Answer::Found {
                schedule,
                needed,
                is_best,
            } => {
                if is_counting {
                    self.needed = self.needed.max(needed);
                    self.bracket.upper = schedule.eta;
                }
                self.bracket.found(
                    schedule.eta,
                    is_best && matches!(question.goal, Goal::Deviation(_)),
                );
                self.best = Some(schedule);
            }
            Answer::Refuted { needed, .. } if is_counting => {
                let best = self.best.as_ref().map_or(UNLIMITED, |best| best.switches);
                self.needed = needed.min(best);
            }
            Answer::Refuted { below, .. } => self.bracket.refuted(below),
            Answer::Undecided if self.stage == Stage::Floor => {}
            Answer::Undecided if is_counting && self.aim == Aim::Deviation => {
                self.needed = UNLIMITED
            }
            Answer::Undecided => self.bracket.undecided(question.width),
        }
    }

    fn next_stage(&self, asked: Question, may_improve: bool) -> Stage {
        if self.trials.passes.is_stuck() {
            return Stage::GivenUp;
        }
        let Some(best) = &self.best else {
            return Stage::Done;
        };
        let group = &self.trials.group;
        let can_trim = self.needed < best.switches;
        let can_narrow = !self.bracket.is_closed();
        match (self.stage, self.aim) {
            (_, Aim::Cost(_)) if may_improve => Stage::Cheapening(group.cost(best)),
            (_, Aim::Any(_) | Aim::Cost(_)) => Stage::Done,
            (Stage::Trimming(width, _), _) if can_trim => Stage::Trimming(width, true),
            (Stage::Opening, Aim::Switches(width)) if can_trim => Stage::Trimming(width, false),
            (Stage::Trimming(..), Aim::Deviation) => Stage::Done,
            (Stage::Opening, Aim::Deviation) if can_narrow => Stage::Floor,
            // A bound that has leapt comes from the quotas, and is often the answer too.
            (Stage::Floor, _)
                if can_narrow && group.needs_layers && self.bracket.lower > asked.width + 1 =>
            {
                Stage::Floor
            }
            _ if can_narrow => Stage::Narrowing,
            // Among several controls the tie-break is not promised, and would double the cost of a proof.
            (_, Aim::Deviation) if can_trim && group.tracks.len() == 1 => {
                Stage::Trimming(best.eta + group.clock.tie, false)
            }
            _ => Stage::Done,
        }
    }
}
