//! Where each rule applies and where it binds, as rows to be drawn under a schedule.
//!
//! A rule *binds* where one cell more or less would break it. Which rows there are depends on the
//! rules alone, so a stroke never moves the plots.

use std::ops::Range;

use super::sentence::Limit;
use crate::app::{terms, words};
use crate::problem::{Grid, Overlap, Problem, Quota, Rounded, Rule, RuleKind, Run, runs};

/// Joint rules past this many get no row.
const MOST_SUMS: usize = 4;

#[derive(Debug, Default)]
pub struct Row {
    pub label: String,
    /// The rules that apply throughout.
    pub rules: Vec<Rule>,
    /// Those that apply in windows.
    pub windows: Vec<Stretch>,
    /// The cells in which those that apply throughout bind.
    pub binding: Vec<Range<usize>>,
    /// For a joint rule: its sum in each cell, and its limits.
    pub sum: Option<(Vec<f64>, Vec<f64>)>,
}

#[derive(Clone, Debug)]
pub struct Stretch {
    /// Its part of the horizon.
    pub times: Range<f64>,
    pub is_binding: bool,
    pub rule: Rule,
    /// What the schedule has there, and the limit: a count, or a duration.
    pub used: Option<f64>,
    pub limit: (Limit, f64),
}

impl Row {
    /// The times at which any of its rules binds.
    pub fn binding_times(&self, grid: &Grid) -> impl Iterator<Item = Range<f64>> {
        let cells = self.binding.iter();
        let windows = self.windows.iter().filter(|own| own.is_binding);
        (cells.map(|cells| grid.points()[cells.start]..grid.points()[cells.end]))
            .chain(windows.map(|own| own.times.clone()))
    }
}

impl Stretch {
    /// A longer and a shorter way to say it.
    pub fn texts(&self, problem: &Problem) -> [String; 2] {
        let (limit, amount) = self.limit;
        let word = |value: f64| match limit {
            Limit::Starts => words::editable(value),
            _ => terms::duration(problem, value),
        };
        let (amount, used) = (word(amount), self.used.map(word));
        let long = match (limit, &used) {
            (Limit::Starts, Some(used)) => format!("{used} of {amount} starts"),
            (Limit::Starts, None) => format!("starts ≤ {amount}"),
            (Limit::Least, Some(used)) => format!("on {used} (≥ {amount})"),
            (Limit::Least, None) => format!("on ≥ {amount}"),
            (Limit::Most, Some(used)) => format!("on {used} (≤ {amount})"),
            (Limit::Most, None) => format!("on ≤ {amount}"),
        };
        [long, used.unwrap_or(amount)]
    }
}

/// The rows of control `k`. `schedule` is empty if there is none.
pub fn of_control(problem: &Problem, schedule: &[Rounded], k: usize) -> Vec<Row> {
    let control = &problem.controls()[k];
    let runs = || {
        schedule
            .get(k)
            .into_iter()
            .flat_map(|own| runs(problem, control, &own.binary))
    };
    let mut rows = Vec::from_iter(dwell(problem, k, &mut runs()));
    let mut quotas = Vec::from_iter(
        (0..)
            .zip(&control.quotas)
            .map(|(i, quota)| (Rule::Quota(k, i), *quota)),
    );
    let horizon = Quota::new(problem.grid().start()..problem.grid().end());
    quotas.extend(
        control
            .total_up
            .map(|most| (Rule::TotalUp(k), horizon.max_on(most))),
    );
    if !quotas.is_empty() {
        let on = Vec::from_iter(runs().filter(|run| run.on && !run.cells.is_empty()));
        let on = (!schedule.is_empty()).then_some(&on[..]);
        let limits = Limit::ALL.into_iter();
        rows.extend(limits.filter_map(|limit| windows(problem, k, &quotas, limit, on)));
    }
    if problem.spec().vanishing {
        let is_barred = |i: usize| control.relaxed[i] <= 0.0;
        let binding = stretches(problem.grid().cells(), &is_barred);
        rows.push(Row {
            label: "off where the curve is 0".into(),
            rules: vec![Rule::Vanishing],
            binding,
            ..Row::default()
        });
    }
    if let Some(cost) = control.start_cost {
        let starts = runs().filter(|run| run.is_start(problem, control));
        let binding = starts
            .map(|run| run.cells.start..run.cells.start + 1)
            .collect();
        rows.push(Row {
            label: format!("each start costs {}", words::editable(cost)),
            binding,
            ..Row::default()
        });
    }
    rows
}

