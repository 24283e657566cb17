//! The rules of one problem, as far as they can be said of another with other curves and times.

use super::days::Days;
use super::list::lines;
use super::sentence::{Clause, Limit, Sentence, Span, Subject};
use super::wording::{parts, text};
use super::write::write;
use crate::app::typed::Typed;
use crate::app::{loads, terms, words};
use crate::problem::{Error, Objective, Owner, Problem, Spec, Value};

struct Transfer<'a> {
    from: &'a Problem,
    to: &'a Problem,
}

/// How many rules `problem` has, as the page lists them. An objective other than the least η is one.
pub fn count(problem: &Problem) -> usize {
    lines(problem).len() + usize::from(problem.spec().objective != Objective::Deviation)
}

/// `to` with the rules of `from`, and the words of those that do not fit it.
pub fn transferred(from: &Problem, to: &Problem) -> Result<(Spec, Vec<String>), Error> {
    let (transfer, mut kept, mut left) = (Transfer { from, to }, Vec::new(), Vec::new());
    for line in lines(from) {
        match transfer.sentence(&line.sentence).filter(|_| !line.is_rest) {
            Some(sentence) => kept.push(sentence),
            None => left.push(text(&parts(from, &line))),
        }
    }
    let mut spec = write(to, &kept)?;
    match transfer.objective() {
        Some(objective) => spec.objective = objective,
        None => left.push("The objective".into()),
    }
    Ok((spec, left))
}

impl Transfer<'_> {
    /// The control of the same name, or if no names agree, that in the same place.
    fn control(&self, k: usize) -> Option<usize> {
        let (old, new) = (self.from.controls(), self.to.controls());
        let named = |k: usize| {
            new.iter()
                .position(|own| own.name.is_some() && own.name == old[k].name)
        };
        let goes_by_place =
            old.len() == new.len() && (0..old.len()).all(|k| named(k).is_none_or(|own| own == k));
        if goes_by_place { Some(k) } else { named(k) }
    }

    fn duration(&self, duration: f64) -> Option<f64> {
        match (terms::unit(self.from), terms::unit(self.to)) {
            (Some(old), Some(new)) => {
                Some(words::rounded(duration * old.seconds() / new.seconds(), 15))
            }
            (old, new) => (old == new).then_some(duration),
        }
    }

    /// A single window goes by its date, or else by its time of day, or else by its distance from the start.
    fn span(&self, span: Span) -> Option<Span> {
        let Span::Once { from, to } = span else {
            return Days::of(self.to).map(|_| span);
        };
        let start = match self.from.calendar().zip(self.to.calendar()) {
            Some((old, new)) => {
                let mut moment = old.at(from);
                if !(old.has_date && new.has_date) {
                    (moment.day, moment.offset) =
                        (moment.day - old.start.day + new.start.day, None);
                }
                *new.times_of(moment).first()?
            }
            None => self.to.grid().start() + self.duration(from - self.from.grid().start())?,
        };
        let (from, to) = (start, start + self.duration(to - from)?);
        (!self.to.grid().overlap(from, to).cells.is_empty()).then_some(Span::Once { from, to })
    }

    /// A sum of ratings is one of the new ratings.
    fn weights(&self, old: &[f64]) -> Option<Vec<f64>> {
        let mut weights = vec![0.0; self.to.controls().len()];
        for (k, &weight) in old.iter().enumerate().filter(|own| *own.1 != 0.0) {
            weights[self.control(k)?] = weight;
        }
        match loads::unit(self.from.controls(), old) {
            Some(unit) => loads::ratings(self.to.controls(), &weights, unit).or(Some(weights)),
            None => Some(weights),
        }
    }

    fn sentence(&self, Sentence { subject, clause }: &Sentence) -> Option<Sentence> {
        let of_modes = |a: usize, b: usize| {
            self.control(a)
                .zip(self.control(b))
                .filter(|_| self.to.is_sos1())
        };
        let clause = match *clause {
            Clause::Amount(kind, amount) => {
                match (kind.declaration().owner, &kind.declaration().value) {
                    (Owner::Modes, _) if !self.to.is_sos1() => return None,
                    (_, Value::Duration(..)) => Clause::Amount(kind, self.duration(amount)?),
                    _ => clause.clone(),
                }
            }
            Clause::Flag(_) | Clause::StartCost(_) => clause.clone(),
            Clause::Quota(Limit::Starts, most, span) => {
                Clause::Quota(Limit::Starts, most, self.span(span)?)
            }
            Clause::Quota(limit, time, span) => {
                Clause::Quota(limit, self.duration(time)?, self.span(span)?)
            }
            Clause::Fixed(on, span) => Clause::Fixed(on, self.span(span)?),
            // It is of the time before another horizon.
            Clause::Previous(_) => return None,
            Clause::Together {
                ref weights,
                is_most,
                amount,
            } => Clause::Together {
                weights: self.weights(weights)?,
                is_most,
                amount,
            },
            Clause::Needs(first, second) => {
                Clause::Needs(self.control(first)?, self.control(second)?)
            }
            Clause::Forbidden(from, to) => {
                of_modes(from, to).map(|(from, to)| Clause::Forbidden(from, to))?
            }
            Clause::ChangeCost(from, to, cost) => {
                of_modes(from, to).map(|(from, to)| Clause::ChangeCost(from, to, cost))?
            }
        };
        let subject = match *subject {
            Subject::Control(k) => Subject::Control(self.control(k)?),
            other => other,
        };
        Some(Sentence { subject, clause })
    }

    fn objective(&self) -> Option<Objective> {
        let objective = self.from.spec().objective;
        // A bound that was given as an amount stays that amount.
        let bound = |most: f64| {
            let typed = Typed::Text(terms::bound(self.from, most));
            let duration = self.duration(most)?;
            Some(
                terms::read_eta(self.to, &typed, "")
                    .ok()
                    .flatten()
                    .unwrap_or(duration),
            )
        };
        Some(match objective {
            Objective::Deviation => objective,
            Objective::Switches { max_deviation } | Objective::Cost { max_deviation } => {
                objective.within(bound(max_deviation)?)
            }
            Objective::Weighted { switch_cost } => Objective::Weighted {
                switch_cost: self.duration(switch_cost)?,
            },
        })
    }
}
