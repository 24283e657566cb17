//! Time that no row covers, as between the sessions of a charger.

use std::collections::BTreeMap;

use super::axis::Axis;
use super::lengths::Lengths;
use super::outcome::Timing;
use super::stamps::Sort;
use super::steps::usual_step;
use crate::formats::table::choices::Gaps;
use crate::formats::table::columns::Origin;
use crate::formats::table::plan::Plan;
use crate::formats::table::question::{Choice, Question, Remarks};
use crate::problem::time::{DAY, Moment};
use crate::problem::{Error, grouped};

/// How long the rows last that are shorter than their cells.
pub type Spans = BTreeMap<u32, f64>;

impl Axis<'_> {
    pub(super) fn takes_pauses(&self) -> bool {
        self.plan.gaps == Gaps::Zero && !self.plan.has_totals()
    }

    /// How long `row` lasts, where local clocks may be changed between its start and its end.
    fn true_length(&self, lengths: &Lengths, row: u32) -> f64 {
        let length = lengths.values[row as usize];
        let is_local = self.offset.is_none() && self.plan.has_clock_changes != Some(false);
        match (&self.zone, self.stamps.sort) {
            (Some(zone), Sort::Dated(day)) if is_local && lengths.is_of_ends && length > 0.0 => {
                let start = Moment::midnight(day).after(self.stamps.values[row as usize]);
                let [start, end] = [start, start.after(length)].map(|own| zone.local(own).in_utc());
                end.since(start)
            }
            _ => length,
        }
    }

    /// Each row must last until the next, by the true time or by the clock on the wall, unless pauses
    /// are taken.
    pub(super) fn spans_given(
        &self,
        lengths: &mut Lengths,
        remarks: &mut Remarks,
    ) -> Result<Spans, Error> {
        let mut spans = Spans::new();
        for (i, (rows, times)) in self.rows.windows(2).zip(self.times.windows(2)).enumerate() {
            let step = times[1] - times[0];
            let fits_change = |&(at, shift): &(usize, f64)| {
                at == i + 1
                    && [0.0, DAY]
                        .iter()
                        .any(|day| lengths.fits(rows[0], step + shift + day))
            };
            if lengths.fits(rows[0], step) || self.changes.iter().any(fits_change) {
                continue;
            }
            let length = self.true_length(lengths, rows[0]);
            let is_short = length > 0.0 && length < step;
            if !(is_short && self.takes_pauses()) {
                let question = Question::new("What was there between one row’s end and the next?")
                    .or("Nothing: it counts as 0", [Choice::Gaps(Gaps::Zero)]);
                remarks.questions.extend(is_short.then_some(question));
                return Err(self.table.misfit(lengths, rows[0], rows[1], self.c));
            }
            spans.insert(rows[0], length);
        }
        if let (false, Some(&last)) = (spans.is_empty(), self.rows.last()) {
            lengths.values[last as usize] = self.true_length(lengths, last);
        }
        Ok(spans)
    }

    /// Where rows seem to be missing from a regular log, there is a pause or else a question.
    pub(super) fn spans_in_log(&self, remarks: &mut Remarks) -> Spans {
        let (step, is_regular) = usual_step(&self.times);
        let is_log = is_regular
            && self.table.origin != Origin::History
            && !matches!(self.stamps.sort, Sort::Numbers(_));
        let mut gaps = (1..self.times.len())
            .filter(|&i| is_log && self.times[i] - self.times[i - 1] > 1.5 * step);
        if self.takes_pauses() {
            let before = usize::from(!self.plan.has_ends_alone());
            return gaps.map(|i| (self.rows[i - before], step)).collect();
        }
        if let Some(i) = gaps.next() {
            let others = match gaps.count() {
                0 => String::new(),
                count => format!(", and in {} more places", grouped(count)),
            };
            let question = Question::new(format!(
                "Are rows missing between {} and {}{others}? The cell there was made long enough to cover the gap.",
                self.text(i - 1),
                self.text(i)
            ));
            remarks.questions.push(match self.plan.has_totals() {
                true => question,
                false => question.or("The gap counts as 0", [Choice::Gaps(Gaps::Zero)]),
            });
        }
        Spans::new()
    }
}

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
