//! The rules under a schedule, a row each: pale where a rule applies, and strong where it binds.

use std::collections::HashSet;

use super::dense::Series;
use super::sheet::{Align, Scale, Sheet};
use super::strip;
use super::theme::faded;
use super::timeline::Timeline;
use crate::app::jobs::Answers;
use crate::app::rules::marks::Row;
use crate::app::words;
use crate::problem::{self, Rule};

/// At a zoom of 1. A joint rule has its sum drawn under its label.
const ROW: f64 = 17.0;
const SUM: f64 = 24.0;
/// More rows than this would crowd the plots out.
const MOST_ROWS: usize = 10;

fn rows(answers: &Answers, k: usize) -> Vec<(Option<usize>, &Row)> {
    let problem = &answers.problem;
    let mut rows = answers
        .rounding
        .best
        .marks(problem, strip::members(problem, k));
    // Where room is short, a control's own rules show while it is selected.
    if problem.controls().len() > 3 || rows.len() > MOST_ROWS {
        rows.retain(|(owner, _)| owner.is_none_or(|k| k == answers.wanted.selected));
    }
    rows
}

fn height_of(row: &Row) -> f64 {
    ROW + if row.sum.is_some() { SUM } else { 0.0 }
}

/// That of the rows that go with the band of control `k`, at a zoom of 1.
pub fn height(answers: &Answers, k: usize) -> f64 {
    rows(answers, k).iter().map(|own| height_of(own.1)).sum()
}

/// Whether a rule binds in any of them.
pub fn is_binding(answers: &Answers, k: usize) -> bool {
    let binds = |row: &Row| row.binding_times(answers.problem.grid()).next().is_some();
    rows(answers, k).iter().any(|own| binds(own.1))
}

pub fn draw(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, k: usize) {
    let (theme, problem, mut top) = (sheet.theme.clone(), &answers.problem, 0.0);
    let at_fault: HashSet<Rule> = answers.rounding.conflict.iter().copied().collect();

    for (owner, row) in rows(answers, k) {
        let ys = (top + 2.0 * theme.zoom, top + height_of(row) * theme.zoom);
        let (middle, span) = (ys.0 + (ROW / 2.0 - 0.5) * theme.zoom, timeline.span());
        top = ys.1;
        if row.windows.is_empty() {
            let is_at_fault = row.rules.iter().any(|rule| at_fault.contains(rule));
            sheet.bars(
                [span],
                ys,
                if is_at_fault {
                    faded(theme.bad, 0.3)
                } else {
                    faded(theme.rule, 0.08)
                },
            );
        }
        sheet.bars(
            timeline.spans(row.windows.iter().map(|own| own.times.clone())),
            ys,
            faded(theme.rule, 0.08),
        );
        let faulty = row
            .windows
            .iter()
            .filter(|own| at_fault.contains(&own.rule));
        sheet.bars(
            timeline.spans(faulty.map(|own| own.times.clone())),
            ys,
            faded(theme.bad, 0.3),
        );
        let binding = timeline.spans(row.binding_times(problem.grid()));
        sheet.bars(binding.clone(), ys, faded(theme.rule, 0.2));
        sheet.level(binding, ys.1 - theme.zoom, theme.rule, 2.0);
        if let Some((sums, limits)) = row.sum.as_ref().filter(|own| !own.0.is_empty()) {
            let (low, high) = problem::span(&[&sums[..], limits, &[0.0]].concat());
            let y = Scale {
                values: (low, high.max(low + 1e-9)),
                positions: (ys.1 - 3.0 * theme.zoom, ys.1 - SUM * theme.zoom),
            };
            limits
                .iter()
                .for_each(|&limit| sheet.dashed_level(span, y.position(limit), theme.rule, 1.0));
            Series::new(&timeline.steps(sums, &y)).draw(sheet, theme.ink, 1.3);
        }

        let name = owner
            .filter(|_| problem.is_sos1())
            .map(|k| words::shortened(&words::control_name(problem, k)) + ", ");
        let label = name.clone().unwrap_or_default() + &row.label;
        if !label_windows(sheet, timeline, answers, row, middle) || name.is_some() {
            let room = (span.1 - span.0 - 8.0) / sheet.text_width("n");
            sheet.label(
                words::cut(&label, room as usize),
                (span.0 + 4.0, middle),
                Align::Left,
                theme.ink,
            );
        }
    }
}

/// Writes on each window what it holds, and returns whether any had room for all of that.
fn label_windows(
    sheet: &mut Sheet,
    timeline: &Timeline,
    answers: &Answers,
    row: &Row,
    y: f64,
) -> bool {
    let mut labels = Vec::new();
    let mut free_from = f64::NEG_INFINITY;
    for window in &row.windows {
        let [from, to] =
            [window.times.start, window.times.end].map(|time| timeline.scale.clamped(time));
        if to - from > 8.0 && from >= free_from {
            labels.push((from, to, window.texts(&answers.problem)));
            free_from = to - 1.0;
        }
    }
    let fits = |sheet: &Sheet, text: &str, room: f64| sheet.text_width(text) + 4.0 < room;
    // A short window's text may run on into the gap after it.
    let ends = Vec::from_iter(
        labels
            .iter()
            .skip(1)
            .map(|own| own.0)
            .chain([timeline.span().1]),
    );
    let has_room = labels
        .iter()
        .zip(&ends)
        .any(|((from, _, texts), end)| fits(sheet, &texts[0], end - from));
    for ((from, _, texts), end) in labels
        .iter()
        .zip(ends)
        .filter(|_| has_room && !answers.problem.is_sos1())
    {
        if let Some(text) = texts.iter().find(|text| fits(sheet, text, end - from)) {
            sheet.label(text, (from + 4.0, y), Align::Left, sheet.theme.ink);
        }
    }
    has_room
}
