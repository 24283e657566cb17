//! From a problem to its sentences.

use super::daily::{Said, by_days, windows};
use super::sentence::{Clause, Limit, Sentence, Span, Subject};
use crate::problem::{Joint, Owner, Problem, Quota, Rule, RuleKind, Spec, Value, Window};

/// A sentence, with the problem's rules that it stands for.
#[derive(Clone, Debug)]
pub struct Line {
    pub sentence: Sentence,
    pub rules: Vec<Rule>,
    /// Whether it is what is left of a daily quota, on a day that began before the horizon.
    pub is_rest: bool,
}

fn quotas(problem: &Problem, k: usize, limit: Limit) -> Said {
    let clause = |(i, quota): (usize, &Quota)| {
        let span = Span::Once {
            from: quota.from,
            to: quota.to,
        };
        Some((
            Clause::Quota(limit, limit.of(quota, problem.grid())?, span),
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
    mark_rests(problem, &mut lines);
    lines
}

fn mark_rests(problem: &Problem, lines: &mut [Line]) {
    let (grid, count) = (problem.grid(), problem.controls().len());
    let is_at = |a: f64, b: f64| (a - b).abs() <= grid.slack();
    let under_way = |Line { sentence, .. }: &Line| match sentence.clause {
        Clause::Quota(limit, _, Span::Daily { .. }) => {
            let first = windows(problem, &sentence.clause).into_iter().next();
            let (_, end) = first.filter(|own| own.0 < grid.start() - grid.slack())?;
            Some((limit, sentence.subject.controls(count), end))
        }
        _ => None,
    };
    let days = Vec::from_iter(lines.iter().filter_map(under_way));
    for line in lines {
        if let Clause::Quota(limit, _, Span::Once { from, to }) = line.sentence.clause {
            let k = line.sentence.subject.controls(count).start;
            line.is_rest = (is_at(from, grid.start())
                || limit == Limit::Least && is_at(from, grid.end()))
                && days
                    .iter()
                    .any(|day| day.0 == limit && day.1.contains(&k) && is_at(day.2, to));
        }
    }
}

fn add(lines: &mut Vec<Line>, subject: Subject, said: Said) {
    for (clause, rules) in said {
        lines.push(Line {
            sentence: Sentence { subject, clause },
            rules,
            is_rest: false,
        });
    }
}
