//! The whole horizon in a strip, with a frame around the part that is in view.

use super::dense::Series;
use super::sheet::{Align, Scale, Sheet};
use super::theme::faded;
use super::timeline::Timeline;
use crate::app::Zoom;

/// `whole` runs along the whole horizon, and `relaxed` is a control on it.
pub fn draw(sheet: &mut Sheet, whole: &Timeline, relaxed: &[f64], view: Zoom) {
    let theme = sheet.theme.clone();
    let (span, ys) = (whole.span(), (1.0, sheet.height - 15.0 * theme.zoom));
    let y = Scale {
        values: (0.0, 1.0),
        positions: (ys.1, ys.0 + 2.0),
    };
    sheet.bars([span], ys, faded(theme.line, 0.4));
    let series = Series::new(&whole.steps(relaxed, &y));
    sheet.area(
        [&series.underside[..], &[(span.1, ys.1), (span.0, ys.1)]].concat(),
        faded(theme.relaxed, 0.25),
    );
    series.draw(sheet, faded(theme.relaxed, 0.7), 0.8);
    // Unless it is zoomed, the axis just above says the same.
    for (time, text) in whole.ticks.iter().filter(|_| view != Zoom::WHOLE) {
        let x = whole.scale.position(*time);
        if x + sheet.text_width(text) / 2.0 < sheet.width {
            sheet.label(
                text,
                (x, ys.1 + 8.5 * theme.zoom),
                Align::Centre,
                theme.muted,
            );
        }
    }
    if view == Zoom::WHOLE {
        let at = (span.0.midpoint(span.1), ys.1 + 8.5 * theme.zoom);
        sheet.label(
            "Drag across this strip to zoom in",
            at,
            Align::Centre,
            theme.muted,
        );
    }

    let (left, right) = frame(span, view);
    sheet.bars(
        [(span.0, left), (right, span.1)],
        ys,
        faded(theme.paper, 0.6),
    );
    for edge in [ys.0, ys.1] {
        sheet.level([(left, right)], edge, theme.muted, 1.0);
    }
    let (half, inset) = (2.5 * theme.zoom, 0.2 * (ys.1 - ys.0));
    sheet.uprights([left, right], ys, theme.muted);
    sheet.bars(
        [left, right].map(|x| (x - half, x + half)),
        (ys.0 + inset, ys.1 - inset),
        theme.muted,
    );
}

/// Where the edges of `view` lie within `span`.
pub fn frame((from, to): (f64, f64), view: Zoom) -> (f64, f64) {
    let position = |share: f64| from + share * (to - from);
    (position(view.start()), position(view.start() + view.span()))
}
