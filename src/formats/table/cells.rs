//! Rows of cells as text, each of which knows where in the file it stood.

use crate::problem::{Error, MAX_VALUES, grouped, within};

/// Leaves room for a time column and others beside the most values that a problem may have.
const MOST_CELLS: usize = 4 * MAX_VALUES;

/// A line, and a cell's number along it, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub line: u32,
    pub column: u32,
}

impl From<Place> for String {
    fn from(place: Place) -> Self {
        format!(
            "Line {}, column {}",
            grouped(place.line as usize),
            grouped(place.column as usize)
        )
    }
}

#[derive(Debug, Default)]
pub struct Cells {
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// For each row, where its cells end in `ends`, and its line.
    rows: Vec<(u32, u32)>,
    /// The place of each cell, where rows are not the lines of the file.
    places: Vec<Place>,
}

impl Cells {
    pub fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
    }

    pub fn push_from(&mut self, cell: &str, place: Place) {
        self.push(cell);
        self.places.push(place);
    }

    /// Adds to the last cell.
    pub fn append(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.pop();
        self.push("");
    }

    /// The last cell of the row that is being added.
    pub fn last(&self) -> Option<&str> {
        (self.ends.len() > self.first(self.len())).then(|| self.nth(self.ends.len() - 1))
    }

    /// Ends the row, less its empty cells at the end. With none left, it is dropped.
    pub fn end_row(&mut self, line: u32) -> Result<(), Error> {
        while self.last() == Some("") {
            self.ends.pop();
            self.places.pop();
        }
        if self.last().is_some() {
            self.rows.push((self.ends.len() as u32, line));
        }
        self.check_size()
    }

    pub fn check_size(&self) -> Result<(), Error> {
        within(
            "The table, as far as it was read,",
            self.ends.len(),
            MOST_CELLS,
            "entries",
        )
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self, row: usize) -> usize {
        self.first(row + 1) - self.first(row)
    }

    /// Empty past the end of the row.
    pub fn get(&self, row: usize, column: usize) -> &str {
        if column < self.width(row) {
            self.nth(self.first(row) + column)
        } else {
            ""
        }
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (self.first(row)..self.first(row + 1)).map(|i| self.nth(i))
    }

    pub fn line(&self, row: usize) -> u32 {
        self.rows[row].1
    }

    pub fn place(&self, row: usize, column: usize) -> Place {
        let own = self
            .places
            .get(self.first(row) + column)
            .filter(|_| column < self.width(row));
        own.copied().unwrap_or(Place {
            line: self.line(row),
            column: column as u32 + 1,
        })
    }

    fn first(&self, row: usize) -> usize {
        row.checked_sub(1)
            .map_or(0, |before| self.rows[before].0 as usize)
    }

    fn nth(&self, i: usize) -> &str {
        let start = i.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[i] as usize]
    }
}
