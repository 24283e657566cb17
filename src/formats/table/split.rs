//! From lines to cells, and which character separates them.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::cells::Cells;
use super::{timestamp, value};
use crate::problem::{Error, MAX_CELLS, grouped, within};
use crate::work::{Meter, Task};

/// How much of a file is looked at to choose its separator.
const SAMPLE_BYTES: usize = 1 << 16;
/// A quoted cell with more lines than this is a quote that was never closed.
const MOST_QUOTED_LINES: usize = 20;
/// Titles, headers and footers beside the most rows that a problem may have.
const SPARE_ROWS: usize = 1000;

/// In the order of trial. A space stands for any run of blanks.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', ' '];

/// A comment, a ruled line, or what a prompt prints around an array.
pub fn is_remark(line: &str) -> bool {
    let line = line.trim_matches([' ', '\t', '"']);
    let is_marked = line.starts_with(['#', '%'])
        || ["```", "//", ">>", "julia>", "sep="]
            .iter()
            .any(|mark| line.starts_with(mark));
    is_marked && !value::is_missing(line)
        || line.contains("---") && line.trim_matches(['-', '|', ':', '+', ' ']).is_empty()
        || line.ends_with('=')
        || line.ends_with("}:")
}

pub fn has_word(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic())
        .any(|run| run.len() > 1 || !"eEdDfTZ".contains(run))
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
        if is_remark(line) {
        } else if line.trim() == "\"\"" {
            cells.push(line.trim());
        } else if line.contains('"') {
            let unclosed = || {
                Error::malformed(
                    format!("Line {}", grouped(number)),
                    "opens a quote that is never closed",
                )
            };
            next = split_quoted(rest, separator, &mut reader, &mut cells).ok_or_else(unclosed)?;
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

/// Adds the record at the start of `text`, and returns what follows it.
fn split_quoted<'a>(
    text: &'a str,
    separator: char,
    reader: &mut Reader,
    cells: &mut Cells,
) -> Option<&'a str> {
    let (mut read, mut cell, mut buffer) = (0, Vec::new(), [0; 256]);
    loop {
        let (result, taken, given) = reader.read_field(&text.as_bytes()[read..], &mut buffer);
        read += taken;
        cell.extend_from_slice(&buffer[..given]);
        if cell.len() > 200
            && cell
                .iter()
                .filter(|&&byte| byte == b'\n')
                .take(MOST_QUOTED_LINES)
                .count()
                == MOST_QUOTED_LINES
        {
            return None;
        }
        match result {
            ReadFieldResult::OutputFull if cell.len() < SAMPLE_BYTES => {}
            ReadFieldResult::Field { record_end } => {
                let unquoted = String::from_utf8_lossy(&cell);
                let spaced = unquoted
                    .trim()
                    .strip_prefix('"')
                    .and_then(|inner| inner.strip_suffix('"'));
                add(cells, spaced.unwrap_or(&unquoted), separator);
                cell.clear();
                if record_end {
                    return text.get(read..);
                }
            }
            _ => return None,
        }
    }
}

/// Adds a cell, or joins it to the one before if they are one value, as a date and its time are.
fn add(cells: &mut Cells, cell: &str, separator: char) {
    let cell = cell.trim();
    let is_date = |text: &str| {
        [false, true]
            .iter()
            .any(|&is_day_first| timestamp::date(text, is_day_first).is_some())
    };
    let is_time_of_date = |last: &str| {
        cell.contains(':')
            && timestamp::clock(
                cell.trim_end_matches('Z')
                    .split(['+', '-'])
                    .next()
                    .unwrap_or(""),
            )
            .is_some()
            && is_date(last)
    };
    let is_suffix = separator == ' '
        && (matches!(cell, "%" | "AM" | "PM" | "UTC") || cell.starts_with(['[', '(']));
    match cells.last() {
        _ if separator == ' ' && cell.is_empty() => {}
        Some(last) if is_suffix || is_time_of_date(last) => cells.append(&format!(" {cell}")),
        _ => cells.push(cell),
    }
}

/// The separator of `text`, and a question if the text does not settle it.
pub fn find_separator(text: &str) -> (char, Option<String>) {
    let mut end = text.len().min(SAMPLE_BYTES);
    while !text.is_char_boundary(end) {
        end -= 1;
    }
    let whole_lines = &text[..text[..end].rfind('\n').unwrap_or(end)];
    let is_read = |line: &&str| !is_remark(line) && !line.trim().is_empty();
    let lines: Vec<&str> = whole_lines.lines().filter(is_read).take(200).collect();
    let separator = SEPARATORS
        .into_iter()
        .find(|&separator| separator == ' ' || fits(&lines, separator));
    match separator {
        Some(',') => comma_or_decimal(&lines),
        _ => (separator.unwrap_or(' '), None),
    }
}

/// Whether `separator` parts most lines of values, and leaves no numbers run together.
fn fits(lines: &[&str], separator: char) -> bool {
    let (mut parted, mut spoilt) = (0, 0);
    for line in lines
        .iter()
        .filter(|line| line.contains(|c: char| c.is_ascii_digit()))
    {
        let text = format!("{line}\n");
        let cells = match line.contains(separator) {
            true => Task::new(|meter| async move { split(&text, separator, &meter, |_| ()).await })
                .finish()
                .ok(),
            false => None,
        };
        let is_run_on = |cell: &str| {
            !has_word(cell) && cell.contains([' ', '\t', ';', ',']) && !value::is_value(cell)
        };
        let row = cells
            .as_ref()
            .filter(|cells| cells.len() == 1)
            .map(|cells| cells.row(0));
        if row.is_some_and(|mut row| row.clone().any(value::is_value) && !row.any(is_run_on)) {
            parted += 1;
        } else if !has_word(line) {
            spoilt += 1;
        }
    }
    parted > 0 && parted >= spoilt
}

/// A line such as "0,5" is two whole numbers, or one number with a decimal comma.
fn comma_or_decimal(lines: &[&str]) -> (char, Option<String>) {
    let start = lines
        .iter()
        .position(|line| !has_word(line))
        .unwrap_or(lines.len());
    let mut pairs = Vec::new();
    for line in lines[start..]
        .iter()
        .filter(|line| !has_word(line))
        .map(|line| line.trim())
    {
        let (whole, fraction) = line.split_once(',').unwrap_or((line, "0"));
        match whole.parse::<i64>() {
            Ok(whole)
                if !fraction.is_empty()
                    && !fraction.contains([',', '.', '"'])
                    && !fraction.starts_with(' ') =>
            {
                pairs.push((whole, fraction));
            }
            _ => return (',', None),
        }
    }
    let is_rising = pairs.len() >= 3 && pairs.is_sorted_by(|a, b| a.0 < b.0);
    let is_past_one = pairs
        .iter()
        .any(|&(whole, fraction)| whole > 1 && !fraction.ends_with('%'));
    let is_binary = pairs
        .iter()
        .all(|(_, fraction)| matches!(*fraction, "0" | "1"));
    match start
        .checked_sub(1)
        .map(|header| lines[header].contains(','))
    {
        _ if pairs.is_empty() || is_rising => (',', None),
        Some(true) if is_past_one || is_binary => (',', None),
        None if is_binary && (is_past_one || pairs.contains(&(1, "1"))) => (',', None),
        None if is_binary => {
            let question = "Is a line such as 0,1 two columns, or one number with a decimal comma? It was read as two columns.";
            (',', Some(question.into()))
        }
        _ => (' ', None),
    }
}
