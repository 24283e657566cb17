//! All modes on one surface, as shares that fill it. The one that is drawn on lies at the bottom,
//! so that its upper edge is its value.

use super::control;
use super::sheet::{Align, Position, Sheet};
use super::theme::mixed;
use super::timeline::{Bin, Timeline};
use crate::app::jobs::Answers;

pub fn draw(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, bottom: usize) {
    let (theme, controls, span) = (
        sheet.theme.clone(),
        answers.problem.controls(),
        timeline.span(),
    );
    let y = control::value_scale(sheet.height, theme.zoom);
    control::draw_levels(sheet, span, &y, None);
    let share =
        |k: usize, bin: &Bin| controls[k].relaxed[bin.cells.start.midpoint(bin.cells.end - 1)];
    // From the top down, each layer is painted to the floor, over the one before.
    let order = (0..controls.len())
        .rev()
        .filter(|&k| k != bottom)
        .chain([bottom]);
    let (mut tops, mut tags) = (vec![1.0; timeline.bins.len()], Vec::new());
    for k in order {
        let edge = outline(timeline, tops.iter().map(|&top| y.clamped(top)));
        let floor = [(span.1, y.position(0.0)), (span.0, y.position(0.0))];
        let strength = if k == bottom { 0.62 } else { 0.36 };
        sheet.area(
            [&edge[..], &floor].concat(),
            mixed(theme.series(k), theme.paper, strength),
        );
        if k == bottom {
            sheet.line(edge, theme.ink, 1.6);
        }
        let is_inside = |(bin, _): &(&Bin, &f64)| {
            (span.0 + 10.0..span.1 - 12.0).contains(&bin.left.midpoint(bin.right))
        };
        let places = timeline.bins.iter().zip(&tops).filter(is_inside);
        if let Some((bin, top)) = places.max_by(|a, b| share(k, a.0).total_cmp(&share(k, b.0))) {
            let (upper, lower) = (y.position(*top), y.position(top - share(k, bin)));
            let at = (bin.left.midpoint(bin.right), upper.midpoint(lower));
            tags.extend((lower - upper > 12.0 * theme.zoom).then_some((k, at)));
        }
        (tops.iter_mut().zip(&timeline.bins)).for_each(|(top, bin)| *top -= share(k, bin));
    }
    control::draw_windows(
        sheet,
        timeline,
        answers,
        bottom,
        (y.position(1.0), y.position(0.0)),
    );
    for (k, at) in tags {
        sheet.label((k + 1).to_string(), at, Align::Centre, theme.ink);
    }
}

/// Steps at these heights where cells are wide, and a line through them where they are not.
fn outline(timeline: &Timeline, heights: impl Iterator<Item = f64>) -> Vec<Position> {
    let (mut points, last) = (Vec::<Position>::new(), timeline.bins.len() - 1);
    for (i, (bin, height)) in timeline.bins.iter().zip(heights).enumerate() {
        if timeline.shows_cells() || i == 0 || i == last {
            points.extend([(bin.left, height), (bin.right, height)]);
        } else if points.last().is_some_and(|kept| bin.left - kept.0 > 2.0) {
            points.push((bin.left.midpoint(bin.right), height));
        }
    }
    points
}
