//! Arrays from NumPy or MATLAB as cells.

use super::part::{Contents, MOST_PARTS, MOST_UNPACKED, Part, too_large};
use crate::formats::cells::{Cells, Structure, Variable};
use crate::problem::{Error, MAX_CELLS, MAX_VALUES, quoted, within};

/// Leaves room for a grid and some states beside the most values that a problem may have.
const MOST_VALUES: usize = MAX_VALUES + 2 * MAX_CELLS;

pub enum Values {
    Doubles(Vec<f64>),
    /// They keep their own shortest digits: 0.1, and not 0.10000000149.
    Singles(Vec<f32>),
    /// Dates or durations.
    Texts(Vec<String>),
    /// What it is, in place of numbers.
    Unread(&'static str),
}

pub struct Array {
    pub name: String,
    pub shape: Vec<usize>,
    /// Whether its first index runs fastest.
    pub is_by_columns: bool,
    pub values: Values,
}

impl Array {
    pub fn unread(name: &str, kind: &'static str) -> Self {
        Self {
            name: name.into(),
            shape: Vec::new(),
            is_by_columns: false,
            values: Values::Unread(kind),
        }
    }

    /// Refuses a shape past the limit, before any value is read.
    pub fn check(shape: &[usize]) -> Result<(), Error> {
        let count = shape
            .iter()
            .fold(1_usize, |count, &side| count.saturating_mul(side));
        within("The array", count, MOST_VALUES, "values")
    }

    /// Its rows and its columns, or what it is instead of a matrix.
    fn size(&self) -> Result<(usize, usize), &'static str> {
        let sides: Vec<usize> = self
            .shape
            .iter()
            .copied()
            .filter(|&side| side != 1)
            .collect();
        let (count, size) = match (&self.values, &sides[..]) {
            (Values::Unread(kind), _) => return Err(kind),
            _ if sides.contains(&0) => return Err("empty"),
            (_, [_, _, _, ..]) => return Err("of more than two dimensions"),
            (values, sides) => {
                let count = match values {
                    Values::Doubles(values) => values.len(),
                    Values::Singles(values) => values.len(),
                    Values::Texts(values) => values.len(),
                    Values::Unread(_) => 0,
                };
                (
                    count,
                    (*sides.first().unwrap_or(&1), *sides.get(1).unwrap_or(&1)),
                )
            }
        };
        (size.0.checked_mul(size.1) == Some(count))
            .then_some(size)
            .ok_or("damaged")
    }

    /// Its values in so many rows and columns. Their bytes are taken from `room`.
    fn cells(&self, (rows, columns): (usize, usize), room: &mut usize) -> Result<Cells, Error> {
        let mut cells = Cells::default();
        for row in 0..rows {
            for column in 0..columns {
                let i = if self.is_by_columns {
                    column * rows + row
                } else {
                    row * columns + column
                };
                match &self.values {
                    Values::Doubles(values) => {
                        cells.push_number(&serde_json::to_string(&values[i]).unwrap_or_default())
                    }
                    Values::Singles(values) => {
                        cells.push_number(&serde_json::to_string(&values[i]).unwrap_or_default())
                    }
                    Values::Texts(values) => cells.push(&values[i]),
                    Values::Unread(_) => {}
                }
                if cells.bytes() > *room {
                    return Err(too_large(MOST_UNPACKED));
                }
            }
            cells.end_row(row as u32 + 1)?;
        }
        *room -= cells.bytes();
        Ok(cells)
    }
}

/// The one part that `arrays` make: a matrix if one has no name, and else a record of them all.
pub fn parts(name: &str, arrays: Vec<Array>, room: &mut usize) -> Result<Vec<Part>, Error> {
    within("The file", arrays.len(), MOST_PARTS, "arrays")?;
    let (mut read, mut unread) = (Vec::new(), Vec::new());
    for array in &arrays {
        match array.size() {
            Ok(size) => read.push((array, size)),
            Err(kind) if array.name.is_empty() => unread.push(format!("it is {kind}")),
            Err(kind) => unread.push(format!("{} is {kind}", quoted(&array.name))),
        }
    }
    unread.truncate(8);
    // Digits take more room than the binary numbers that were unpacked for them.
    let mut left = *room + MOST_UNPACKED;
    let mut series = read.iter().filter(|(_, size)| *size != (1, 1));
    let structure = match (series.next().or(read.first()), series.next()) {
        (None, _) => {
            let how = format!(
                "has no vector or matrix of numbers: {}",
                if unread.is_empty() {
                    "it is empty".into()
                } else {
                    unread.join("; ")
                }
            );
            return Err(Error::malformed("The file", how));
        }
        // A matrix alone may have the times as its first column, whatever it is called.
        (Some(&(array, size)), None) if array.name.is_empty() || size.0 > 1 && size.1 > 1 => {
            Structure::Matrix(array.cells(size, &mut left)?)
        }
        _ => {
            let variable = |(array, size): (&Array, _)| {
                Ok(Variable {
                    name: array.name.clone(),
                    cells: array.cells(size, &mut left)?,
                })
            };
            Structure::Variables(
                read.into_iter()
                    .map(variable)
                    .collect::<Result<_, Error>>()?,
            )
        }
    };
    *room = left.saturating_sub(MOST_UNPACKED);
    let notes =
        Vec::from_iter((!unread.is_empty()).then(|| format!("Left out: {}.", unread.join("; "))));
    Ok(vec![Part {
        notes,
        ..Part::new(name, Contents::Cells(structure))
    }])
}
