//! The drawing surface: one relaxed control over its rounded control and its fixed windows.

use super::dense::Series;
use super::pinned;
use super::sheet::{Align, Scale, Sheet};
use super::theme::{Colour, Theme, faded};
use super::timeline::Timeline;
use crate::app::jobs::Answers;
use crate::app::site::Wanted;
use crate::app::words;
use crate::problem::Rating;

/// From values to heights on a surface of this height.
pub fn value_scale(height: f64, zoom: f64) -> Scale {
    Scale {
        values: (0.0, 1.0),
        positions: (height - 8.0 * zoom, 8.0 * zoom),
    }
}

pub fn draw(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, k: usize) {
    let theme = sheet.theme.clone();
    let y = value_scale(sheet.height, theme.zoom);
    let (span, ys) = (timeline.span(), (y.position(1.0), y.position(0.0)));

    timeline.draw_grid(sheet, ys);
    if answers.wanted.is_locked && timeline.shows_cells() {
        // Here each cell is something to press.
        sheet.uprights(
            timeline.bins.iter().map(|bin| bin.left).chain([span.1]),
            ys,
            faded(theme.muted, 0.4),
        );
    }
    draw_levels(
        sheet,
        span,
        &y,
        answers.problem.controls()[k].rating.as_ref(),
    );
    pinned::draw_control(sheet, timeline, answers, k, &y);
    let (shown, colour) = match answers.wanted {
        Wanted {
            is_locked: true, ..
        } => (answers.rival.as_ref(), rival_colour(&theme, answers, k)),
        Wanted { best: true, .. } => (Some(&answers.rounding.best), theme.series(k)),
        Wanted { rival: Some(_), .. } => (answers.rival.as_ref(), theme.rival),
        wanted => (
            answers.rounding.sum_up.as_ref().filter(|_| wanted.sum_up),
            theme.sum_up,
        ),
    };
    if let Some(rounded) = shown.and_then(|shown| shown.solution.controls.get(k)) {
        let [on, partly] = timeline.on_spans(&rounded.binary);
        sheet.bars(
            on,
            ys,
            faded(colour, if answers.wanted.is_locked { 0.3 } else { 0.2 }),
        );
        sheet.bars(partly, ys, faded(colour, 0.1));
    }
    draw_windows(sheet, timeline, answers, k, ys);
    draw_hint(sheet, timeline, answers, ys);
    if !answers.wanted.relaxed {
        return;
    }

    let series = Series::new(&timeline.steps(&answers.problem.controls()[k].relaxed, &y));
    let floor = [(span.1, ys.1), (span.0, ys.1)];
    sheet.area(
        [&series.underside[..], &floor].concat(),
        faded(theme.relaxed, 0.07),
    );
    series.draw(sheet, theme.relaxed, 2.0);
}

/// With several controls, each one's own colour tells more than that of the third schedule.
pub fn rival_colour(theme: &Theme, answers: &Answers, k: usize) -> Colour {
    match answers.problem.controls().len() {
        1 => theme.rival,
        _ => theme.series(k),
    }
}

/// Frames the cell that a hint speaks of.
fn draw_hint(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, (top, floor): (f64, f64)) {
    if let Some(cell) = answers.hint.as_ref().and_then(|hint| hint.cell()) {
        let points = answers.problem.grid().points();
        let [left, right] = [cell, cell + 1].map(|point| timeline.scale.clamped(points[point]));
        let frame = vec![
            (left, top),
            (right, top),
            (right, floor),
            (left, floor),
            (left, top),
        ];
        sheet.line(frame, sheet.theme.ink, 2.0);
    }
}

/// Off, half and on, as shares or in the unit of the rating.
pub fn draw_levels(sheet: &mut Sheet, span: (f64, f64), y: &Scale, rating: Option<&Rating>) {
    let (line, muted) = (sheet.theme.line, sheet.theme.muted);
    let (full, unit) = match rating.map(|rating| (rating.value, rating.unit.as_str())) {
        Some((watts @ 1e3.., "W")) => (watts / 1e3, "kW"),
        Some((kilowatts @ 1e3.., "kW")) => (kilowatts / 1e3, "MW"),
        own => own.unwrap_or((1.0, "")),
    };
    for share in [0.0, 0.5, 1.0] {
        let (height, amount) = (
            y.position(share),
            words::editable(words::rounded(share * full, 3)),
        );
        let amount = if amount.len() > 6 {
            format!("{:.0e}", share * full)
        } else {
            amount
        };
        let whole = format!("{amount} {unit}");
        sheet.level([span], height, line, 0.8);
        match share == 1.0 && !unit.is_empty() {
            // On a low surface, the unit may need this place.
            _ if share == 0.5
                && !unit.is_empty()
                && height - y.position(1.0) < 24.0 * sheet.theme.zoom => {}
            true if sheet.text_width(&whole) <= span.0 - 10.0 => {
                sheet.label(whole, (span.0 - 6.0, height), Align::Right, muted)
            }
            has_unit => {
                sheet.label(amount, (span.0 - 8.0, height), Align::Right, muted);
                let below = (span.0 - 8.0, height + 12.0 * sheet.theme.zoom);
                if has_unit {
                    sheet.label(
                        words::cut(&words::shortened(unit), 5),
                        below,
                        Align::Right,
                        muted,
                    );
                }
            }
        }
    }
}

/// Shades the cells of each window, with a bar at the value they are fixed to.
pub fn draw_windows(
    sheet: &mut Sheet,
    timeline: &Timeline,
    answers: &Answers,
    k: usize,
    ys: (f64, f64),
) {
    let (grid, colour) = (answers.problem.grid(), sheet.theme.rule);
    for (on, y, text) in [(true, ys.0, "fixed on"), (false, ys.1, "fixed off")] {
        let windows = &answers.problem.controls()[k].fixed;
        let position = |point: usize| timeline.scale.clamped(grid.points()[point]);
        let mut spans: Vec<(f64, f64)> = (grid.cells_fixed(windows, on).into_iter())
            .map(|cells| (position(cells.start), position(cells.end)))
            .filter(|span| span.0 < span.1)
            .collect();
        // A gap of less than half a pixel would not show.
        spans.dedup_by(|next, kept| {
            let touches = next.0 - kept.1 < 0.5;
            kept.1 = if touches { next.1 } else { kept.1 };
            touches
        });
        sheet.bars(spans.clone(), ys, faded(colour, 0.16));
        sheet.level(spans.clone(), y, colour, 4.0);
        for (from, to) in spans {
            let fitting = [text, &text[6..]]
                .into_iter()
                .find(|t| sheet.text_width(t) < to - from);
            if let Some(text) = fitting {
                let at = (from.midpoint(to), ys.0 + 13.0 * sheet.theme.zoom);
                sheet.label(text, at, Align::Centre, colour);
            }
        }
    }
}
