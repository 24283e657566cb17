//! Several variables as the console of MATLAB, Octave, Python or Julia prints them, each after its name.

use super::list;
use crate::formats::cells::Variable;
use crate::formats::table::shape::MOST_COLUMNS;
use crate::formats::table::split::{has_word, split};
use crate::formats::table::value::{is_missing, is_value};
use crate::problem::Error;
use crate::work::Meter;

const PROMPTS: [&str; 4] = [">>>", ">>", "julia>", ">"];
/// The first name stands within this many lines.
const OPENING: usize = 50;

/// The name that `line` gives to what follows, and where in the line that begins.
fn announced(line: &str) -> Option<(&str, usize)> {
    let typed = PROMPTS
        .iter()
        .find_map(|prompt| line.trim().strip_prefix(prompt));
    let (name, start) = match typed {
        Some(typed) => (typed.split('=').next()?, line.len()),
        None => line
            .split_once('=')
            .map(|(name, _)| (name, name.len() + 1))?,
    };
    let name = name.trim().trim_end_matches('\'');
    let is_name = name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_.".contains(c));
    // NumPy may wrap the type of an array onto a line of its own.
    (is_name && !matches!(name, "dtype" | "shape")).then_some((name, start))
}

/// `None` unless `text` has two or more that are series.
pub async fn read(text: &str, meter: &Meter) -> Result<Option<Vec<Variable>>, Error> {
    if !text
        .lines()
        .take(OPENING)
        .any(|line| announced(line).is_some())
    {
        return Ok(None);
    }
    // For each: its name, its line, where that line begins, and where its values do.
    let (mut starts, mut at) = (Vec::new(), 0);
    for (line, number) in text.split_inclusive('\n').zip(0..) {
        let found = announced(line.trim_end_matches('\n'));
        starts.extend(found.map(|(name, start)| (name, number, at, at + start)));
        at += line.len();
        meter.spend(2 + line.len() / 64).await;
    }
    if !(2..=4 * MOST_COLUMNS).contains(&starts.len()) {
        return Ok(None);
    }
    let mut variables = Vec::new();
    for (i, &(name, line, _, start)) in starts.iter().enumerate() {
        let own = &text[start..starts.get(i + 1).map_or(text.len(), |next| next.2)];
        let own = own.trim_end().trim_end_matches(['>', ' ', '\n']).to_owned() + "\n";
        let mut cells = match list::read(&own, meter).await? {
            Some(cells) => cells,
            None => split(&own, ' ', meter, |_| ()).await.unwrap_or_default(),
        };
        // Settings above a table with a header are no variables.
        let is_word = |cell: &str| has_word(cell) && !is_value(cell) && !is_missing(cell);
        if cells.len() > 0 && !(0..cells.len().min(5)).any(|row| cells.row(row).any(is_word)) {
            cells.move_down(line);
            variables.push(Variable {
                name: name.into(),
                cells,
            });
        }
    }
    let is_series = |v: &&Variable| v.cells.len() > 1 || v.cells.width(0) > 1;
    Ok((variables.iter().filter(is_series).count() >= 2).then_some(variables))
}
