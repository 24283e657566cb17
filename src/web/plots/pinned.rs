//! The pinned result, in grey behind the present one. It may be of another grid.

use super::axes;
use super::dense::Series;
use super::sheet::{Scale, Sheet};
use super::theme::faded;
use super::timeline::Timeline;
use crate::app::jobs::Answers;
use crate::app::pin::Pinned;

fn in_view<'a>(
    answers: &'a Answers,
    timeline: &Timeline,
    sheet: &Sheet,
) -> Option<(&'a Pinned, Timeline)> {
    let pinned = &*answers.pin.as_ref()?.0;
    Some((pinned, timeline.over(pinned.problem.grid(), &sheet.theme)?))
}

/// Its runs of control `k` as outlines, and its relaxed control.
pub fn draw_control(
    sheet: &mut Sheet,
    timeline: &Timeline,
    answers: &Answers,
    k: usize,
    y: &Scale,
) {
    let Some((pinned, timeline)) = in_view(answers, timeline, sheet) else {
        return;
    };
    let Some(rounded) = pinned.solution.controls.get(k) else {
        return;
    };
    let (grey, (top, floor)) = (sheet.theme.muted, (y.position(1.0), y.position(0.0)));
    let spans = timeline.on_spans(&rounded.binary).concat();
    sheet.bars(spans.clone(), (top, floor), faded(grey, 0.09));
    sheet.level(spans.clone(), top, faded(grey, 0.8), 3.0);
    sheet.uprights(
        spans.iter().flat_map(|span| [span.0, span.1]),
        (top, floor),
        faded(grey, 0.6),
    );
    Series::new(&timeline.steps(&pinned.problem.controls()[k].relaxed, y)).draw(
        sheet,
        faded(grey, 0.6),
        1.4,
    );
}

/// Its corridor, and its deviation: of the selected control alone, if there are several.
pub fn draw_deviation(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, y: &Scale) {
    let Some((pinned, timeline)) = in_view(answers, timeline, sheet) else {
        return;
    };
    let (grey, eta) = (sheet.theme.muted, pinned.solution.eta.unwrap_or(0.0));
    for edge in [eta, -eta].into_iter().filter(|_| eta <= y.values.1) {
        sheet.dashed_level(timeline.span(), y.position(edge), faded(grey, 0.55), 1.0);
    }
    if let Some(deviations) = pinned.deviations.get(answers.wanted.selected) {
        let curve = timeline.curve(pinned.problem.grid(), deviations, y);
        for part in axes::clipped(&curve, (y.positions.1, y.positions.0)) {
            Series::new(&part).draw(sheet, faded(grey, 0.33), 5.0);
        }
    }
}
