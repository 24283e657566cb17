//! A model over time, in rows: states of like size together, then each constraint that bounds no single
//! state, each continuous control, and each input that drives it.

use super::axes;
use super::dense::Series;
use super::limits::{Limit, limits};
use super::sheet::{Align, Scale, Sheet};
use super::states::{colour_of, fitting_range, name, shown, stroke, thinned};
use super::theme::Colour;
use super::timeline::Timeline;
use crate::app::jobs::{Answers, Path, States};
use crate::app::words;
use crate::model::limits::{drives, excesses, subject};
use crate::model::{Dynamics, Trajectory};
use crate::problem::Grid;

/// States share a row as long as each spans at least this share of it.
const LEAST_SHARE: f64 = 0.18;
const MOST_ROWS_OF_STATES: usize = 6;
/// The height of any other row, beside one of states.
const LOW: f64 = 0.5;

#[derive(Clone, Debug, PartialEq)]
enum Content {
    States(Vec<usize>),
    /// The excess of the condition with this index.
    Excess(usize),
    Continuous(usize),
    Input(usize),
}

#[derive(Clone, Debug)]
pub struct Row {
    content: Content,
    range: (f64, f64),
}

fn others(dynamics: &Dynamics) -> impl Iterator<Item = Content> {
    let (model, along) = (&dynamics.model, 0..dynamics.along.outputs.len());
    let excesses = along
        .filter(|&i| subject(dynamics, i).is_none())
        .map(Content::Excess);
    let inputs = (0..model.inputs.len())
        .filter(|&k| drives(dynamics, k))
        .map(Content::Input);
    excesses
        .chain((0..model.continuous.len()).map(Content::Continuous))
        .chain(inputs)
}

/// About how many rows of states the plot needs the height of. It follows from the model alone, so
/// that the page holds still under the pointer. Without conditions, a small model takes what there is.
pub fn height(dynamics: &Dynamics) -> f64 {
    let others = LOW * others(dynamics).count() as f64;
    match dynamics.states() {
        ..=3 if dynamics.conditions.is_empty() && others == 0.0 => 0.0,
        count => 0.6 + 0.55 * count.min(4) as f64 + 0.8 * others,
    }
}

fn united(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0.min(b.0), a.1.max(b.1))
}

/// The rows with axes that fit them.
pub fn fitting(answers: &Answers) -> Vec<Row> {
    let Some(States { dynamics, .. }) = &answers.states else {
        return Vec::new();
    };
    let limits = limits(answers);
    // With few states, each has its limits to itself.
    let are_apart = dynamics.states() <= 4 && !limits.is_empty();
    // Each group of states has its range, and the size of the smallest in it.
    let mut groups: Vec<(Vec<usize>, (f64, f64), f64)> = Vec::new();
    for state in 0..dynamics.states() {
        let own = fitting_range(answers, Some(state));
        // A limit that is far away would flatten the state.
        let reach = own.0 - 1.5 * (own.1 - own.0)..own.1 + 1.5 * (own.1 - own.0);
        let values = limits
            .iter()
            .filter(|limit| limit.state == state)
            .flat_map(|limit| &limit.line);
        let near = values
            .map(|point| point.1)
            .filter(|value| reach.contains(value));
        let range = near.fold(own, |range, value| {
            united(
                range,
                (
                    value - 0.08 * (own.1 - own.0),
                    value + 0.08 * (own.1 - own.0),
                ),
            )
        });
        let size = range.1 - range.0;
        let share = |(_, other, least): &(Vec<usize>, (f64, f64), f64)| {
            let both = united(range, *other);
            size.min(*least) / (both.1 - both.0)
        };
        let is_full = groups.len() == MOST_ROWS_OF_STATES;
        let best = groups
            .iter_mut()
            .max_by(|a, b| share(a).total_cmp(&share(b)));
        match best.filter(|group| is_full || !are_apart && share(group) >= LEAST_SHARE) {
            Some(group) => {
                group.0.push(state);
                (group.1, group.2) = (united(range, group.1), size.min(group.2));
            }
            None => groups.push((vec![state], range, size)),
        }
    }
    let other = |content: Content| {
        let values = match content {
            Content::Continuous(k) => vec![
                dynamics.model.continuous[k].lower,
                dynamics.model.continuous[k].upper,
            ],
            _ => lines(answers, &content)
                .into_iter()
                .flat_map(|line| line.points)
                .map(|point| point.1)
                .collect(),
        };
        let zero = matches!(content, Content::Excess(_)).then_some(0.0);
        Row {
            range: axes::around(values.into_iter().chain(zero), 0.1),
            content,
        }
    };
    let of_states = groups.into_iter().map(|(states, range, _)| Row {
        content: Content::States(states),
        range,
    });
    of_states.chain(others(dynamics).map(other)).collect()
}

struct Line {
    path: Option<Path>,
    /// The state that it is of.
    state: Option<usize>,
    /// Each time and value.
    points: Vec<(f64, f64)>,
}

