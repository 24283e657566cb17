//! The time axis that the plots share, and long series reduced to what its pixels can show.

use std::ops::Range;

use super::sheet::{Align, Position, Scale, Sheet};
use super::theme::{Theme, faded};
use crate::app::Zoom;
use crate::app::terms::ticks::{self, Ticks};
use crate::app::words;
use crate::problem::{Grid, Problem, span};

/// About how wide a character of a label is, in pixels.
const CHARACTER: f64 = 7.0;

/// One cell, or all the cells that fall within one pixel.
#[derive(Clone, Debug)]
pub struct Bin {
    pub left: f64,
    pub right: f64,
    pub cells: Range<usize>,
}

#[derive(Debug, Default)]
pub struct Timeline {
    pub scale: Scale,
    pub bins: Vec<Bin>,
    pub ticks: Ticks,
}

impl Timeline {
    pub fn new(problem: &Problem, zoom: Zoom, theme: &Theme, width: f64) -> Self {
        let grid = problem.grid();
        let (left, right) = (
            theme.snap(46.0 * theme.zoom),
            theme.snap(width - 14.0 * theme.zoom),
        );
        let scale = Scale {
            values: zoom.times(grid),
            positions: (left, right.max(left + 1.0)),
        };
        let bins = bins(grid, &scale, theme);
        let room = (right - left) / (CHARACTER * theme.zoom);
        let ticks = ticks::along(problem, scale.values, room);
        let ticks = ticks.unwrap_or_else(|| plain_ticks(&scale, bins.len(), theme.zoom));
        Self { scale, bins, ticks }
    }

    /// The same axis for the cells of another grid, as far as that is in view.
    pub fn over(&self, grid: &Grid, theme: &Theme) -> Option<Self> {
        let values = (
            self.scale.values.0.max(grid.start()),
            self.scale.values.1.min(grid.end()),
        );
        let positions = (self.scale.position(values.0), self.scale.position(values.1));
        let scale = Scale { values, positions };
        (positions.1 - positions.0 >= 1.0).then(|| Self {
            scale,
            bins: bins(grid, &scale, theme),
            ticks: Ticks::new(),
        })
    }

    pub fn span(&self) -> (f64, f64) {
        self.scale.positions
    }

    /// Whether cells are wide enough to be told apart.
    pub fn shows_cells(&self) -> bool {
        (self.span().1 - self.span().0) / self.bins.len() as f64 >= 9.0
    }

    /// Where ranges of time lie, with a hair between those that touch. Ranges that are too close to
    /// tell apart become one.
    pub fn spans(&self, ranges: impl Iterator<Item = Range<f64>>) -> Vec<(f64, f64)> {
        let mut spans = Vec::<(f64, f64)>::new();
        for times in ranges {
            let [from, to] = [times.start, times.end].map(|time| self.scale.clamped(time));
            match spans.last_mut() {
                _ if from >= to => {}
                Some(last) if to - from < 3.0 && (last.0..last.1 + 1.5).contains(&from) => {
                    last.1 = last.1.max(to)
                }
                _ => spans.push((from, (to - 1.0).max(from + 1.0))),
            }
        }
        spans
    }

    /// Faint lines at the edges of the cells if they can be told apart, or else at round times.
    pub fn draw_grid(&self, sheet: &mut Sheet, ys: (f64, f64)) {
        let colour = faded(sheet.theme.line, 0.6);
        if self.shows_cells() {
            sheet.uprights(
                self.bins.iter().map(|bin| bin.left).chain([self.span().1]),
                ys,
                colour,
            );
        } else {
            sheet.uprights(
                self.ticks.iter().map(|tick| self.scale.position(tick.0)),
                ys,
                colour,
            );
        }
    }

    /// The ticks and their labels, hanging from the top of `sheet`.
    pub fn draw_axis(&self, sheet: &mut Sheet) {
        let (muted, zoom) = (sheet.theme.muted, sheet.theme.zoom);
        let positions = self.ticks.iter().map(|tick| self.scale.position(tick.0));
        sheet.uprights(positions.clone(), (0.0, 4.0 * zoom), muted);
        let mut taken = f64::NEG_INFINITY;
        for (x, (_, text)) in positions.zip(&self.ticks) {
            let half = sheet.text_width(text) / 2.0;
            let x = x.min(sheet.width - half);
            // A label at the end is moved in, and may then reach the one before it.
            if x - 0.85 * half > taken {
                sheet.label(text, (x, 13.0 * zoom), Align::Centre, muted);
                taken = x + 0.85 * half;
            }
        }
    }

