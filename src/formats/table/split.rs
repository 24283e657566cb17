//! From lines to cells.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::value::{self, Value};
use crate::formats::cells::Cells;
use crate::problem::time::spelling;
use crate::problem::{Error, MAX_CELLS, MAX_NAME, grouped, within};
use crate::work::Meter;

/// A quoted cell with more lines than this is a quote that was never closed.
const MOST_QUOTED_LINES: usize = 20;
/// Titles, headers and footers beside the most rows that a problem may have.
const SPARE_ROWS: usize = 1000;
/// Lines of any kind. Some programs leave an empty one after each row.
const MOST_LINES: usize = 3 * MAX_CELLS;
/// The bytes in which lines are counted between two looks at the clock.
const BLOCK: usize = 1 << 16;

/// A comment, a ruled line, or what a prompt prints around an array.
pub fn is_remark(line: &str) -> bool {
    let line = line.trim_matches([' ', '\t', '"']);
    let is_marked = line.starts_with(['#', '%'])
        || ["```", "//", ">>", "julia>", "sep="]
            .iter()
            .any(|mark| line.starts_with(mark));
    is_marked && !value::is_missing(line)
        || line.bytes().all(|byte| b"-|:+ ".contains(&byte)) && line.contains("---")
        || line.ends_with('=')
        || line.ends_with("}:")
}

pub fn has_word(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic())
        .any(|run| run.len() > 1 || !"eEdDfTZ".contains(run))
}

/// Refuses too many lines before any is split.
pub async fn check_lines(text: &str, meter: &Meter) -> Result<(), Error> {
    let (mut lines, mut rows) = (0, 0);
    for (i, block) in text.as_bytes().chunks(BLOCK).enumerate() {
        for (j, _) in block.iter().enumerate().filter(|(_, byte)| **byte == b'\n') {
            let next = text.as_bytes().get(i * BLOCK + j + 1);
            (lines, rows) = (
                lines + 1,
                rows + usize::from(next.is_some_and(u8::is_ascii_digit)),
            );
        }
        meter.spend(block.len() / 32).await;
    }
    if rows > MAX_CELLS + SPARE_ROWS {
        within("The table", rows, MAX_CELLS, "rows")?;
    }
    within("The file", lines, MOST_LINES, "lines")
}

/// Splits `text`, telling `report` what share of it is done.
pub async fn split(
    text: &str,
    separator: char,
    meter: &Meter,
    report: impl Fn(f64),
) -> Result<Cells, Error> {
    let mut reader = ReaderBuilder::new().delimiter(separator as u8).build();
    let (mut cells, mut rest, mut number) = (Cells::default(), text, 1);
    while let Some((line, after)) = rest.split_once('\n') {
        let (mut lines, mut next) = (1, after);
        if line.len() > MAX_CELLS && !is_remark(line) {
            check_width(line, separator, number)?;
        }
        if is_remark(line) {
        } else if line.trim() == "\"\"" {
            cells.push(line.trim());
        } else if line.contains('"') {
            let place = || format!("Line {}", grouped(number));
            next = split_quoted(rest, separator, &mut reader, &mut cells, place, meter).await?;
            lines = rest[..rest.len() - next.len()].matches('\n').count();
        } else {
            let is_separator = |c: char| c == separator || separator == ' ' && c == '\t';
            for cell in line.split(is_separator) {
                add(&mut cells, cell, separator);
                cells.check_size()?;
                meter.spend(2).await;
            }
        }
        cells.end_row(number as u32)?;
        if cells.len() > MAX_CELLS + SPARE_ROWS {
            within("The table", text.matches('\n').count(), MAX_CELLS, "rows")?;
        }
        if number % 4096 == 0 {
            report(1.0 - next.len() as f64 / text.len() as f64);
        }
        (rest, number) = (next, number + lines);
        meter.spend(2 + line.len() / 16).await;
    }
    Ok(cells)
}

/// Refuses a line with too many cells before it is split.
fn check_width(line: &str, separator: char, number: usize) -> Result<(), Error> {
    let (mut cells, mut is_quoted, mut before) = (1, false, separator as u8);
    for byte in line.bytes() {
        is_quoted ^= byte == b'"';
        cells += usize::from(byte == separator as u8 && before != byte && !is_quoted);
        before = byte;
    }
    // Between spaces, a date and its time are one cell, and so are a number and its percent sign.
    let pieces = if separator == ' ' { 2 } else { 1 };
    match cells > pieces * MAX_CELLS + SPARE_ROWS {
        true => within(
            &format!("Line {}", grouped(number)),
            cells,
            MAX_CELLS,
            "cells",
        ),
        false => Ok(()),
    }
}

