//! The model's states under the relaxed control and under each schedule: over time, against each
//! other, and by their largest error.

use super::axes;
use super::dense::Series;
use super::sheet::{Align, Position, Scale, Sheet};
use super::theme::{Colour, Theme, faded};
use super::timeline::Timeline;
use crate::app::jobs::{Answers, Path};
use crate::app::words;
use crate::model::Trajectory;
use crate::model::state_error::StateError;

/// From back to front.
const PATHS: [Path; 4] = [Path::SumUp, Path::Relaxed, Path::Rival, Path::Best];

/// The colour and the width of a path's lines. The relaxed one is broad, to show beneath the rest.
pub fn stroke(theme: &Theme, path: Path) -> (Colour, f64) {
    match path {
        Path::Relaxed => (faded(theme.relaxed, 0.6), 3.6),
        Path::SumUp => (theme.sum_up, 1.0),
        Path::Best => (theme.series(0), 1.7),
        Path::Rival => (theme.rival, 1.7),
    }
}

pub fn colour_of(theme: &Theme, state: usize) -> Colour {
    theme.series([5, 2].get(state).copied().unwrap_or(state + 4))
}

pub fn shown(answers: &Answers) -> impl Iterator<Item = (Path, &Trajectory)> + Clone {
    PATHS
        .into_iter()
        .filter(|&path| path != Path::Relaxed || answers.wanted.relaxed)
        .filter_map(|path| Some((path, answers.states.as_ref()?.trajectory(path)?)))
}

/// The ends of an axis that fits state `index`, or all states.
pub fn fitting_range(answers: &Answers, index: Option<usize>) -> (f64, f64) {
    let series = shown(answers).flat_map(|(_, path)| path.states.iter().enumerate());
    axes::around(
        series
            .filter(|(i, _)| index.is_none_or(|index| index == *i))
            .flat_map(|(_, values)| values)
            .copied(),
        0.1,
    )
}

/// The line through `points`, without those that are within a pixel of the last one kept.
fn thinned(points: impl Iterator<Item = Position>) -> Vec<Position> {
    let mut line: Vec<Position> = points.collect();
    let last = line.last().copied();
    line.dedup_by(|next, kept| (next.0 - kept.0).abs() < 2.5 && (next.1 - kept.1).abs() < 1.0);
    line.extend(last);
    line
}

fn name(answers: &Answers, index: usize) -> String {
    answers
        .problem
        .spec()
        .model
        .as_ref()
        .map_or(String::new(), |model| {
            words::shortened(&model.states[index].name)
        })
}

pub fn draw(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, range: (f64, f64)) {
    let theme = sheet.theme.clone();
    let y = Scale {
        values: range,
        positions: (sheet.height - 1.0, 8.0 * theme.zoom),
    };
    let (span, ys, (from, to)) = (
        timeline.span(),
        (y.positions.1, y.positions.0),
        timeline.scale.values,
    );
    timeline.draw_grid(sheet, ys);
    axes::draw_left(sheet, &y, span, axes::linear(&y, 30.0 * theme.zoom), true);
    sheet.level([span], ys.1, theme.line, 0.8);
    for (path, Trajectory { time, states, .. }) in shown(answers) {
        let (colour, width) = stroke(&theme, path);
        let seen = time.partition_point(|&t| t <= from).max(1) - 1
            ..=time.partition_point(|&t| t < to).min(time.len() - 1);
        for (index, values) in states.iter().enumerate() {
            // With nothing to compare, colour tells the states apart, as in the picture.
            let colour = if answers.wanted.relaxed {
                colour
            } else {
                colour_of(&theme, index)
            };
            let line = thinned(
                seen.clone()
                    .map(|i| (timeline.scale.position(time[i]), y.position(values[i]))),
            );
            axes::boxed(&line, span, ys)
                .into_iter()
                .for_each(|part| Series::new(&part).draw(sheet, colour, width));
        }
    }

    // Each state is named where it is furthest from the others.
    let Some((_, Trajectory { time, states, .. })) =
        shown(answers).min_by_key(|(path, _)| *path != Path::Relaxed)
    else {
        return;
    };
    let is_inside =
        |&i: &usize| (span.0 + 20.0..span.1 - 20.0).contains(&timeline.scale.position(time[i]));
    for (index, values) in states.iter().enumerate() {
        let nearest = |i: usize| {
            (0..states.len())
                .filter(|&other| other != index)
                .map(|other| values[i] - states[other][i])
                .min_by(|a, b| a.abs().total_cmp(&b.abs()))
                .unwrap_or(1.0)
        };
        if let Some(i) = (0..time.len())
            .step_by(time.len() / 200 + 1)
            .filter(is_inside)
            .max_by(|&a, &b| nearest(a).abs().total_cmp(&nearest(b).abs()))
        {
            let height = (y.clamped(values[i]) - 12.0 * theme.zoom * nearest(i).signum())
                .clamp(7.0, ys.1 - 7.0);
            sheet.label(
                name(answers, index),
                (timeline.scale.position(time[i]), height),
                Align::Centre,
                theme.ink,
            );
        }
    }
}

