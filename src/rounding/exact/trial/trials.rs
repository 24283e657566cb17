//! Picks the methods for each question about a group, and keeps what one trial leaves to the next.

use super::deadlines::Deadlines;
use super::group::{Group, Run, Schedule, UNLIMITED};
use super::layers::{Band, Outcome, Passes};
use super::max_dwell::MaxDwell;
use super::question::{Answer, EFFORT_GROWTH, Goal, Progress, Question, first_effort};
use super::run_search::RunSearch;
use super::sweep::Table;
use super::tables::{self, Filled};
use super::zones::{MOST_RUNS, Memory, Verdict, ZoneSearch};
use crate::rounding::clock::WIDE_OPEN;
use crate::work::Work;

/// Up to this effort, and on up to this many cells, the run search gets as much as the zones.
const SHARED_EFFORT: u64 = 10_000;
const SHORT: usize = 64;

#[derive(Debug)]
enum Phase {
    Dwelling(MaxDwell),
    Queueing(Deadlines),
    Zoning(Box<ZoneSearch>),
    /// A search without tables, for as long as it gets on. Most corridors that are not tight need no more.
    Diving {
        steps_left: u64,
    },
    Sweeping(Filled),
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

/// The answer, or the phase to go on with.
type Next = Result<Answer, Phase>;

/// Answers one question after another about a group.
#[derive(Debug)]
pub struct Trials {
    pub group: Group,
    tables: Vec<Table>,
    search: RunSearch,
    zones: Memory,
    pub passes: Passes,
    open: Option<(Question, Phase)>,
}

impl Trials {
    pub fn new(group: Group) -> Self {
        Self {
            group,
            tables: Vec::new(),
            search: RunSearch::default(),
            zones: Memory::default(),
            passes: Passes::default(),
            open: None,
        }
    }

    pub fn nodes(&self) -> u64 {
        self.search.nodes + self.passes.labels
    }

    /// Gives back the memory that is only kept to speed up the next question.
    pub fn release(&mut self) {
        (self.tables, self.zones.recalled) = (Vec::new(), None);
        self.search.release();
    }

    /// Has the next trials look near `schedule` first. It must obey all rules but perhaps the limits.
    pub fn look_near(&mut self, schedule: &Schedule) {
        self.zones.hint = self.group.suits_zones.then(|| schedule.clone());
    }

    /// Works on `asked`, and returns `None` if the work runs out first. The caller must then
    /// come back with the same question.
    pub fn answer(&mut self, mut asked: Question, work: &mut Work) -> Option<Answer> {
        // More switches than fit on the grid are no limit, and a refutation then says so.
        if asked.switches >= self.group.most_switches() {
            asked.switches = UNLIMITED;
        }
        // Where two methods share a question that must be decided, they take turns with growing effort.
        let is_shared = self.takes_zones(asked) && asked.effort == u64::MAX;
        let (mut question, mut next) = match self.open.take() {
            Some((question, phase)) => (question, Err(phase)),
            None => {
                asked.switches = asked.switches.min(self.group.total_limit);
                asked.effort = if is_shared {
                    first_effort(&self.group)
                } else {
                    asked.effort
                };
                (asked, self.begin(asked, work))
            }
        };
        loop {
            next = match next {
                Ok(Answer::Undecided) if is_shared => {
                    question.effort = question.effort.saturating_mul(EFFORT_GROWTH);
                    self.branch(question, work)
                }
                Ok(answer) => {
                    if let (Answer::Found { schedule, .. }, true) =
                        (&answer, self.takes_zones(question))
                    {
                        self.look_near(schedule);
                    }
                    return Some(answer);
                }
                Err(phase) if work.is_spent() => {
                    self.open = Some((question, phase));
                    return None;
                }
                Err(phase) => self.advance(question, phase, work),
            }
        }
    }

    fn takes_zones(&self, question: Question) -> bool {
        self.group.suits_zones && question.width < WIDE_OPEN && !question.takes_layers(&self.group)
    }

    fn is_unlimited(&self, question: Question) -> bool {
        question.switches == UNLIMITED && self.group.limits.iter().all(|&limit| limit == UNLIMITED)
    }