/// Adds the record at the start of `text`, and returns what follows it.
async fn split_quoted<'a>(
    text: &'a str,
    separator: char,
    reader: &mut Reader,
    cells: &mut Cells,
    place: impl Fn() -> String,
    meter: &Meter,
) -> Result<&'a str, Error> {
    let unclosed = || Error::malformed(place(), "opens a quote that is never closed");
    let (mut read, mut cell, mut buffer, mut lines) = (0, Vec::new(), [0; 256], 0);
    loop {
        // A quote may stand after the blank that follows a separator.
        let ahead = text.get(read..).unwrap_or("");
        let unpadded = ahead.trim_start_matches(' ');
        if cell.is_empty() && separator != ' ' && unpadded.starts_with('"') {
            read += ahead.len() - unpadded.len();
        }
        let (result, taken, given) = reader.read_field(&text.as_bytes()[read..], &mut buffer);
        read += taken;
        cell.extend_from_slice(&buffer[..given]);
        lines += buffer[..given]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        if cell.len() > 200 && lines >= MOST_QUOTED_LINES {
            return Err(unclosed());
        }
        meter.spend(3 + given / 8).await;
        match result {
            ReadFieldResult::OutputFull if cell.len() <= MAX_NAME => {}
            ReadFieldResult::OutputFull => {
                let how = format!("has a cell past the limit of {} bytes", grouped(MAX_NAME));
                return Err(Error::malformed(place(), how));
            }
            ReadFieldResult::Field { record_end } => {
                add(cells, &String::from_utf8_lossy(&cell), separator);
                cells.check_size()?;
                cell.clear();
                lines = 0;
                if record_end {
                    return text.get(read..).ok_or_else(unclosed);
                }
            }
            _ => return Err(unclosed()),
        }
    }
}

/// Adds a cell. Between spaces, it may be the rest of the one before, as a time is of its date.
fn add(cells: &mut Cells, cell: &str, separator: char) {
    let cell = cell.trim();
    match cells.last() {
        _ if separator != ' ' => cells.push(cell),
        _ if cell.is_empty() => {}
        Some(last) if goes_on(last, cell) => cells.append(&format!(" {cell}")),
        _ => cells.push(cell),
    }
}

fn goes_on(last: &str, cell: &str) -> bool {
    if !cell.contains(':') {
        let is_word = |word: &str| cell.trim_end_matches(',').eq_ignore_ascii_case(word);
        let is_after_number = last.ends_with(|c: char| c.is_ascii_digit());
        return cell.starts_with(['%', '[', '(']) && (cell.len() == 1 || !cell.starts_with('%'))
            || is_after_number && ["am", "pm", "utc", "day", "days"].into_iter().any(is_word);
    }
    let is_date = |is_day_first| spelling::date(last, is_day_first).is_some();
    let is_days = || {
        matches!(
            value::read(last.trim_end_matches(','), Default::default()),
            Some(Value::Duration(_))
        )
    };
    cell.starts_with(['[', '('])
        || cell.starts_with(['+', '-']) && last.contains(':')
        || cell.starts_with(|c: char| c.is_ascii_digit())
            && !last.contains(':')
            && (is_date(false) || is_date(true) || is_days())
}

/// `text` without the pair of quotes around each line, which a spreadsheet adds to a table that it
/// has taken for one column.
pub fn unwrapped(text: &str) -> Option<String> {
    fn inner(line: &str) -> Option<&str> {
        let inner = line.trim().strip_prefix('"')?.strip_suffix('"')?;
        (!inner.split("\"\"").any(|part| part.contains('"'))).then_some(inner)
    }
    let has_cells = |line: &str| {
        inner(line).is_some_and(|inner| inner.contains([',', ';', '\t']) && !value::is_value(inner))
    };
    let mut lines = (text.lines().take(200))
        .filter(|line| line.contains(|c: char| c.is_ascii_digit()) && !is_remark(line))
        .filter(|line| !has_word(line) || line.contains(':'))
        .peekable();
    lines.peek()?;
    let bare = |line| inner(line).map_or(line.into(), |inner| inner.replace("\"\"", "\"")) + "\n";
    lines
        .all(has_cells)
        .then(|| text.lines().map(bare).collect())
}
