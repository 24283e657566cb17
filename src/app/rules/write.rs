//! From sentences back to a problem.

use super::daily::spelled_out;
use super::days::Days;
use super::list::{Line, lines};
use super::sentence::{Clause, Sentence, Span, Subject};
use crate::problem::{Error, Grid, Joint, MAX_WINDOWS, Problem, Rule, Spec, Value, Window, within};

/// `problem` with just the rules of `sentences`. A quota with several limits becomes one for each.
pub fn write<'a>(
    problem: &Problem,
    sentences: impl IntoIterator<Item = &'a Sentence>,
) -> Result<Spec, Error> {
    let (mut spec, mut sentences) = (problem.spec().clone(), Vec::from_iter(sentences));
    spec.retain_rules(&|rule| rule == Rule::MaxDeviation);
    spec.transition_costs.clear();
    (spec.controls.iter_mut())
        .for_each(|control| (control.previous, control.start_cost) = (None, None));
    let shared =
        Vec::from_iter(sentences.extract_if(.., |own| own.subject == Subject::EachControl));
    let mut count = 0;
    for Sentence { subject, clause } in shared.into_iter().chain(sentences) {
        let clauses = spelled_out(problem, clause);
        for k in subject.controls(spec.controls.len()) {
            count += clauses.len();
            within("The list of rules", count, 3 * MAX_WINDOWS, "windows")?;
            clauses
                .iter()
                .for_each(|clause| apply(&mut spec, problem.grid(), k, clause));
        }
    }
    Ok(spec)
}

fn apply(spec: &mut Spec, grid: &Grid, k: usize, clause: &Clause) {
    let count = spec.controls.len();
    match *clause {
        Clause::Amount(kind, amount) => match kind.declaration().value {
            Value::Count(_, set) => set(spec, k, Some(amount as u32)),
            Value::Duration(_, set) => set(spec, k, Some(amount)),
            Value::Flag(..) | Value::Items(..) | Value::Fact(_) => {}
        },
        Clause::Flag(kind) => {
            if let Value::Flag(_, set) = kind.declaration().value {
                set(spec, k, true);
            }
        }
        Clause::Quota(limit, amount, Span::Once { from, to }) => spec.controls[k]
            .quotas
            .push(limit.quota(from..to, amount, grid)),
        Clause::Fixed(on, Span::Once { from, to }) => {
            spec.controls[k].fixed.push(Window::new(from, to, on))
        }
        // These have been spelled out.
        Clause::Quota(.., Span::Daily { .. }) | Clause::Fixed(_, Span::Daily { .. }) => {}
        Clause::Previous(previous) => spec.controls[k].previous = Some(previous),
        Clause::StartCost(cost) => spec.controls[k].start_cost = Some(cost),
        Clause::Together {
            ref weights,
            is_most,
            amount,
        } => spec.joint.push(match is_most {
            true => Joint::new(weights.clone()).at_most(amount),
            false => Joint::new(weights.clone()).at_least(amount),
        }),
        Clause::Needs(first, second) => {
            let weight = |k: usize| f64::from(k == first) - f64::from(k == second);
            spec.joint
                .push(Joint::new(Vec::from_iter((0..count).map(weight))).at_most(0.0));
        }
        Clause::Forbidden(from, to) => spec.forbidden_transitions.push((from, to)),
        Clause::ChangeCost(from, to, cost) => spec.transition_costs.push((from, to, cost)),
    }
}

/// `problem` without the line at `index` of its `lines`.
pub fn without(problem: &Problem, lines: &[Line], index: usize) -> Result<Spec, Error> {
    let mut kept = Vec::from_iter(lines.iter().map(|line| &line.sentence));
    // Modes have a state before the horizon together, or not at all.
    if let (Clause::Previous(_), true) = (&kept.remove(index).clause, problem.is_sos1()) {
        kept.retain(|own| !matches!(own.clause, Clause::Previous(_)));
    }
    write(problem, kept)
}

/// `after`, whose horizon or clock has just been changed, with what `before` said of every day said of
/// its own days. Single windows are scaled with the horizon, but for what is left of a day.
pub fn with_days_kept(before: &Problem, after: &Problem) -> Result<Spec, Error> {
    let mut lines = lines(before);
    let is_daily = |line: &Line| matches!(line.sentence.clause.span(), Some(Span::Daily { .. }));
    if !lines.iter().any(is_daily) || Days::of(after).is_none() {
        return Ok(after.spec().clone());
    }
    let (start, factor) = (
        before.grid().start(),
        after.grid().horizon() / before.grid().horizon(),
    );
    for Line { sentence, .. } in lines
        .iter_mut()
        .filter(|line| !line.is_rest && factor != 1.0)
    {
        if let Some(ends) = sentence.clause.ends() {
            let [from, to] = [ends.0, ends.1].map(|time| start + (time - start) * factor);
            sentence.clause = sentence.clause.with_span(Span::Once { from, to });
        }
    }
    write(after, lines.iter().map(|line| &line.sentence))
}

/// `after`, which has one more control than `before`, with that under the rules of each control too.
pub fn with_rules_shared(before: &Problem, after: &Problem) -> Result<Spec, Error> {
    let is_shared = |own: &Sentence| {
        own.subject == Subject::EachControl && !matches!(own.clause, Clause::Previous(_))
    };
    let subject = Subject::Control(before.controls().len());
    let shared = lines(before)
        .into_iter()
        .map(|line| line.sentence)
        .filter(is_shared);
    let shared = Vec::from_iter(shared.map(|own| Sentence { subject, ..own }));
    match shared.is_empty() {
        true => Ok(after.spec().clone()),
        false => write(
            after,
            shared
                .iter()
                .chain(lines(after).iter().map(|line| &line.sentence)),
        ),
    }
}
