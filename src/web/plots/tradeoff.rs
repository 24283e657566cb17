//! The least η for each switch limit, or Φ of the schedule that has it. η falls by orders of
//! magnitude, so its axis is logarithmic.

use std::ops::RangeInclusive;

use super::axes;
use super::sheet::{Align, Position, Scale, Sheet};
use super::theme::{Colour, faded};
use crate::app::jobs::{Answers, Path, chart};
use crate::app::terms::ticks;
use crate::problem::{Status, sort_by_number};

/// For each limit: its height on the value axis if it has one, and what is known of it.
fn points(answers: &Answers) -> Vec<(u32, Option<f64>, Status)> {
    let height = |value: f64| {
        if answers.chart.phi.is_some() {
            value
        } else {
            value.log10()
        }
    };
    let values = answers.chart.values().into_iter();
    values
        .map(|(limit, value, status)| (limit, value.map(height), status))
        .collect()
}

/// The same for Refine, on the chart of Φ.
fn refined(answers: &Answers) -> Vec<(u32, Option<f64>, Status)> {
    let points = answers
        .refining
        .iter()
        .flat_map(|refining| refining.points());
    points
        .map(|(limit, score)| chart::point_of(limit, Some(score)))
        .collect()
}

fn relaxed_phi(answers: &Answers) -> Option<f64> {
    Some(
        answers
            .states
            .as_ref()?
            .trajectory(Path::Relaxed)?
            .objective,
    )
}

/// The ends of a value axis that fits the chart.
pub fn fitting_range(answers: &Answers) -> (f64, f64) {
    let all = [points(answers), refined(answers)].concat();
    // A schedule that breaks the model's constraints may have any Φ.
    let has_sound = all.iter().any(|point| point.2 == Status::Optimal);
    let fitted = all
        .into_iter()
        .filter(|point| point.2 != Status::Violated || !has_sound);
    let mut heights: Vec<f64> = fitted.filter_map(|point| point.1).collect();
    if answers.chart.phi.is_some() {
        // The first few limits are far worse than the rest, and would flatten them.
        heights.extend(relaxed_phi(answers));
        sort_by_number(&mut heights, |&height| height);
        let usual = heights
            .get(heights.len() * 4 / 5)
            .map_or(0.0, |high| 3.0 * high - 2.0 * heights[0]);
        return axes::around(heights.into_iter().filter(|&height| height <= usual), 0.12);
    }
    let least = (answers.problem.grid().smallest_cell() / 4.0).log10();
    let top = heights.iter().copied().fold(least + 0.6, f64::max);
    let bottom = heights
        .into_iter()
        .reduce(f64::min)
        .unwrap_or(least)
        .max(least);
    let top = (3.0 * top + 0.3).ceil() / 3.0;
    (((3.0 * bottom - 0.6).floor() / 3.0).min(top - 1.0), top)
}

pub fn limit_values(limits: &RangeInclusive<u32>) -> (f64, f64) {
    (
        f64::from(*limits.start()) - 0.5,
        f64::from(*limits.end()) + 0.5,
    )
}

/// Shades the column of `limit`.
pub fn mark_limit(sheet: &mut Sheet, (x, y): &(Scale, Scale), limit: Option<u32>, colour: Colour) {
    let shown = limit
        .map(f64::from)
        .filter(|limit| (x.values.0..x.values.1).contains(limit));
    sheet.bars(
        shown.map(|limit| (x.position(limit - 0.5), x.position(limit + 0.5))),
        (y.positions.1, y.positions.0),
        colour,
    );
}

/// `hovered` is the limit under the pointer.
pub fn draw(sheet: &mut Sheet, answers: &Answers, range: (f64, f64), hovered: Option<u32>) {
    let (theme, selected, is_of_phi) = (
        sheet.theme.clone(),
        answers.wanted.selected,
        answers.chart.phi.is_some(),
    );
    let frame = axes::frame(sheet, limit_values(&answers.chart.question.limits), range);
    let ((x, y), colour) = (frame, theme.series(selected));
    axes::draw_left(
        sheet,
        &y,
        x.positions,
        if is_of_phi {
            axes::linear(&y, 26.0 * theme.zoom)
        } else {
            ticks::magnitudes(&answers.problem, range).unwrap_or_else(|| axes::decades(&y))
        },
        true,
    );
    axes::draw_below(sheet, &x, y.positions.0, axes::whole(&x, theme.zoom));

    let chosen = match answers.problem.spec().objective.max_deviation() {
        Some(_) => answers
            .rounding
            .best
            .solution
            .controls
            .get(selected)
            .map(|rounded| rounded.switches),
        None => answers.problem.controls()[selected].max_switches,
    };
    mark_limit(sheet, &frame, hovered, faded(colour, 0.08));
    mark_limit(sheet, &frame, chosen, faded(colour, 0.16));
    if let Some(phi) =
        relaxed_phi(answers).filter(|phi| is_of_phi && (range.0..range.1).contains(phi))
    {
        sheet.dashed_level(x.positions, y.position(phi), theme.relaxed, 1.2);
    }

    draw_points(sheet, &frame, points(answers), chosen, colour);
    draw_points(sheet, &frame, refined(answers), chosen, theme.rival);
}

fn draw_points(
    sheet: &mut Sheet,
    (x, y): &(Scale, Scale),
    points: Vec<(u32, Option<f64>, Status)>,
    chosen: Option<u32>,
    colour: Colour,
) {
    let (range, muted) = (y.values, sheet.theme.muted);
    let place =
        |limit: u32, height: f64| (x.position(limit.into()), y.position(height.max(range.0)));
    let proved = points.iter().filter(|point| point.2 == Status::Optimal);
    let line: Vec<Position> = proved
        .filter_map(|&(limit, height, _)| Some(place(limit, height?)))
        .collect();
    axes::clipped(&line, (y.positions.1, y.positions.0 + 1.0))
        .into_iter()
        .for_each(|part| sheet.line(part, faded(colour, 0.55), 1.4));
    for (limit, height, status) in points {
        let (radius, top) = (
            if Some(limit) == chosen { 4.6 } else { 2.6 },
            (x.position(limit.into()), y.positions.1 + 5.0),
        );
        match (height, status) {
            (Some(height), _) if height > range.1 => sheet.label("↑", top, Align::Centre, colour),
            (Some(height), Status::Violated) if height < range.0 => {
                sheet.label("↓", (top.0, y.positions.0 - 6.0), Align::Centre, colour)
            }
            (Some(height), Status::Optimal) => sheet.dot(place(limit, height), radius, colour),
            (Some(height), _) => sheet.ring(place(limit, height), radius, faded(colour, 0.5)),
            (None, Status::Infeasible) => sheet.label("×", top, Align::Centre, muted),
            (None, _) => {}
        }
    }
}
