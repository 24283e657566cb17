//! The header of an exported schedule, which says enough to open it again as the same problem.
//!
//! ```text
//! time, q (pump), p (pump), deviation (pump) [kWh], relaxed (pump) [kW], rounded (pump) [on = 3 kW], t [s]
//! ```

use crate::problem::{Rating, TimeUnit};

pub const TIME: &str = "time";
/// After the name of a model's continuous control.
pub const CONTINUOUS: &str = " (continuous)";
/// The grid's own numbers, where the first column has timestamps.
pub const ELAPSED: &str = "t";
/// The name of the clock's zone, in each row.
pub const ZONE: &str = "zone";
/// The columns of each control.
pub const OF_CONTROL: [&str; 3] = ["q", "p", "deviation"];
/// Those that follow if it has a rating.
pub const OF_RATING: [&str; 2] = ["relaxed", "rounded"];
/// What stands before the rating in the last of them.
pub const ON: &str = "on = ";

pub struct Heading {
    /// The column of the grid's own numbers.
    pub time: usize,
    pub unit: Option<TimeUnit>,
    pub controls: Vec<Headed>,
}

pub struct Headed {
    /// That of q.
    pub column: usize,
    pub name: Option<String>,
    pub rating: Option<Rating>,
}

/// What follows `role` in `title`, whatever the case of its letters.
fn after<'a>(title: &'a str, role: &str) -> Option<&'a str> {
    let (own, rest) = title.split_at_checked(role.len())?;
    own.eq_ignore_ascii_case(role).then_some(rest)
}

/// What the brackets hold, if `rest` is nothing else.
fn bracketed(rest: &str) -> Option<&str> {
    rest.strip_prefix(" [")?.strip_suffix(']')
}

fn unit_of(title: &str, role: &str) -> Option<Option<TimeUnit>> {
    let symbol = match after(title, role)? {
        "" => return Some(None),
        rest => bracketed(rest)?,
    };
    let named = TimeUnit::NAMED
        .into_iter()
        .find(|named| named.0.eq_ignore_ascii_case(symbol));
    named.map(|named| Some(named.1))
}

/// `None` unless `titles` are such a header.
pub fn read(titles: &[&str]) -> Option<Heading> {
    let mut heading = Heading {
        time: 0,
        unit: unit_of(titles.first()?, TIME)?,
        controls: Vec::new(),
    };
    let mut column = 1;
    while let Some(suffix) = titles
        .get(column)
        .and_then(|title| after(title, OF_CONTROL[0]))
    {
        let rest = |offset: usize, role: &str| {
            after(titles.get(column + offset)?, role)?.strip_prefix(suffix)
        };
        rest(1, OF_CONTROL[1]).filter(|rest| rest.is_empty())?;
        rest(2, OF_CONTROL[2]).filter(|rest| rest.is_empty() || bracketed(rest).is_some())?;
        let rating = rest(4, OF_RATING[1]).and_then(|rest| {
            let rating = after(bracketed(rest)?, ON)?;
            let (value, unit) = rating.split_once(' ').unwrap_or((rating, ""));
            Some(Rating::new(value.parse().ok()?, unit))
        });
        let name = suffix
            .strip_prefix(" (")
            .and_then(|name| name.strip_suffix(')'));
        let width = OF_CONTROL.len() + rating.as_ref().map_or(0, |_| OF_RATING.len());
        heading.controls.push(Headed {
            column,
            name: name.map(String::from),
            rating,
        });
        column += width;
    }
    if let Some(title) = titles
        .get(column)
        .filter(|title| !title.ends_with(CONTINUOUS))
    {
        (heading.time, heading.unit) = (column, Some(unit_of(title, ELAPSED)??));
    }
    (!heading.controls.is_empty()).then_some(heading)
}
