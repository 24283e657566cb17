//! The state error of rounding, and its bound.

use super::axes;
use super::sheet::{Align, Position, Scale, Sheet};
use super::theme::{Colour, faded};
use crate::app::words;
use crate::model::state_error::StateError;

/// The bound of Theorem 1 above, and the actual error below, against η. Both are proportional to
/// it, but many powers of ten apart, so each has its own axis.
pub fn draw(sheet: &mut Sheet, errors: &[StateError], horizon: f64) {
    let theme = sheet.theme.clone();
    let errors: Vec<&StateError> = errors
        .iter()
        .filter(|point| {
            point.eta > 0.0 && point.error > 0.0 && point.log_bound(horizon).abs() < 1e9
        })
        .collect();
    let (x, whole) = axes::frame(
        sheet,
        axes::around(errors.iter().map(|point| point.eta.log10()), 0.1),
        (0.0, 1.0),
    );
    axes::draw_below(sheet, &x, whole.positions.0, axes::decades(&x));
    sheet.label(
        "η",
        (x.positions.1 - 2.0, whole.positions.0 - 10.0 * theme.zoom),
        Align::Right,
        theme.ink,
    );
    type Part = (
        &'static str,
        (f64, f64),
        Colour,
        fn(&StateError, f64) -> f64,
    );
    let parts: [Part; 2] = [
        (
            "bound (4f), estimated",
            (0.62, 1.0),
            theme.rule,
            StateError::log_bound,
        ),
        ("largest state error", (0.0, 0.52), theme.ink, |point, _| {
            point.error.log10()
        }),
    ];
    for (title, shares, colour, height) in parts {
        let y = Scale {
            values: axes::around(errors.iter().map(|point| height(point, horizon)), 0.25),
            positions: (whole.position(shares.0), whole.position(shares.1)),
        };
        axes::draw_left(sheet, &y, x.positions, axes::decades(&y), true);
        sheet.level([x.positions], y.positions.0, faded(theme.muted, 0.55), 0.8);
        sheet.label(
            title,
            (x.positions.0 + 6.0, y.positions.1 + 5.0 * theme.zoom),
            Align::Left,
            colour,
        );
        let line: Vec<Position> = errors
            .iter()
            .map(|point| {
                (
                    x.position(point.eta.log10()),
                    y.position(height(point, horizon)),
                )
            })
            .collect();
        sheet.line(line.clone(), faded(colour, 0.5), 1.2);
        line.iter().for_each(|&at| sheet.dot(at, 2.8, colour));
        for i in [0, line.len().saturating_sub(1)]
            .into_iter()
            .filter(|&i| shares.0 == 0.0 && i < line.len())
        {
            let (align, lift) = if i == 0 {
                (Align::Right, -11.0)
            } else {
                (Align::Left, 9.0)
            };
            sheet.label(
                words::counted(errors[i].cells, "cell", "cells"),
                (line[i].0, line[i].1 + lift * theme.zoom),
                align,
                theme.muted,
            );
        }
    }
}
