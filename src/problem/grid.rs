//! The time grid, and the tolerances that are measured in its cells.

use std::ops::Range;

use super::control::{Control, Window};
use super::error::{Error, number};
use super::order::sort_by_number;
use super::series::Series;

/// Two values of η within this share of the largest cell tie.
const TIE: f64 = 1e-9;
/// Durations and window ends compare with this share of the smallest cell to spare.
const SLACK: f64 = 1e-3;
/// A grid is even if no point is further than this share of a cell from where it would then be.
const NEARLY_EVEN: f64 = 1e-3;
/// No more than this share of the smallest cell is put down to round-off.
const ROUND_OFF: f64 = 1e-7;

/// The n + 1 strictly increasing points that bound n cells. Points that are even but for their rounding,
/// to a thousandth of a cell, are made even.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    points: Series,
    smallest: f64,
    largest: f64,
    is_even: bool,
}

/// The part of a window that lies within the horizon. An end within the slack of a point is at that point.
#[derive(Clone, Debug)]
pub(crate) struct Overlap {
    pub from: f64,
    pub to: f64,
    /// Those that have some of it.
    pub cells: Range<usize>,
}

impl Grid {
    /// Checks at least two points.
    pub(crate) fn new(points: Series) -> Result<Self, Error> {
        let grid = Self::as_given(points)?;
        if grid.is_even || !grid.is_nearly_even() {
            return Ok(grid);
        }
        let even = Self::as_given(Self::even_points(grid.start(), grid.end(), grid.cells()))?;
        Ok(Self {
            is_even: true,
            ..even
        })
    }

    fn is_nearly_even(&self) -> bool {
        let cell = self.horizon() / self.cells() as f64;
        let is_near = |(i, point): (usize, &f64)| {
            (point - self.start() - cell * i as f64).abs() <= NEARLY_EVEN * cell
        };
        self.points.iter().enumerate().all(is_near)
    }

    fn as_given(points: Series) -> Result<Self, Error> {
        let (mut smallest, mut largest, mut is_rising) = (f64::INFINITY, 0.0, true);
        let mut before = points[0];
        for &point in &points[1..] {
            let width = point - std::mem::replace(&mut before, point);
            is_rising &= width > 0.0;
            smallest = if width < smallest { width } else { smallest };
            largest = if width > largest { width } else { largest };
        }
        if !is_rising || largest.is_infinite() {
            find_fault(&points)?;
        }
        // Leaves room to scale the horizon to whole ticks and back without overflow.
        let horizon = points[points.len() - 1] - points[0];
        if !(1e-200..=1e200).contains(&horizon) {
            let found = format!("a horizon of {}", number(horizon));
            return Err(Error::invalid("time", found, "1e-200 to 1e200 long"));
        }
        let mut grid = Self {
            points,
            smallest,
            largest,
            is_even: false,
        };
        grid.is_even = largest - smallest <= grid.round_off();
        Ok(grid)
    }

