//! The least η for each switch limit. η falls by orders of magnitude, so its axis is logarithmic.

use std::ops::RangeInclusive;

use super::sheet::{Align, Position, Scale, Sheet};
use super::theme::faded;
use crate::problem::Status;
use crate::web::answers::Answers;
use crate::web::words;

/// The decimal logarithms of the ends of an axis that fits the chart.
pub fn fitting_decades(answers: &Answers) -> (f64, f64) {
    let least = answers.problem.grid().smallest_cell() / 4.0;
    let etas = || {
        answers
            .chart
            .points
            .iter()
            .filter_map(|point| point.control_eta)
    };
    let top = etas().fold(4.0 * least, f64::max).log10();
    let bottom = etas().reduce(f64::min).unwrap_or(0.0).max(least).log10();
    let top = (3.0 * top + 0.3).ceil() / 3.0;
    (((3.0 * bottom - 0.6).floor() / 3.0).min(top - 1.0), top)
}

pub fn limit_scale(limits: &RangeInclusive<u32>, width: f64, zoom: f64) -> Scale {
    Scale {
        values: (
            f64::from(*limits.start()) - 0.5,
            f64::from(*limits.end()) + 0.5,
        ),
        positions: (40.0 * zoom, width - 4.0 * zoom),
    }
}

/// `hovered` is the limit under the pointer.
pub fn draw(
    sheet: &mut Sheet,
    answers: &Answers,
    selected: usize,
    decades: (f64, f64),
    hovered: Option<u32>,
) {
    let (theme, limits) = (sheet.theme.clone(), answers.chart.limits());
    let x = limit_scale(&limits, sheet.width, theme.zoom);
    let y = Scale {
        values: decades,
        positions: (sheet.height - 20.0 * theme.zoom, 7.0 * theme.zoom),
    };
    let (floor, colour) = (y.positions.0, theme.series(selected));
    draw_axes(sheet, &x, &y);

    let chosen = match words::max_deviation(&answers.problem) {
        Some(_) => answers
            .best
            .solution
            .controls
            .get(selected)
            .map(|rounded| rounded.switches),
        None => answers.problem.controls()[selected].max_switches,
    };
    for (limit, opacity) in [(hovered, 0.08), (chosen, 0.16)] {
        if let Some(limit) = limit.filter(|limit| limits.contains(limit)).map(f64::from) {
            let column = (x.position(limit - 0.5), x.position(limit + 0.5));
            sheet.bars([column], (y.positions.1, floor), faded(colour, opacity));
        }
    }

    let place = |limit: u32, eta: f64| (x.position(limit.into()), y.clamped(eta.log10()));
    let points = &answers.chart.points;
    let proved = points
        .iter()
        .filter(|point| point.status == Status::Optimal);
    let line: Vec<Position> = proved
        .filter_map(|p| Some(place(p.max_switches, p.control_eta?)))
        .collect();
    sheet.line(line, faded(colour, 0.55), 1.4);
    for point in points {
        let radius = if Some(point.max_switches) == chosen {
            4.6
        } else {
            2.6
        };
        match (point.control_eta, point.status) {
            (Some(eta), Status::Optimal) => {
                sheet.dot(place(point.max_switches, eta), radius, colour)
            }
            (Some(eta), _) => {
                sheet.dot(place(point.max_switches, eta), radius, faded(colour, 0.5));
                sheet.dot(place(point.max_switches, eta), radius - 1.0, theme.paper);
            }
            (None, Status::Infeasible) => {
                let at = (x.position(point.max_switches.into()), y.positions.1 + 5.0);
                sheet.label("×", at, Align::Centre, theme.muted);
            }
            (None, _) => {}
        }
    }
}

fn draw_axes(sheet: &mut Sheet, x: &Scale, y: &Scale) {
    let (theme, (low, high)) = (sheet.theme.clone(), y.values);
    let multiples: &[f64] = if high - low < 1.9 {
        &[1.0, 3.0]
    } else {
        &[1.0]
    };
    let stride = ((high - low) / 4.0).ceil() as usize;
    for decade in (low.floor() as i32..=high.ceil() as i32).step_by(stride.max(1)) {
        for value in multiples
            .iter()
            .map(|multiple| multiple * 10_f64.powi(decade))
        {
            if (low - 1e-9..=high + 1e-9).contains(&value.log10()) {
                let height = y.position(value.log10());
                let text = match decade {
                    -3..=3 => words::figure(value, 1),
                    _ => format!("{value:.0e}").replace('-', "−"),
                };
                sheet.level([x.positions], height, faded(theme.line, 0.7), 0.8);
                sheet.label(
                    text,
                    (x.positions.0 - 5.0, height),
                    Align::Right,
                    theme.muted,
                );
            }
        }
    }
    sheet.level([x.positions], y.positions.0, faded(theme.muted, 0.55), 0.8);
    let digits = (x.values.1 as u32).to_string().len() as f64;
    for tick in x.ticks((22.0 + 8.0 * digits) * theme.zoom).0 {
        if (tick - tick.round()).abs() < 1e-6 {
            let at = (x.position(tick), y.positions.0 + 12.0 * theme.zoom);
            sheet.label(words::to_step(tick, 1.0), at, Align::Centre, theme.muted);
        }
    }
}
