//! Time that no row covers, as between the sessions of a charger.

use std::collections::BTreeMap;

use super::outcome::Timing;
use crate::formats::table::plan::Plan;

/// How long the rows last that are shorter than their cells.
pub type Spans = BTreeMap<u32, f64>;

impl Timing {
    /// Cuts each cell down to the span of its row, and makes the rest a pause.
    pub(super) fn with_pauses(mut self, spans: &Spans, plan: &Plan) -> Self {
        let Some(whole) = self.points.as_ref().filter(|_| !spans.is_empty()) else {
            return self;
        };
        let (mut points, mut rows) = (vec![whole[0]], Vec::new());
        for (&row, cell) in self.rows.iter().zip(whole.windows(2)) {
            if let Some(span) = spans.get(&row) {
                let (cut, pause) = match plan.has_ends_alone() {
                    true => (cell[1] - span, rows.len()),
                    false => (cell[0] + span, rows.len() + 1),
                };
                self.pauses.push(pause);
                points.push(cut);
                rows.push(row);
            }
            points.push(cell[1]);
            rows.push(row);
        }
        (self.points, self.rows) = (Some(points.into()), rows);
        self
    }
}
