//! Among the schedules with the best objective, the one with the least squares.
//!
//! Those schedules are the ones in some corridor, with at most so many switches or at the least cost
//! for each group. The groups then share nothing, so each gets its own least squares. Only η plus a
//! cost of switches can be at its best in several corridors, which are tried in turn.

use super::part::Part;
use super::trial::{Answer, Goal, Question, Schedule, Score, effort_for};
use crate::work::Work;

/// The beam stops growing where a pass could keep more labels than this: some seconds' worth.
const MOST_LABELS: u64 = 40_000_000;

#[derive(Debug)]
pub struct Closest {
    /// Each corridor that is left, with the most switches of each group. The last is being searched.
    corridors: Vec<(i64, Vec<u32>)>,
    is_priced: bool,
    /// For each group, its best in this corridor. Empty between corridors.
    found: Vec<Option<(Schedule, Score)>>,
    /// The group that is being searched.
    turn: usize,
    /// Those of the parts' schedules together.
    squares: f64,
    is_exact: bool,
}

impl Closest {
    pub fn new(parts: &[Part], corridors: Vec<(i64, Vec<u32>)>, is_priced: bool) -> Self {
        let squares = |part: &Part| Some(part.trials.group.squares(part.best.as_ref()?));
        Self {
            corridors,
            is_priced,
            found: Vec::new(),
            turn: 0,
            squares: parts.iter().filter_map(squares).sum(),
            is_exact: true,
        }
    }

    pub fn is_done(&self) -> bool {
        self.corridors.is_empty()
    }

    pub fn is_proved(&self) -> bool {
        self.is_done() && self.is_exact
    }

    /// Works on the next trial, and gives the parts any schedule that is closer than theirs.
    pub fn step(&mut self, parts: &mut [Part], work: &mut Work) {
        let Some((width, limits)) = self.corridors.last() else {
            return;
        };
        if self.found.is_empty() {
            let fitting = |(part, &limit): (&Part, &u32)| {
                let best = part
                    .best
                    .as_ref()
                    .filter(|best| best.eta <= *width && best.switches <= limit);
                best.map(|best| self.scored(part, best.clone()))
            };
            self.found = parts.iter().zip(limits).map(fitting).collect();
            parts
                .iter_mut()
                .for_each(|part| part.trials.passes.start_afresh());
        }
        let (part, own) = (&mut parts[self.turn], &self.found[self.turn]);
        let goal = Goal::Closest {
            beat: own.as_ref().map_or(Score::WORST, |own| own.1),
            is_priced: self.is_priced,
        };
        let question = Question {
            effort: effort_for(&part.trials.group, MOST_LABELS),
            ..Question::new(*width, limits[self.turn]).seeking(goal)
        };
        match part.trials.answer(question, work) {
            None => return,
            Some(Answer::Found {
                schedule, is_best, ..
            }) => {
                self.found[self.turn] = Some(self.scored(part, schedule));
                self.hand_over(parts);
                if !is_best {
                    return;
                }
            }
            Some(Answer::Refuted { .. }) => {}
            Some(Answer::Undecided) => self.is_exact = false,
        }
        parts[self.turn].trials.release();
        self.turn += 1;
        if self.turn == parts.len() || self.found[self.turn - 1].is_none() {
            self.corridors.pop();
            (self.turn, self.found) = Default::default();
        }
    }

    fn scored(&self, part: &Part, schedule: Schedule) -> (Schedule, Score) {
        let group = &part.trials.group;
        let score = Score {
            cost: if self.is_priced {
                group.cost(&schedule)
            } else {
                0.0
            },
            squares: group.squares(&schedule),
        };
        (schedule, score)
    }

    fn hand_over(&mut self, parts: &mut [Part]) {
        let each = self.found.iter().map(|own| Some(own.as_ref()?.1.squares));
        if let Some(squares) = each.sum::<Option<f64>>().filter(|&sum| sum < self.squares) {
            self.squares = squares;
            for (part, (schedule, _)) in parts.iter_mut().zip(self.found.iter().flatten()) {
                part.best = Some(schedule.clone());
            }
        }
    }
}
