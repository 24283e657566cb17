//! The line across the plots under the pointer or the keyboard's cursor, and the values there.

use web_sys::HtmlElement;

use super::Scene;
use crate::problem::grouped;
use crate::web::answers::Shown;
use crate::web::plots::{Timeline, tradeoff};
use crate::web::{dom, words};

/// A cell of a control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cursor {
    pub control: usize,
    pub cell: usize,
    /// Whether the keyboard put it there, so that a screen reader should hear of it.
    pub is_keyed: bool,
}

pub(super) fn show(scene: &Scene, timeline: &Timeline, lines: &[HtmlElement]) {
    let (problem, grid) = (scene.problem(), scene.problem().grid());
    let exists = |c: &Cursor| c.cell < grid.cells() && c.control < problem.controls().len();
    let cursor = scene.cursor.filter(exists);
    dom::set_flag(&dom::root(), "data-pointed", cursor.is_some());
    show_chart_value(scene);
    let Some(Cursor {
        control,
        cell,
        is_keyed,
    }) = cursor
    else {
        return dom::set_text(&dom::by_id("readout"), "");
    };

    let (from, to) = (grid.points()[cell], grid.points()[cell + 1]);
    let (left, right) = (timeline.scale.clamped(from), timeline.scale.clamped(to));
    let width = (right - left).max(1.0);
    // The wider the cell, the lighter its shade.
    let shade = 7.0 + 40.0 / width;
    let style = format!("left: {left:.1}px; width: {width:.1}px; opacity: {shade:.0}%");
    for line in lines {
        dom::set_attribute(line, "style", &style);
    }

    let state = |shown: &Shown| {
        let is_on = shown.solution.controls.get(control)?.binary[cell];
        let deviation = shown.deviations[control][cell + 1];
        let deviation = if deviation.abs() < grid.tie() {
            0.0
        } else {
            deviation
        };
        Some(format!(
            "{}, deviation {}",
            if is_on { "on" } else { "off" },
            words::figure(deviation, 3)
        ))
    };
    let time = |time: f64| words::to_step(time, (to - from) / 5.0);
    let wanted = scene.answers.wanted;
    let parts = [
        (problem.controls().len() > 1).then(|| words::control_name(problem, control)),
        Some(format!("t = {} to {}", time(from), time(to))),
        Some(format!(
            "q = {:.3}",
            problem.controls()[control].relaxed[cell]
        )),
        Some(&scene.answers.best)
            .filter(|_| wanted.best)
            .and_then(state),
        scene
            .answers
            .rival
            .as_ref()
            .filter(|_| !wanted.best)
            .and_then(state),
        scene
            .answers
            .sum_up
            .as_ref()
            .filter(|_| wanted.sum_up)
            .and_then(state)
            .map(|state| format!("sum-up {state}")),
    ];
    let text = parts
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("  ·  ");
    dom::set_text(&dom::by_id("readout"), &text);
    if is_keyed {
        dom::set_text(
            &dom::by_id("spoken"),
            &format!("Cell {}: {text}", grouped(cell + 1)),
        );
    }
}

fn show_chart_value(scene: &Scene) {
    let text = scene
        .hovered_limit
        .map(|limit| tradeoff::reading(scene.answers, limit));
    dom::set_text(
        &dom::by_id("chart-value"),
        text.as_deref().unwrap_or("Click a limit to choose it"),
    );
    if !scene.is_pointer_down && scene.answers.chart.is_done {
        let readings: Vec<String> = scene
            .answers
            .chart
            .question
            .limits
            .clone()
            .map(|limit| tradeoff::reading(scene.answers, limit))
            .collect();
        dom::set_text(&dom::by_id("chart-text"), &readings.join("; "));
    }
}
