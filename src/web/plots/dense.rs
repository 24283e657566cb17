//! A long series with no more ink and no more corners than its pixels can show.
//!
//! Stroking one that goes up and down faster than its line is wide would cover each pixel many times
//! over, which without a GPU takes longer than all else in a frame. So where it is that dense, it is
//! drawn as the band that it fills. Elsewhere it keeps only the points at which it bends.

use super::sheet::{Position, Sheet};
use super::theme::Colour;

/// The width of the stretches that are judged one by one, in pixels.
const STRETCH: f64 = 4.0;
/// How far a point that is left out may lie above or below the line, in pixels.
const STRAY: f64 = 0.08;

/// A series from left to right, in pieces.
#[derive(Debug, Default)]
pub struct Series {
    lines: Vec<Vec<Position>>,
    /// The upper and the lower edge of each.
    bands: Vec<[Vec<Position>; 2]>,
    /// The whole series, along the lower edge of its bands.
    pub underside: Vec<Position>,
}

impl Series {
    pub fn new(points: &[Position]) -> Self {
        let (mut series, mut start, mut was_dense) = (Self::default(), 0, None);
        while start + 1 < points.len() {
            let within = points[start + 1..].iter();
            let count = within
                .take_while(|point| point.0 <= points[start].0 + STRETCH)
                .count();
            let stretch = &points[start..=start + count.max(1)];
            start += stretch.len() - 1;
            let extent = dense_extent(stretch);
            let is_new = was_dense.replace(extent.is_some()) != Some(extent.is_some());
            match extent {
                Some(extent) => series.add_band(stretch, extent, is_new),
                None => series.add_line(stretch, is_new),
            }
        }
        series.underside = bends(&series.underside);
        series
    }

    fn add_line(&mut self, stretch: &[Position], is_new: bool) {
        let fresh = &stretch[usize::from(!is_new)..];
        match self.lines.last_mut() {
            Some(line) if !is_new => line.extend(fresh),
            _ => self.lines.push(fresh.to_vec()),
        }
        self.underside.extend(fresh);
    }

    fn add_band(&mut self, stretch: &[Position], (top, bottom): (f64, f64), is_new: bool) {
        let (left, right) = (stretch[0].0, stretch[stretch.len() - 1].0);
        let middle = left.midpoint(right);
        if is_new {
            self.bands.push([vec![(left, top)], vec![(left, bottom)]]);
        }
        for (edge, y) in self
            .bands
            .last_mut()
            .into_iter()
            .flatten()
            .zip([top, bottom])
        {
            // The last point only closes the band, until it goes on.
            edge.truncate(edge.len() - usize::from(!is_new));
            edge.extend([(middle, y), (right, y)]);
        }
        self.underside.push((middle, bottom));
    }

    pub fn draw(self, sheet: &mut Sheet, colour: Colour, width: f64) {
        let half = width * sheet.theme.zoom / 2.0;
        for [top, bottom] in self.bands {
            let (top, bottom) = (top.into_iter(), bottom.into_iter().rev());
            let outline = top
                .map(|(x, y)| (x, y - half))
                .chain(bottom.map(|(x, y)| (x, y + half)));
            sheet.area(outline.collect(), colour);
        }
        for line in self.lines {
            sheet.line(bends(&line), colour, width);
        }
    }
}

/// The points that `line` cannot do without. Each is as far on as a chord from the last can go.
fn bends(line: &[Position]) -> Vec<Position> {
    let mut kept: Vec<Position> = Vec::new();
    // The slopes of the chords from the last bend that pass all points since then.
    let (mut least, mut most) = (f64::NEG_INFINITY, f64::INFINITY);
    for &(x, y) in line {
        let is_passed =
            |from: &Position| x > from.0 && (least..=most).contains(&((y - from.1) / (x - from.0)));
        match kept.last_chunk_mut() {
            Some([from, last]) if last.0 > from.0 && is_passed(from) => *last = (x, y),
            _ => {
                kept.push((x, y));
                (least, most) = (f64::NEG_INFINITY, f64::INFINITY);
            }
        }
        if let Some([from, _]) = kept.last_chunk().filter(|[from, _]| x > from.0) {
            least = least.max((y - STRAY - from.1) / (x - from.0));
            most = most.min((y + STRAY - from.1) / (x - from.0));
        }
    }
    kept
}

/// The top and the bottom of a stretch that goes over its height, of several pixels, more than twice.
fn dense_extent(stretch: &[Position]) -> Option<(f64, f64)> {
    let (mut top, mut bottom, mut travel) = (stretch[0].1, stretch[0].1, 0.0);
    for pair in stretch.windows(2) {
        (top, bottom) = (top.min(pair[1].1), bottom.max(pair[1].1));
        travel += (pair[1].1 - pair[0].1).abs();
    }
    (bottom - top > 2.0 && travel > 2.01 * (bottom - top)).then_some((top, bottom))
}
