//! From text or cells to a table: which layout it has, and so where its header and its data are.

use super::choices::Choices;
use super::columns::{Origin, Table};
use super::header::Header;
use super::layouts::{ampl, console, days, list, variables};
use super::question::{Choice, Question};
use super::shape::{self, Shape};
use super::{separator, split, value};
use crate::formats::cells::{Cells, Naming, Structure, Variable};
use crate::problem::{Error, grouped, quoted, within};
use crate::work::{Meter, Progress};

/// One reading of one file.
pub struct Reader<'a> {
    pub choices: &'a Choices,
    pub local_zone: fn() -> Option<String>,
    pub meter: &'a Meter,
    pub progress: &'a Progress<f64>,
}

/// The text that cells were split from, and their separator unless it is a printed array.
type Lines<'a> = Option<(&'a str, Option<char>)>;

impl Reader<'_> {
    pub async fn read_text(&self, text: &str, table: &mut Table) -> Result<(), Error> {
        let (meter, given) = (self.meter, separator::given(self.choices)?);
        split::check_lines(text, meter).await?;
        if given.is_none() {
            let printed = match ampl::read(text, meter).await? {
                None => console::read(text, meter).await?,
                found => found,
            };
            if let Some(variables) = printed {
                return self.read_variables(&variables, Naming::Lines, table).await;
            }
        }
        let unwrapped = split::unwrapped(text);
        let (text, naming) = (
            unwrapped.as_deref().unwrap_or(text),
            table.cells.naming.clone(),
        );
        let listed = match given {
            None => list::read(text, meter).await?,
            Some(_) => None,
        };
        let mut separator = None;
        table.cells = match listed {
            Some(cells) => cells,
            None => {
                let (found, question) =
                    given.map_or_else(|| separator::find(text), |given| (given, None));
                table.remarks.questions.extend(question);
                (separator, table.layout.separator) = (Some(found), Some(found.into()));
                split::split(text, found, meter, |share| self.progress.set(share / 2.0)).await?
            }
        };
        table.cells.naming = naming;
        table.has_decimal_point = separator.is_none_or(|separator| separator == ',');
        self.find_table(Some((text, separator)), None, table).await
    }

    pub async fn read_structure(
        &self,
        structure: Structure,
        table: &mut Table,
    ) -> Result<(), Error> {
        match structure {
            Structure::Sheet(cells) => {
                let text = run_together(&cells);
                table.cells = cells;
                match text {
                    Some(text) => self.read_text(&text, table).await,
                    None => self.find_table(None, None, table).await,
                }
            }
            Structure::Matrix(cells) => {
                let is_wide = cells.len() > 0 && cells.width(0) > cells.len();
                table.cells = cells;
                self.find_table(None, Some(is_wide), table).await
            }
            Structure::Records(cells) => {
                (table.cells, table.has_decimal_point) = (cells, true);
                self.under_first_row(table).await
            }
            Structure::Variables(variables) => {
                self.read_variables(&variables, Naming::Series, table).await
            }
        }
    }

    async fn read_variables(
        &self,
        found: &[Variable],
        naming: Naming,
        table: &mut Table,
    ) -> Result<(), Error> {
        let (across, notes) = (self.choices.across, &mut table.remarks.notes);
        table.cells = variables::side_by_side(found, across, notes, self.meter).await?;
        (table.cells.naming, table.origin) = (naming, Origin::Series);
        (table.layout.across, table.has_decimal_point) = (across, true);
        self.under_first_row(table).await
    }

    async fn under_first_row(&self, table: &mut Table) -> Result<(), Error> {
        let cells = &table.cells;
        if cells.len() < 2 {
            return Err(shape::no_table());
        }
        within("The table", cells.width(0), shape::MOST_COLUMNS, "columns")?;
        for row in 1..cells.len() {
            shape::check_whole(cells, row)?;
            self.meter.spend(cells.width(row)).await;
        }
        table.take_first_row_as_header();
        self.read_columns(table).await
    }

    /// Finds the table among its cells. `is_wide` is known of a matrix.
    async fn find_table(
        &self,
        lines: Lines<'_>,
        is_wide: Option<bool>,
        table: &mut Table,
    ) -> Result<(), Error> {
        if self.choices.across.is_none()
            && let Some(cells) = days::stacked(&table.cells, self.meter).await?
        {
            table.cells = cells;
            (table.remarks.notes)
                .push("Each line is a day, so the lines were read one after another.".into());
            return self.under_first_row(table).await;
        }
        let is_across = self.turn(is_wide, table).await?;
        table.layout.across = Some(is_across);
        let (cells, lines) = (&table.cells, lines.filter(|_| !is_across));
        let spaced = lines
            .filter(|own| own.1.is_none_or(|separator| separator == ' '))
            .map(|own| own.0);
        let mut shape = shape::find(cells, spaced.is_some())?;
        let mut header = Header::find(cells, &mut shape, spaced);
        within("The table", shape.width, shape::MOST_COLUMNS, "columns")?;
        if let (true, Some((text, Some(separator)))) = (header.names.is_empty(), lines) {
            let first_line = cells.line(shape.data.start);
            header = Header::in_comment(text, separator, first_line, shape.width, self.meter).await;
        }
        // A table with a faulty row is still shown, so that the user can see why.
        table.fault = shape
            .header
            .and_then(|row| shape::check_whole(cells, row).err());
        for row in shape.data.clone() {
            if table.fault.is_none() {
                table.fault = shape.check_row(cells, row, spaced.is_some()).err();
            }
            self.meter.spend(shape.width).await;
        }
        table.remarks.notes.extend(skipped(cells, &shape, &header));
        table.data = shape.data.map(|row| row as u32).collect();
        (table.header, table.width) = (header, shape.width);
        self.read_columns(table).await
    }

    /// Reads the columns of the rows that count, with a column for each series of a long table.
    async fn read_columns(&self, table: &mut Table) -> Result<(), Error> {
        let (choices, meter) = (self.choices, self.meter);
        (table.read_columns(choices, meter, |share| self.progress.set(0.5 + share / 2.0))).await;
        table.keys = table.find_keys(meter).await;
        if let Some(rows) = &choices.rows {
            table.select(rows.clone(), choices, meter).await?;
        }
        if let Some(cells) = table.as_history(meter).await? {
            (table.cells, table.is_of_runs) = (cells, true);
            table.take_first_row_as_header();
            table.read_columns(choices, meter, |_| ()).await;
            (table.remarks.notes)
                .push("Each row is a run: on from its start to its end, and off between.".into());
        }
        if let Some(cells) = table.pivoted(meter).await? {
            (table.cells, table.origin) = (cells, Origin::History);
            table.take_first_row_as_header();
            table.read_columns(choices, meter, |_| ()).await;
        } else if let Some(rows) = choices.rows.is_none().then(|| table.one_series()).flatten() {
            table.select(rows, choices, meter).await?;
        }
        table.read_unit_columns();
        Ok(())
    }

    /// Makes columns of series that run along the lines, and returns whether it did.
    async fn turn(&self, is_wide: Option<bool>, table: &mut Table) -> Result<bool, Error> {
        let (cells, remarks) = (&table.cells, &mut table.remarks);
        let (rows, is_certain) = match (self.choices.across.or(is_wide), shape::rows_across(cells))
        {
            (Some(false), _) | (None, None) => return Ok(false),
            (Some(true), _) if is_wide.is_some() => (0..cells.len(), true),
            (Some(true), None) => (shape::find(cells, false)?.data, true),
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
            remarks.questions.push(Question::new(format!(
                "{place} is {}. Is it the name of the line, or a value that is damaged? It was read as the name.",
                if label.is_empty() { "empty".into() } else { quoted(label) }
            )));
        }
        table.cells = shape::transposed(cells, rows, self.meter).await?;
        match is_certain {
            true => (remarks.notes).push("The values run along the lines, so each line was read as a column.".into()),
            false => remarks.questions.push(
                Question::new("Does each series run along a line, or down a column? It was read along a line.")
                    .or("Down a column", [Choice::Across(Some(false))]),
            ),
        }
        Ok(true)
    }
}

/// The lines of a sheet that has all of a table in its first column.
fn run_together(cells: &Cells) -> Option<String> {
    let is_line = |row: &usize| cells.width(*row) == 1 && !cells.is_number(*row, 0);
    let has_cells = |row: &usize| {
        cells.get(*row, 0).contains([',', ';', '\t']) && !value::is_value(cells.get(*row, 0))
    };
    let rows = 0..cells.len();
    (rows.clone().all(|row| is_line(&row))
        && 2 * rows.clone().filter(has_cells).count() > cells.len())
    .then(|| {
        let (mut text, mut line) = (String::new(), 1);
        for row in rows {
            text.extend(
                (std::mem::replace(&mut line, cells.line(row))..cells.line(row)).map(|_| '\n'),
            );
            text.push_str(cells.get(row, 0));
        }
        text + "\n"
    })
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
