//! The second state against the first.

use super::axes;
use super::sheet::{Align, Sheet};
use super::states::{name, shown, stroke, thinned};
use crate::app::jobs::{Answers, Path};
use crate::model::Trajectory;

pub fn draw(sheet: &mut Sheet, answers: &Answers, ranges: [(f64, f64); 2]) {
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
