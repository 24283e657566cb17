//! One trial by zones: a series of attempts, from the cheapest, until one settles it.

use super::chain::Chain;
use super::graph::Graph;
use super::outlook::{MOST_RUNS, Outlook};
use super::plan::{self, Attempt};
use super::retrace::Retrace;
use super::rules::Rules;
use super::spread::Spread;
use crate::rounding::clock::WIDE_OPEN;
use crate::rounding::exact::trial::group::{Group, Run, Schedule};
use crate::rounding::exact::trial::question::{Progress, Question};
use crate::work::Work;

/// The tries, for each run, at what usually works at once or not at all.
const TRIES_A_RUN: u64 = 20;
/// The memory for the way back.
const PATH_BYTES: usize = 8 << 20;

#[derive(Debug)]
pub enum Verdict {
    Found(Vec<Run>),
    Refuted,
    Undecided,
}

/// What one trial leaves to the next.
#[derive(Debug, Default)]
pub struct Memory {
    /// The last schedule that was found, or was given. It obeys all rules but perhaps the limits.
    pub hint: Option<Schedule>,
    pub recalled: Option<Recalled>,
}

/// A whole spread that led to a schedule. Those of any narrower corridor are in it too.
#[derive(Debug)]
pub struct Recalled {
    graph: Graph,
    width: i64,
    limits: Vec<u16>,
}

#[derive(Debug)]
enum Phase {
    Refitting(Chain),
    Recalling(Recalled, Retrace),
    Spreading(Spread),
    Retracing(Spread, Retrace),
}

#[derive(Debug)]
pub struct ZoneSearch {
    question: Question,
    all: (Rules, Outlook),
    /// The same for the tightest modes, while the attempt is on those.
    few: Option<(Rules, Outlook)>,
    /// The attempts to come, the next one last.
    plan: Vec<Attempt>,
    phase: Option<Phase>,
    /// The tries that are left to the present chain or retrace.
    tries: u64,
}

fn prepare(
    group: &Group,
    kept: u32,
    question: Question,
    work: &mut Work,
) -> Result<(Rules, Outlook), Verdict> {
    let mut rules = Rules::new(group, kept, question.width).ok_or(Verdict::Refuted)?;
    let outlook = Outlook::new(&mut rules, question.switches);
    let runs = outlook.as_ref().map_or(MOST_RUNS, |own| own.fewest_runs);
    work.spend((20 * rules.modes.len() + 4 * runs) as u64);
    Ok((rules, outlook.ok_or(Verdict::Undecided)?))
}

impl ZoneSearch {
    /// Prepares a trial, unless its verdict is plain.
    pub fn new(
        group: &Group,
        question: Question,
        memory: &Memory,
        work: &mut Work,
    ) -> Result<Self, Verdict> {
        let all = prepare(group, group.links.all, question, work)?;
        let upper = memory.hint.as_ref().map_or(WIDE_OPEN, |hint| hint.eta);
        let (plan, effort) = plan::attempts(question, upper, &all.1.at_first[..group.modes()]);
        Ok(Self {
            question: Question { effort, ..question },
            all,
            few: None,
            plan,
            phase: None,
            tries: 0,
        })
    }

    /// No schedule in the corridor has fewer switches.
    pub fn fewest_switches(&self) -> u32 {
        2 * self.all.1.fewest_runs.saturating_sub(1) as u32
    }

    /// `None` if the work runs out first. Counts the runs that it tries in `nodes`.
    pub fn advance(
        &mut self,
        group: &Group,
        memory: &mut Memory,
        nodes: &mut u64,
        work: &mut Work,
    ) -> Option<Verdict> {
        while !work.is_spent() {
            let (rules, outlook) = self.few.as_mut().unwrap_or(&mut self.all);
            let has_tries = |bytes: usize| self.tries > 0 && bytes < PATH_BYTES;
            let progress = match &mut self.phase {
                None => match self.begin_next(group, memory, work) {
                    Ok(()) => continue,
                    Err(verdict) => return Some(verdict),
                },
                Some(Phase::Spreading(spread)) => {
                    let (has_ended, steps) = spread.step(rules, outlook);
                    work.spend(steps);
                    *nodes += 1;
                    if has_ended {
                        self.turn_back();
                    }
                    continue;
                }
                Some(Phase::Refitting(chain)) => {
                    has_tries(chain.bytes()).then(|| chain.step(rules))
                }
                Some(
                    Phase::Recalling(Recalled { graph, .. }, retrace)
                    | Phase::Retracing(Spread { graph, .. }, retrace),
                ) => has_tries(retrace.bytes()).then(|| retrace.step(rules, graph)),
            };
            work.spend(2 + rules.modes.len() as u64 / 2);
            self.tries = self.tries.saturating_sub(1);
            let verdict = match progress {
                Some(Progress::Searching) => continue,
                Some(Progress::Found(runs)) => Verdict::Found(runs),
                Some(Progress::Exhausted) => Verdict::Refuted,
                None => Verdict::Undecided,
            };
            if self.settles(&verdict, memory) {
                return Some(verdict);
            }
        }
        None
    }

