//! Drawing: what a pointer's path does to one control.

use std::ops::Range;

use crate::problem::{Grid, Problem, Spec, Window, sort_by_number};

/// Drawn values are rounded to this many steps, finer than any screen, so that links stay short.
const STEPS: f64 = 10_000.0;
/// The reach of the smoothing brush, as a share of the time in view.
const BRUSH: f64 = 0.04;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    Freehand,
    Line,
    Smooth,
    /// Paints a fixed window with this value, or rubs windows out.
    Fix(Option<bool>),
}

impl Tool {
    pub const NAMED: [(&str, Self); 6] = [
        ("freehand", Self::Freehand),
        ("line", Self::Line),
        ("smooth", Self::Smooth),
        ("fixOn", Self::Fix(Some(true))),
        ("fixOff", Self::Fix(Some(false))),
        ("unfix", Self::Fix(None)),
    ];
}

/// A place on the drawing surface. It may lie outside the horizon and outside [0, 1].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub time: f64,
    pub value: f64,
}

#[derive(Debug)]
pub struct Stroke {
    pub control: usize,
    tool: Tool,
    /// The problem before the stroke.
    origin: Problem,
    first: Point,
    last: Point,
    brush: f64,
}

impl Stroke {
    /// Begins a stroke at `point`, with `span` of time in view.
    pub fn new(origin: &Problem, control: usize, tool: Tool, point: Point, span: f64) -> Self {
        Self {
            control,
            tool,
            origin: origin.clone(),
            first: point,
            last: point,
            brush: (BRUSH * span).max(1.5 * origin.grid().largest_cell()),
        }
    }

    /// Goes on to `point`. `spec` is the problem as the stroke has left it so far.
    pub fn extend(&mut self, spec: &mut Spec, point: Point) {
        let from = std::mem::replace(&mut self.last, point);
        let grid = self.origin.grid();
        let changed = match self.tool {
            Tool::Freehand => segment(
                grid,
                spec.controls[self.control].relaxed.to_mut(),
                from,
                point,
            ),
            Tool::Line => {
                *spec = self.origin.spec().clone();
                segment(
                    grid,
                    spec.controls[self.control].relaxed.to_mut(),
                    self.first,
                    point,
                )
            }
            Tool::Smooth => {
                let values = spec.controls[self.control].relaxed.to_mut();
                smooth(grid, values, from.time, point.time, self.brush)
            }
            Tool::Fix(value) => {
                let cells = cells_between(grid, self.first.time, point.time);
                let (from, to) = (grid.points()[cells.start], grid.points()[cells.end]);
                let before = &self.origin.controls()[self.control].fixed;
                spec.controls[self.control].fixed = painted(before, from, to, value);
                return;
            }
        };
        if self.origin.is_sos1() {
            changed.for_each(|cell| self.share_the_rest(spec, cell));
        }
    }

    /// Scales the other modes so that `cell` sums to 1, in the proportions they had before the
    /// stroke: passing through 1 does not forget them.
    fn share_the_rest(&self, spec: &mut Spec, cell: usize) {
        let others = || (0..self.origin.controls().len()).filter(|&k| k != self.control);
        let before = |k: usize| self.origin.controls()[k].relaxed[cell];
        let Some(largest) = others().max_by(|&a, &b| before(a).total_cmp(&before(b))) else {
            spec.controls[self.control].relaxed.to_mut()[cell] = 1.0;
            return;
        };
        let (total, rest) = (
            others().map(before).sum::<f64>(),
            1.0 - spec.controls[self.control].relaxed[cell],
        );
        let mut left = rest;
        for k in others().filter(|&k| k != largest) {
            let share = if total > 0.0 {
                before(k) / total
            } else {
                1.0 / others().count() as f64
            };
            let value = (rest * share * STEPS + 1e-6).floor() / STEPS;
            spec.controls[k].relaxed.to_mut()[cell] = value;
            left -= value;
        }
        spec.controls[largest].relaxed.to_mut()[cell] = rounded(left);
    }
}

fn rounded(value: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (value.clamp(0.0, 1.0) * STEPS).round() / STEPS + 0.0
}

fn cells_between(grid: &Grid, a: f64, b: f64) -> Range<usize> {
    grid.cell_at(a.min(b))..grid.cell_at(a.max(b)) + 1
}

fn centre(grid: &Grid, cell: usize) -> f64 {
    grid.points()[cell].midpoint(grid.points()[cell + 1])
}

/// Sets every cell that the segment passes, however fast the pointer moved.
fn segment(grid: &Grid, values: &mut [f64], from: Point, to: Point) -> Range<usize> {
    let cells = cells_between(grid, from.time, to.time);
    for cell in cells.clone() {
        let along = match cells.len() {
            1 => 1.0,
            _ => ((centre(grid, cell) - from.time) / (to.time - from.time)).clamp(0.0, 1.0),
        };
        values[cell] = rounded(from.value + along * (to.value - from.value));
    }
    cells
}

/// Moves each cell near the times `a` to `b` towards the mean around it.
fn smooth(grid: &Grid, values: &mut [f64], a: f64, b: f64, brush: f64) -> Range<usize> {
    let (from, to) = (a.min(b), a.max(b));
    let read = cells_between(grid, from - 2.0 * brush, to + 2.0 * brush);
    let mut integral = vec![0.0];
    for cell in read.clone() {
        let width = grid.points()[cell + 1] - grid.points()[cell];
        integral.push(integral[cell - read.start] + values[cell] * width);
    }
    let cells = cells_between(grid, from - brush, to + brush);
    for cell in cells.clone() {
        let time = centre(grid, cell);
        let around = cells_between(grid, time - brush / 2.0, time + brush / 2.0);
        let (start, end) = (around.start.max(read.start), around.end.min(read.end));
        let mean = (integral[end - read.start] - integral[start - read.start])
            / (grid.points()[end] - grid.points()[start]);
        let nearness = (1.0 - (time - time.clamp(from, to)).abs() / brush).max(0.0);
        values[cell] = rounded(values[cell] + 0.6 * nearness * (mean - values[cell]));
    }
    cells
}

/// `windows` with `from..to` fixed to `value`, or freed. Touching windows of that value merge.
fn painted(windows: &[Window], from: f64, to: f64, value: Option<bool>) -> Vec<Window> {
    let mut new = value.map(|on| Window::new(from, to, on));
    let mut kept = Vec::new();
    for &old in windows {
        match &mut new {
            Some(new) if new.on == old.on && old.from <= to && from <= old.to => {
                (new.from, new.to) = (new.from.min(old.from), new.to.max(old.to));
            }
            _ => {
                let before = Window::new(old.from, old.to.min(from), old.on);
                let after = Window::new(old.from.max(to), old.to, old.on);
                kept.extend(
                    [before, after]
                        .into_iter()
                        .filter(|part| part.from < part.to),
                );
            }
        }
    }
    kept.extend(new);
    sort_by_number(&mut kept, |window| window.from);
    kept
}
