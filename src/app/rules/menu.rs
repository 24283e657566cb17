//! The "Add a rule" menu, and the values that each new sentence starts from.

use super::days::Days;
use super::sentence::{Clause, Limit, Sentence, Span, Subject};
use crate::app::zoom::Zoom;
use crate::app::{loads, terms, words};
use crate::problem::time::DAY;
use crate::problem::{Owner, Previous, Problem, RuleKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Offer {
    Rule(RuleKind),
    Quota(Limit),
    Previous,
    Needs,
    StartCost,
    ChangeCost,
}

impl Offer {
    /// By the values of the menu's options.
    pub const NAMED: [(&str, Self); 19] = [
        ("minUp", Self::Rule(RuleKind::MinUp)),
        ("minDown", Self::Rule(RuleKind::MinDown)),
        ("maxUp", Self::Rule(RuleKind::MaxUp)),
        ("maxDown", Self::Rule(RuleKind::MaxDown)),
        ("maxStarts", Self::Quota(Limit::Starts)),
        ("minOn", Self::Quota(Limit::Least)),
        ("maxOn", Self::Quota(Limit::Most)),
        ("fixed", Self::Rule(RuleKind::Fixed)),
        ("totalUp", Self::Rule(RuleKind::TotalUp)),
        ("vanishing", Self::Rule(RuleKind::Vanishing)),
        ("joint", Self::Rule(RuleKind::Joint)),
        ("needs", Self::Needs),
        ("maxModeChanges", Self::Rule(RuleKind::MaxModeChanges)),
        ("forbidden", Self::Rule(RuleKind::ForbiddenTransition)),
        ("previous", Self::Previous),
        ("finishLastRun", Self::Rule(RuleKind::FinishLastRun)),
        ("cyclic", Self::Rule(RuleKind::Cyclic)),
        ("startCost", Self::StartCost),
        ("changeCost", Self::ChangeCost),
    ];

    pub fn suits(self, problem: &Problem) -> bool {
        let is_several = problem.controls().len() > 1;
        match self {
            Self::Rule(kind) if kind.declaration().owner == Owner::Modes => {
                is_several && problem.is_sos1()
            }
            Self::ChangeCost => is_several && problem.is_sos1(),
            Self::Rule(RuleKind::Joint) | Self::Needs => is_several && !problem.is_sos1(),
            _ => true,
        }
    }
}

/// What `offer` could add, the likeliest first: for the selected control `k`, and then for the others.
pub fn offered(problem: &Problem, offer: Offer, k: usize, zoom: Zoom) -> Vec<Sentence> {
    let count = problem.controls().len();
    let from = |k: usize| (k..k + count).map(move |other| other % count);
    let pairs = |clause: fn(usize, usize) -> Clause| {
        let pairs =
            from(k).flat_map(|first| from(first).skip(1).map(move |second| (first, second)));
        pairs
            .map(|(first, second)| Sentence {
                subject: Subject::Problem,
                clause: clause(first, second),
            })
            .collect()
    };
    let whole = |clause: Clause| {
        vec![Sentence {
            subject: Subject::Problem,
            clause,
        }]
    };
    let each = |clause: &dyn Fn(usize) -> Clause| {
        from(k)
            .map(|k| Sentence {
                subject: Subject::Control(k),
                clause: clause(k),
            })
            .collect()
    };
    // Durations are shares of a day, or of a horizon that is shorter or has none.
    let grid = problem.grid();
    let a_day = terms::unit(problem).map_or(f64::INFINITY, |unit| DAY / unit.seconds());
    let day = a_day.min(grid.horizon());
    let round = |duration: f64| terms::rounded(problem, duration.max(grid.largest_cell()), 2);
    let level = |k: usize| problem.controls()[k].relaxed.iter().sum::<f64>() / grid.cells() as f64;
    match offer {
        _ if !offer.suits(problem) => Vec::new(),
        Offer::Rule(kind @ (RuleKind::MinUp | RuleKind::MinDown)) => {
            each(&|_| Clause::Amount(kind, round(day / 24.0)))
        }
        Offer::Rule(kind @ (RuleKind::MaxUp | RuleKind::MaxDown)) => {
            each(&|_| Clause::Amount(kind, round(day / 4.0)))
        }
        Offer::Rule(kind @ RuleKind::TotalUp) => {
            each(&|k| Clause::Amount(kind, round(level(k) * grid.horizon())))
        }
        Offer::Rule(kind @ RuleKind::MaxModeChanges) => {
            whole(Clause::Amount(kind, 2.0 * count as f64))
        }
        Offer::Rule(kind @ (RuleKind::Vanishing | RuleKind::Cyclic | RuleKind::FinishLastRun)) => {
            whole(Clause::Flag(kind))
        }
        Offer::Rule(RuleKind::Fixed) => {
            let (from, to) = zoom.times(grid);
            let cell = |share: f64| grid.cell_at(from + share * (to - from));
            let (from, to) = (grid.points()[cell(0.45)], grid.points()[cell(0.55) + 1]);
            each(&|_| Clause::Fixed(false, Span::Once { from, to }))
        }
        Offer::Rule(RuleKind::Joint) => whole(fuse(problem)),
        Offer::Rule(RuleKind::ForbiddenTransition) => pairs(Clause::Forbidden),
        // These are not in the menu.
        Offer::Rule(
            RuleKind::MaxSwitches | RuleKind::Quota | RuleKind::Coupling | RuleKind::MaxDeviation,
        ) => Vec::new(),
        Offer::Quota(limit) => each(&|k| {
            let quota = |span: Span, length: f64| {
                let amount = if limit == Limit::Starts {
                    3.0
                } else {
                    round(level(k) * length)
                };
                Clause::Quota(limit, amount, span)
            };
            let daily = quota(Span::Daily { from: 0.0, to: DAY }, day);
            match Days::of(problem).is_some() && a_day <= grid.horizon() + grid.slack() {
                true => daily,
                false => quota(
                    Span::Once {
                        from: grid.start(),
                        to: grid.end(),
                    },
                    grid.horizon(),
                ),
            }
        }),
        Offer::Previous => {
            each(&|_| Clause::Previous(Previous::new(problem.is_sos1(), round(day / 24.0))))
        }
        Offer::Needs => pairs(Clause::Needs),
        Offer::StartCost => each(&|_| Clause::StartCost(1.0)),
        Offer::ChangeCost => pairs(|from, to| Clause::ChangeCost(from, to, 1.0)),
    }
}

/// A limit that keeps the controls from all being on at once, in their ratings if those can be added.
fn fuse(problem: &Problem) -> Clause {
    let ones = vec![1.0; problem.controls().len()];
    let weights = loads::in_common_unit(problem.controls(), &ones).unwrap_or(ones);
    let smallest = weights.iter().copied().fold(f64::INFINITY, f64::min);
    let amount = words::rounded(weights.iter().sum::<f64>() - smallest, 12);
    Clause::Together {
        weights,
        is_most: true,
        amount,
    }
}
