//! Rows of cells, each of which knows where in the file it stood, and whether the file has it as a number.
//!
//! Such a cell is kept as the shortest digits that give it back, and nothing is ever guessed about those.

use crate::problem::{Error, MAX_VALUES, grouped, quoted, within};

/// Leaves room for a time column and others beside the most values that a problem may have.
const MOST_CELLS: usize = 4 * MAX_VALUES;

/// How programs write an empty cell where nothing at all would be no cell.
pub const EMPTY: &str = "\"\"";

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

/// How a message names a place.
#[derive(Clone, Debug, Default)]
pub enum Naming {
    #[default]
    Lines,
    /// As a spreadsheet does, on the sheet of this name.
    Sheet(String),
    /// By the name of the series, and the position within it.
    Series,
    /// By the number of the record, in a file that has no lines to speak of.
    Entries,
}

/// What a file holds that has cells of its own, and need not be split.
#[derive(Debug)]
pub enum Structure {
    /// A table, with whatever stands around it.
    Sheet(Cells),
    Matrix(Cells),
    /// Under a row of names.
    Records(Cells),
    Variables(Vec<Variable>),
}

impl Structure {
    /// In cells.
    pub fn size(&self) -> usize {
        match self {
            Self::Sheet(cells) | Self::Matrix(cells) | Self::Records(cells) => cells.ends.len(),
            Self::Variables(all) => all.iter().map(|own| own.cells.ends.len()).sum(),
        }
    }
}

/// A vector or a matrix with a name.
#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub cells: Cells,
}

impl Variable {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            cells: Cells::default(),
        }
    }
}

#[derive(Debug, Default)]
pub struct Cells {
    pub naming: Naming,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// For each cell up to the last that is one, whether it is a number.
    are_numbers: Vec<bool>,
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

    /// Adds a number, as JSON would write it.
    pub fn push_number(&mut self, digits: &str) {
        self.are_numbers.resize(self.ends.len(), false);
        self.are_numbers.push(true);
        self.push(digits);
    }

    /// Adds a cell of `other` as it is.
    pub fn push_like(&mut self, other: &Self, row: usize, column: usize) {
        match other.is_number(row, column) {
            true => self.push_number(other.get(row, column)),
            false => self.push(other.get(row, column)),
        }
    }

    /// The same with its place. An empty one is marked, so that it does not vanish at the end of a row.
    pub fn copy(&mut self, other: &Self, row: usize, column: usize) {
        match other.get(row, column) {
            "" => self.push(EMPTY),
            _ => self.push_like(other, row, column),
        }
        self.places.push(other.place(row, column));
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

    /// Whether the file itself has it as a number, and not as text.
    pub fn is_number(&self, row: usize, column: usize) -> bool {
        self.are_numbers.get(self.first(row) + column) == Some(&true) && column < self.width(row)
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        self.text.len() + self.ends.len()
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

    /// The place of a cell, in words.
    pub fn place_name(&self, row: usize, column: usize) -> String {
        let place = self.place(row, column);
        match &self.naming {
            Naming::Lines => place.into(),
            Naming::Sheet(name) => {
                let letters = letters(place.column);
                format!("Cell {letters}{} of sheet {}", place.line, quoted(name))
            }
            Naming::Entries => format!("Record {}", grouped(place.line as usize)),
            Naming::Series => match self.get(0, column) {
                "" => format!("Entry {} of the index", grouped(row)),
                name => format!("Value {} of {}", grouped(row), quoted(name)),
            },
        }
    }

    /// Counts its lines from further down the file.
    pub fn move_down(&mut self, lines: u32) {
        self.rows.iter_mut().for_each(|row| row.1 += lines);
        self.places.iter_mut().for_each(|place| place.line += lines);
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

/// A for column 1, and AA for column 27.
fn letters(column: u32) -> String {
    match column.checked_sub(1) {
        Some(index) => format!(
            "{}{}",
            letters(index / 26),
            char::from(b'A' + (index % 26) as u8)
        ),
        None => String::new(),
    }
}
