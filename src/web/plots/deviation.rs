//! The cumulative deviation in its corridor, with sum-up rounding and its band behind it.

use super::dense::Series;
use super::sheet::{Align, Position, Scale, Sheet};
use super::theme::faded;
use super::timeline::{Timeline, extremes};
use super::{axes, control, pinned};
use crate::app::jobs::Answers;
use crate::app::layout::FEW_CONTROLS;
use crate::app::site::{Rival, Wanted};
use crate::app::terms::{self, ticks};
use crate::problem::Status;

/// More dots than this would be a line.
const MOST_DOTS: usize = 40;

/// The half-width of the corridor: the bound asked for, or else the deviation reached.
pub fn corridor(answers: &Answers) -> Option<f64> {
    let shown = match answers.wanted {
        Wanted { best: true, .. } | Wanted { goal: true, .. } => &answers.rounding.best,
        Wanted {
            rival: Some(Rival::Latest),
            ..
        } => answers.rival.as_ref()?,
        _ => return None,
    };
    (answers.problem.spec().objective.max_deviation()).or(shown.solution.eta)
}

pub fn is_draggable(answers: &Answers) -> bool {
    answers.wanted.best && !answers.wanted.is_locked
}

/// How far the axis should reach each way. It leaves room for a stroke to widen the corridor,
/// and moves in strides so that small changes leave it alone.
pub fn fitting_reach(answers: &Answers) -> f64 {
    let grid = answers.problem.grid();
    let rival = answers
        .rival
        .as_ref()
        .and_then(|rival| rival.solution.eta)
        .map_or(0.0, |eta| 0.75 * eta);
    // A puzzle's goal must stay wide enough to aim at, however far off the first try is.
    let goal = corridor(answers).filter(|&goal| answers.wanted.goal && goal > grid.tie());
    let rival = rival.min(goal.map_or(f64::INFINITY, |goal| 2.5 * goal));
    let pinned = answers.pin.as_ref().and_then(|pin| pin.0.solution.eta);
    let carried =
        (answers.problem.controls().iter()).fold(0.0, |most, own| own.carried().abs().max(most));
    let corridor = corridor(answers)
        .unwrap_or(0.0)
        .max(rival)
        .max(0.75 * pinned.unwrap_or(0.0))
        .min(grid.horizon() + carried);
    let needed = 1.45 * corridor.max(0.5 * grid.largest_cell());
    let decade = 10_f64.powf(needed.log10().floor());
    let strides = [1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0]
        .into_iter()
        .map(|stride| stride * decade);
    strides
        .into_iter()
        .find(|&reach| reach >= needed)
        .unwrap_or(10.0 * decade)
}

pub fn value_scale(reach: f64, height: f64, zoom: f64) -> Scale {
    Scale {
        values: (-reach, reach),
        positions: (height - 1.0, 8.0 * zoom),
    }
}

/// Sum-up rounding is shown for the selected control alone.
pub fn draw(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, reach: f64) {
    let (theme, problem, wanted, selected) = (
        sheet.theme.clone(),
        &answers.problem,
        answers.wanted,
        answers.wanted.selected,
    );
    let y = value_scale(reach, sheet.height, theme.zoom);
    let (span, ys) = (timeline.span(), (y.positions.1, y.positions.0));
    let band = |half: f64| (y.clamped(half), y.clamped(-half));
    let is_several = problem.controls().len() > 1;
    let edge_colour = if is_several {
        theme.ink
    } else {
        theme.series(0)
    };

    timeline.draw_grid(sheet, ys);
    let real = ticks::deviations(problem, reach, (ys.1 - ys.0) / (48.0 * theme.zoom));
    let ticks = real.unwrap_or_else(|| axes::linear(&y, 30.0 * theme.zoom));
    axes::draw_left(sheet, &y, span, ticks, false);
    sheet.level([span], ys.1, theme.line, 0.8);
    if let Some(half) = corridor(answers) {
        sheet.bars(
            [span],
            band(half),
            faded(edge_colour, if is_several { 0.035 } else { 0.06 }),
        );
    }
    sheet.bars(
        wanted.sum_up.then_some(span),
        band(problem.grid().largest_cell() / 2.0),
        faded(theme.sum_up, 0.13),
    );
    sheet.level([span], y.position(0.0), faded(theme.muted, 0.55), 0.8);
    pinned::draw_deviation(sheet, timeline, answers, &y);
    if wanted.sum_up && corridor(answers).is_none() {
        draw_guarantee(sheet, span, &y, problem.grid().largest_cell() / 2.0);
    }
    if let Some(sum_up) = answers.rounding.sum_up.as_ref().filter(|_| wanted.sum_up) {
        // Faster than the pixels, the curve would only fill its band, and slowly.
        let in_view = f64::from(sum_up.solution.controls[selected].switches)
            * (timeline.scale.values.1 - timeline.scale.values.0)
            / problem.grid().horizon();
        if in_view < (span.1 - span.0) / 3.0 || !wanted.best {
            let curve = timeline.curve(problem.grid(), &sum_up.deviations[selected], &y);
            axes::clipped(&curve, ys).into_iter().for_each(|part| {
                Series::new(&part).draw(sheet, theme.sum_up, if wanted.best { 1.0 } else { 1.8 })
            });
        }
    }
    if let Some(half) = corridor(answers).filter(|&half| half <= reach) {
        for (edge, text, side) in [(half, "+η", -1.0), (-half, "−η", 1.0)] {
            let height = y.position(edge);
            sheet.dashed_level(span, height, faded(edge_colour, 0.85), 1.2);
            let text = match terms::unit(problem) {
                _ if wanted.goal => "goal".into(),
                Some(_) if is_several => {
                    format!("{text}: {}", if edge > 0.0 { "behind" } else { "ahead" })
                }
                Some(_) if half > problem.grid().tie() => {
                    format!("{text}: {}", terms::deviation(problem, 0, edge))
                }
                _ => text.into(),
            };
            sheet.label(
                text,
                (span.0 + 6.0, beside(sheet, height, side)),
                Align::Left,
                edge_colour,
            );
            // A grip, to show that the edge can be dragged.
            if !theme.is_printed && is_draggable(answers) {
                sheet.ring((span.1, height), 5.5, edge_colour);
            }
        }
    }
    let rival =
        (answers.rival.as_ref()).filter(|_| !is_several || wanted.rival == Some(Rival::Own));
    for (k, deviations) in rival.iter().flat_map(|rival| &rival.deviations).enumerate() {
        let curve = timeline.curve(problem.grid(), deviations, &y);
        // Beside the optimum it is broad and pale, so that it shows where the two agree.
        let (colour, width) = match control::rival_colour(&theme, answers, k) {
            colour if wanted.best => (faded(colour, 0.45), 5.0),
            colour => (colour, 2.2),
        };
        if is_several && !wanted.best {
            draw_tag(sheet, &curve, k, problem.controls().len(), ys);
        }
        axes::clipped(&curve, ys)
            .into_iter()
            .for_each(|part| Series::new(&part).draw(sheet, colour, width));
    }
    let is_proved = answers.rounding.best.solution.status == Status::Optimal;
    for (k, deviations) in answers
        .rounding
        .best
        .deviations
        .iter()
        .enumerate()
        .filter(|_| wanted.best)
    {
        // Among many, the selected one stands out.
        let is_minor = problem.controls().len() > FEW_CONTROLS && k != selected;
        let colour = faded(
            theme.series(k),
            if is_proved && !is_minor { 1.0 } else { 0.65 },
        );
        let curve = timeline.curve(problem.grid(), deviations, &y);
        axes::clipped(&curve, ys).into_iter().for_each(|part| {
            Series::new(&part).draw(sheet, colour, if is_minor { 1.1 } else { 2.2 })
        });
        draw_touches(sheet, timeline, answers, k, &y);
        if is_several {
            draw_tag(sheet, &curve, k, answers.rounding.best.deviations.len(), ys);
        }
    }
}

