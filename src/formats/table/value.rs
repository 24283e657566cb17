//! One cell: a number as people write it, a word for on or off, a time or a duration.

use crate::formats::cells::EMPTY;
use crate::problem::time::{Moment, duration, spelling};
use crate::problem::unit::Unit;

/// In bytes. The smallest double has room in it, written without an exponent.
const LONGEST: usize = 1100;

/// What a column has shown of how it writes its values.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Settles "1,200" and "1.200". Other numbers speak for themselves.
    pub has_decimal_comma: bool,
    /// Settles "01/02/2024".
    pub is_day_first: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    /// Written with a percent sign, and already divided.
    Percent(f64),
    /// Written with its unit.
    Amount(f64, &'static Unit),
    /// A word for on or for off.
    Switch(bool),
    /// Hours and minutes, in seconds: a time of day, or a duration.
    Clock(f64),
    /// With its units, in seconds.
    Duration(f64),
    Date(Moment),
    /// The second of "(now, time ahead)", which is how a predictive controller indexes its plan.
    Ahead(f64),
}

/// Off, then on.
const SWITCHES: [[&str; 2]; 8] = [
    ["off", "on"],
    ["false", "true"],
    ["no", "yes"],
    ["closed", "open"],
    ["aus", "ein"],
    ["zu", "an"],
    ["falsch", "wahr"],
    ["stopped", "running"],
];
/// In bytes. No date or duration is longer.
const LONGEST_TIME: usize = 90;

pub fn read(cell: &str, style: Style) -> Option<Value> {
    // So written, a spreadsheet takes it for text.
    let guarded = cell
        .strip_prefix("=\"")
        .and_then(|own| own.strip_suffix('"'));
    let cell = guarded.filter(|own| own.contains(':')).unwrap_or(cell);
    if cell.len() > LONGEST || cell.is_empty() {
        return None;
    } else if let Some(percent) = cell.strip_suffix('%') {
        return number(percent.trim_end(), style).map(|value| Value::Percent(from_percent(value)));
    } else if let Some(value) = number(cell, style) {
        return Some(Value::Number(value));
    } else if !cell.contains(|c: char| c.is_ascii_digit()) {
        return switch(cell).map(Value::Switch);
    } else if cell.len() > LONGEST_TIME {
        return None;
    }
    if let Some((digits, unit)) = with_unit(cell)
        && let Some(amount) = number(digits, style)
    {
        return Some(Value::Amount(amount, unit));
    }
    let ahead = || {
        let (now, ahead) = cell
            .strip_prefix('(')?
            .strip_suffix(')')?
            .split_once(", ")?;
        number(now, style).and(number(ahead, style))
    };
    (spelling::clock(cell).map(Value::Clock))
        .or_else(|| spelling::moment(cell, style.is_day_first).map(Value::Date))
        .or_else(|| duration::read(cell).map(Value::Duration))
        .or_else(|| ahead().map(Value::Ahead))
        .or_else(|| spelling::without_year(cell, style.is_day_first).map(Value::Date))
}

/// What stands before the unit in "1.5 kW", and that unit.
pub fn with_unit(cell: &str) -> Option<(&str, &'static Unit)> {
    let (digits, symbol) =
        cell.split_at(cell.find(|c: char| c.is_alphabetic() && !"eE".contains(c))?);
    // One letter in another case is something else, as w is a week.
    let unit = Unit::named(symbol).filter(|unit| symbol.len() > 1 || unit.symbol == symbol)?;
    Some((digits.trim_end(), unit))
}

pub fn switch(cell: &str) -> Option<bool> {
    let side = |words: &[&str; 2]| {
        words
            .iter()
            .position(|word| word.eq_ignore_ascii_case(cell))
    };
    SWITCHES.iter().find_map(side).map(|side| side == 1)
}

pub fn in_any_style(cell: &str) -> Option<Value> {
    let day_first = Style {
        is_day_first: true,
        ..Style::default()
    };
    read(cell, Style::default()).or_else(|| read(cell, day_first))
}

/// The start and the end in "08:00 - 08:15", and the like with dates.
pub fn span(cell: &str) -> Option<(&str, &str)> {
    let is_time = |half: &str| matches!(in_any_style(half), Some(Value::Clock(_) | Value::Date(_)));
    let halves = |mark: &&str| {
        let (start, end) = cell.rsplit_once(*mark)?;
        Some((start.trim(), end.trim())).filter(|(start, end)| is_time(start) && is_time(end))
    };
    let marks = [" - ", "–", " to ", " bis ", "/", "-"];
    marks
        .iter()
        .filter(|_| cell.len() <= 2 * LONGEST_TIME)
        .find_map(halves)
}

/// Whether the cell holds a number or a time in any style. A word for on or off may be a name.
pub fn is_value(cell: &str) -> bool {
    match in_any_style(cell) {
        Some(value) => !matches!(value, Value::Switch(_)),
        None => span(cell).is_some(),
    }
}

/// Whether the cell is how some program writes that a value is absent.
pub fn is_missing(cell: &str) -> bool {
    let marks = [
        "",
        EMPTY,
        "nan",
        "nat",
        "na",
        "n/a",
        "<na>",
        "null",
        "none",
        "missing",
        "inf",
        "-inf",
        "?",
        ".",
        "unavailable",
        "unknown",
    ];
    let errors = ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"];
    marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
        || errors.iter().any(|error| cell.starts_with(error))
}

/// Divides as on paper: 33.3 gives the same double as "0.333".
pub fn from_percent(percent: f64) -> f64 {
    let scaled = (percent * 1e10).round();
    if scaled / 1e10 == percent {
        scaled / 1e12
    } else {
        percent / 100.0
    }
}

/// The decimal mark of a number, if the number alone tells it.
pub fn decimal_mark(cell: &str) -> Option<char> {
    let marks = (cell.len() <= LONGEST).then(|| cell.char_indices());
    let (at, mark) = marks?.rfind(|(_, c)| matches!(c, '.' | ','))?;
    let (whole, rest) = (cell[..at].trim_start_matches(['-', '+']), &cell[at + 1..]);
    let could_be_thousands = rest.len() == 3
        && rest.bytes().all(|b| b.is_ascii_digit())
        && (1..=3).contains(&whole.len())
        && !whole.starts_with('0');
    match mark {
        _ if could_be_thousands => None,
        '.' if whole.contains('.') => Some(','),
        ',' if whole.contains(',') => Some('.'),
        _ => Some(mark),
    }
}

fn number(cell: &str, style: Style) -> Option<f64> {
    let finite = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    if let (false, Some(value)) = (style.has_decimal_comma, finite(cell)) {
        return Some(value);
    } else if !cell.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c))
        || cell.contains(':')
    {
        return None;
    }
    let mark = decimal_mark(cell).unwrap_or(if style.has_decimal_comma { ',' } else { '.' });
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, "0"));
    let mut groups = whole.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}']);
    let mut text = groups.next()?.to_owned();
    for group in groups {
        let is_led = !text.is_empty() && !text.starts_with('0');
        text.push_str(Some(group).filter(|group| is_led && group.len() == 3)?);
    }
    if cell.contains(mark) {
        text.push('.');
        text.push_str(Some(fraction).filter(|fraction| !fraction.is_empty() || mark == '.')?);
    }
    // Fortran writes an exponent with D, and Julia with f.
    finite(&text).or_else(|| finite(&text.replace('−', "-").replace(['D', 'd', 'f'], "e")))
}
