//! The work of the two exact methods against the switch limit.

use super::sheet::{Align, Position, Sheet};
use super::theme::faded;
use super::{axes, tradeoff};
use crate::app::jobs::effort::{self, Effort};
use crate::app::jobs::{Answers, Growing};

pub fn draw(sheet: &mut Sheet, answers: &Answers) {
    let (theme, k) = (sheet.theme.clone(), answers.wanted.selected);
    let efforts = answers
        .effort
        .as_ref()
        .map(Growing::items)
        .unwrap_or_default();
    let Some(&Effort {
        sum_up_switches, ..
    }) = efforts.first()
    else {
        return;
    };
    let log = |count: u64| (count.max(1) as f64).log10();
    let top = efforts
        .iter()
        .map(|effort| log(effort.nodes.0.max(effort.runs)))
        .fold(1.5, f64::max);
    let frame = axes::frame(
        sheet,
        tradeoff::limit_values(&(0..=effort::last_limit(sum_up_switches))),
        (0.0, top + 0.25),
    );
    let (x, y) = frame;
    axes::draw_left(sheet, &y, x.positions, axes::decades(&y), true);
    axes::draw_below(sheet, &x, y.positions.0, axes::whole(&x, theme.zoom));
    tradeoff::mark_limit(
        sheet,
        &frame,
        answers.problem.controls()[k].max_switches,
        faded(theme.series(0), 0.14),
    );
    if f64::from(sum_up_switches) < x.values.1 {
        let at = x.position(sum_up_switches.into());
        sheet.uprights([at], (y.positions.1, y.positions.0), theme.muted);
        sheet.label(
            "sum-up’s switches",
            (at - 5.0, y.positions.0 - 9.0 * theme.zoom),
            Align::Right,
            theme.muted,
        );
    }
    let place = |limit: usize, count: u64| (x.position(limit as f64), y.position(log(count)));
    let runs: Vec<Position> = efforts
        .iter()
        .enumerate()
        .map(|(limit, effort)| place(limit, effort.runs))
        .collect();
    let nodes: Vec<Position> = efforts
        .iter()
        .enumerate()
        .map(|(limit, effort)| place(limit, effort.nodes.0))
        .collect();
    sheet.line(runs, theme.rival, 1.6);
    sheet.line(nodes.clone(), theme.series(0), 1.6);
    for (at, effort) in nodes.into_iter().zip(&efforts) {
        match effort.nodes.1 {
            true => sheet.dot(at, 2.4, theme.series(0)),
            false => sheet.ring(at, 2.8, theme.series(0)),
        }
    }
}
