//! From text to a table: which layout it has, and so where its cells, its header and its data are.

use super::cells::{Cells, Naming};
use super::columns::{Origin, Table};
use super::header::Header;
use super::layouts::{ampl, console, days, json, list, variables};
use super::preview::Layout;
use super::shape::{self, Shape};
use super::{separator, split};
use crate::formats::packed::Form;
use crate::problem::{Error, grouped, quoted, within};
use crate::work::{Meter, Progress};

/// One reading of one text.
pub struct Reader<'a> {
    pub text: &'a str,
    pub form: Form,
    pub naming: Naming,
    pub layout: Layout,
    pub meter: &'a Meter,
    pub progress: &'a Progress<f64>,
}

impl Reader<'_> {
    pub async fn read(&self, table: &mut Table) -> Result<(), Error> {
        let (header, may_have_commas) = match self.named(table).await? {
            Some(cells) => {
                table.cells = cells;
                (self.under_first_row(table).await?, false)
            }
            None => self.in_lines(table).await?,
        };
        let (layout, meter) = (self.layout, self.meter);
        let report = |share: f64| self.progress.set(0.5 + share / 2.0);
        table
            .read_columns(header, may_have_commas, layout, meter, report)
            .await;
        if let Some(cells) = table.pivoted(meter).await? {
            (table.data, table.origin) = (1..cells.len(), Origin::History);
            let header = (Header::of_row(&cells, 0), cells.width(0));
            table.cells = cells;
            table
                .read_columns(header, may_have_commas, layout, meter, |_| ())
                .await;
        }
        Ok(())
    }

    /// The cells of a layout that names its series, with those names as the first row.
    async fn named(&self, table: &mut Table) -> Result<Option<Cells>, Error> {
        let (text, meter) = (self.text, self.meter);
        if self.layout.separator.is_some() && self.form == Form::Text || self.form == Form::Sheet {
            return Ok(None);
        }
        let found = match json::read(text, meter).await? {
            Some(json::Json::Rows(cells)) => return Ok(Some(cells)),
            Some(json::Json::Variables(found)) => Some((found, Naming::Series)),
            None => {
                split::check_lines(text, meter).await?;
                let printed = match ampl::read(text, meter).await? {
                    None => console::read(text, meter).await?,
                    found => found,
                };
                printed.map(|found| (found, Naming::Lines))
            }
        };
        let Some((found, naming)) = found else {
            return Ok(None);
        };
        table.origin = Origin::Series;
        let mut cells =
            variables::side_by_side(&found, self.layout.is_across, &mut table.notes, meter).await?;
        cells.naming = naming;
        Ok(Some(cells))
    }

    async fn under_first_row(&self, table: &mut Table) -> Result<(Header, usize), Error> {
        let cells = &table.cells;
        if cells.len() < 2 {
            return Err(shape::no_table());
        }
        within("The table", cells.width(0), shape::MOST_COLUMNS, "columns")?;
        for row in 1..cells.len() {
            shape::check_whole(cells, row)?;
            self.meter.spend(cells.width(row)).await;
        }
        table.data = 1..cells.len();
        Ok((Header::of_row(cells, 0), cells.width(0)))
    }

    /// A table whose rows are lines. Returns its header and width, and whether commas may be decimal.
    async fn in_lines(&self, table: &mut Table) -> Result<((Header, usize), bool), Error> {
        let (unwrapped, meter) = (split::unwrapped(self.text), self.meter);
        let text = unwrapped.as_deref().unwrap_or(self.text);
        // A sheet with all of a table in its first column is parted like any text.
        let has_cells = self.form != Form::Text && unwrapped.is_none();
        let mut separator = self
            .layout
            .separator
            .filter(|_| !has_cells)
            .or(has_cells.then_some('\t'));
        let listed = match separator {
            None => list::read(text, meter).await?,
            Some(_) => None,
        };
        table.cells = match listed {
            Some(cells) => cells,
            None => {
                let (found, question) =
                    separator.map_or_else(|| separator::find(text), |given| (given, None));
                table.questions.extend(question);
                separator = Some(found);
                split::split(text, found, meter, |share| self.progress.set(share / 2.0)).await?
            }
        };
        table.cells.naming = self.naming.clone();
        if self.layout.is_across.is_none()
            && let Some(cells) = days::stacked(&table.cells, meter).await?
        {
            table.cells = cells;
            table
                .notes
                .push("Each line is a day, so the lines were read one after another.".into());
            return Ok((
                self.under_first_row(table).await?,
                separator != Some(',') && !has_cells,
            ));
        }
        let is_across = self.turn(table).await?;
        let is_spaced = separator.is_none_or(|separator| separator == ' ') && !is_across;

        let cells = &table.cells;
        let mut shape = shape::find(cells)?;
        let mut header = Header::find(cells, &mut shape, is_spaced.then_some(text));
        within("The table", shape.width, shape::MOST_COLUMNS, "columns")?;
        if let (true, false, Some(separator)) = (header.names.is_empty(), is_across, separator) {
            let first_line = cells.line(shape.data.start);
            header = Header::in_comment(text, separator, first_line, shape.width, meter).await;
        }
        shape
            .header
            .map_or(Ok(()), |row| shape::check_whole(cells, row))?;
        for row in shape.data.clone() {
            shape.check_row(cells, row, is_spaced)?;
            meter.spend(shape.width).await;
        }
        table.notes.extend(skipped(cells, &shape, &header));
        table.data = shape.data;
        Ok(((header, shape.width), separator != Some(',') && !has_cells))
    }

    /// Makes columns of series that run along the lines, and returns whether it did.
    async fn turn(&self, table: &mut Table) -> Result<bool, Error> {
        let cells = &table.cells;
        let is_wide =
            (self.form == Form::Array && cells.len() > 0).then(|| cells.width(0) > cells.len());
        let (rows, is_certain) =
            match (self.layout.is_across.or(is_wide), shape::rows_across(cells)) {
                (Some(false), _) | (None, None) => return Ok(false),
                (Some(true), _) if is_wide.is_some() => (0..cells.len(), true),
                (Some(true), None) => (shape::find(cells)?.data, true),
                (given, Some((rows, is_certain))) => (rows, is_certain || given.is_some()),
            };
        let label = cells.get(rows.start, 0);
        let has_fraction =
            |text: &[u8]| text[0].is_ascii_digit() && text[1] == b'.' && text[2].is_ascii_digit();
        if rows.len() == 1
            && (label.is_empty()
                || shape::is_text(label) && label.as_bytes().windows(3).any(has_fraction))
        {
            let place = cells.place_name(rows.start, 0);
            table.questions.push(format!(
                "{place} is {}. Is it the name of the line, or a value that is damaged? It was read as the name.",
                if label.is_empty() { "empty".into() } else { quoted(label) }
            ));
        }
        table.cells = shape::transposed(cells, rows, self.meter).await?;
        match is_certain {
            true => table
                .notes
                .push("The values run along the lines, so each line was read as a column.".into()),
            false => table.questions.push(
                "Does each series run along a line, or down a column? It was read along a line."
                    .into(),
            ),
        }
        Ok(true)
    }
}

/// What to say of the rows that are neither header nor data.
fn skipped(cells: &Cells, shape: &Shape, header: &Header) -> impl Iterator<Item = String> {
    let note = |what: &str, mut rows: Vec<usize>| {
        rows.retain(|row| !header.rows.contains(row));
        let line = grouped(cells.line(*rows.first()?) as usize);
        Some(match rows.len() - 1 {
            0 => format!("Skipped as {what}: line {line}."),
            more => format!("Skipped as {what}: line {line} and {more} more."),
        })
    };
    let around = (0..shape.data.start).chain(shape.summaries.end..cells.len());
    let notes = [
        note("text around the table", around.collect()),
        note("a total or an average", shape.summaries.clone().collect()),
    ];
    notes.into_iter().flatten()
}
