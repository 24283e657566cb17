//! Between a clause about every day and the clauses about each of those days.
//!
//! Of a day that the horizon has only part of, a least on-time asks what the other part could not supply.

use super::days::Days;
use super::sentence::{Clause, Limit, Span};
use crate::app::words;
use crate::problem::{Problem, Rule};

/// A daily clause has this many windows at least, if need be after the horizon, where they hold no cell.
/// So it can be told from a single window, and outlasts a horizon that has none of its hours.
const FEWEST_DAYS: usize = 2;

/// What is said of one subject, of one kind, with the rules that each clause stands for.
pub type Said = Vec<(Clause, Vec<Rule>)>;

/// A clause that is about every day, as one clause for each of its windows.
fn each_day(days: &Days, clause: &Clause, from: f64, to: f64) -> impl Iterator<Item = Clause> {
    let on_day = move |(from, to): (f64, f64)| match clause.with_span(Span::Once { from, to }) {
        Clause::Quota(Limit::Least, least, span) if days.outside((from, to)) > 0.0 => {
            let least = least - days.outside((from, to));
            (least > 0.0).then_some(Clause::Quota(Limit::Least, least, span))
        }
        own => Some(own),
    };
    let mut within = days.windows(from, to).filter_map(on_day).fuse();
    let (mut later, mut count) = (days.later(from, to).filter_map(on_day), 0);
    std::iter::from_fn(move || {
        count += 1;
        within
            .next()
            .or_else(|| (count <= FEWEST_DAYS).then(|| later.next())?)
    })
}

/// What `clause` comes to in `problem`, with no span that is daily.
pub fn spelled_out(problem: &Problem, clause: &Clause) -> Vec<Clause> {
    match (clause.span(), Days::of(problem)) {
        (Some(Span::Daily { from, to }), days) => days.map_or(Vec::new(), |days| {
            each_day(&days, clause, from, to).collect()
        }),
        _ => vec![clause.clone()],
    }
}

/// The clause that says of every day what the first of `row` says of its own, if `row` opens with
/// just that, and how many of its clauses that is.
fn daily(days: &Days, row: &[(Clause, Rule)]) -> Option<(Clause, usize)> {
    let spans = days.spans(row[0].0.ends()?, row.get(1)?.0.ends()?);
    spans
        .into_iter()
        .find_map(|span| daily_within(days, row, span))
}

/// The same for these times of day.
fn daily_within(days: &Days, row: &[(Clause, Rule)], span: Span) -> Option<(Clause, usize)> {
    let (Span::Daily { from, to }, first) = (span, row[0].0.ends()?) else {
        return None;
    };
    let (mut daily, mut count) = (row[0].0.with_span(span), 0);
    if let (Clause::Quota(Limit::Least, least, _), true) = (&mut daily, days.outside(first) > 0.0) {
        *least = words::rounded(*least + days.outside(first), 10);
    }
    for meant in each_day(days, &daily, from, to) {
        let (own, _) = row.get(count)?;
        let is_same_limit = match (own, &meant) {
            (Clause::Quota(_, a, _), Clause::Quota(_, b, _)) => (a - b).abs() <= 1e-9 * a,
            _ => own.with_span(meant.span()?) == meant,
        };
        (is_same_limit && days.is_same(own.ends()?, meant.ends()?)).then_some(())?;
        count += 1;
    }
    (count >= FEWEST_DAYS).then_some((daily, count))
}

/// Makes one clause of each row of them that says the same of every day.
pub fn by_days(problem: &Problem, once: Vec<(Clause, Rule)>) -> Said {
    let (days, mut said, mut rest) = (Days::of(problem), Said::new(), &once[..]);
    while let Some((first, _)) = rest.first() {
        let daily = days.as_ref().and_then(|days| daily(days, rest));
        let (clause, count) = daily.unwrap_or_else(|| (first.clone(), 1));
        said.push((clause, rest[..count].iter().map(|own| own.1).collect()));
        rest = &rest[count..];
    }
    said
}

/// The stretches of the horizon that a clause with a span is about.
pub fn windows(problem: &Problem, clause: &Clause) -> Vec<(f64, f64)> {
    match (clause.span(), Days::of(problem)) {
        (Some(Span::Daily { from, to }), Some(days)) => days.windows(from, to).collect(),
        _ => Vec::from_iter(clause.ends()),
    }
}
