//! Named vectors and matrices, set side by side as the columns of one table.

use crate::formats::cells::{Cells, EMPTY, Variable};
use crate::formats::table::names::{Hint, Name};
use crate::formats::table::shape::{MOST_COLUMNS, no_table};
use crate::problem::{Error, MAX_CELLS, grouped, quoted, within};
use crate::work::Meter;

/// A note lists no more names than this.
const MOST_LISTED: usize = 8;

impl Variable {
    /// Its rows and its columns.
    fn size(&self) -> (usize, usize) {
        let widths = (0..self.cells.len()).map(|row| self.cells.width(row));
        (self.cells.len(), widths.max().unwrap_or(0))
    }

    pub(super) fn longest(&self) -> usize {
        let (rows, columns) = self.size();
        rows.max(columns)
    }
}

/// One row or column of a variable.
struct Series<'a> {
    cells: &'a Cells,
    is_across: bool,
    index: usize,
    length: usize,
}

impl Series<'_> {
    /// The row and the column of its value `i`, or of its last.
    fn at(&self, i: usize) -> (usize, usize) {
        let last = i.min(self.length - 1);
        if self.is_across {
            (self.index, last)
        } else {
            (last, self.index)
        }
    }
}

/// The table, under a row of names. The grid sets its length, or else the control does, and others
/// may differ from that by one. `is_across` is the user's word on a matrix that fits both ways.
pub async fn side_by_side(
    variables: &[Variable],
    is_across: Option<bool>,
    notes: &mut Vec<String>,
    meter: &Meter,
) -> Result<Cells, Error> {
    let longest = |hint: Option<Hint>| {
        let named = variables
            .iter()
            .filter(|v| hint.is_none_or(|hint| Name::new(&v.name).hint() == hint));
        named
            .map(Variable::longest)
            .max()
            .filter(|&length| length > 1 || hint.is_none())
    };
    let length = (longest(Some(Hint::Time)))
        .or_else(|| longest(Some(Hint::Control)).map(|length| length + 1))
        .or_else(|| longest(None))
        .filter(|&length| length > 0)
        .ok_or_else(no_table)?;
    within("The table", length - 1, MAX_CELLS, "cells")?;
    let fits = |own: usize| own == length || own + 1 == length && (own > 1 || variables.len() <= 2);

    let (mut table, mut series, mut left_out) = (Cells::default(), Vec::new(), Vec::new());
    for variable @ Variable { name, cells } in variables {
        let (rows, columns) = variable.size();
        let is_across = match (fits(rows), fits(columns)) {
            (true, true) => is_across.unwrap_or(columns > rows),
            (false, false) if rows * columns > 1 && Name::new(name).hint() == Hint::Control => {
                let how = format!(
                    "has {} values, but the grid has {} points",
                    grouped(rows.max(columns)),
                    grouped(length)
                );
                return Err(Error::malformed(quoted(name), how));
            }
            (false, false) => {
                left_out.push(quoted(name));
                continue;
            }
            (_, is_across) => is_across,
        };
        let (count, length) = if is_across {
            (rows, columns)
        } else {
            (columns, rows)
        };
        within("The table", series.len() + count, MOST_COLUMNS, "series")?;
        for index in 0..count {
            let number = if count > 1 {
                format!(" {}", index + 1)
            } else {
                String::new()
            };
            table.push_from(&format!("{name}{number}"), cells.place(0, 0));
            series.push(Series {
                cells,
                is_across,
                index,
                length,
            });
        }
    }
    table.end_row(1)?;
    for i in 0..series.iter().map(|series| series.length).max().unwrap_or(0) {
        for own in &series {
            let (row, column) = own.at(i);
            match i < own.length {
                true => table.copy(own.cells, row, column),
                false => table.push_from(EMPTY, own.cells.place(row, column)),
            }
        }
        let (row, column) = series[0].at(i);
        table.end_row(series[0].cells.place(row, column).line)?;
        meter.spend(3 * series.len()).await;
    }
    if !left_out.is_empty() {
        let more = if left_out.len() > MOST_LISTED {
            " and more"
        } else {
            ""
        };
        left_out.truncate(MOST_LISTED);
        notes.push(format!(
            "Left out, for having another length: {}{more}.",
            left_out.join(", ")
        ));
    }
    Ok(table)
}
