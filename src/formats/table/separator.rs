//! Which character separates the cells of a table.

use super::choices::Choices;
use super::question::{Choice, Question};
use super::split::{has_word, is_remark, split};
use super::value;
use crate::problem::{Error, quoted};
use crate::work::Task;

/// The separator is chosen from this many lines, or from fewer that have this many bytes.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 16;
/// Of a longer line, only the start is looked at.
const LINE_BYTES: usize = 1 << 12;

/// In the order of trial. A space stands for any run of blanks.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', ' '];

/// The one that the user has chosen, if any.
pub fn given(choices: &Choices) -> Result<Option<char>, Error> {
    let known = |text: &String| {
        let own = text.parse().ok().filter(|own| SEPARATORS.contains(own));
        own.ok_or_else(|| {
            Error::invalid(
                "choices.separator",
                quoted(text),
                "a comma, a semicolon, a tab, a bar or a space",
            )
        })
    };
    choices.separator.as_ref().map(known).transpose()
}

/// The start of a long line, up to the end of a cell under whichever separator it has. That is the
/// first of these that it has outside quotes, since a comma may be a decimal mark.
fn opening(line: &str) -> &str {
    if line.len() <= LINE_BYTES {
        return line;
    }
    let (mut is_quoted, mut last) = (false, [None; 5]);
    for (at, byte) in line.bytes().enumerate().take(LINE_BYTES) {
        is_quoted ^= byte == b'"';
        if let Some(kind) = b"\t;| ,"
            .iter()
            .position(|&mark| mark == byte && !is_quoted)
        {
            last[kind] = Some(at);
        }
    }
    // A mark that only a label has does not count.
    let end = last.into_iter().flatten().find(|&at| at > LINE_BYTES / 2);
    let anywhere = || (0..=LINE_BYTES).rfind(|&at| line.is_char_boundary(at));
    &line[..end.or_else(anywhere).unwrap_or(0)]
}

/// The separator of `text`, and a question if the text does not settle it.
pub fn find(text: &str) -> (char, Option<Question>) {
    let mut bytes = 0;
    let has_room = |line: &&str| {
        bytes += line.len();
        bytes <= SAMPLE_BYTES
    };
    let lines: Vec<&str> = (text.lines())
        .filter(|line| !line.trim().is_empty() && !is_remark(line))
        .map(opening)
        .take_while(has_room)
        .take(SAMPLE_LINES)
        .collect();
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
    for line in lines.iter().filter(|line| {
        let last = line.rsplit(separator).next().unwrap_or("");
        line.contains(|c: char| c.is_ascii_digit()) || value::switch(last.trim()).is_some()
    }) {
        let text = format!("{line}\n");
        let cells = match line.contains(separator) {
            true => Task::new(|meter| async move { split(&text, separator, &meter, |_| ()).await })
                .finish()
                .ok(),
            false => None,
        };
        let is_run_on = |cell: &str| {
            cell.contains(char::is_numeric)
                && !has_word(cell)
                && cell.contains([' ', '\t', ';', ','])
                && !value::is_value(cell)
        };
        let row = cells
            .as_ref()
            .filter(|cells| cells.len() == 1)
            .map(|cells| cells.row(0));
        let is_value = |cell: &str| value::is_value(cell) || value::switch(cell).is_some();
        if row.is_some_and(|mut row| row.clone().any(is_value) && !row.any(is_run_on)) {
            parted += 1;
        } else if !has_word(line) {
            spoilt += 1;
        }
    }
    parted > 0 && parted >= spoilt
}

/// A line such as "0,5" is two whole numbers, or one number with a decimal comma.
fn comma_or_decimal(lines: &[&str]) -> (char, Option<Question>) {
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
            (
                ',',
                Some(Question::new(question).or("One number", [Choice::Separator(Some(' '))])),
            )
        }
        _ => (' ', None),
    }
}