    fn begin(&mut self, question: Question, work: &mut Work) -> Next {
        let group = &self.group;
        let is_open = question.width >= WIDE_OPEN && question.goal == Goal::Any;
        if question.goal == Goal::Cost(f64::INFINITY) || is_open && group.needs_layers {
            return Err(Phase::Skimming);
        }
        let is_closed = |track| Band::new(track, question.width).is_closed();
        if let Some(control) = group.tracks.iter().position(is_closed) {
            return Err(Phase::Widening {
                control,
                closed: question.width,
                open: WIDE_OPEN + 1,
            });
        }
        if matches!(question.goal, Goal::Cost(_) | Goal::Closest { .. }) {
            return Err(Phase::Sweeping(Filled::default()));
        }
        if MaxDwell::applies(group, question) {
            return Err(Phase::Dwelling(MaxDwell::new(group, question)));
        }
        // Without rules, a corridor of a cell always has a schedule (Tijdeman), so only a narrower can be refuted.
        let is_narrow = question.width < group.clock.ticks(1);
        let is_free =
            group.has_free_runs && self.is_unlimited(question) && question.goal != Goal::Switches;
        if group.links.is_sos1 && group.clock.is_even() && (is_narrow || is_free) {
            return Err(Phase::Queueing(Deadlines::new(group, question.width)));
        }
        self.branch(question, work)
    }

    /// Starts on the search that suits the group's rules.
    fn branch(&mut self, question: Question, work: &mut Work) -> Next {
        if self.group.needs_layers {
            return Err(Phase::Sweeping(Filled::default()));
        }
        if !self.takes_zones(question) {
            return self.dive(question);
        }
        match ZoneSearch::new(&self.group, question, &self.zones, work) {
            Ok(zones) => Err(Phase::Zoning(zones.into())),
            Err(verdict) => self.after_zones(question, verdict, 0),
        }
    }

    fn advance(&mut self, question: Question, phase: Phase, work: &mut Work) -> Next {
        let group = &self.group;
        match phase {
            Phase::Dwelling(mut dwell) => {
                match dwell.advance(group, &mut self.search.nodes, work) {
                    None => Err(Phase::Dwelling(dwell)),
                    Some(Answer::Found { .. }) if !group.is_plain => self.branch(question, work),
                    Some(answer) => Ok(answer),
                }
            }
            Phase::Queueing(mut deadlines) => match deadlines.advance(group, work) {
                Progress::Searching => Err(Phase::Queueing(deadlines)),
                Progress::Exhausted => Ok(question.refuted(UNLIMITED)),
                Progress::Found(runs) => {
                    self.search.nodes += runs.len() as u64;
                    match self.found(runs, 0) {
                        Answer::Found { schedule, .. }
                            if !self.group.has_free_runs
                                || !self.group.is_within_limits(&schedule, question.switches) =>
                        {
                            self.branch(question, work)
                        }
                        answer => Ok(answer),
                    }
                }
            },
            Phase::Zoning(mut zones) => {
                match zones.advance(group, &mut self.zones, &mut self.search.nodes, work) {
                    Some(verdict) => self.after_zones(question, verdict, zones.fewest_switches()),
                    None => Err(Phase::Zoning(zones)),
                }
            }
            Phase::Diving { mut steps_left } => {
                match self.search(question, 0, false, &mut steps_left, work) {
                    Some(Answer::Undecided) => self.sweep(question),
                    answer => answer.ok_or(Phase::Diving { steps_left }),
                }
            }
            Phase::Sweeping(mut filled) => {
                match filled.fill(&mut self.tables, group, question, work) {
                    false => Err(Phase::Sweeping(filled)),
                    true if filled.refutes(question) => Ok(question.refuted(filled.needed)),
                    true => Err(self.with_tables(question, filled.needed)),
                }
            }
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
            Phase::Skimming => match self.passes.skim(group, question, work).ok_or(phase)? {
                outcome if outcome.is_exact => Ok(self.settled(question, outcome, 0)),
                _ => Err(Phase::Sweeping(Filled::default())),
            },
            Phase::Layering { needed } => match self
                .passes
                .widen(group, &self.tables, question, work)
                .ok_or(phase)?
            {
                Outcome {
                    runs: None,
                    is_exact: false,
                } => Ok(Answer::Undecided),
                outcome => Ok(self.settled(question, outcome, needed)),
            },
        }
    }

