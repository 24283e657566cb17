//! Prey and predators under a boat, whose net is down as far as it fishes.

use super::pane::Pane;
use crate::web::plots::sheet::{Align, Position, Sheet};
use crate::web::plots::states::colour_of;
use crate::web::plots::theme::{Colour, faded, mixed};

/// The water's surface, as a share of the height.
const SURFACE: f64 = 0.2;
/// No pond has room for more of a kind.
const MOST_FISH: f64 = 120.0;
/// The upper half of a fish of length 1 that swims to the right, from its tail to its nose.
const FISH: [Position; 7] = [
    (-0.42, 0.0),
    (-0.5, 0.2),
    (-0.26, 0.04),
    (-0.05, 0.18),
    (0.18, 0.2),
    (0.38, 0.11),
    (0.5, 0.0),
];

struct Kind {
    /// How many fish a population of 1 is drawn as.
    count: f64,
    /// In pixels.
    length: f64,
    colour: Colour,
    /// So that the kinds do not swim in the same lanes.
    offset: f64,
}

pub fn draw(sheet: &mut Sheet, pane: &Pane) {
    let theme = sheet.theme.clone();
    let ys = (pane.at(0.0, SURFACE).1, pane.ys.1 - 18.0 * theme.zoom);
    sheet.bars([pane.xs], ys, mixed(theme.series(0), theme.paper, 0.1));
    sheet.level([pane.xs], ys.0, faded(theme.series(0), 0.6), 1.2);
    let size = (pane.width() * (ys.1 - ys.0)).sqrt();
    let kinds = [
        Kind {
            count: 24.0,
            length: 0.075 * size,
            colour: colour_of(&theme, 0),
            offset: 0.0,
        },
        Kind {
            count: 7.0,
            length: 0.17 * size,
            colour: colour_of(&theme, 1),
            offset: 0.37,
        },
    ];
    for (kind, &population) in kinds.iter().zip(&pane.states) {
        draw_shoal(sheet, pane, ys, kind, population);
    }
    draw_boat(sheet, pane, ys);

    let texts = |names: [&str; 2]| [0, 1].map(|i| format!("{} {:.2}", names[i], pane.states[i]));
    let long = texts(["prey", "predators"]);
    let texts = if sheet.text_width(&long.concat()) < pane.width() {
        long
    } else {
        texts(["x", "y"])
    };
    let ends = [
        (pane.xs.0 + 2.0, Align::Left),
        (pane.xs.1 - 2.0, Align::Right),
    ];
    for ((text, kind), (x, align)) in texts.into_iter().zip(&kinds).zip(ends) {
        sheet.label(text, (x, ys.1 + 10.0 * theme.zoom), align, kind.colour);
    }
}

/// Each fish keeps its lane and its pace, and the last is as large as the share of it that exists.
fn draw_shoal(
    sheet: &mut Sheet,
    pane: &Pane,
    (top, floor): (f64, f64),
    kind: &Kind,
    population: f64,
) {
    let count = (population * kind.count).clamp(0.0, MOST_FISH);
    for i in (0..count.ceil() as u32).map(f64::from) {
        // Multiples of irrational numbers spread evenly, however many there are.
        let [lane, start, pace] =
            [0.618_034, 0.754_878, 0.569_840].map(|step| (kind.offset + (i + 1.0) * step).fract());
        let (sin, cos) =
            (std::f64::consts::TAU * start + (0.25 + 0.3 * pace) * pane.time).sin_cos();
        let x = pane.at(0.5, 0.0).0 + sin * (pane.width() - 1.2 * kind.length) / 2.0;
        let y = top + 0.4 * kind.length + lane * (floor - top - 0.8 * kind.length);
        let length = kind.length * (count - i).min(1.0).sqrt();
        // It turns round at the edge, and is then seen end on.
        let facing = (4.0 * cos).clamp(-1.0, 1.0);
        let side = |sign: f64| {
            FISH.map(|(along, across)| (x + facing * length * along, y + sign * length * across))
        };
        let outline = side(-1.0).into_iter().chain(side(1.0).into_iter().rev());
        sheet.area(outline.collect(), faded(kind.colour, 0.9));
    }
}

fn draw_boat(sheet: &mut Sheet, pane: &Pane, (surface, floor): (f64, f64)) {
    let (theme, unit) = (sheet.theme.clone(), 0.16 * pane.height());
    let x = (pane.at(0.5, 0.0).0 + 1.2 * unit).min(pane.xs.1 - 1.3 * unit);
    let shape = |points: &[Position]| {
        Vec::from_iter(
            points
                .iter()
                .map(|&(a, b)| (x + a * unit, surface + b * unit)),
        )
    };
    let depth = pane.effort * 0.85 * (floor - surface) / unit;
    if pane.effort > 0.005 {
        let spread = 0.5 + 0.7 * pane.effort;
        sheet.area(
            shape(&[(-0.5, 0.0), (0.5, 0.0), (spread, depth), (-spread, depth)]),
            faded(pane.colour, 0.12),
        );
        for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
            let (across, reach) = (2.0 * share - 1.0, 0.5 + (spread - 0.5) * share);
            sheet.line(
                shape(&[(0.5 * across, 0.0), (spread * across, depth)]),
                faded(pane.colour, 0.7),
                1.0,
            );
            sheet.line(
                shape(&[(-reach, share * depth), (reach, share * depth)]),
                faded(pane.colour, 0.7),
                1.0,
            );
        }
    }
    sheet.area(
        shape(&[(-1.0, -0.38), (1.2, -0.46), (0.75, 0.14), (-0.85, 0.14)]),
        pane.colour,
    );
    sheet.area(
        shape(&[(-0.6, -0.38), (-0.6, -0.85), (0.0, -0.85), (0.12, -0.4)]),
        faded(pane.colour, 0.6),
    );
    sheet.line(shape(&[(0.45, -0.42), (0.45, -1.15)]), pane.colour, 1.4);
    let at = (x - 1.2 * unit, surface - 9.0 * theme.zoom);
    sheet.label(
        pane.doing("resting", "fishing"),
        at,
        Align::Right,
        theme.ink,
    );
}
