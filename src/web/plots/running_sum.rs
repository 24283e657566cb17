//! Sum-up rounding, cell by cell: the sum rises by what is asked, and drops by a cell if it has
//! reached the threshold.

use super::sheet::{Align, Scale, Sheet};
use super::theme::faded;
use super::timeline::Timeline;
use super::{axes, deviation};
use crate::app::jobs::Answers;
use crate::app::text::steps::{Decision, decision};

/// The first `step` cells.
pub fn draw(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, step: usize) {
    let (theme, grid, span) = (sheet.theme.clone(), answers.problem.grid(), timeline.span());
    let (largest, band) = (grid.largest_cell(), 18.0 * theme.zoom);
    let y = Scale {
        values: (-0.85 * largest, 1.55 * largest),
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
    deviation::draw_guarantee(sheet, span, &y, largest / 2.0);
    // On an even grid the threshold is the upper edge of that band.
    if !grid.is_even() {
        sheet.line(timeline.steps(&halves, &y), theme.rule, 1.4);
    }
    let at = (
        span.1 - 4.0,
        y.position(halves[halves.len() - 1]) - 9.0 * theme.zoom,
    );
    sheet.label("on from here up", at, Align::Right, theme.rule);
    let strip = (sheet.height - band, sheet.height);
    sheet.bars([span], strip, faded(theme.line, 0.55));

    // What each cell asks for is only a thought. The deviation is what is left once it is decided.
    let carried = answers.problem.controls()[answers.wanted.selected].carried();
    let start = (span.0, y.clamped(carried));
    let (mut sums, mut left, mut on) = (vec![start], vec![start], Vec::new());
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
        left.push(after);
        if bin.cells.end < step {
            sums.extend([peak, after]);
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
    }
    sheet.line(sums, faded(theme.relaxed, 0.35), 1.0);
    sheet.line(left.clone(), theme.ink, 1.6);
    if timeline.shows_cells() {
        left.into_iter()
            .for_each(|at| sheet.dot(at, 2.8, theme.ink));
    }
    sheet.bars(on, strip, theme.series(0));
}
