//! The next problem of a moving horizon, once the first cells of a schedule have been carried out.

use super::daily::windows;
use super::list::{Line, lines};
use super::sentence::{Clause, Limit, Sentence, Span, Subject};
use super::write::write;
use crate::app::editing::{Document, Spacing, points};
use crate::problem::{
    Error, Grid, Input, Previous, Problem, Rounded, Rule, Series, Spec, average, runs,
};

/// `document` moved on by `cells`. What has passed of the curves comes round again at their end, for
/// want of a new forecast. Each control's state, the age of that, and its deviation are carried over,
/// and a quota that is under way keeps what is left of it.
pub fn next_horizon(
    document: &Document,
    schedule: &[Rounded],
    cells: usize,
) -> Result<Document, Error> {
    let (problem, grid) = (&document.problem, document.problem.grid());
    let (now, step) = (grid.points()[cells], grid.points()[cells] - grid.start());
    let moved = |times: &[f64]| times.iter().map(|time| time + step).collect::<Series>();
    let (spacing, time) = match &document.spacing {
        Spacing::Own(own) => (Spacing::Own(moved(own)), moved(grid.points())),
        spacing => (
            spacing.clone(),
            points(spacing, grid.cells(), now, grid.end() + step),
        ),
    };
    let again = grid.points()[1..=cells]
        .iter()
        .map(|time| time + grid.horizon());
    let turned = Vec::from_iter(grid.points()[cells..].iter().copied().chain(again));
    let mut spec = Spec {
        time: Some(time.clone()),
        ..problem.spec().clone()
    };
    let curves = spec.controls.iter_mut().map(|control| &mut control.relaxed);
    for curve in curves.chain(&mut spec.continuous) {
        let values = [&curve[cells..], &curve[..cells]].concat();
        let is_aligned = grid.is_even() || cells == grid.cells();
        *curve = if is_aligned {
            values.into()
        } else {
            average(&turned, &values, &time)
        };
    }
    for input in spec.model.iter_mut().flat_map(|model| &mut model.inputs) {
        prolong(input, grid, grid.end() + step);
    }
    if let (Some(clock), Some(calendar)) = (&mut spec.clock, problem.calendar()) {
        let start = if calendar.has_date {
            &mut clock.start
        } else {
            &mut clock.time_of_day
        };
        *start = Some(calendar.stamp(now));
        clock.changes.retain(|change| change.at > now);
    }

    let mut sentences = Vec::new();
    for line in lines(problem) {
        carry(problem, schedule, cells, line, &mut sentences);
    }
    for (k, (control, rounded)) in problem.controls().iter().zip(schedule).enumerate() {
        let Some(run) = runs(problem, control, &rounded.binary).find(|run| run.cells.end >= cells)
        else {
            continue;
        };
        let deviation = grid.deviations(control, &rounded.binary)[cells];
        let previous = Previous {
            on: run.on,
            held_for: run.duration - (grid.points()[run.cells.end] - now),
            deviation: if deviation.abs() < grid.tie() {
                0.0
            } else {
                deviation
            },
        };
        sentences.push(Sentence {
            subject: Subject::Control(k),
            clause: Clause::Previous(previous),
        });
    }
    spec.retain_rules(&|rule| rule == Rule::MaxDeviation);
    let problem = Problem::new(write(&Problem::new(spec)?, &sentences)?)?;
    Ok(Document {
        spacing,
        measured: document.measured.clone(),
        ..Document::new(problem)
    })
}

/// Makes `input` reach `end`, with what it was one horizon earlier.
fn prolong(input: &mut Input, grid: &Grid, end: f64) {
    let (mut time, mut values) = (input.time.to_vec(), input.values.to_vec());
    for (&until, &value) in input.time[1..].iter().zip(&*input.values) {
        let last = time[time.len() - 1] + grid.slack();
        if last < end && until + grid.horizon() > last {
            time.push(until + grid.horizon());
            values.push(value);
        }
    }
    (input.time, input.values) = (time.into(), values.into());
}

