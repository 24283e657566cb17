//! Chooses the picture for the model, and gives each trajectory a pane.

use super::pane::Pane;
use super::{pond, tanks};
use crate::app::gallery::entry_of;
use crate::app::jobs::{Answers, Path, Shown};
use crate::model::Trajectory;
use crate::web::plots::sheet::{Align, Sheet};
use crate::web::plots::states;

/// From left to right.
const PATHS: [Path; 4] = [Path::Relaxed, Path::Rival, Path::Best, Path::SumUp];
const MOST_PANES: usize = 3;

pub fn draw(sheet: &mut Sheet, answers: &Answers, time: f64) {
    let (theme, problem) = (sheet.theme.clone(), &answers.problem);
    let entry = problem.spec().model.as_ref().and_then(entry_of);
    let paint: fn(&mut Sheet, &Pane) = match entry.map(|entry| &*entry.id) {
        Some("fishing") => pond::draw,
        Some("double-tank") => tanks::draw,
        _ => {
            let (text, at) = (
                "Only Fishing and Double tank have a picture",
                (sheet.width / 2.0, sheet.height / 2.0),
            );
            return sheet.label(text, at, Align::Centre, theme.muted);
        }
    };
    let known = |path: &Path| states::shown(answers).find(|shown| shown.0 == *path);
    let shown = Vec::from_iter(PATHS.iter().filter_map(known).take(MOST_PANES));
    let relaxed = (shown.iter().find(|(path, _)| *path == Path::Relaxed))
        .map(|(_, own)| states_at(own, time));
    let (cell, top) = (
        problem.grid().cell_at(time),
        states::fitting_range(answers, None).1,
    );

    let (gap, count) = (0.025 * sheet.width, shown.len() as f64);
    let width = ((sheet.width + gap) / count - gap).min(2.6 * sheet.height);
    let first = (sheet.width + gap - count * (width + gap)) / 2.0;
    for (i, (path, trajectory)) in shown.into_iter().enumerate() {
        let is_on = |shown| {
            Shown::schedule(shown)
                .first()
                .map_or(0.0, |own| f64::from(own.binary[cell]))
        };
        let (title, effort) = match path {
            Path::Relaxed => ("Relaxed", problem.controls()[0].relaxed[cell]),
            Path::SumUp => ("Sum-up", is_on(answers.rounding.sum_up.as_ref())),
            Path::Best => ("Least η", is_on(Some(&answers.rounding.best))),
            Path::Rival => (
                answers.wanted.rival.map_or("", |own| own.title()),
                is_on(answers.rival.as_ref()),
            ),
        };
        let colour = match path {
            Path::Relaxed => theme.relaxed,
            Path::SumUp => theme.muted,
            _ => states::stroke(&theme, path).0,
        };
        let left = first + i as f64 * (width + gap);
        let title = if sheet.text_width(title) > width {
            title.trim_end_matches(" rounded")
        } else {
            title
        };
        sheet.label(
            title,
            (left + width / 2.0, 8.0 * theme.zoom),
            Align::Centre,
            colour,
        );
        let pane = Pane {
            xs: (left, left + width),
            ys: (20.0 * theme.zoom, sheet.height - 1.0),
            colour,
            time,
            effort,
            states: states_at(trajectory, time),
            relaxed: relaxed.as_deref().filter(|_| path != Path::Relaxed),
            top,
        };
        paint(sheet, &pane);
    }
}

fn states_at(trajectory: &Trajectory, time: f64) -> Vec<f64> {
    let times = &trajectory.time;
    let next = times
        .partition_point(|&own| own < time)
        .clamp(1, times.len() - 1);
    let along = (time - times[next - 1]) / (times[next] - times[next - 1]);
    let value = |values: &Vec<f64>| values[next - 1] + along * (values[next] - values[next - 1]);
    trajectory.states.iter().map(value).collect()
}
