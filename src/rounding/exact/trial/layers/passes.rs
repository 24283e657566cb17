//! Pass after pass, each with a wider beam, until one settles a question or the effort is spent.

use super::pass::{Outcome, Pass};
use crate::rounding::exact::trial::group::Group;
use crate::rounding::exact::trial::question::{Goal, Question};
use crate::rounding::exact::trial::sweep::Table;
use crate::work::Work;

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

/// The effort at which a pass keeps at most about this many labels in all.
pub fn effort_for(group: &Group, labels: u64) -> u64 {
    EFFORT_OF_A_LABEL * labels / group.clock.cells as u64
}

#[derive(Debug, Default)]
pub struct Passes {
    pass: Option<Box<Pass>>,
    /// That of the pass under way, or of the next for the same question.
    beam: Option<usize>,
    /// That of the last pass that settled one. A question that only asks to beat it needs more.
    settled_by: Option<usize>,
    failures: u32,
    /// The best bound on the cost that a pass has left.
    pub least_cost: f64,
    /// How many all passes have kept.
    pub labels: u64,
}

impl Passes {
    /// Whether a question that had to be decided could not be, within the memory.
    pub fn is_stuck(&self) -> bool {
        self.failures >= MOST_FAILURES
    }

    /// Forgets what earlier questions have shown of how hard the next will be.
    pub fn start_afresh(&mut self) {
        (self.settled_by, self.failures) = (None, 0);
    }

    /// One pass without tables, which ends at its first cut. `None` if the work runs out first.
    pub fn skim(&mut self, group: &Group, question: Question, work: &mut Work) -> Option<Outcome> {
        self.run(group, None, question, ROOMY_BEAM, work)
    }

    /// The first outcome that is exact or has a schedule, or else one with neither. `None` if the work
    /// runs out first.
    pub fn widen(
        &mut self,
        group: &Group,
        tables: &[Table],
        question: Question,
        work: &mut Work,
    ) -> Option<Outcome> {
        let allowed = (question.effort / EFFORT_OF_A_LABEL).min(WIDEST_BEAM as u64) as usize;
        let mut beam = self
            .beam
            .take()
            .unwrap_or(match (question.goal, self.settled_by) {
                (Goal::Cost(_) | Goal::Closest { .. }, Some(beam)) => beam * BEAM_GROWTH,
                (Goal::Cost(_) | Goal::Closest { .. }, None) => ROOMY_BEAM.min(allowed).max(1),
                (Goal::Any | Goal::Deviation(_) | Goal::Switches, _) => FIRST_BEAM,
            });
        while beam <= allowed {
            let Some(outcome) = self.run(group, Some(tables), question, beam, work) else {
                self.beam = Some(beam);
                return None;
            };
            if outcome.is_exact || outcome.runs.is_some() {
                self.settled_by = Some(beam);
                return Some(outcome);
            }
            beam *= BEAM_GROWTH;
        }
        if beam > WIDEST_BEAM {
            self.failures += if question.effort == u64::MAX {
                MOST_FAILURES
            } else {
                1
            };
        }
        Some(Outcome {
            runs: None,
            is_exact: false,
        })
    }

    fn run(
        &mut self,
        group: &Group,
        tables: Option<&[Table]>,
        question: Question,
        beam: usize,
        work: &mut Work,
    ) -> Option<Outcome> {
        let (must_be_exact, tables) = (tables.is_none(), tables.unwrap_or_default());
        let pass = self.pass.get_or_insert_with(|| {
            work.spend((group.clock.cells * group.tracks.len() / 2) as u64);
            Pass::new(group, question, beam, !tables.is_empty()).into()
        });
        let outcome = pass.advance(group, tables, must_be_exact, work);
        if let Goal::Cost(below) = question.goal {
            self.least_cost = self.least_cost.max(pass.bound.min(below));
        }
        self.labels += std::mem::take(&mut pass.labels);
        outcome.inspect(|_| self.pass = None)
    }
}