/// Adds what becomes of `sentence` to `next`.
fn carry(
    problem: &Problem,
    schedule: &[Rounded],
    cells: usize,
    Line {
        mut sentence,
        is_rest,
        ..
    }: Line,
    next: &mut Vec<Sentence>,
) {
    let grid = problem.grid();
    let (now, is_whole) = (grid.points()[cells], cells == grid.cells());
    let has_begun = |from: f64| from < now - grid.slack();
    let has_ended = |to: f64| to <= now + grid.slack();
    if let Clause::Quota(limit, amount, span) = sentence.clause {
        // What a day that began before the horizon still needs is not known, or is a rule of its own.
        let is_known = |from: f64| {
            limit != Limit::Least
                || matches!(span, Span::Once { .. })
                || from >= grid.start() - grid.slack()
        };
        // A rest that waits after the horizon is met by what is on before it too.
        let is_waiting = is_rest
            && sentence
                .clause
                .ends()
                .is_some_and(|own| grid.is_past(own.0));
        let windows = windows(problem, &sentence.clause).into_iter();
        let windows = windows.map(|(from, to)| (if is_waiting { grid.start() } else { from }, to));
        for (from, to) in
            windows.filter(|&(from, to)| has_begun(from) && !has_ended(to) && is_known(from))
        {
            for k in sentence.subject.controls(schedule.len()) {
                let past = grid.overlap(from, now);
                let on =
                    runs(problem, &problem.controls()[k], &schedule[k].binary).filter(|run| run.on);
                let used = on.map(|run| {
                    let [start, end] = [run.cells.start, run.cells.end].map(|i| grid.points()[i]);
                    match limit {
                        Limit::Starts => f64::from(
                            (past.from..past.to).contains(&start)
                                && run.is_start(problem, &problem.controls()[k]),
                        ),
                        _ => (end.min(past.to) - start.max(past.from)).max(0.0),
                    }
                });
                // A day's least on-time is asked less the part of that day which lies past the horizon.
                let overhang = |end: f64| f64::from(limit == Limit::Least) * (to - end).max(0.0);
                let end = now + grid.horizon();
                let (added, excused) = match span {
                    Span::Once { .. } if !is_rest => (0.0, 0.0),
                    Span::Once { .. } if !is_waiting => (overhang(grid.end()), overhang(end)),
                    _ => (0.0, overhang(end)),
                };
                let left = (amount + added - used.sum::<f64>()).max(0.0);
                let clause = match excused > grid.slack() && left <= excused {
                    true => Clause::Quota(limit, left, Span::Once { from: end, to }),
                    false => Clause::Quota(
                        limit,
                        (left - excused).max(0.0),
                        Span::Once { from: now, to },
                    ),
                };
                keep_tightest(
                    next,
                    Sentence {
                        subject: Subject::Control(k),
                        clause,
                    },
                );
            }
        }
    }
    match &mut sentence.clause {
        Clause::Previous(_) => return,
        _ if is_rest => return,
        Clause::Quota(.., Span::Once { from, to }) | Clause::Fixed(_, Span::Once { from, to })
            if is_whole && has_ended(*to) =>
        {
            (*from, *to) = (*from + grid.horizon(), *to + grid.horizon());
        }
        Clause::Quota(.., Span::Once { from, .. }) if has_begun(*from) => return,
        Clause::Fixed(_, Span::Once { to, .. }) if has_ended(*to) => return,
        _ => {}
    }
    next.push(sentence);
}

/// Step after step leaves a rest of the same quota, of which one is enough.
fn keep_tightest(next: &mut Vec<Sentence>, rest: Sentence) {
    let Clause::Quota(limit, left, span) = rest.clause else {
        return;
    };
    for other in next
        .iter_mut()
        .filter(|other| other.subject == rest.subject)
    {
        if let Clause::Quota(other_limit, amount, other_span) = &mut other.clause
            && (*other_limit, *other_span) == (limit, span)
        {
            *amount = if limit == Limit::Least {
                amount.max(left)
            } else {
                amount.min(left)
            };
            return;
        }
    }
    if left > 0.0 || limit != Limit::Least {
        next.push(rest);
    }
}
