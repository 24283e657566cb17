//! What can be changed in a sentence, and how typing or choosing changes it.

use super::days::Days;
use super::sentence::{Clause, Limit, Sentence, Span, Subject};
use crate::app::loads;
use crate::app::terms::{self, Side};
use crate::app::typed::Typed;
use crate::problem::time::DAY;
use crate::problem::{Error, Problem, Rating, RuleKind, Value, number, quoted};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blank {
    Subject,
    /// The sentence's main number.
    Amount,
    /// On or off; at most or at least.
    Value,
    /// Once, or every day.
    Repeat,
    From,
    To,
    Deviation,
    /// Behind or ahead.
    Side,
    Weight(usize),
    /// The two controls of a pair.
    First,
    Second,
}

/// A piece of a sentence as it is shown. A label is what a screen reader and a message call a blank.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Words(String),
    LineBreak,
    Field {
        blank: Blank,
        label: String,
        text: String,
        has_letters: bool,
    },
    Choice {
        blank: Blank,
        label: &'static str,
        options: Vec<String>,
        chosen: usize,
    },
}

/// Puts what is typed into a field of `sentence`.
pub fn fill(
    problem: &Problem,
    sentence: &mut Sentence,
    blank: Blank,
    typed: &Typed,
    label: &str,
) -> Result<(), Error> {
    let given = |amount: Option<f64>| match amount
        .ok_or_else(|| Error::invalid(label, "empty", "a number"))?
    {
        amount @ 0.0..=f64::MAX => Ok(amount),
        other => Err(Error::invalid(
            label,
            number(other),
            "a finite number, 0 or more",
        )),
    };
    let duration = || given(typed.duration(label, terms::unit(problem))?);
    let count = || given(typed.count(label)?.map(f64::from));
    let controls = sentence.subject.controls(problem.controls().len());
    let on_time = || terms::read_on_time(problem, controls.clone(), typed, label);
    match (blank, &mut sentence.clause) {
        (Blank::Amount, Clause::Amount(RuleKind::TotalUp, amount)) => *amount = given(on_time()?)?,
        (Blank::Amount, Clause::Amount(kind, amount)) => match kind.declaration().value {
            Value::Count(..) => *amount = count()?,
            _ => *amount = duration()?,
        },
        (Blank::Amount, Clause::Quota(Limit::Starts, amount, _)) => *amount = count()?,
        (Blank::Amount, Clause::Quota(_, amount, _)) => *amount = given(on_time()?)?,
        (Blank::Amount, Clause::Previous(run)) => run.held_for = duration()?,
        (Blank::Amount, Clause::StartCost(cost) | Clause::ChangeCost(.., cost)) => {
            *cost = given(typed.amount(label)?)?
        }
        (
            Blank::Amount,
            Clause::Together {
                weights,
                amount,
                is_most,
            },
        ) => {
            *amount = load(problem, weights, typed, label)?
                .ok_or_else(|| Error::invalid(label, "empty", "a number"))?;
            let rated = loads::meant_as_ratings(problem.controls(), weights, *amount);
            if let Some(rated) = rated.filter(|_| *is_most || *amount > weights.iter().sum()) {
                *weights = rated;
            }
        }
        (Blank::Weight(k), Clause::Together { weights, .. }) if k < weights.len() => {
            weights[k] = load(problem, weights, typed, label)?.unwrap_or(0.0)
        }
        (Blank::Deviation, Clause::Previous(run)) => {
            let size = on_time()?.unwrap_or(0.0);
            run.deviation = if run.deviation < 0.0 { -size } else { size };
        }
        (Blank::From | Blank::To, Clause::Quota(.., span) | Clause::Fixed(_, span)) => {
            *span = moved(problem, *span, blank == Blank::To, typed, label)?;
        }
        _ => {}
    }
    Ok(())
}

