//! A model's result at the size of a card: its states, each on a scale of its own, above its controls.

use super::axes;
use super::sheet::{Align, Scale, Sheet};
use super::states::colour_of;
use super::theme::faded;
use crate::app::jobs::showcase::Exhibit;

pub fn draw(sheet: &mut Sheet, exhibit: Option<&Exhibit>) {
    let (theme, height) = (sheet.theme.clone(), sheet.height);
    sheet.level([(0.0, sheet.width)], height - 1.0, theme.line, 0.8);
    let Some(Exhibit { problem, path }) = exhibit else {
        return sheet.label(
            "Solving…",
            (sheet.width / 2.0, height / 2.0),
            Align::Centre,
            theme.muted,
        );
    };
    let (grid, controls) = (problem.grid(), problem.controls());
    let x = Scale {
        values: (grid.start(), grid.end()),
        positions: (1.0, sheet.width - 1.0),
    };
    for (i, values) in path.states.iter().enumerate() {
        let y = Scale {
            values: axes::around(values.iter().copied(), 0.04),
            positions: (0.58 * height, 1.0),
        };
        let line = (path.time.iter().zip(values))
            .map(|(&time, &value)| (x.position(time), y.position(value)));
        sheet.line(line.collect(), colour_of(&theme, i), 1.5);
    }
    let y = Scale {
        values: (0.0, 1.0),
        positions: (height - 1.0, 0.68 * height),
    };
    for (k, control) in controls.iter().enumerate() {
        let cells = grid.points().windows(2).zip(&*control.relaxed);
        let steps = Vec::from_iter(
            cells.flat_map(|(cell, &q)| [0, 1].map(|end| (x.position(cell[end]), y.position(q)))),
        );
        let colour = if controls.len() == 1 {
            theme.relaxed
        } else {
            theme.series(k)
        };
        let floor = [
            (x.positions.1, y.positions.0),
            (x.positions.0, y.positions.0),
        ];
        sheet.area([&steps[..], &floor].concat(), faded(colour, 0.16));
        sheet.line(steps, colour, 1.3);
    }
}