    fn after_zones(&mut self, question: Question, verdict: Verdict, needed: u32) -> Next {
        match verdict {
            Verdict::Found(runs) => Ok(self.found(runs, needed)),
            Verdict::Refuted => Ok(self.exhausted(question, needed)),
            Verdict::Undecided => self.dive(question),
        }
    }

    /// Starts the run search. A dive says nothing of the fewest switches, so questions about those go without.
    fn dive(&mut self, question: Question) -> Next {
        let is_opening = question.width >= WIDE_OPEN && question.switches == self.group.total_limit;
        // Under limits a dive finds little that zones have not, unless it has too many runs for them.
        let is_promising = matches!(question.goal, Goal::Deviation(_))
            && (!self.is_second(question) || self.group.clock.cells > MOST_RUNS);
        if !is_opening && !is_promising {
            return self.sweep(question);
        }
        self.search
            .begin(&self.group, question.width, question.switches);
        Err(Phase::Diving {
            steps_left: self.patience(),
        })
    }

    /// The steps that a dive may take without getting any further: a small share of what tables would cost.
    fn patience(&self) -> u64 {
        (tables::cost(&self.group) / 24).clamp(30, 500)
    }

    /// Starts on the tables of the run search, if its effort covers them.
    fn sweep(&self, question: Question) -> Next {
        match self.effort_for_runs(question) >= tables::cost(&self.group) {
            true => Err(Phase::Sweeping(Filled::default())),
            false => Ok(Answer::Undecided),
        }
    }

    /// Whether the run search only stands behind the zones.
    fn is_second(&self, question: Question) -> bool {
        self.takes_zones(question) && !self.is_unlimited(question)
    }

    /// Behind the zones, the run search mostly settles a trial soon or never, so its share falls as the
    /// effort grows. On a short grid it has few times to try, and is their equal.
    fn effort_for_runs(&self, question: Question) -> u64 {
        match self.is_second(question) && self.group.clock.cells > SHORT {
            true => question
                .effort
                .min(question.effort.isqrt() * SHARED_EFFORT.isqrt()),
            false => question.effort,
        }
    }

    /// The search that reads the tables, by which the group needs `needed` switches.
    fn with_tables(&mut self, question: Question, needed: u32) -> Phase {
        let group = &self.group;
        if question.takes_layers(group) {
            return Phase::Layering { needed };
        }
        // With an exact table the search walks straight to a schedule.
        let is_straight = group.switches_per_change() == 1 && self.tables[0].is_exact;
        let is_attained = is_straight && tables::counts(group, question, 0);
        let switches = if is_attained {
            needed
        } else {
            question.switches
        };
        self.search.begin(group, question.width, switches);
        let steps_left = match is_straight {
            true => u64::MAX,
            false => self.effort_for_runs(question) / group.tracks.len() as u64,
        };
        Phase::Searching { steps_left, needed }
    }

    fn widen(&self, control: usize, mut closed: i64, mut open: i64, work: &mut Work) -> Next {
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
            return self.exhausted(question, 0);
        };
        let (schedule, is_best) = (self.group.schedule(runs), outcome.is_exact);
        let is_fewest = is_best && question.goal == Goal::Switches;
        Answer::Found {
            needed: if is_fewest { schedule.switches } else { needed },
            schedule,
            is_best,
        }
    }

    fn found(&self, runs: Vec<Run>, needed: u32) -> Answer {
        Answer::Found {
            schedule: self.group.schedule(runs),
            needed,
            is_best: false,
        }
    }

    /// The answer of a search that has no schedule, and by which any would need `needed` switches.
    fn exhausted(&self, question: Question, needed: u32) -> Answer {
        match question.switches == self.group.total_limit {
            true => question.refuted(UNLIMITED),
            false => question.refuted(needed.max(question.switches + 1)),
        }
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
            let farthest = self.search.farthest;
            match self.search.step(&self.group, tables) {
                Progress::Searching if !has_tables && self.search.farthest > farthest => {
                    *steps_left = self.patience()
                }
                Progress::Searching => {}
                Progress::Found(runs) => return Some(self.found(runs, needed)),
                Progress::Exhausted => return Some(self.exhausted(question, 0)),
            }
        }
        None
    }
}
