//! Two tanks, one draining into the other. A spring and a pump feed the upper one.

use super::pane::Pane;
use crate::web::plots::sheet::{Align, Sheet};
use crate::web::plots::theme::{faded, mixed};

/// The top and the floor of each tank, as shares of the height.
const TANKS: [(f64, f64); 2] = [(0.2, 0.53), (0.61, 0.94)];

pub fn draw(sheet: &mut Sheet, pane: &Pane) {
    let theme = sheet.theme.clone();
    let water = mixed(theme.series(0), theme.paper, 0.3);
    let (middle, half) = (
        pane.at(0.5, 0.0).0,
        (0.4 * pane.width()).min(0.42 * pane.height()),
    );
    let height = |share: f64| pane.at(0.0, share).1;
    let surface = |tank: usize, level: f64| {
        let (top, floor) = TANKS[tank];
        height(floor + (top - floor) * (level / pane.top).clamp(0.0, 1.0))
    };
    let stream = |sheet: &mut Sheet, x: f64, ys: (f64, f64), flow: f64| {
        let reach = 3.0 * theme.zoom * flow;
        sheet.area(
            vec![
                (x - reach, ys.0),
                (x + reach, ys.0),
                (x + reach, ys.1),
                (x - reach, ys.1),
            ],
            water,
        );
    };

    let (pump, radius) = ((middle - 0.6 * half, height(0.075)), 0.06 * pane.height());
    stream(
        sheet,
        pump.0,
        (pump.1, surface(0, pane.states[0])),
        1.6 * pane.effort,
    );
    sheet.dot(pump, radius / theme.zoom, pane.colour);
    sheet.dot(
        pump,
        radius / theme.zoom - 1.5,
        mixed(pane.colour, theme.paper, 0.6 * pane.effort),
    );
    // Its blades turn while it runs.
    let (sin, cos) = (8.0 * pane.time * pane.effort).sin_cos();
    for (x, y) in [(cos, sin), (-sin, cos)].map(|(x, y)| (0.7 * radius * x, 0.7 * radius * y)) {
        sheet.line(
            vec![(pump.0 - x, pump.1 - y), (pump.0 + x, pump.1 + y)],
            theme.ink,
            1.4,
        );
    }
    sheet.label(
        pane.doing("off", "on"),
        (pump.0 + radius + 5.0, pump.1),
        Align::Left,
        theme.ink,
    );
    let spring = (middle + 0.75 * half, height(0.13));
    stream(sheet, spring.0, (spring.1, surface(0, pane.states[0])), 0.8);
    sheet.line(
        vec![
            (middle + 1.1 * half, spring.1 - 3.0),
            (spring.0, spring.1 - 3.0),
            (spring.0, spring.1 + 2.0),
        ],
        theme.sum_up,
        6.0,
    );

    for (tank, (&level, name)) in pane.states.iter().zip(["a", "b"]).enumerate() {
        let (top, floor) = (height(TANKS[tank].0), height(TANKS[tank].1));
        let (left, right) = (middle - half, middle + half);
        let below = pane
            .states
            .get(tank + 1)
            .map_or(pane.ys.1, |&next| surface(tank + 1, next));
        sheet.bars([(left, right)], (surface(tank, level), floor), water);
        stream(
            sheet,
            middle,
            (floor - 1.0, below),
            0.9 * level.max(0.0).sqrt(),
        );
        sheet.level(
            [(left, right)],
            surface(tank, level),
            faded(theme.series(0), 0.8),
            1.2,
        );
        if let Some(relaxed) = pane.relaxed {
            sheet.dashed_level(
                (left, right),
                surface(tank, relaxed[tank]),
                theme.relaxed,
                1.4,
            );
        }
        for (side, inwards) in [(left, -1.0), (right, 1.0)] {
            let drain = middle + inwards * 6.0 * theme.zoom;
            sheet.line(
                vec![
                    (side, top),
                    (side, floor),
                    (drain, floor),
                    (drain, floor + 4.0),
                ],
                theme.muted,
                1.8,
            );
        }
        let at = (middle, floor - 10.0 * theme.zoom);
        sheet.label(format!("{name} = {level:.2}"), at, Align::Centre, theme.ink);
    }
}