/// A time of `path` on the page's axis, to which a refined horizon is stretched.
fn on_axis(answers: &Answers, path: &Trajectory, time: f64) -> f64 {
    let grid = answers.problem.grid();
    grid.start()
        + (time - grid.start()) * grid.horizon() / (path.time[path.time.len() - 1] - grid.start())
}

fn steps(times: &[f64], values: &[f64], grid: &Grid) -> Vec<(f64, f64)> {
    let cells = times
        .windows(2)
        .zip(values)
        .filter(|(cell, _)| cell[1] > grid.start() && cell[0] < grid.end());
    cells
        .flat_map(|(cell, &value)| [(cell[0], value), (cell[1], value)])
        .collect()
}

/// Rows outlast a change of the model while the pointer is down, so what they name may have gone.
fn lines(answers: &Answers, content: &Content) -> Vec<Line> {
    let (Some(states), grid, mut lines) = (&answers.states, answers.problem.grid(), Vec::new())
    else {
        return Vec::new();
    };
    let dynamics = &states.dynamics;
    if let Content::Input(k) = *content {
        let points =
            (dynamics.model.inputs.get(k)).map(|input| steps(&input.time, &input.values, grid));
        return Vec::from_iter(points.map(|points| Line {
            path: None,
            state: None,
            points,
        }));
    }
    for (path, own) in shown(answers) {
        let timed = |values: &mut dyn Iterator<Item = f64>| {
            own.time
                .iter()
                .map(|&time| on_axis(answers, own, time))
                .zip(values)
                .collect()
        };
        let mut add = |state: Option<usize>, points: Vec<(f64, f64)>| {
            lines.push(Line {
                path: Some(path),
                state,
                points,
            })
        };
        match *content {
            Content::States(ref group) => {
                for &state in group.iter().filter(|&&state| state < own.states.len()) {
                    add(Some(state), timed(&mut own.states[state].iter().copied()));
                }
            }
            Content::Excess(index) if index < dynamics.conditions.len() => {
                add(
                    None,
                    timed(
                        &mut excesses(dynamics, index, None, own)
                            .into_iter()
                            .map(|pair| pair.0),
                    ),
                );
            }
            Content::Continuous(k) if matches!(path, Path::Relaxed | Path::Rival) => {
                let values = states
                    .setting(path)
                    .and_then(|setting| setting.spec().continuous.get(k));
                values.inspect(|values| add(None, steps(grid.points(), values, grid)));
            }
            _ => {}
        }
    }
    lines
}

pub fn draw(sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, rows: &[Row]) {
    let (theme, limits) = (sheet.theme.clone(), limits(answers));
    let weight = |row: &Row| match &row.content {
        Content::States(group) => {
            if group.len() > 1 {
                1.5
            } else {
                1.0
            }
        }
        _ => LOW,
    };
    let (whole, total) = (sheet.height, rows.iter().map(weight).sum::<f64>());
    sheet.height = 0.0;
    for row in rows {
        let mut part = Sheet::new(
            &theme,
            (sheet.width, theme.snap(whole * weight(row) / total)),
        );
        row.draw(&mut part, timeline, answers, &limits);
        sheet.append(part);
    }
    sheet.height = whole;
}

impl Row {
    fn draw(&self, sheet: &mut Sheet, timeline: &Timeline, answers: &Answers, limits: &[Limit]) {
        let (theme, x) = (sheet.theme.clone(), &timeline.scale);
        let y = Scale {
            values: self.range,
            positions: (sheet.height - 1.5, 8.0 * theme.zoom),
        };
        let ys = (y.positions.1, y.positions.0);
        timeline.draw_grid(sheet, ys);
        axes::draw_left(
            sheet,
            &y,
            x.positions,
            axes::linear(&y, 30.0 * theme.zoom),
            true,
        );
        sheet.level([x.positions], ys.1, theme.line, 0.8);
        match &self.content {
            Content::States(group) => (limits.iter().filter(|limit| group.contains(&limit.state)))
                .for_each(|limit| limit.draw(sheet, x, &y)),
            Content::Excess(_) => sheet.level([x.positions], y.clamped(0.0), theme.rule, 1.1),
            _ => {}
        }
        let lines = lines(answers, &self.content);
        for Line {
            path,
            state,
            points,
        } in &lines
        {
            let (mut colour, width): (Colour, f64) =
                path.map_or((theme.muted, 1.3), |path| stroke(&theme, path));
            // With nothing to compare, colour tells the states apart, as in the picture.
            if let Some(state) = state.filter(|_| !answers.wanted.relaxed) {
                colour = colour_of(&theme, state);
            }
            let first = points.partition_point(|point| point.0 <= x.values.0).max(1) - 1;
            let seen = points
                .iter()
                .take(points.partition_point(|point| point.0 < x.values.1) + 1)
                .skip(first);
            let line = thinned(seen.map(|&(time, value)| (x.position(time), y.position(value))));
            (axes::boxed(&line, x.positions, ys).into_iter())
                .for_each(|part| Series::new(&part).draw(sheet, colour, width));
        }
        self.mark_breaches(sheet, answers, &lines, x, &y);
        self.label(sheet, answers, (&lines, limits), x, &y);
    }