    fn begin_next(
        &mut self,
        group: &Group,
        memory: &mut Memory,
        work: &mut Work,
    ) -> Result<(), Verdict> {
        let attempt = self.plan.pop().ok_or(Verdict::Undecided)?;
        self.few = None;
        let ((rules, outlook), question) = (&mut self.all, self.question);
        self.phase = match attempt {
            Attempt::Refit => {
                let is_apt = |hint: &&Schedule| {
                    (outlook.fewest_runs..=MOST_RUNS).contains(&hint.runs.len())
                        && group.is_within_limits(hint, question.switches)
                };
                memory.hint.as_ref().filter(is_apt).map(|hint| {
                    self.tries = TRIES_A_RUN * hint.runs.len() as u64;
                    Phase::Refitting(Chain::like(rules, &hint.runs))
                })
            }
            Attempt::Recall => {
                let is_apt =
                    |own: &Recalled| own.width >= question.width && own.limits == outlook.at_first;
                memory.recalled.take().filter(is_apt).map(|recalled| {
                    self.tries = question.effort / 8;
                    let retrace = Retrace::new(rules, &recalled.graph);
                    Phase::Recalling(recalled, retrace)
                })
            }
            Attempt::Few(count) => {
                let kept = outlook.by_tightness()[..count].iter().map(|k| 1 << k).sum();
                let (rules, outlook) = self.few.insert(prepare(group, kept, question, work)?);
                Some(Phase::Spreading(Spread::new(
                    rules,
                    outlook,
                    question.effort / 16,
                    false,
                )))
            }
            Attempt::Whole | Attempt::Pinned => {
                let is_pinned = attempt == Attempt::Pinned;
                Some(Phase::Spreading(Spread::new(
                    rules,
                    outlook,
                    question.effort,
                    is_pinned,
                )))
            }
        };
        Ok(())
    }

    /// Starts back from the end of a spread, if it got there or is whole.
    fn turn_back(&mut self) {
        let Some(Phase::Spreading(spread)) = self.phase.take() else {
            return;
        };
        if !spread.is_whole && self.few.is_some() {
            // More modes would only be harder.
            self.plan
                .retain(|attempt| !matches!(attempt, Attempt::Few(_)));
        } else if spread.is_whole || spread.has_arrivals {
            let (rules, outlook) = self.few.as_ref().unwrap_or(&self.all);
            let share = if spread.is_whole && self.few.is_none() {
                4
            } else {
                32
            };
            self.tries =
                TRIES_A_RUN * (outlook.fewest_runs as u64 + 4) + self.question.effort / share;
            let retrace = Retrace::new(rules, &spread.graph);
            self.phase = Some(Phase::Retracing(spread, retrace));
        }
    }

    /// Ends a chain or a retrace, and returns whether its `verdict` holds for the trial.
    fn settles(&mut self, verdict: &Verdict, memory: &mut Memory) -> bool {
        let is_found = matches!(verdict, Verdict::Found(_)) && self.few.is_none();
        let is_exhausted = matches!(verdict, Verdict::Refuted);
        match self.phase.take() {
            Some(Phase::Recalling(recalled, _)) if is_found || is_exhausted => {
                memory.recalled = Some(recalled);
                true
            }
            Some(Phase::Retracing(spread, _)) if spread.is_whole => {
                memory.recalled = is_found.then(|| Recalled {
                    graph: spread.graph,
                    width: self.question.width,
                    limits: self.all.1.at_first.clone(),
                });
                is_found || is_exhausted
            }
            _ => is_found,
        }
    }
}
