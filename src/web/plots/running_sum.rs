//! Sum-up rounding, cell by cell: the sum rises by what is asked, and drops by a cell if it has
//! reached the threshold.

use super::axes;
use super::sheet::{Align, Scale, Sheet};
use super::theme::faded;
use super::timeline::Timeline;
use crate::app::jobs::Answers;
use crate::app::text::steps::{Decision, decision};

/// The first `step` cells.
pub fn draw(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, step: usize) {
    let (theme, grid, span) = (sheet.theme.clone(), answers.problem.grid(), timeline.span());
    let (largest, band) = (grid.largest_cell(), 18.0 * theme.zoom);
    let y = Scale {
        values: (-0.65 * largest, 1.55 * largest),
        positions: (sheet.height - band - 8.0, 8.0 * theme.zoom),
    };
    timeline.draw_grid(sheet, (y.positions.1, y.positions.0));
    axes::draw_left(sheet, &y, span, axes::linear(&y, 34.0 * theme.zoom), false);
    sheet.bars(
        [span],
        (y.position(largest / 2.0), y.position(-largest / 2.0)),
        faded(theme.sum_up, 0.13),
    );
    sheet.level([span], y.position(0.0), faded(theme.muted, 0.55), 0.8);
    let halves: Vec<f64> = grid
        .points()
        .windows(2)
        .map(|cell| (cell[1] - cell[0]) / 2.0)
        .collect();
    sheet.line(timeline.steps(&halves, &y), theme.rule, 1.4);
    sheet.label(
        "threshold",
        (
            span.1 - 4.0,
            y.position(halves[halves.len() - 1]) - 9.0 * theme.zoom,
        ),
        Align::Right,
        theme.rule,
    );
    let strip = (sheet.height - band, sheet.height);
    sheet.bars([span], strip, faded(theme.line, 0.55));

    let (mut line, mut on) = (vec![(span.0, y.position(0.0))], Vec::new());
    for bin in timeline
        .bins
        .iter()
        .take_while(|bin| bin.cells.start < step)
    {
        let Some(Decision {
            before,
            asked,
            width,
            is_on,
        }) = decision(answers, bin.cells.start)
        else {
            return;
        };
        let (peak, after) = (
            (bin.right, y.clamped(before + asked)),
            (
                bin.right,
                y.clamped(before + asked - if is_on { width } else { 0.0 }),
            ),
        );
        on.extend(is_on.then_some((bin.left, bin.right)));
        if bin.cells.end < step {
            line.extend([peak, after]);
            continue;
        }
        sheet.bars(
            [(bin.left, bin.right)],
            (y.positions.1, sheet.height),
            faded(theme.ink, 0.06),
        );
        sheet.line(
            vec![(bin.left, y.clamped(before)), peak],
            theme.relaxed,
            3.0,
        );
        sheet.line(vec![peak, after], theme.series(0), 3.0);
        sheet.dot(peak, 4.5, theme.relaxed);
        sheet.dot(after, 3.5, theme.ink);
    }
    sheet.line(line, theme.muted, 1.6);
    sheet.bars(on, strip, theme.series(0));
}
