//! Ticks, grid lines and labels for the plots that do not run along time, and for value axes.

use super::sheet::{Align, Position, Scale, Sheet};
use super::theme::faded;
use crate::app::terms::ticks::Ticks;
use crate::app::words;

/// Round values about `spacing` pixels apart.
pub fn linear(scale: &Scale, spacing: f64) -> Ticks {
    let (ticks, step) = scale.ticks(spacing);
    let texts: Vec<String> = ticks
        .iter()
        .map(|&tick| words::to_step(tick, step))
        .collect();
    let is_long = texts.iter().any(|text| text.chars().count() > 6)
        && !(0.01..1e5).contains(&scale.values.1.abs());
    let short = |tick: f64| {
        if tick.abs() < step / 2.0 {
            "0".into()
        } else {
            format!("{tick:.1e}").replace(".0", "").replace('-', "−")
        }
    };
    ticks
        .into_iter()
        .zip(texts)
        .map(|(tick, text)| (tick, if is_long { short(tick) } else { text }))
        .collect()
}

/// The same with whole numbers alone.
pub fn whole(scale: &Scale, zoom: f64) -> Ticks {
    let digits = (scale.values.1 as u32).to_string().len() as f64;
    let ticks = scale.ticks((22.0 + 8.0 * digits) * zoom).0.into_iter();
    ticks
        .filter(|tick| (tick - tick.round()).abs() < 1e-6)
        .map(|tick| (tick, words::to_step(tick, 1.0)))
        .collect()
}

/// Powers of ten, for a scale of decimal logarithms.
pub fn decades(scale: &Scale) -> Ticks {
    let (low, high) = scale.values;
    let multiples: &[f64] = if high - low < 1.9 {
        &[1.0, 3.0]
    } else {
        &[1.0]
    };
    let stride = (((high - low) / 4.0).ceil() as usize).max(1);
    let tick = |decade: i32, multiple: f64| {
        let text = match decade {
            -3..=3 => words::figure(multiple * 10_f64.powi(decade), 1),
            _ => format!("{multiple}e{decade}").replace('-', "−"),
        };
        (f64::from(decade) + multiple.log10(), text)
    };
    let all = (low.floor() as i32..=high.ceil() as i32)
        .step_by(stride)
        .flat_map(|decade| {
            multiples
                .iter()
                .map(move |&multiple| tick(decade, multiple))
        });
    all.filter(|(at, _)| (low - 1e-9..=high + 1e-9).contains(at))
        .collect()
}

/// The least and the greatest of the finite `values`, moved apart by a `margin` of their distance.
pub fn around(values: impl Iterator<Item = f64>, margin: f64) -> (f64, f64) {
    let finite = values.filter(|value| value.is_finite());
    let (low, high) = finite.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    });
    if low > high {
        return (0.0, 1.0);
    }
    let room = Some(margin * (high - low))
        .filter(|&room| room > 1e-9 * high.abs())
        .unwrap_or(0.05 * high.abs().max(1e-3));
    (low - room, high + room)
}

/// The scales of a chart that fills `sheet`, with room for labels at the left and below.
pub fn frame(sheet: &Sheet, xs: (f64, f64), ys: (f64, f64)) -> (Scale, Scale) {
    let zoom = sheet.theme.zoom;
    (
        across(xs, sheet.width, zoom),
        Scale {
            values: ys,
            positions: (sheet.height - 20.0 * zoom, 7.0 * zoom),
        },
    )
}

pub fn across(values: (f64, f64), width: f64, zoom: f64) -> Scale {
    Scale {
        values,
        positions: (46.0 * zoom, width - 6.0 * zoom),
    }
}

/// Labels at the left of `span`, with faint lines across it if they are `ruled`.
pub fn draw_left(sheet: &mut Sheet, y: &Scale, span: (f64, f64), ticks: Ticks, is_ruled: bool) {
    let (theme, lowest) = (sheet.theme.clone(), sheet.height - 7.0 * sheet.theme.zoom);
    for (at, text) in ticks.into_iter().filter(|(at, _)| y.position(*at) < lowest) {
        sheet.level(
            is_ruled.then_some(span),
            y.position(at),
            faded(theme.line, 0.7),
            0.8,
        );
        let gap = if text.chars().count() > 5 { 4.0 } else { 6.0 };
        sheet.label(
            text,
            (span.0 - gap, y.position(at)),
            Align::Right,
            theme.muted,
        );
    }
}

/// A base line at the height `floor`, with labels below it.
pub fn draw_below(sheet: &mut Sheet, x: &Scale, floor: f64, ticks: Ticks) {
    let theme = sheet.theme.clone();
    sheet.level([x.positions], floor, faded(theme.muted, 0.55), 0.8);
    for (at, text) in ticks {
        let across = x
            .position(at)
            .min(sheet.width - sheet.text_width(&text) / 2.0);
        sheet.label(
            text,
            (across, floor + 12.0 * theme.zoom),
            Align::Centre,
            theme.muted,
        );
    }
}

/// The pieces of `curve` between two heights. While an axis is held, a curve can leave it.
pub fn clipped(curve: &[Position], (top, bottom): (f64, f64)) -> Vec<Vec<Position>> {
    let mut parts: Vec<Vec<Position>> = Vec::new();
    for pair in curve.windows(2) {
        let (a, b) = (pair[0], pair[1]);
        if a.1.max(b.1) < top || a.1.min(b.1) > bottom {
            continue;
        }
        let inside = |point: Position| match point.1.clamp(top, bottom) {
            y if y == point.1 => point,
            y => (a.0 + (y - a.1) / (b.1 - a.1) * (b.0 - a.0), y),
        };
        match parts.last_mut() {
            Some(part) if part.last() == Some(&a) => part.push(inside(b)),
            _ => parts.push(vec![inside(a), inside(b)]),
        }
    }
    parts
}

/// The same within a box.
pub fn boxed(curve: &[Position], xs: (f64, f64), ys: (f64, f64)) -> Vec<Vec<Position>> {
    // Clipping works along the second coordinate, so the two are swapped for the first.
    let swapped = |line: &[Position]| Vec::from_iter(line.iter().map(|&(a, b)| (b, a)));
    let parts = clipped(&swapped(curve), xs).into_iter();
    parts
        .flat_map(|part| clipped(&swapped(&part), ys))
        .collect()
}
