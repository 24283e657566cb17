//! The curves that a table would give, before it is accepted.

use super::control;
use super::dense::Series;
use super::sheet::Sheet;
use super::theme::faded;
use super::timeline::Timeline;
use crate::app::Zoom;
use crate::problem::Problem;

const AXIS: f64 = 22.0;

pub fn draw(sheet: &mut Sheet, problem: &Problem) {
    let (theme, width, controls) = (sheet.theme.clone(), sheet.width, problem.controls());
    let timeline = Timeline::new(problem, Zoom::WHOLE, &theme, width);
    sheet.height -= AXIS * theme.zoom;
    let (y, span) = (
        control::value_scale(sheet.height + 7.0 * theme.zoom, theme.zoom),
        timeline.span(),
    );
    timeline.draw_grid(sheet, (y.positions.1, y.positions.0));
    control::draw_levels(
        sheet,
        span,
        &y,
        controls[0].rating.as_ref().filter(|_| controls.len() == 1),
    );
    for (k, control) in controls.iter().enumerate() {
        let series = Series::new(&timeline.steps(&control.relaxed, &y));
        let colour = if controls.len() == 1 {
            theme.relaxed
        } else {
            theme.series(k)
        };
        let floor = [(span.1, y.positions.0), (span.0, y.positions.0)];
        sheet.area(
            [&series.underside[..], &floor].concat(),
            faded(colour, 0.07),
        );
        series.draw(sheet, colour, 1.6);
    }
    let mut axis = Sheet::new(&theme, (width, AXIS * theme.zoom));
    timeline.draw_axis(&mut axis);
    sheet.append(axis);
}