    /// Where `binary` is on throughout a bin, and where in only part of one.
    pub fn on_spans(&self, binary: &[bool]) -> [Vec<(f64, f64)>; 2] {
        let mut spans: [Vec<(f64, f64)>; 2] = Default::default();
        for bin in &self.bins {
            let on = binary[bin.cells.clone()].iter().filter(|&&on| on).count();
            let list = &mut spans[usize::from(on < bin.cells.len())];
            match list.last_mut() {
                _ if on == 0 => {}
                Some(last) if last.1 == bin.left => last.1 = bin.right,
                _ => list.push((bin.left, bin.right)),
            }
        }
        spans
    }

    /// The outline of `values`, one for each cell.
    pub fn steps(&self, values: &[f64], y: &Scale) -> Vec<Position> {
        let mut points: Vec<Position> = Vec::with_capacity(2 * self.bins.len());
        for bin in &self.bins {
            let (enter, leave) = extremes(&values[bin.cells.clone()]);
            let (enter, leave) = (y.position(enter), y.position(leave));
            // A level stretch needs only its two ends.
            let is_level = |ends: &[Position; 2]| ends.iter().all(|end| end.1 == enter);
            if enter == leave && points.last_chunk().is_some_and(is_level) {
                points.pop();
            } else if points.last().is_none_or(|last| last.1 != enter)
                && (bin.cells.len() == 1 || (enter - leave).abs() > 0.5 || points.is_empty())
            {
                points.push((bin.left, enter));
            }
            points.push((bin.right, leave));
        }
        points
    }

    /// The line through `values`, one for each point of `grid`.
    pub fn curve(&self, grid: &Grid, values: &[f64], y: &Scale) -> Vec<Position> {
        let at_edge = |time: f64| {
            let cell = grid.cell_at(time);
            let along =
                (time - grid.points()[cell]) / (grid.points()[cell + 1] - grid.points()[cell]);
            let value = values[cell] + along * (values[cell + 1] - values[cell]);
            (self.scale.position(time), y.position(value))
        };
        let mut points = vec![at_edge(self.scale.values.0)];
        for bin in &self.bins {
            let time = grid.points()[bin.cells.end];
            let (first, second) = extremes(&values[bin.cells.start + 1..=bin.cells.end]);
            let (first, second) = (y.position(first), y.position(second));
            if (first - second).abs() > 0.5 {
                points.push((bin.left.midpoint(bin.right), first));
            }
            if time < self.scale.values.1 {
                points.push((self.scale.position(time), second));
            }
        }
        points.push(at_edge(self.scale.values.1));
        points
    }
}

fn bins(grid: &Grid, scale: &Scale, theme: &Theme) -> Vec<Bin> {
    let points = grid.points();
    let position = |point: usize| theme.snap(scale.clamped(points[point]));
    let (mut start, end) = (
        grid.cell_at(scale.values.0),
        grid.cell_at(scale.values.1) + 1,
    );
    let mut bins = Vec::new();
    while start < end {
        let left = position(start);
        let pixel_end = scale.value(left + 0.75);
        let stop = grid.cell_at(pixel_end).clamp(start, end - 1) + 1;
        bins.push(Bin {
            left,
            right: position(stop),
            cells: start..stop,
        });
        start = stop;
    }
    bins
}

/// Round numbers along `scale`, which has this many bins.
fn plain_ticks(scale: &Scale, bins: usize, zoom: f64) -> Ticks {
    let longest = words::to_step(scale.values.1, (scale.values.1 - scale.values.0) / 10.0).len();
    // A few wide cells have no use for times within them.
    let cell = (scale.positions.1 - scale.positions.0) / (bins as f64).max(6.0);
    let (ticks, step) = scale.ticks(((28.0 + 8.0 * longest as f64) * zoom).max(0.8 * cell));
    ticks
        .into_iter()
        .map(|time| (time, words::to_step(time, step)))
        .collect()
}

/// The least and the greatest of `values`, in the order in which their ends suggest they come.
pub fn extremes(values: &[f64]) -> (f64, f64) {
    let (low, high) = span(values);
    if values[0] <= values[values.len() - 1] {
        (low, high)
    } else {
        (high, low)
    }
}
