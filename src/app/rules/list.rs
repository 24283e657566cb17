//! From a problem to its sentences, and back.

use super::days::Days;
use super::sentence::{Clause, Limit, Sentence, Span, Subject};
use crate::app::words;
use crate::problem::{
    Error, Joint, MAX_WINDOWS, Owner, Problem, Quota, Rule, RuleKind, Spec, Value, Window, within,
};

/// A sentence, with the problem's rules that it stands for.
#[derive(Clone, Debug)]
pub struct Line {
    pub sentence: Sentence,
    pub rules: Vec<Rule>,
}

/// What is said of one subject, of one kind.
type Said = Vec<(Clause, Vec<Rule>)>;

/// A clause with a span as one clause for each of its windows.
fn each_day<'a>(days: &'a Days, clause: &'a Clause) -> Box<dyn Iterator<Item = Clause> + 'a> {
    let once = |(from, to)| Span::Once { from, to };
    match *clause {
        Clause::Quota(Limit::Least, least, Span::Daily { from, to }) => {
            let windows = days.whole_windows(from, to);
            Box::new(
                windows.map(move |own| {
                    Clause::Quota(Limit::Least, least * days.share(own), once(own))
                }),
            )
        }
        Clause::Quota(.., Span::Daily { from, to })
        | Clause::Fixed(_, Span::Daily { from, to }) => Box::new(
            days.windows(from, to)
                .map(move |own| clause.with_span(once(own))),
        ),
        _ => Box::new(std::iter::once(clause.clone())),
    }
}

/// What `clause` comes to in `problem`, with no span that is daily.
pub fn spelled_out(problem: &Problem, clause: &Clause) -> Vec<Clause> {
    match (clause.span(), Days::of(problem)) {
        (Some(Span::Daily { .. }), days) => {
            days.map_or(Vec::new(), |days| each_day(&days, clause).collect())
        }
        _ => vec![clause.clone()],
    }
}

/// The clause that says of every day what the first of `row` says of its own, if `row` opens with
/// just that, and how many of its clauses that is.
fn daily(days: &Days, row: &[(Clause, Rule)]) -> Option<(Clause, usize)> {
    let (from, to) = row[0].0.ends()?;
    let mut daily = row[0].0.with_span(days.daily(from, to)?);
    if let (Clause::Quota(Limit::Least, least, _), share @ 1e-9..1.0) =
        (&mut daily, days.share((from, to)))
    {
        *least = words::rounded(*least / share, 10);
    }
    let mut count = 0;
    for meant in each_day(days, &daily) {
        let (own, _) = row.get(count)?;
        let is_same_limit = match (own, &meant) {
            (Clause::Quota(_, a, _), Clause::Quota(_, b, _)) => (a - b).abs() <= 1e-9 * a,
            _ => own.with_span(meant.span()?) == meant,
        };
        (is_same_limit && days.is_same(own.ends()?, meant.ends()?)).then_some(())?;
        count += 1;
    }
    (count > 1 || count == 1 && days.is_a_day()).then_some((daily, count))
}

/// Makes one clause of each row of them that says the same of every day.
fn by_days(problem: &Problem, once: Vec<(Clause, Rule)>) -> Said {
    let (days, mut said, mut rest) = (Days::of(problem), Said::new(), &once[..]);
    while let Some((first, _)) = rest.first() {
        let daily = days.as_ref().and_then(|days| daily(days, rest));
        let (clause, count) = daily.unwrap_or_else(|| (first.clone(), 1));
        said.push((clause, rest[..count].iter().map(|own| own.1).collect()));
        rest = &rest[count..];
    }
    said
}

fn quotas(problem: &Problem, k: usize, limit: Limit) -> Said {
    let clause = |(i, quota): (usize, &Quota)| {
        let span = Span::Once {
            from: quota.from,
            to: quota.to,
        };
        Some((
            Clause::Quota(limit, limit.of(quota)?, span),
            Rule::Quota(k, i),
        ))
    };
    by_days(
        problem,
        problem.controls()[k]
            .quotas
            .iter()
            .enumerate()
            .filter_map(clause)
            .collect(),
    )
}

fn fixed(problem: &Problem, k: usize) -> Said {
    let clause = |(i, &Window { from, to, on })| {
        (
            Clause::Fixed(on, Span::Once { from, to }),
            Rule::Fixed(k, i),
        )
    };
    by_days(
        problem,
        problem.controls()[k]
            .fixed
            .iter()
            .enumerate()
            .map(clause)
            .collect(),
    )
}

/// A rule that is one value.
fn single(spec: &Spec, kind: RuleKind, k: usize) -> Said {
    let declared = kind.declaration();
    let clause = match declared.value {
        Value::Flag(holds, _) => holds(spec, k).then_some(Clause::Flag(kind)),
        _ => declared
            .amount(spec, k)
            .map(|amount| Clause::Amount(kind, amount)),
    };
    Vec::from_iter(clause.map(|clause| (clause, vec![(declared.rule)(k, 0)])))
}

fn joint(joint: &Joint) -> impl Iterator<Item = Clause> {
    let limits = [(joint.at_most, true), (joint.at_least, false)].into_iter();
    limits.filter_map(move |(amount, is_most)| {
        Some(match (joint.need(), amount?) {
            (Some((first, second)), _) => Clause::Needs(first, second),
            (_, amount) => Clause::Together {
                weights: joint.weights.clone(),
                is_most,
                amount,
            },
        })
    })
}