/// The height of a label on this `side` of a level line, or on the other if there is no room.
fn beside(sheet: &Sheet, height: f64, side: f64) -> f64 {
    let (gap, half) = (10.0 * sheet.theme.zoom, 6.0 * sheet.theme.zoom);
    let is_inside = (half..sheet.height - half).contains(&(height + side * gap));
    height + if is_inside { side * gap } else { -side * gap }
}

/// The edges of the band that sum-up rounding never leaves, named where there is room.
pub fn draw_guarantee(sheet: &mut Sheet, span: (f64, f64), y: &Scale, half: f64) {
    let (muted, zoom) = (sheet.theme.muted, sheet.theme.zoom);
    if y.position(0.0) - y.position(half) < 9.0 * zoom {
        return;
    }
    for (edge, text, side) in [(half, "+Δt/2", -1.0), (-half, "−Δt/2", 1.0)] {
        sheet.dashed_level(span, y.position(edge), muted, 1.2);
        let at = (span.0 + 6.0, beside(sheet, y.position(edge), side));
        sheet.label(text, at, Align::Left, muted);
    }
}

/// Dots where the deviation of control `k` reaches ±η: at both ends of a stretch that stays there.
fn draw_touches(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, k: usize, y: &Scale) {
    let (deviations, grid) = (&answers.rounding.best.deviations[k], answers.problem.grid());
    let eta = answers.rounding.best.solution.eta.unwrap_or(0.0);
    if eta <= grid.tie() || eta > y.values.1 {
        return;
    }
    let touch = |index: usize| {
        let bin = timeline.bins.get(index)?;
        let (a, b) = extremes(&deviations[bin.cells.start + 1..=bin.cells.end]);
        let peak = if a.abs() > b.abs() { a } else { b };
        (peak.abs() >= eta - 100.0 * grid.tie()).then_some(eta.copysign(peak))
    };
    let touches: Vec<Option<f64>> = (0..=timeline.bins.len()).map(touch).collect();
    let is_end =
        |&i: &usize| i == 0 || touches[i - 1] != touches[i] || touches[i + 1] != touches[i];
    let is_in_view =
        |&i: &usize| grid.points()[timeline.bins[i].cells.end - 1] < timeline.scale.values.1;
    let dots = (0..timeline.bins.len()).filter(is_end).filter(is_in_view);
    let dots: Vec<Position> = dots
        .filter_map(|i| Some((timeline.bins[i].right, y.position(touches[i]?))))
        .collect();
    if dots.len() <= MOST_DOTS {
        for centre in dots {
            sheet.dot(centre, 5.5, sheet.theme.paper);
            sheet.dot(centre, 4.0, sheet.theme.series(k));
        }
    }
}

/// Numbers a curve, so that colour is not the only way to tell it from the others.
fn draw_tag(sheet: &mut Sheet, curve: &[Position], k: usize, count: usize, ys: (f64, f64)) {
    let centre = curve[curve.len() * (k + 1) / (count + 1)];
    if (ys.0..ys.1).contains(&centre.1) {
        sheet.dot(centre, if k < 9 { 8.0 } else { 9.5 }, sheet.theme.series(k));
        sheet.label(
            (k + 1).to_string(),
            (centre.0, centre.1 + 0.5),
            Align::Centre,
            sheet.theme.paper,
        );
    }
}
