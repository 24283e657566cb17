//! The least deviation for each switch limit of one control.
//!
//! The limits are settled from the smallest up, since a schedule for one serves all larger ones.

use super::trial::{Answer, Group, Question, Trials, UNLIMITED};
use std::ops::RangeInclusive;

use super::bracket::Bracket;
use super::objectives::take_turn;
use super::part::{Aim, Part};
use crate::problem::{Error, MAX_CELLS, Problem, Status, within};
use crate::rounding::clock::WIDE_OPEN;
use crate::work::Work;

/// What is known for one limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TradeoffPoint {
    /// The limit.
    pub max_switches: u32,
    /// The deviation of the best schedule found, over all controls.
    pub eta: Option<f64>,
    /// The same without the controls that are independent of this one.
    pub control_eta: Option<f64>,
    /// Whether both are proved least.
    pub status: Status,
}

/// The curve of η against the switch limit of one control, as a resumable search. All other rules
/// hold, and the objective is the deviation whatever the problem says.
///
/// ```
/// use switchback::{Control, Problem, Spec, Tradeoff};
///
/// let problem = Problem::new(Spec::new([Control::new([1.0, 0.0, 1.0])]))?;
/// let mut curve = Tradeoff::new(&problem, 0, 0..=2)?;
/// while !curve.advance(u64::MAX) {}
/// let etas: Vec<_> = curve.points().iter().map(|point| point.eta).collect();
/// assert_eq!(etas, [Some(1.0), Some(1.0), Some(0.0)]);
/// # Ok::<(), switchback::Error>(())
/// ```
#[derive(Debug)]
pub struct Tradeoff {
    trials: Trials,
    /// The index of the control within its group.
    member: usize,
    first_limit: u32,
    /// For each limit, the least deviation found while working on it.
    found: Vec<i64>,
    /// The least of `found`.
    upper: i64,
    /// How many limits are settled. The next is being worked on.
    settled: usize,
    bracket: Option<Bracket>,
    /// The independent controls, which keep their limits.
    others: Vec<Part>,
    turn: usize,
}

const NOT_FOUND: i64 = i64::MAX;

impl Tradeoff {
    /// Prepares the curve of control `control` for the given `limits`.
    ///
    /// # Errors
    /// If there is no such control, or the last limit is more than a grid can have cells.
    pub fn new(
        problem: &Problem,
        control: usize,
        limits: RangeInclusive<u32>,
    ) -> Result<Self, Error> {
        let count = problem.controls().len();
        if control >= count {
            let expected = format!("a control index from 0 to {}", count - 1);
            return Err(Error::invalid("control", control.to_string(), expected));
        }
        within("upTo", *limits.end() as usize, MAX_CELLS, "switches")?;
        let mut groups = Group::split(problem);
        let place = |(index, group): (usize, &Group)| {
            Some((index, group.controls.binary_search(&control).ok()?))
        };
        let (index, member) = groups
            .iter()
            .enumerate()
            .find_map(place)
            .unwrap_or_default();
        Ok(Self {
            trials: Trials::new(groups.remove(index)),
            member,
            first_limit: *limits.start(),
            found: vec![NOT_FOUND; limits.count()],
            upper: NOT_FOUND,
            settled: 0,
            bracket: None,
            others: groups
                .into_iter()
                .map(|g| Part::new(g, Aim::Deviation))
                .collect(),
            turn: 0,
        })
    }

    /// Does about `steps` steps, as a [`Search`](crate::Search) does, and returns whether the
    /// search has ended. Each point's status says whether it is proved.
    pub fn advance(&mut self, steps: u64) -> bool {
        let work = &mut Work::new(steps);
        while !work.is_spent() && !self.others.iter().any(Part::is_infeasible) {
            let is_open = self.settled < self.found.len() && !self.trials.passes.is_stuck();
            if is_open && self.others.iter().all(|part| part.best.is_some()) {
                self.step(work);
            } else if self.others.iter().all(Part::is_done) {
                return true;
            } else {
                self.trials.release();
                take_turn(&mut self.others, &mut self.turn, work);
            }
        }
        self.others.iter().any(Part::is_infeasible)
    }

    /// One point for each limit.
    pub fn points(&self) -> Vec<TradeoffPoint> {
        let clock = &self.trials.group.clock;
        let mut etas = self.others.iter().map(|part| Some(part.best.as_ref()?.eta));
        let of_others = etas.try_fold(0, |most, eta| Some(eta?.max(most)));
        let are_others_proved = self.others.iter().all(Part::is_proved);
        let is_hopeless = self.others.iter().any(Part::is_infeasible);
        let mut least = NOT_FOUND;
        let point = |(index, &found): (usize, &i64)| {
            least = least.min(found);
            let own = (least != NOT_FOUND && !is_hopeless).then_some(least);
            let eta = own.zip(of_others).map(|(own, rest)| own.max(rest));
            let is_settled = index < self.settled;
            TradeoffPoint {
                max_switches: self.first_limit + index as u32,
                eta: eta.map(|ticks| clock.time(ticks)),
                control_eta: own.map(|ticks| clock.time(ticks)),
                status: match eta {
                    Some(_) if is_settled && are_others_proved => Status::Optimal,
                    Some(_) => Status::Feasible,
                    None if is_hopeless || is_settled && own.is_none() => Status::Infeasible,
                    None => Status::Unknown,
                },
            }
        };
        self.found.iter().enumerate().map(point).collect()
    }

    /// Works on one trial for the present limit.
    fn step(&mut self, work: &mut Work) {
        let group = &mut self.trials.group;
        group.limits[self.member] = self.first_limit + self.settled as u32;
        if self.bracket.is_none() && self.upper != NOT_FOUND {
            self.bracket = Some(Bracket::new(group, self.upper));
        }
        let question = match &self.bracket {
            Some(bracket) if bracket.is_closed() => return self.next_limit(work),
            Some(bracket) => bracket.question(UNLIMITED),
            None => Question::new(WIDE_OPEN, UNLIMITED),
        };
        match (self.trials.answer(question, work), &mut self.bracket) {
            (
                Some(Answer::Found {
                    schedule, is_best, ..
                }),
                bracket,
            ) => {
                self.upper = self.upper.min(schedule.eta);
                self.found[self.settled] = self.upper;
                bracket
                    .iter_mut()
                    .for_each(|b| b.found(schedule.eta, is_best));
            }
            (Some(Answer::Refuted { below, .. }), Some(bracket)) => bracket.refuted(below),
            (Some(Answer::Refuted { .. }), None) => self.next_limit(work),
            (Some(Answer::Undecided), Some(bracket)) => bracket.undecided(question.width),
            _ => {}
        }
    }

    fn next_limit(&mut self, work: &mut Work) {
        work.spend(1);
        self.bracket = None;
        self.trials.passes.start_afresh();
        self.settled += 1;
        // A limit of one switch a cell constrains nothing, so no larger one does better.
        if self.first_limit as usize + self.settled > self.trials.group.clock.cells {
            self.settled = self.found.len();
        }
    }
}
