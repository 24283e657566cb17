//! The room that marks have taken on a sheet, so that no label covers a mark or another label.

use super::sheet::{Align, Position, Sheet};
use super::theme::faded;

/// Half the height of a label, in pixels before any zoom.
const HALF_LINE: f64 = 7.0;

/// Boxes, each as its centre and half its sides.
#[derive(Default)]
pub struct Crowd(Vec<(Position, (f64, f64))>);

impl Crowd {
    pub fn add(&mut self, centre: Position, radius: f64) {
        self.0.push((centre, (radius, radius)));
    }

    /// Adds a box if there is room for it, and returns whether there was.
    pub fn admit(&mut self, centre: Position, half: (f64, f64)) -> bool {
        let is_free = self.0.iter().all(|(other, reach)| {
            (other.0 - centre.0).abs() >= reach.0 + half.0
                || (other.1 - centre.1).abs() >= reach.1 + half.1
        });
        self.0.extend(is_free.then_some((centre, half)));
        is_free
    }

    /// Writes `text` at a `gap` to the right of `at`, or at the edge of the sheet above or below it.
    /// Anywhere else it could be taken for another mark's, so without room there it is left out.
    pub fn label(&mut self, sheet: &mut Sheet, text: String, (x, y): Position, gap: f64) {
        let half = (
            sheet.text_width(&text) / 2.0 + 1.0,
            HALF_LINE * sheet.theme.zoom,
        );
        let (right, last) = (x + gap + half.0 - 1.0, sheet.width - half.0);
        let (across, shift) = match right <= last {
            true => (right, 0.6 * half.1),
            false => (x.min(last), gap + half.1 - 2.0),
        };
        let mut places = [y, y - shift, y + shift]
            .map(|down| (across, down))
            .into_iter();
        let is_inside = |at: &Position| (half.1..=sheet.height - half.1).contains(&at.1);
        if let Some(at) = places.find(|at| is_inside(at) && self.admit(*at, half)) {
            // Edges may pass behind it.
            let (across, down) = ((at.0 - half.0, at.0 + half.0), 0.75 * half.1);
            sheet.bars(
                [across],
                (at.1 - down, at.1 + down),
                faded(sheet.theme.paper, 0.85),
            );
            sheet.label(text, at, Align::Centre, sheet.theme.ink);
        }
    }
}
