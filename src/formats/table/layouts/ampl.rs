//! What AMPL's `display` prints: a variable as pairs of index and value, wrapped into several
//! columns, or a table whose rows each open with their index.

use std::collections::BTreeMap;

use crate::formats::cells::Place;
use crate::formats::cells::Variable;
use crate::formats::table::shape::MOST_COLUMNS;
use crate::problem::{Error, MAX_VALUES, quoted, within};
use crate::work::Meter;

/// The first heading stands within this many lines.
const OPENING: usize = 200;

/// The values at each index, and where that index stands.
type Rows<'a> = BTreeMap<i64, (Place, Vec<(&'a str, Place)>)>;

fn is_heading(line: &str) -> bool {
    line.trim_end().ends_with(":=") && (line.contains("[*") || line.trim_start().starts_with(':'))
}

pub async fn read(text: &str, meter: &Meter) -> Result<Option<Vec<Variable>>, Error> {
    if !text.lines().take(OPENING).any(is_heading) {
        return Ok(None);
    }
    let mut found: Vec<(&str, Rows)> = Vec::new();
    // The matrix under way, and for each value after an index the one of `found` that it is of.
    let (mut matrix, mut owners, mut count) = (None, Vec::new(), 0);
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        let mut add = |name| {
            found.push((name, Rows::new()));
            found.len() - 1
        };
        if let Some((name, indices)) = line.split_once("[*") {
            let own = add(name.trim());
            (matrix, owners) = (indices.starts_with(',').then_some(own), vec![own]);
        } else if is_heading(line) {
            let names = line
                .trim_matches([':', '='])
                .split_whitespace()
                .take(MOST_COLUMNS);
            owners = names
                .map(|name| matrix.unwrap_or_else(|| add(name)))
                .collect();
        } else if line.starts_with(';') {
            (matrix, owners) = (None, Vec::new());
        } else if !owners.is_empty() {
            let mut cells = line.split_whitespace().zip(1..).map(|(cell, column)| {
                (
                    cell,
                    Place {
                        line: number,
                        column,
                    },
                )
            });
            while let Some((index, place)) = cells.next() {
                let index = (index.parse()).map_err(|_| {
                    Error::invalid(place, quoted(index), "an index, which is a whole number")
                })?;
                for &owner in &owners {
                    let value = cells.next().ok_or_else(|| {
                        Error::malformed(place, "is an index with too few values after it")
                    })?;
                    let row = found[owner].1.entry(index).or_insert((place, Vec::new()));
                    row.1.push(value);
                    count += 1;
                }
                within("The list", count, MAX_VALUES, "entries")?;
                meter.spend(10 * owners.len()).await;
            }
        }
        within("The file", found.len(), MOST_COLUMNS, "variables")?;
    }
    found
        .iter()
        .map(|(name, rows)| in_order(name, rows))
        .collect::<Result<_, _>>()
        .map(Some)
}

fn in_order(name: &str, rows: &Rows) -> Result<Variable, Error> {
    let (mut variable, mut last) = (Variable::new(name), None::<i64>);
    // A point marks an index that this variable does not have.
    let own = rows
        .iter()
        .filter(|(_, row)| row.1.iter().any(|value| value.0 != "."));
    for (&index, (place, values)) in own {
        if let Some(last) = last.replace(index).filter(|&last| last + 1 != index) {
            let how = format!(
                "is index {index} of {}, but index {} is missing",
                quoted(name),
                last + 1
            );
            return Err(Error::malformed(*place, how));
        }
        values
            .iter()
            .for_each(|&(cell, place)| variable.cells.push_from(cell, place));
        variable.cells.end_row(place.line)?;
    }
    Ok(variable)
}
