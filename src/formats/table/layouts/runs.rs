//! A list of runs: each row has a start and an end, and no value, since it says when a thing was on.

use crate::formats::cells::Cells;
use crate::formats::table::column::sample;
use crate::formats::table::columns::Table;
use crate::formats::table::names::Hint;
use crate::problem::{Error, sort_by_number};
use crate::work::Meter;

/// A duration is printed less finely than the times are, and may be off by this share.
const PRINTED: f64 = 0.05;

impl Table {
    /// The columns of the starts and the ends, if no other has values but their difference.
    fn starts_and_ends(&self) -> Option<[usize; 2]> {
        let mut valued =
            Vec::from_iter((0..self.columns.len()).filter(|&c| self.columns[c].readable > 0));
        let mut take = |hint: Hint| {
            valued
                .extract_if(.., |c| self.columns[*c].hint == hint)
                .next()
        };
        let (end, length) = (take(Hint::End)?, take(Hint::Length));
        let [start] = valued[..] else { return None };
        let (starts, ends) = (&self.columns[start], &self.columns[end]);
        let span = |row: usize| ends.instant(row) - starts.instant(row);
        let is_difference = |c: usize| {
            let ratios = sample(0..self.rows()).map(|row| span(row) / self.columns[c].values[row]);
            let mut ratios = ratios.filter(|ratio| !ratio.is_nan());
            ratios
                .next()
                .is_some_and(|first| ratios.all(|ratio| (ratio / first - 1.0).abs() <= PRINTED))
        };
        let are_times = starts.is_time()
            || starts.hint == Hint::Time && sample(0..self.rows()).all(|row| span(row) > 0.0);
        (are_times && ends.kind == starts.kind && length.is_none_or(is_difference))
            .then_some([start, end])
    }

    /// The same as a history in long form, in which everything is off until its first run.
    pub(in crate::formats::table) async fn as_history(
        &self,
        meter: &Meter,
    ) -> Result<Option<Cells>, Error> {
        let Some([start, end]) = self.starts_and_ends() else {
            return Ok(None);
        };
        self.check_readable(start)?;
        self.check_readable(end)?;
        let (starts, entity) = (&self.columns[start], self.entity_column());
        let mut rows = Vec::from_iter(0..self.rows());
        sort_by_number(&mut rows, |&row| starts.instant(row));

        let mut cells = Cells::default();
        cells.naming = self.cells.naming.clone();
        let place = |row: usize, c: usize| self.cells.place(self.data[row] as usize, c);
        for title in [&starts.name.text, "entity", "state"] {
            cells.push_from(title, place(0, start));
        }
        cells.end_row(1)?;
        let at_first = (0..self.rows()).map(|row| (row, rows[0], start, "off"));
        let changes =
            (rows.iter()).flat_map(|&row| [(row, row, start, "on"), (row, row, end, "off")]);
        let name = |row: usize| entity.map_or("runs", |c| self.text(row, c));
        let at_first = at_first.filter(|&(row, ..)| row == 0 || name(row) != name(row - 1));
        for (thing, row, c, state) in at_first.chain(changes) {
            cells.copy(&self.cells, self.data[row] as usize, c);
            cells.push_from(name(thing), place(thing, entity.unwrap_or(c)));
            cells.push_from(state, place(row, c));
            cells.end_row(place(row, c).line)?;
            meter.spend(6).await;
        }
        Ok(Some(cells))
    }
}