/// Kind by kind, and within a kind what all controls share comes first. The switch limits, which
/// have sliders, come last.
pub fn lines(problem: &Problem) -> Vec<Line> {
    let (spec, mut lines) = (problem.spec(), Vec::new());
    let of_controls = |lines: &mut Vec<Line>, read: &dyn Fn(usize) -> Said| {
        let mut each = Vec::from_iter((0..spec.controls.len()).map(read));
        let is_shared = |i: &usize| {
            each.iter()
                .all(|said| said.get(*i).is_some_and(|own| own.0 == each[0][*i].0))
        };
        let shared = (0..each[0].len()).take_while(is_shared).count() * usize::from(each.len() > 1);
        for i in 0..shared {
            let rules = each
                .iter_mut()
                .flat_map(|said| std::mem::take(&mut said[i].1))
                .collect();
            add(
                lines,
                Subject::EachControl,
                vec![(each[0][i].0.clone(), rules)],
            );
        }
        for (k, mut said) in each.into_iter().enumerate() {
            add(lines, Subject::Control(k), said.split_off(shared));
        }
    };
    let plain = |clause: Option<Clause>| Vec::from_iter(clause.map(|clause| (clause, Vec::new())));
    for kind in RuleKind::all() {
        match kind {
            RuleKind::Fixed => of_controls(&mut lines, &|k| fixed(problem, k)),
            RuleKind::Quota => {
                for limit in Limit::ALL {
                    of_controls(&mut lines, &|k| quotas(problem, k, limit));
                }
            }
            RuleKind::ForbiddenTransition => {
                for (i, &(from, to)) in spec.forbidden_transitions.iter().enumerate() {
                    add(
                        &mut lines,
                        Subject::Problem,
                        vec![(
                            Clause::Forbidden(from, to),
                            vec![Rule::ForbiddenTransition(i)],
                        )],
                    );
                }
            }
            RuleKind::Joint => {
                for (i, own) in spec.joint.iter().enumerate() {
                    add(
                        &mut lines,
                        Subject::Problem,
                        joint(own)
                            .map(|clause| (clause, vec![Rule::Joint(i)]))
                            .collect(),
                    );
                }
            }
            // The first two have menus of their own.
            RuleKind::Coupling | RuleKind::MaxDeviation | RuleKind::MaxSwitches => {}
            _ if kind.declaration().owner == Owner::Control => {
                of_controls(&mut lines, &|k| single(spec, kind, k))
            }
            _ => add(&mut lines, Subject::Problem, single(spec, kind, 0)),
        }
    }
    of_controls(&mut lines, &|k| {
        plain(spec.controls[k].previous.map(Clause::Previous))
    });
    of_controls(&mut lines, &|k| {
        plain(spec.controls[k].start_cost.map(Clause::StartCost))
    });
    for &(from, to, cost) in &spec.transition_costs {
        add(
            &mut lines,
            Subject::Problem,
            plain(Some(Clause::ChangeCost(from, to, cost))),
        );
    }
    of_controls(&mut lines, &|k| single(spec, RuleKind::MaxSwitches, k));
    lines
}

fn add(lines: &mut Vec<Line>, subject: Subject, said: Said) {
    for (clause, rules) in said {
        lines.push(Line {
            sentence: Sentence { subject, clause },
            rules,
        });
    }
}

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
                .for_each(|clause| apply(&mut spec, k, clause));
        }
    }
    Ok(spec)
}

fn apply(spec: &mut Spec, k: usize, clause: &Clause) {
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
        Clause::Quota(limit, amount, Span::Once { from, to }) => {
            let mut quota = Quota::new(from..to);
            limit.set(&mut quota, Some(amount));
            spec.controls[k].quotas.push(quota);
        }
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
/// its own days. A single fixed window moves with the curve instead, as do windows for which the
/// new horizon has no day.
pub fn with_days_kept(before: &Problem, after: &Problem) -> Result<Spec, Error> {
    let mut daily = lines(before);
    daily.retain(|Line { sentence, rules }| {
        let is_single = rules.len() == sentence.subject.controls(before.controls().len()).len();
        let is_painted = is_single && matches!(sentence.clause, Clause::Fixed(..));
        matches!(sentence.clause.span(), Some(Span::Daily { .. }))
            && !is_painted
            && !spelled_out(after, &sentence.clause).is_empty()
    });
    let mut spec = after.spec().clone();
    if daily.is_empty() {
        return Ok(spec);
    }
    // Both have their windows in the same order, and a quota may have a limit that is not daily.
    let mut is_gone = Vec::from_iter(
        spec.controls
            .iter()
            .map(|control| vec![false; control.fixed.len()]),
    );
    for Line { sentence, rules } in &daily {
        for rule in rules {
            match (*rule, &sentence.clause) {
                (Rule::Fixed(k, i), _) => is_gone[k][i] = true,
                (Rule::Quota(k, i), Clause::Quota(limit, ..)) => {
                    limit.set(&mut spec.controls[k].quotas[i], None)
                }
                _ => {}
            }
        }
    }
    spec.retain_rules(&|rule| !matches!(rule, Rule::Fixed(k, i) if is_gone[k][i]));
    let rest = lines(&Problem::new(spec)?);
    write(after, daily.iter().chain(&rest).map(|line| &line.sentence))
}
