//! The objects or the lists of a JSON list, as the rows of a table.

use super::raw_json::{self, Fields, Raw, items, opens};
use crate::formats::cells::{Cells, EMPTY, Naming, Structure};
use crate::formats::table::shape::MOST_COLUMNS;
use crate::formats::table::value::is_value;
use crate::problem::{Error, MAX_CELLS, within};
use crate::work::Meter;

/// Objects this far within a record still give columns.
const DEEPEST: usize = 3;

/// Rows as they are gathered, before all their names are known.
pub struct Records<'a> {
    pub names: Vec<String>,
    cells: Cells,
    meter: &'a Meter,
}

impl<'a> Records<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self {
            names: Vec::new(),
            cells: Cells::default(),
            meter,
        }
    }

    /// Adds objects, lists or single values, each after its entry of `index` if that has one.
    pub async fn add_all(
        &mut self,
        records: &[Raw<'_>],
        index: Option<&Cells>,
    ) -> Result<(), Error> {
        within(
            "The table",
            (self.cells.len() + records.len()).saturating_sub(1),
            MAX_CELLS,
            "rows",
        )?;
        let mut row = Vec::new();
        for (i, &record) in records.iter().enumerate() {
            row.clear();
            row.extend(index.map(|_| None));
            match record.get() {
                text if opens(text, "{") => self.add_fields(text, "", 0, &mut row)?,
                text if opens(text, "[") => row.extend(items(text)?.into_iter().map(Some)),
                _ => row.push(Some(record)),
            }
            within("The table", row.len(), MOST_COLUMNS, "columns")?;
            // An empty record must not vanish as an empty line does.
            if row.is_empty() {
                self.cells.push(EMPTY);
            }
            index.inspect(|index| self.cells.push_like(index, 0, i));
            for cell in &row[usize::from(index.is_some())..] {
                match cell {
                    Some(raw) => raw_json::push(&mut self.cells, raw),
                    None => self.cells.push(""),
                }
            }
            self.cells.end_row(1)?;
            self.meter.spend(10 * row.len()).await;
        }
        Ok(())
    }

    /// Puts each field of an object under its name. A list is no cell.
    fn add_fields<'b>(
        &mut self,
        object: &'b str,
        owner: &str,
        depth: usize,
        row: &mut Vec<Option<Raw<'b>>>,
    ) -> Result<(), Error> {
        for (key, value) in Fields::of(object)?.0 {
            let name = if owner.is_empty() {
                key
            } else {
                format!("{owner} {key}")
            };
            if opens(value.get(), "{") && depth < DEEPEST {
                self.add_fields(value.get(), &name, depth + 1, row)?;
            } else if !opens(value.get(), "[") {
                let column = self
                    .names
                    .iter()
                    .position(|other| *other == name)
                    .unwrap_or(self.names.len());
                self.names
                    .extend((column == self.names.len()).then_some(name));
                within("The table", self.names.len(), MOST_COLUMNS, "columns")?;
                row.resize(row.len().max(column + 1), None);
                row[column] = Some(value);
            }
        }
        Ok(())
    }

    pub async fn finish(mut self) -> Result<Structure, Error> {
        let (rows, mut table) = (&self.cells, Cells::default());
        let is_named = self.names.is_empty()
            && rows.len() > 1
            && rows.width(0) > 1
            && !rows.row(0).any(is_value);
        if is_named {
            self.names = rows.row(0).map(String::from).collect();
        }
        let widths = (0..rows.len()).map(|row| rows.width(row));
        for column in 0..widths.fold(self.names.len(), usize::max) {
            table.push(
                self.names
                    .get(column)
                    .map_or(&column.to_string(), |name| name),
            );
        }
        table.end_row(1)?;
        for row in usize::from(is_named)..rows.len() {
            (0..rows.width(row)).for_each(|column| table.push_like(rows, row, column));
            table.end_row(row as u32 + 1)?;
            self.meter.spend(2 * rows.width(row)).await;
        }
        table.naming = Naming::Series;
        Ok(Structure::Records(table))
    }
}
