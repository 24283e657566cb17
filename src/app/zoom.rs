//! Zooming and panning along time, or down the search tree.

use crate::problem::Grid;

/// The cells, or the rows of a tree, that stay in view.
const FEWEST: f64 = 4.0;

/// The part of the horizon in view, as fractions of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zoom {
    from: f64,
    span: f64,
}

impl Zoom {
    pub const WHOLE: Self = Self {
        from: 0.0,
        span: 1.0,
    };

    /// The nearest valid zoom.
    pub fn new(from: f64, span: f64) -> Self {
        if !(from.is_finite() && span < 1.0 - 1e-9) {
            return Self::WHOLE;
        }
        let span = span.max(1e-7);
        let from = from.clamp(0.0, 1.0 - span);
        Self { from, span }
    }

    pub fn start(self) -> f64 {
        self.from
    }

    pub fn span(self) -> f64 {
        self.span
    }

    /// Magnified by `factor` around the point at fraction `anchor` of the view, down to a few cells.
    pub fn magnified(self, factor: f64, anchor: f64, grid: &Grid) -> Self {
        self.magnified_among(factor, anchor, grid.horizon() / grid.smallest_cell())
    }

    /// The same for something that is cut into this many `parts`, down to a few of those.
    pub fn magnified_among(self, factor: f64, anchor: f64, parts: f64) -> Self {
        let span = (self.span / factor).max((FEWEST / parts).min(self.span));
        Self::new(self.from + anchor * (self.span - span), span)
    }

    /// From one share of the horizon to `other`, or a few cells towards it if that is nearer.
    pub fn between(fixed: f64, other: f64, grid: &Grid) -> Self {
        let span = (other.clamp(0.0, 1.0) - fixed).abs().max(narrowest(grid));
        Self::new(if other < fixed { fixed - span } else { fixed }, span)
    }

    /// Moved later by this many views.
    pub fn panned(self, views: f64) -> Self {
        Self::new(self.from + views * self.span, self.span)
    }

    /// The times at the two edges.
    pub fn times(self, grid: &Grid) -> (f64, f64) {
        let time = |fraction: f64| grid.start() + fraction * grid.horizon();
        (time(self.from), time(self.from + self.span).min(grid.end()))
    }
}

fn narrowest(grid: &Grid) -> f64 {
    FEWEST * grid.smallest_cell() / grid.horizon()
}