/// A number in a joint rule. With a unit, as in "8 kW", it makes ratings of `weights` that are none yet.
fn load(
    problem: &Problem,
    weights: &mut Vec<f64>,
    typed: &Typed,
    label: &str,
) -> Result<Option<f64>, Error> {
    let (controls, Some((value, given))) = (
        problem.controls(),
        typed.quantity().filter(|own| !own.1.is_empty()),
    ) else {
        return typed.amount(label);
    };
    let invalid = |expected: String| Error::invalid(label, quoted(typed.text().trim()), expected);
    if loads::unit(controls, weights).is_none() {
        let expected = || {
            format!(
                "a plain number, until each control has a rating in {given}, under Horizon and method"
            )
        };
        *weights = loads::in_common_unit(controls, weights).ok_or_else(|| invalid(expected()))?;
    }
    let unit = loads::unit(controls, weights).unwrap_or("");
    let weight = loads::weight(&Rating::new(value, given), unit);
    weight
        .map(Some)
        .ok_or_else(|| invalid(format!("in the unit of the ratings, {}", quoted(unit))))
}

/// `span` with its start or its end as typed.
fn moved(
    problem: &Problem,
    span: Span,
    is_end: bool,
    typed: &Typed,
    label: &str,
) -> Result<Span, Error> {
    match span {
        Span::Once { from, to } => {
            let side = if is_end {
                Side::End { start: from }
            } else {
                Side::Start { before: from }
            };
            Ok(match terms::read_time(problem, typed, side, label)? {
                to if is_end => Span::Once { from, to },
                from if from < to => Span::Once { from, to },
                // Moving the start past the end takes the window along.
                later => Span::Once {
                    from: later,
                    to: later + (to - from),
                },
            })
        }
        Span::Daily { from, to } => {
            let text = typed.text().trim();
            let seconds = terms::time_of_day(text).ok_or_else(|| {
                Error::invalid(label, quoted(text), "a time of day such as 06:00")
            })?;
            let (from, to) = if is_end {
                (from, seconds)
            } else {
                (seconds % DAY, to)
            };
            Ok(Span::daily(from, to))
        }
    }
}

/// Takes the option with this `index` in a choice of `sentence`.
pub fn choose(
    problem: &Problem,
    sentence: &mut Sentence,
    blank: Blank,
    index: usize,
) -> Result<(), Error> {
    let (count, is_first) = (problem.controls().len(), index == 0);
    match (blank, &mut sentence.clause) {
        (Blank::Subject, _) if sentence.subject == Subject::Problem => {}
        (Blank::Subject, _) if index < count => sentence.subject = Subject::Control(index),
        (Blank::Subject, _) => sentence.subject = Subject::EachControl,
        (Blank::Value, Clause::Fixed(on, _)) => *on = is_first,
        (Blank::Value, Clause::Previous(run)) => run.on = is_first,
        (Blank::Value, Clause::Together { is_most, .. }) => *is_most = is_first,
        (Blank::Side, Clause::Previous(run)) => {
            run.deviation = run.deviation.abs() * if is_first { 1.0 } else { -1.0 }
        }
        (Blank::Repeat, Clause::Quota(.., span) | Clause::Fixed(_, span)) => {
            let days = Days::of(problem).ok_or_else(|| {
                Error::malformed("The horizon", "has too many days for a rule on each")
            })?;
            let whole = (problem.grid().start(), problem.grid().end());
            *span = match *span {
                Span::Once { from, to } if !is_first => days
                    .daily(from, to)
                    .unwrap_or(Span::Daily { from: 0.0, to: DAY }),
                Span::Daily { from, to } if is_first => {
                    let (from, to) = days.windows(from, to).next().unwrap_or(whole);
                    Span::Once { from, to }
                }
                same => same,
            };
        }
        (
            Blank::First | Blank::Second,
            Clause::Needs(a, b) | Clause::Forbidden(a, b) | Clause::ChangeCost(a, b, _),
        ) if index < count => {
            let (own, other) = if blank == Blank::First {
                (a, b)
            } else {
                (b, a)
            };
            // To choose the other one of the pair turns it round.
            *other = if *other == index { *own } else { *other };
            *own = index;
        }
        _ => {}
    }
    Ok(())
}