/// The runs that could not be a cell shorter, or a cell longer.
fn dwell(problem: &Problem, k: usize, runs: &mut dyn Iterator<Item = Run>) -> Option<Row> {
    let (control, grid, mut row) = (&problem.controls()[k], problem.grid(), Row::default());
    let mut labels = Vec::new();
    for (rule, text) in [
        (Rule::MinUp(k), "on ≥"),
        (Rule::MaxUp(k), "on ≤"),
        (Rule::MinDown(k), "off ≥"),
        (Rule::MaxDown(k), "off ≤"),
    ] {
        if let Some(amount) = rule.amount(problem.spec()) {
            labels.push(format!(
                "{text} {}",
                terms::duration_in_full(problem, amount)
            ));
            row.rules.push(rule);
        }
    }
    row.rules.first()?;
    if problem.spec().finish_last_run {
        labels.push("the last run too".into());
        row.rules.push(Rule::FinishLastRun);
    }
    row.label = format!("runs: {}", labels.join(", "));
    let length = |cell: usize| {
        grid.points()
            .get(cell..cell + 2)
            .map(|ends| ends[1] - ends[0])
    };
    let is_held = |run: &Run| {
        let (least, most) = if run.on {
            (control.min_up, control.max_up)
        } else {
            (control.min_down, control.max_down)
        };
        let shorter = length(run.cells.end - 1)
            .filter(|_| !run.is_free)
            .map(|last| run.duration - last);
        let longer = length(run.cells.end).map(|next| run.duration + next);
        shorter
            .zip(least)
            .is_some_and(|(own, least)| own > grid.slack() && own < least - grid.slack())
            || longer
                .zip(most)
                .is_some_and(|(own, most)| own > most + grid.slack())
    };
    row.binding = runs
        .filter(|run| !run.cells.is_empty() && is_held(run))
        .map(|run| run.cells)
        .collect();
    Some(row)
}

/// The row of one kind of limit. `on` are the schedule's on-runs.
fn windows(
    problem: &Problem,
    k: usize,
    quotas: &[(Rule, Quota)],
    limit: Limit,
    on: Option<&[Run]>,
) -> Option<Row> {
    let (grid, points, mut row) = (problem.grid(), problem.grid().points(), Row::default());
    // What the runs before each have used.
    let mut sums = vec![0.0];
    for run in on.unwrap_or_default() {
        let used = match limit {
            Limit::Starts => run.is_start(problem, &problem.controls()[k]).into(),
            _ => points[run.cells.end] - points[run.cells.start],
        };
        sums.push(sums[sums.len() - 1] + used);
    }
    let used_by = |on: &[Run], time: f64| {
        let begun = on.partition_point(|run| points[run.cells.start] < time);
        let last = on[..begun].last().filter(|_| limit != Limit::Starts);
        sums[begun] - last.map_or(0.0, |run| (points[run.cells.end] - time).max(0.0))
    };
    for (rule, quota) in quotas {
        let Some(amount) = limit.of(quota, grid) else {
            continue;
        };
        let Overlap { from, to, cells } = grid.overlap(quota.from, quota.to);
        if cells.is_empty() && (limit != Limit::Least || grid.is_past(quota.from)) {
            continue;
        }
        let used = on.map(|on| used_by(on, to) - used_by(on, from));
        let step = match limit {
            Limit::Starts => 1.0,
            _ => (to - from) / cells.len().max(1) as f64 - grid.slack(),
        };
        row.windows.push(Stretch {
            times: from..to,
            is_binding: used.is_some_and(|used| (used - amount).abs() < step),
            rule: *rule,
            used,
            limit: (limit, amount),
        });
    }
    let first = row.windows.first()?;
    row.label = match limit {
        _ if row.windows.iter().all(|own| own.limit == first.limit) => {
            let [text, _] = Stretch {
                used: None,
                ..first.clone()
            }
            .texts(problem);
            text
        }
        Limit::Starts => "most starts".into(),
        Limit::Least => "least on-time".into(),
        Limit::Most => "most on-time".into(),
    };
    Some(row)
}