/// The second state against the first.
pub fn draw_phase(sheet: &mut Sheet, answers: &Answers, ranges: [(f64, f64); 2]) {
    let theme = sheet.theme.clone();
    let (x, y) = axes::frame(sheet, ranges[0], ranges[1]);
    axes::draw_left(
        sheet,
        &y,
        x.positions,
        axes::linear(&y, 34.0 * theme.zoom),
        true,
    );
    axes::draw_below(
        sheet,
        &x,
        y.positions.0,
        axes::linear(&x, 60.0 * theme.zoom),
    );
    for (path, Trajectory { states, .. }) in shown(answers) {
        let [first, second, ..] = &states[..] else {
            return;
        };
        let line = thinned(
            first
                .iter()
                .zip(second)
                .map(|(&a, &b)| (x.clamped(a), y.clamped(b))),
        );
        let ((colour, width), start, end) = (stroke(&theme, path), line[0], line[line.len() - 1]);
        sheet.line(line, colour, width);
        sheet.ring(start, 4.0, theme.ink);
        sheet.dot(end, 3.2, colour);
        if path == Path::Relaxed {
            sheet.label(
                name(answers, 0),
                (x.positions.1 - 2.0, y.positions.0 - 10.0 * theme.zoom),
                Align::Right,
                theme.ink,
            );
            sheet.label(
                name(answers, 1),
                (x.positions.0 + 6.0, y.positions.1 + 6.0 * theme.zoom),
                Align::Left,
                theme.ink,
            );
        }
    }
}

/// The bound of Theorem 1 above, and the actual error below, against η. Both are proportional to
/// it, but many powers of ten apart, so each has its own axis.
pub fn draw_errors(sheet: &mut Sheet, errors: &[StateError], horizon: f64) {
    let theme = sheet.theme.clone();
    let errors: Vec<&StateError> = errors
        .iter()
        .filter(|point| {
            point.eta > 0.0 && point.error > 0.0 && point.log_bound(horizon).abs() < 1e9
        })
        .collect();
    let (x, whole) = axes::frame(
        sheet,
        axes::around(errors.iter().map(|point| point.eta.log10()), 0.1),
        (0.0, 1.0),
    );
    axes::draw_below(sheet, &x, whole.positions.0, axes::decades(&x));
    sheet.label(
        "η",
        (x.positions.1 - 2.0, whole.positions.0 - 10.0 * theme.zoom),
        Align::Right,
        theme.ink,
    );
    type Part = (
        &'static str,
        (f64, f64),
        Colour,
        fn(&StateError, f64) -> f64,
    );
    let parts: [Part; 2] = [
        (
            "bound (4f), estimated",
            (0.62, 1.0),
            theme.rule,
            StateError::log_bound,
        ),
        ("largest state error", (0.0, 0.52), theme.ink, |point, _| {
            point.error.log10()
        }),
    ];
    for (title, shares, colour, height) in parts {
        let y = Scale {
            values: axes::around(errors.iter().map(|point| height(point, horizon)), 0.25),
            positions: (whole.position(shares.0), whole.position(shares.1)),
        };
        axes::draw_left(sheet, &y, x.positions, axes::decades(&y), true);
        sheet.level([x.positions], y.positions.0, faded(theme.muted, 0.55), 0.8);
        sheet.label(
            title,
            (x.positions.0 + 6.0, y.positions.1 + 5.0 * theme.zoom),
            Align::Left,
            colour,
        );
        let line: Vec<Position> = errors
            .iter()
            .map(|point| {
                (
                    x.position(point.eta.log10()),
                    y.position(height(point, horizon)),
                )
            })
            .collect();
        sheet.line(line.clone(), faded(colour, 0.5), 1.2);
        line.iter().for_each(|&at| sheet.dot(at, 2.8, colour));
        for i in [0, line.len().saturating_sub(1)]
            .into_iter()
            .filter(|&i| shares.0 == 0.0 && i < line.len())
        {
            let (align, lift) = if i == 0 {
                (Align::Right, -11.0)
            } else {
                (Align::Left, 9.0)
            };
            sheet.label(
                words::counted(errors[i].cells, "cell", "cells"),
                (line[i].0, line[i].1 + lift * theme.zoom),
                align,
                theme.muted,
            );
        }
    }
}