    /// The points, one more than there are cells.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    pub(crate) fn series(&self) -> Series {
        self.points.clone()
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.points.len() - 1
    }

    /// The paper's Δt: the width of the largest cell.
    pub fn largest_cell(&self) -> f64 {
        self.largest
    }

    /// The paper's δt: the width of the smallest cell.
    pub fn smallest_cell(&self) -> f64 {
        self.smallest
    }

    /// Whether all cells are equal.
    pub fn is_even(&self) -> bool {
        self.is_even
    }

    /// The length of each cell. Those of an even grid are equal, however far from 0 its points are.
    pub(crate) fn widths(&self) -> impl Iterator<Item = f64> {
        let even = self.is_even.then(|| self.horizon() / self.cells() as f64);
        (self.points.windows(2)).map(move |cell| even.unwrap_or(cell[1] - cell[0]))
    }

    /// The cell that holds `time`, or the nearest one.
    pub fn cell_at(&self, time: f64) -> usize {
        self.points[1..self.cells()].partition_point(|&point| point <= time)
    }

    /// The points of `cells` equal cells. Links rely on this exact arithmetic.
    pub(crate) fn even_points(start: f64, end: f64, cells: usize) -> Series {
        let point = |i: usize| start + (end - start) * i as f64 / cells as f64;
        (0..cells).map(point).chain([end]).collect()
    }

    /// Cells in the same proportions over another `horizon`, from the same start.
    pub(crate) fn stretched(&self, horizon: f64) -> Self {
        let (start, factor) = (self.start(), horizon / self.horizon());
        let points = match self.is_even() {
            _ if (factor - 1.0).abs() < 1e-13 => return self.clone(),
            true => Self::even_points(start, start + horizon, self.cells()),
            false => (self.points.iter())
                .map(|point| start + (point - start) * factor)
                .collect(),
        };
        // So far from 0 that the points run together, a horizon cannot shrink.
        Self::new(points).unwrap_or_else(|_| self.clone())
    }

    /// The cumulative deviation of a schedule at each point.
    pub(crate) fn deviations(&self, control: &Control, binary: &[bool]) -> Vec<f64> {
        let mut sum = control.carried();
        let cells = self.widths().zip(&*control.relaxed).zip(binary);
        let sums = cells.map(|((width, q), &on)| {
            sum += (q - f64::from(u8::from(on))) * width;
            sum
        });
        std::iter::once(control.carried()).chain(sums).collect()
    }

    pub(crate) fn start(&self) -> f64 {
        self.points[0]
    }

    pub(crate) fn end(&self) -> f64 {
        self.points[self.cells()]
    }

    pub(crate) fn horizon(&self) -> f64 {
        self.end() - self.start()
    }

    /// How far storing the points as doubles may have moved the width of a cell. It is kept
    /// below [`slack`](Self::slack), so that ignoring it cannot change what a rule allows.
    pub(crate) fn round_off(&self) -> f64 {
        let magnitude = self.start().abs().max(self.end().abs());
        (4.0 * f64::EPSILON * magnitude).min(ROUND_OFF * self.smallest)
    }

    pub(crate) fn tie(&self) -> f64 {
        TIE * self.largest
    }

    pub(crate) fn slack(&self) -> f64 {
        SLACK * self.smallest
    }

    /// Whether a window that opens at `time` comes after the horizon.
    pub(crate) fn is_past(&self, time: f64) -> bool {
        time >= self.end() - self.slack()
    }

    /// The cells that start in `from..to`.
    pub(crate) fn cells_starting(&self, from: f64, to: f64) -> Range<usize> {
        let starts = &self.points[..self.cells()];
        let first_from = |time: f64| starts.partition_point(|&start| start < time - self.slack());
        first_from(from)..first_from(to)
    }

    /// What the horizon has of the window `from..to`.
    pub(crate) fn overlap(&self, from: f64, to: f64) -> Overlap {
        let [from, to] = [from, to].map(|time| {
            let time = time.clamp(self.start(), self.end());
            let mut ends = self.points[self.cell_at(time)..][..2].iter().copied();
            ends.find(|point| (point - time).abs() <= self.slack())
                .unwrap_or(time)
        });
        let first = self.cell_at(from);
        let cells = match from < to {
            true => first..self.points.partition_point(|&point| point < to),
            false => first..first,
        };
        Overlap { from, to, cells }
    }

    /// The cells that `windows` fix to `on`: sorted, and apart from each other.
    pub(crate) fn cells_fixed(&self, windows: &[Window], on: bool) -> Vec<Range<usize>> {
        let own = windows.iter().filter(|window| window.on == on);
        united(own.map(|w| self.overlap(w.from, w.to).cells).collect())
    }
}

/// Names the first point that is not finite, or else the first that is not above the one before it.
fn find_fault(points: &[f64]) -> Result<(), Error> {
    let invalid = |i: usize, expected: String| {
        Err(Error::invalid(
            format!("time[{i}]"),
            number(points[i]),
            expected,
        ))
    };
    if let Some(i) = points.iter().position(|point| !point.is_finite()) {
        return invalid(i, "a finite number".into());
    }
    match points.windows(2).position(|pair| pair[1] <= pair[0]) {
        Some(i) => invalid(
            i + 1,
            format!("above time[{i}] = {}: times increase", number(points[i])),
        ),
        None => Ok(()),
    }
}

/// The same cells as `ranges`: sorted, and apart from each other.
pub(crate) fn united(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.retain(|range| !range.is_empty());
    sort_by_number(&mut ranges, |range| range.start as f64);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}