/// The rows of the rules that belong to no one control.
pub fn of_problem(problem: &Problem, schedule: &[Rounded]) -> Vec<Row> {
    let (spec, cells) = (problem.spec(), problem.grid().cells());
    let mut rows =
        Vec::from_iter((0..spec.joint.len().min(MOST_SUMS)).map(|i| joint(problem, schedule, i)));
    let of_modes = [RuleKind::MaxModeChanges, RuleKind::ForbiddenTransition];
    let rules = Vec::from_iter(spec.rules().filter(|rule| of_modes.contains(&rule.into())));
    if !rules.is_empty() {
        let changes = schedule.iter().map(|own| own.switches).sum::<u32>() / 2;
        let is_used_up = !schedule.is_empty() && spec.max_mode_changes == Some(changes);
        let label = words::rules(problem, &rules, |rule| rule).join(", ");
        rows.push(Row {
            label,
            rules,
            binding: Vec::from_iter(is_used_up.then_some(0..cells)),
            ..Row::default()
        });
    }
    if !spec.transition_costs.is_empty() {
        let mode = |i: usize| schedule.iter().position(|own| own.binary[i]);
        let is_priced = |from: usize, to: usize| {
            spec.transition_costs
                .iter()
                .any(|own| (own.0, own.1) == (from, to) && own.2 > 0.0)
        };
        let is_paid = |i: usize| {
            let before = match i {
                0 if spec.cyclic => mode(cells - 1),
                0 => (spec.controls.iter()).position(|own| own.previous.is_some_and(|run| run.on)),
                _ => mode(i - 1),
            };
            before
                .zip(mode(i))
                .is_some_and(|(from, to)| from != to && is_priced(from, to))
        };
        rows.push(Row {
            label: "changes that cost".into(),
            binding: stretches(cells, &is_paid),
            ..Row::default()
        });
    }
    if spec.cyclic {
        // The stretch on each side of the seam in which nothing switches.
        let is_like =
            |a: usize, b: usize| schedule.iter().all(|own| own.binary[a] == own.binary[b]);
        let head = (0..cells).take_while(|&i| is_like(0, i)).count();
        let tail = (0..cells)
            .rev()
            .take_while(|&i| is_like(cells - 1, i))
            .count();
        let binding = if schedule.is_empty() {
            Vec::new()
        } else {
            vec![0..head, (cells - tail).max(head)..cells]
        };
        rows.push(Row {
            label: "repeats: the ends join".into(),
            rules: vec![Rule::Cyclic],
            binding,
            ..Row::default()
        });
    }
    rows
}

/// A joint rule binds where it keeps some control from switching.
fn joint(problem: &Problem, schedule: &[Rounded], index: usize) -> Row {
    let joint = &problem.spec().joint[index];
    let (each, (least, most)) = (|| schedule.iter().zip(&joint.weights), joint.limits());
    let cells = if schedule.is_empty() {
        0
    } else {
        problem.grid().cells()
    };
    let sum = |i: usize| {
        each()
            .map(|(own, weight)| f64::from(own.binary[i]) * weight)
            .sum::<f64>()
    };
    let sums = Vec::from_iter((0..cells).map(sum));
    let is_binding = |i: usize| {
        each().any(|(own, &weight)| {
            !(least..=most).contains(&(sums[i] + if own.binary[i] { -weight } else { weight }))
        })
    };
    Row {
        label: words::rule(problem, Rule::Joint(index)),
        rules: vec![Rule::Joint(index)],
        binding: stretches(cells, &is_binding),
        sum: Some((
            sums,
            joint.at_least.into_iter().chain(joint.at_most).collect(),
        )),
        ..Row::default()
    }
}

/// The longest ranges of cells in which `holds` does.
fn stretches(cells: usize, holds: &dyn Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut found = Vec::<Range<usize>>::new();
    for cell in (0..cells).filter(|&cell| holds(cell)) {
        match found.last_mut() {
            Some(last) if last.end == cell => last.end += 1,
            _ => found.push(cell..cell + 1),
        }
    }
    found
}
