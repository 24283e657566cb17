//! Arrays as NumPy, MATLAB, Julia and R print them: in brackets, or wrapped over several lines.

use crate::formats::cells::{Cells, EMPTY, Place};
use crate::formats::table::split::is_remark;
use crate::formats::table::value;
use crate::problem::{Error, MAX_VALUES, within};
use crate::work::Meter;

/// NumPy fills lines of 75 characters. Much shorter ones in one pair of brackets are rows.
const SHORT_LINE: usize = 45;
/// An array opens within this many bytes of the start of its file.
const OPENING: usize = 2000;

type Row<'a> = Vec<(&'a str, Place)>;

/// The cells of `text`, if it is such an array.
pub async fn read(text: &str, meter: &Meter) -> Result<Option<Cells>, Error> {
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_remark(line));
    let opening: Vec<&str> = lines.by_ref().take(3).collect();
    let (rows, exponent) = if opening
        .iter()
        .any(|line| is_block_title(line) || scale(line).is_some() || line.starts_with("[1] "))
    {
        (
            in_blocks(text, meter).await?,
            opening.iter().find_map(|line| scale(line)),
        )
    } else if let Some(start) = bracket_start(text) {
        (in_brackets(text, start, meter).await?, None)
    } else {
        return Ok(None);
    };

    let mut cells = Cells::default();
    for row in &rows {
        for (i, &(cell, place)) in row.iter().enumerate() {
            cells.push_from(cell, place);
            exponent.inspect(|exponent| cells.append(exponent));
            if rows.len() == 1 || i + 1 == row.len() {
                cells.end_row(place.line)?;
            }
            meter.spend(1).await;
        }
    }
    Ok(Some(cells))
}

/// MATLAB's "Columns 8 through 14".
fn is_block_title(line: &str) -> bool {
    let numbers = line
        .strip_prefix("Columns ")
        .or_else(|| line.strip_prefix("Column "));
    numbers.is_some_and(|rest| {
        rest.trim_end_matches(':')
            .split(' ')
            .all(|word| matches!(word, "through" | "and") || value::is_value(word))
    })
}

/// The exponent of MATLAB's common factor, "1.0e-03 *".
fn scale(line: &str) -> Option<&str> {
    Some(line.strip_prefix("1.0")?.strip_suffix('*')?.trim_end())
        .filter(|exponent| exponent.starts_with('e'))
}

/// Where the brackets open, if they hold numbers and nothing but words stands around them.
fn bracket_start(text: &str) -> Option<usize> {
    // Only the start of a file is looked at, or each of a run of brackets would go through the rest.
    let before = |most: usize| (0..=text.len().min(most)).rfind(|&end| text.is_char_boundary(end));
    let (end, opening) = (before(OPENING)?, &text[..before(2 * OPENING)?]);
    let is_before_number = |&(at, _): &(usize, &str)| {
        let inside = opening[at..].trim_start_matches(['[', '(', ' ', '\n', '\t']);
        let is_commented = || {
            is_remark(&text[text[..at].rfind('\n').map_or(0, |end| end + 1)..at].replace('=', ""))
        };
        (inside.starts_with(|c: char| c.is_ascii_digit() || "-+.".contains(c))
            || inside.starts_with("np.")
            || inside.starts_with("nan"))
            && !is_commented()
    };
    let (start, _) = text[..end]
        .match_indices(['[', '('])
        .find(is_before_number)?;
    let is_after_data = text[..start]
        .lines()
        .any(|line| line.trim().starts_with(|c: char| c.is_ascii_digit()) && !is_remark(line));
    let is_closed = text
        .trim_end_matches([' ', '\n', ';', '\''])
        .ends_with([']', ')']);
    (is_closed && !is_after_data).then_some(start)
}

/// Each block of lines carries on the rows of the block before. R's lines are all one row.
async fn in_blocks<'a>(text: &'a str, meter: &Meter) -> Result<Vec<Row<'a>>, Error> {
    let (mut rows, mut next, mut count) = (Vec::<Row>::new(), 0, 0);
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        if is_block_title(line) || line.starts_with('[') {
            next = 0;
        }
        if line.is_empty()
            || line.starts_with('>')
            || is_remark(line)
            || is_block_title(line)
            || scale(line).is_some()
        {
            continue;
        }
        rows.resize_with(rows.len().max(next + 1), Vec::new);
        for (cell, column) in line
            .split_whitespace()
            .filter(|cell| !cell.starts_with('['))
            .zip(1..)
        {
            rows[next].push((
                cell,
                Place {
                    line: number,
                    column,
                },
            ));
            count += 1;
            within("The list", count, 2 * MAX_VALUES, "entries")?;
            meter.spend(2).await;
        }
        next += 1;
    }
    Ok(rows)
}

/// A row ends at a closing bracket or a semicolon.
async fn in_brackets<'a>(
    text: &'a str,
    start: usize,
    meter: &Meter,
) -> Result<Vec<Row<'a>>, Error> {
    let mut place = Place {
        line: text[..start].matches('\n').count() as u32 + 1,
        column: 0,
    };
    let is_one_pair = text[start..].matches(']').nth(1).is_none()
        && !text[start..].trim_end().trim_end_matches(';').contains(';');
    let are_lines_rows = is_one_pair
        && text[start..].lines().all(|line| line.len() < SHORT_LINE)
        && !text.contains(",\n");
    let (mut rows, mut row, mut count) = (Vec::new(), Row::new(), 0);
    let (mut is_wrapped, mut has_value) = (false, true);
    // NumPy's trailing "dtype=…" and "shape=…" are not values.
    let end = text[start..]
        .find('=')
        .and_then(|at| text[start..start + at].rfind(']'))
        .map_or(text.len(), |at| start + at + 1);
    for piece in text[start..end].split_inclusive([' ', '\t', '\n', ',', ';', '[', ']', '(', ')']) {
        let (cell, mark) = piece.split_at(piece.len() - 1);
        // The name before a parenthesis is a type, as in np.float64(0.2).
        let is_type = mark == "(" && !cell.is_empty();
        let is_gap = mark == "," && !has_value;
        if (!cell.is_empty() || is_gap) && !is_type && cell != "'" {
            place.column += 1;
            row.push((if cell.is_empty() { EMPTY } else { cell }, place));
            count += 1;
            within("The list", count, 2 * MAX_VALUES, "entries")?;
        }
        has_value = mark != "," && (has_value || !cell.is_empty());
        let ends_row = matches!(mark, "]" | ";")
            || mark == ")" && !is_wrapped
            || mark == "\n" && are_lines_rows;
        is_wrapped = is_type && cell.starts_with("np.") || is_wrapped && mark != ")";
        if ends_row && !row.is_empty() {
            rows.push(std::mem::take(&mut row));
        }
        if mark == "\n" {
            place = Place {
                line: place.line + 1,
                column: 0,
            };
        }
        meter.spend(2).await;
    }
    Ok(rows)
}
