//! The values under the pointer or the keyboard's cursor.

use crate::app::jobs::{Answers, Shown};
use crate::app::state::Cursor;
use crate::app::{terms, words};
use crate::problem::Status;

/// What there is to say of a cell, if it still exists.
pub fn cell(answers: &Answers, Cursor { control, cell, .. }: Cursor) -> Option<String> {
    let (problem, grid, wanted) = (&answers.problem, answers.problem.grid(), answers.wanted);
    let relaxed = problem.controls().get(control)?.relaxed.get(cell)?;
    let (from, to) = (grid.points()[cell], grid.points()[cell + 1]);
    let state = |shown: &Shown| {
        let is_on = shown.solution.controls.get(control)?.binary[cell];
        let deviation = shown.deviations[control][cell + 1];
        let deviation = if deviation.abs() < grid.tie() {
            0.0
        } else {
            deviation
        };
        Some(format!(
            "{}, {}",
            if is_on { "on" } else { "off" },
            terms::deviation(problem, control, deviation)
        ))
    };
    let (best, sum_up) = (
        Some(&answers.rounding.best),
        answers.rounding.sum_up.as_ref(),
    );
    let parts = [
        (problem.controls().len() > 1).then(|| words::control_name(problem, control)),
        Some(terms::stretch(problem, from, to)),
        (wanted.relaxed).then(|| terms::relaxed(problem, control, *relaxed)),
        if wanted.best {
            best
        } else {
            answers.rival.as_ref()
        }
        .filter(|_| wanted.relaxed)
        .and_then(state),
        sum_up
            .filter(|_| wanted.sum_up)
            .and_then(state)
            .map(|state| format!("sum-up {state}")),
    ];
    Some(
        parts
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("  ·  "),
    )
}

/// What the trade-off chart says at `limit`.
pub fn limit(answers: &Answers, limit: u32) -> String {
    let phi = |value: f64, is_feasible: bool| {
        let remark = if is_feasible { "" } else { " (infeasible)" };
        format!("{}{remark}", words::figure(value, 5))
    };
    let refined = answers
        .refining
        .iter()
        .flat_map(|refining| refining.points())
        .find(|point| point.0 == limit);
    let refined = refined.map_or(String::new(), |(_, score)| {
        format!(", refined {}", phi(score.objective, score.is_feasible()))
    });
    match answers
        .chart
        .values()
        .into_iter()
        .find(|point| point.0 == limit)
    {
        Some((_, Some(value), status)) if answers.chart.phi.is_some() => {
            format!(
                "{limit}: Φ = {}{refined}",
                phi(value, status == Status::Optimal)
            )
        }
        Some((_, None, _)) if !refined.is_empty() => format!("{limit}: the model fails{refined}"),
        Some((_, Some(eta), Status::Optimal)) => {
            format!("{limit}: η = {}", terms::eta(&answers.problem, eta))
        }
        Some((_, Some(eta), _)) => {
            format!("{limit}: η ≤ {}", terms::eta(&answers.problem, eta))
        }
        Some((_, None, Status::Infeasible)) => format!("{limit}: no schedule"),
        _ => format!("{limit}: not known yet"),
    }
}
