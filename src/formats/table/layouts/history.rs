//! A history in long form, as Home Assistant and databases export one: each row has a time, the name
//! of one thing, and its new value.

use crate::formats::cells::{Cells, Naming};
use crate::formats::table::column::Kind;
use crate::formats::table::columns::Table;
use crate::formats::table::names::Hint;
use crate::formats::table::shape::MOST_COLUMNS;
use crate::problem::time::DAY;
use crate::problem::{Error, quoted, within};
use crate::work::Meter;

const ENTITIES: &str = "entity entityid id name sensor variable control tag series device metric key \
    signal channel field measurement item";
const VALUES: &str = "state value val wert mean";

impl Table {
    /// The column that is named as saying whose each row is.
    pub(super) fn entity_column(&self) -> Option<usize> {
        (0..self.columns.len())
            .filter(|&c| self.columns[c].readable == 0 && self.columns[c].name.is(ENTITIES))
            .min_by_key(|&c| !self.columns[c].name.has("entity entityid"))
    }

    /// The columns of the time, the name and the value, if it has such.
    fn long_form(&self) -> Option<[usize; 3]> {
        let columns = || self.columns.iter().enumerate();
        let (time, _) = columns()
            .filter(|(_, column)| {
                column.is_time() || column.hint == Hint::Time && column.is_numeric()
            })
            .max_by_key(|(c, column)| (column.rises, usize::MAX - c))?;
        let rest =
            Vec::from_iter((0..self.columns.len()).filter(|&c| c != time && !self.holds_units(c)));
        // Beside dates and one column of values, words under any name can only say whose they are.
        let is_name = |&&c: &&usize| {
            rest.len() == 2
                && self.columns[c].readable == 0
                && self.columns[time].kind == Kind::Date
                && !self.columns[time].counts_in(DAY)
        };
        let entity = self
            .entity_column()
            .or(rest.iter().find(is_name).copied())?;
        let mut others = rest.iter().copied().filter(|&c| c != entity);
        let value = others.clone().find(|&c| self.columns[c].name.is(VALUES));
        Some([
            time,
            entity,
            value.or(others.next().filter(|_| rest.len() == 2))?,
        ])
    }

    /// The same history with a column for each thing, and a row for each time. A cell is empty where
    /// its thing has no row.
    pub(in crate::formats::table) async fn pivoted(
        &self,
        meter: &Meter,
    ) -> Result<Option<Cells>, Error> {
        let Some([time, entity, value]) = self.long_form() else {
            return Ok(None);
        };
        let times = &self.columns[time];
        // Names beside times that only rise may as well be remarks on one series.
        let is_certain = self.columns[entity].name.has("entity entityid")
            || self.columns[value].name.is("state");
        let is_descending = || times.values.is_sorted_by(|a, b| a > b);
        let is_one_series = times.only_rises()
            || is_descending()
            || self.rows() == 1
            || times.kind == Kind::Clock
                && times.values.windows(2).all(|pair| pair[0] != pair[1])
                && times.rises + 2 == self.rows()
                && times.values[0] > times.values[self.rows() - 1];
        if is_one_series && !is_certain {
            return Ok(None);
        }
        let instant = |row: usize| times.instant(row);

        // For each thing: its name, its last row, and whether its times have risen or fallen so far.
        let mut things: Vec<(&str, usize, f64)> = Vec::new();
        let (mut changes, mut name) = (Vec::with_capacity(self.rows()), "");
        for row in 0..self.rows() {
            // A name may be given only in the first of its rows.
            name = Some(self.text(row, entity))
                .filter(|own| !own.is_empty())
                .unwrap_or(name);
            if instant(row).is_nan() {
                return Err(self.invalid(row, time, "a time like the others"));
            }
            let k = things
                .iter()
                .position(|thing| thing.0 == name)
                .unwrap_or(things.len());
            things.extend((k == things.len()).then_some((name, row, 0.0)));
            within("The history", things.len(), MOST_COLUMNS - 1, "entities")?;
            let (_, last, way) = things[k];
            let step = instant(row) - instant(last);
            if step * way < 0.0 {
                let expected = format!(
                    "in order after the {} of {}",
                    self.text(last, time),
                    quoted(name)
                );
                return Err(self.invalid(row, time, &expected));
            }
            things[k] = (name, row, if step == 0.0 { way } else { step });
            changes.push((instant(row), row as u32, k as u32));
            meter.spend(4 + things.len() / 4).await;
        }
        changes.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

        let (mut cells, unit) = (
            Cells::default(),
            (0..self.columns.len()).find(|&c| self.holds_units(c)),
        );
        let place =
            |row: u32, column: usize| self.cells.place(self.data[row as usize] as usize, column);
        let copy = |cells: &mut Cells, row: u32, column: usize| {
            cells.copy(&self.cells, self.data[row as usize] as usize, column)
        };
        cells.naming = match &self.cells.naming {
            Naming::Series => Naming::Entries,
            naming => naming.clone(),
        };
        cells.push_from(&times.name.text, place(0, time));
        for &(name, ..) in &things {
            cells.push_from(
                if name.is_empty() { "(no name)" } else { name },
                place(0, entity),
            );
            unit.inspect(|&c| cells.push_from("unit", place(0, c)));
        }
        cells.end_row(1)?;
        for at_once in changes.chunk_by(|a, b| a.0 == b.0) {
            let first = at_once[0].1;
            copy(&mut cells, first, time);
            for k in 0..things.len() as u32 {
                let own = at_once.iter().rfind(|change| change.2 == k);
                for column in [value].into_iter().chain(unit) {
                    match own {
                        Some(&(_, row, _)) => copy(&mut cells, row, column),
                        None => cells.push_from("", place(first, column)),
                    }
                }
            }
            cells.end_row(place(first, time).line)?;
            meter.spend(2 * things.len()).await;
        }
        Ok(Some(cells))
    }
}
