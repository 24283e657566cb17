//! Which attempts a trial by zones makes, and in which order. Nothing here bears on what is proved.

use super::outlook::PLENTY;
use crate::rounding::exact::trial::question::{Goal, Question};

/// The numbers of tight modes that are tried by themselves.
const FEW: [usize; 6] = [2, 3, 4, 6, 9, 14];
/// Up to this effort, preparing those costs more than they save.
const SLIGHT: u64 = 20_000;
/// Beyond this effort, an attempt that is unlikely to settle a trial costs too much to be made anyway.
const DEAR: u64 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attempt {
    /// New times for the sequence of the last schedule.
    Refit,
    /// A way back through the spread that is remembered.
    Recall,
    /// A spread of only so many of the tightest modes. It can only refute.
    Few(usize),
    Whole,
    Pinned,
}

/// The attempts, the first one last, and the effort for each. They go by where the width lies between
/// the lower bound and `upper`: a refutation is likelier near the one, and a schedule near the other.
pub fn attempts(question: Question, upper: i64, limits: &[u16]) -> (Vec<Attempt>, u64) {
    let Question {
        width, mut effort, ..
    } = question;
    let has_few = effort > SLIGHT && limits.iter().any(|&limit| limit != PLENTY);
    let few = FEW
        .into_iter()
        .filter(|&few| has_few && few + 1 < limits.len());
    let refuting = Vec::from_iter(few.map(Attempt::Few).chain([Attempt::Whole]));
    let (mut first, mut second) = (&[Attempt::Pinned][..], &refuting[..]);
    if let Goal::Deviation(lower) = question.goal {
        let (above, gap) = (width - lower, upper - lower);
        let is_top = upper - width <= width / 4096;
        if above < gap / 5 * 2 && gap <= width / 8 {
            // A refutation takes only the effort that it needs, so it can be offered more.
            (first, effort) = (&[], effort.saturating_mul(2));
        } else if above > gap / 5 * 3 && !is_top && effort > DEAR {
            second = &[];
        } else if above < width / 24 {
            (first, second) = (second, first);
        }
    }
    let mut plan = [&[Attempt::Refit, Attempt::Recall], first, second].concat();
    plan.reverse();
    (plan, effort)
}