    /// A ring where each schedule breaks each condition most.
    fn mark_breaches(
        &self,
        sheet: &mut Sheet,
        answers: &Answers,
        lines: &[Line],
        x: &Scale,
        y: &Scale,
    ) {
        let Some(States { dynamics, .. }) = &answers.states else {
            return;
        };
        for (path, own) in shown(answers).filter(|shown| shown.0 != Path::SumUp) {
            for breach in &own.breaches {
                let (state, time) = (
                    subject(dynamics, breach.condition),
                    on_axis(answers, own, breach.time),
                );
                let is_here = state.is_some() || self.content == Content::Excess(breach.condition);
                let line = lines
                    .iter()
                    .find(|line| is_here && line.path == Some(path) && line.state == state);
                let nearest = line.and_then(|line| {
                    line.points
                        .iter()
                        .min_by(|a, b| (a.0 - time).abs().total_cmp(&(b.0 - time).abs()))
                });
                if let Some(&(time, value)) = nearest.filter(|point| {
                    (x.values.0..=x.values.1 + answers.problem.grid().slack()).contains(&point.0)
                }) {
                    sheet.ring((x.position(time), y.clamped(value)), 4.2, sheet.theme.bad);
                }
            }
        }
    }

    /// A row with one thing has its name at its start. Otherwise each state is named where it is
    /// furthest from the others.
    fn label(
        &self,
        sheet: &mut Sheet,
        answers: &Answers,
        (lines, limits): (&[Line], &[Limit]),
        x: &Scale,
        y: &Scale,
    ) {
        let (Some(States { dynamics, .. }), ink, zoom) =
            (&answers.states, sheet.theme.ink, sheet.theme.zoom)
        else {
            return;
        };
        let title = match self.content {
            Content::States(ref group) if group.len() == 1 => {
                (group[0] < dynamics.states()).then(|| name(answers, group[0]))
            }
            Content::States(_) => None,
            Content::Excess(index) => (dynamics.conditions.get(index))
                .map(|own| format!("excess of {}", words::shortened(&own.text))),
            Content::Continuous(k) => dynamics
                .model
                .continuous
                .get(k)
                .map(|own| words::shortened(&own.name)),
            Content::Input(k) => dynamics
                .model
                .inputs
                .get(k)
                .map(|own| words::shortened(&own.name)),
        };
        if let Some(title) = title {
            // It keeps out of the way of the lines and the bounds there.
            let is_here = |limit: &&Limit| matches!(&self.content, Content::States(group) if group.contains(&limit.state));
            let bounds = limits.iter().filter(is_here).flat_map(|limit| &limit.line);
            let reach = x.positions.0 + (10.0 + 7.0 * title.chars().count() as f64) * zoom;
            let near = (lines.iter().flat_map(|line| &line.points).chain(bounds))
                .filter(|point| (x.positions.0..=reach).contains(&x.position(point.0)));
            let taken = Vec::from_iter(near.map(|point| y.clamped(point.1)));
            let room = |height: f64| {
                let distances = taken.iter().map(|other| (other - height).abs());
                distances.fold(10.0 * zoom, f64::min)
            };
            let (top, bottom) = (y.positions.1 + 6.0 * zoom, y.positions.0 - 8.0 * zoom);
            let height = [0.5, 0.75, 0.25, 1.0, 0.0]
                .map(|share| top + share * (bottom - top))
                .into_iter()
                .max_by(|&a, &b| room(a).total_cmp(&room(b)))
                .unwrap_or(top);
            return sheet.label(title, (x.positions.0 + 6.0, height), Align::Left, ink);
        }
        let path = lines
            .iter()
            .map(|line| line.path)
            .min_by_key(|&path| path != Some(Path::Relaxed));
        let named = Vec::from_iter(lines.iter().filter(|line| Some(line.path) == path));
        for Line { state, points, .. } in &named {
            let nearest = |i: usize| {
                let others = named.iter().filter(|other| other.state != *state);
                let distances = others.map(|other| points[i].1 - other.points[i].1);
                distances
                    .min_by(|a, b| a.abs().total_cmp(&b.abs()))
                    .unwrap_or(1.0)
            };
            let is_inside = |&i: &usize| {
                (x.positions.0 + 20.0..x.positions.1 - 20.0).contains(&x.position(points[i].0))
            };
            let places = (0..points.len())
                .step_by(points.len() / 200 + 1)
                .filter(is_inside);
            if let Some((i, state)) = places
                .max_by(|&a, &b| nearest(a).abs().total_cmp(&nearest(b).abs()))
                .zip(*state)
            {
                let height = (y.clamped(points[i].1) - 12.0 * zoom * nearest(i).signum())
                    .min(y.positions.0 - 7.0)
                    .max(7.0);
                sheet.label(
                    name(answers, state),
                    (x.position(points[i].0), height),
                    Align::Centre,
                    ink,
                );
            }
        }
    }
}
