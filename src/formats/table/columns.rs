//! A table read as far as its columns, with no role given to any of them.

use std::ops::Range;

use super::cells::{Cells, Place};
use super::column::{self, Column, sample};
use super::names::{self, Hint, hint};
use super::shape::{self, Shape};
use super::value::{self, Style};
use super::{list, separator, split};
use crate::problem::{Error, grouped, quoted, within};
use crate::work::{Meter, Progress};

/// What the user has said of a file. What is `None` is worked out from the file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Layout {
    pub separator: Option<char>,
    /// Whether each series runs along a line.
    pub is_across: Option<bool>,
    pub is_day_first: Option<bool>,
}

#[derive(Debug, Default)]
pub struct Table {
    pub(super) cells: Cells,
    pub(super) data: Range<usize>,
    pub(super) columns: Vec<Column>,
    pub(super) styles: Vec<Style>,
    pub(super) has_header: bool,
    pub(super) notes: Vec<String>,
    pub(super) questions: Vec<String>,
}

impl Table {
    pub fn rows(&self) -> usize {
        self.data.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// A cell of the data as it was written.
    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cells.get(self.data.start + row, column)
    }

    pub(super) fn place(&self, row: usize, column: usize) -> Place {
        self.cells.place(self.data.start + row, column)
    }

    /// A column's name within a sentence.
    pub(super) fn label(&self, column: usize) -> String {
        match self.columns[column].name.as_str() {
            "" => format!("column {}", column + 1),
            name => format!("column {}", quoted(name)),
        }
    }

    pub(super) fn exported_names(&self) -> Option<Vec<Option<String>>> {
        names::exported_controls(&self.names().collect::<Vec<_>>())
    }

    pub(super) async fn read(
        &mut self,
        text: &str,
        layout: Layout,
        meter: &Meter,
        progress: &Progress<f64>,
    ) -> Result<(), Error> {
        split::check_lines(text, meter).await?;
        let mut separator = layout.separator;
        self.cells = match list::read(text, meter)
            .await?
            .filter(|_| separator.is_none())
        {
            Some(cells) => cells,
            None => {
                let (found, question) =
                    separator.map_or_else(|| separator::find(text), |given| (given, None));
                self.questions.extend(question);
                separator = Some(found);
                split::split(text, found, meter, |share| progress.set(share / 2.0)).await?
            }
        };
        let is_across = self.turn(layout.is_across, meter).await?;
        let is_spaced = separator.is_none_or(|separator| separator == ' ') && !is_across;

        let mut shape = shape::find(&self.cells)?;
        shape.fit_names(&self.cells, is_spaced);
        within("The table", shape.width, shape::MOST_COLUMNS, "columns")?;
        if let (true, false, Some(separator)) = (shape.names.is_empty(), is_across, separator) {
            shape.names = commented_header(text, separator, &shape, &self.cells, meter).await;
        }
        for row in shape.data.clone() {
            shape.check_row(&self.cells, row, is_spaced)?;
            meter.spend(shape.width).await;
        }
        if let Some(&line) = shape.skipped.iter().min() {
            let others = if shape.skipped.len() > 1 {
                format!(" and {} more", shape.skipped.len() - 1)
            } else {
                String::new()
            };
            self.notes.push(format!(
                "Skipped as text around the table: line {}{others}.",
                grouped(line as usize)
            ));
        }

        (self.data, self.has_header) = (shape.data.clone(), !shape.names.is_empty());
        self.choose_styles(shape.width, separator, layout.is_day_first);
        for c in 0..shape.width {
            let mut column =
                Column::read(&self.cells, self.data.clone(), c, self.styles[c], meter).await;
            column.name = shape.names.get(c).cloned().unwrap_or_default();
            self.columns.push(column);
            progress.set(0.5 + 0.5 * (c + 1) as f64 / shape.width as f64);
        }
        Ok(())
    }

    /// Makes columns of series that run along the lines, and returns whether it did.
    async fn turn(&mut self, is_across: Option<bool>, meter: &Meter) -> Result<bool, Error> {
        let (rows, is_certain) = match (is_across, shape::rows_across(&self.cells)) {
            (Some(false), _) | (None, None) => return Ok(false),
            (Some(true), None) => (shape::find(&self.cells)?.data, true),
            (given, Some((rows, is_certain))) => (rows, is_certain || given.is_some()),
        };
        self.cells = shape::transposed(&self.cells, rows, meter).await?;
        match is_certain {
            true => self
                .notes
                .push("The values run along the lines, so each line was read as a column.".into()),
            false => self.questions.push(
                "Does each series run along a line, or down a column? It was read along a line."
                    .into(),
            ),
        }
        Ok(true)
    }

    /// A column that does not show its decimal mark has that of the others.
    fn choose_styles(&mut self, width: usize, separator: Option<char>, is_day_first: Option<bool>) {
        let (cells, rows) = (&self.cells, self.data.clone());
        let texts = |c: usize| {
            sample(rows.clone())
                .chain(rows.clone().last())
                .map(move |row| cells.get(row, c))
        };
        let own: Vec<Option<bool>> = (0..width)
            .map(|c| column::has_decimal_comma(texts(c)))
            .collect();
        let has_comma = || (0..width).flat_map(texts).any(|text| text.contains(','));
        let common = own
            .iter()
            .flatten()
            .next()
            .copied()
            .unwrap_or_else(|| separator != Some(',') && has_comma());
        for (c, own) in own.into_iter().enumerate() {
            let (guess, is_doubtful) = column::is_day_first(texts(c));
            if is_doubtful && is_day_first.is_none() {
                let order = if guess { "day" } else { "month" };
                let date = quoted(cells.get(rows.start, c));
                self.questions.push(format!("Does the day or the month come first in {date}? It was read with the {order} first."));
            }
            self.styles.push(Style {
                has_decimal_comma: own.unwrap_or(common),
                is_day_first: is_day_first.unwrap_or(guess),
            });
        }
    }
}

/// The names in a comment just above the data, which is where `numpy.savetxt` puts them.
async fn commented_header(
    text: &str,
    separator: char,
    shape: &Shape,
    cells: &Cells,
    meter: &Meter,
) -> Vec<String> {
    let above = text
        .lines()
        .take(cells.line(shape.data.start) as usize - 1)
        .filter(|line| !line.trim().is_empty())
        .last();
    let Some(comment) = above.and_then(|line| line.trim().strip_prefix(['#', '%'])) else {
        return Vec::new();
    };
    let header = split::split(&format!("{comment}\n"), separator, meter, |_| ())
        .await
        .unwrap_or_default();
    let names: Vec<String> = (0..header.len())
        .flat_map(|row| header.row(row))
        .map(String::from)
        .collect();
    let is_telling = |name: &String| {
        hint(name) == Hint::Time || hint(name) == Hint::Control && name.len() <= 5 && name != "pump"
    };
    let is_header = names.len() == shape.width && !names.iter().any(|name| value::is_value(name));
    if is_header && (separator != ' ' && shape.width > 1 || names.iter().any(is_telling)) {
        names
    } else {
        Vec::new()
    }
}
