//! How each column writes its values: the decimal mark, and the order of day and month.

use super::choices::Choices;
use super::column::sample;
use super::question::{Choice, Question};
use super::value::{self, Style, Value};
use crate::formats::cells::Cells;
use crate::problem::quoted;

pub struct Styles {
    /// For each column: its style, and a row whose number leaves its decimal mark in doubt.
    pub columns: Vec<(Style, Option<usize>)>,
    /// `None` if it makes no difference.
    pub is_day_first: Option<bool>,
    /// About the dates.
    pub question: Option<Question>,
}

/// Those of `width` columns of these `rows`. Cells that the file has as numbers neither need nor show one.
pub fn choose(
    cells: &Cells,
    rows: &[u32],
    width: usize,
    has_decimal_point: bool,
    choices: &Choices,
) -> Styles {
    let written = |c: usize| {
        let sampled = sample(0..rows.len()).chain(rows.len().checked_sub(1));
        let texts = sampled.filter(move |&i| !cells.is_number(rows[i] as usize, c));
        texts.map(move |i| (i, cells.get(rows[i] as usize, c)))
    };
    let numbers = Vec::from_iter(
        (0..width)
            .map(|c| Vec::from_iter(written(c).filter_map(|(i, text)| Some((i, digits(text)?))))),
    );
    let shown = Vec::from_iter(numbers.iter().map(|own| shown_mark(own)));
    let common = shown.iter().flatten().next().copied();
    let marks =
        numbers
            .iter()
            .zip(shown)
            .map(|(numbers, own)| match own.or(choices.decimal_comma) {
                Some(has_comma) => (has_comma, None),
                None => likely_mark(numbers, common, has_decimal_point),
            });
    let marks = Vec::from_iter(marks);

    // All dates of a file have one order.
    let usual = marks.iter().any(|own| own.0);
    let starts =
        |c: usize| written(c).map(|(_, text)| value::span(text).map_or(text, |span| span.0));
    let mut orders = (0..width).filter_map(|c| Some((c, order(starts(c), usual)?)));
    let first = orders.next();
    let found = first
        .into_iter()
        .chain(orders)
        .find(|(_, order)| order.is_certain)
        .or(first);
    let date = |c: usize| cells.get(rows[0] as usize, c);
    let question = found.filter(|(_, order)| !order.is_certain).map(
        |(c, Order { is_day_first, .. })| {
            let [first, other] = if is_day_first {
                ["day", "month"]
            } else {
                ["month", "day"]
            };
            let text = format!(
                "Does the day or the month come first in {}? It was read with the {first} first.",
                quoted(date(c))
            );
            Question::new(text).or(
                format!("The {other} is first"),
                [Choice::DayFirst(Some(!is_day_first))],
            )
        },
    );
    let is_day_first = choices
        .day_first
        .or(found.map(|(_, order)| order.is_day_first));
    let style = |(has_decimal_comma, doubtful)| {
        (
            Style {
                has_decimal_comma,
                is_day_first: is_day_first == Some(true),
            },
            doubtful,
        )
    };
    Styles {
        columns: marks.into_iter().map(style).collect(),
        is_day_first,
        question: question.or_else(|| doubtful_year(date(found?.0)).map(Question::new)),
    }
}

/// "26-01-20" is written for 2026 as often as for 2020.
fn doubtful_year(date: &str) -> Option<String> {
    let fields = date.split([' ', 'T']).next()?.split('-');
    let is_short = fields
        .map(|field| field.len() == 2 && digits(field).is_some())
        .eq([true; 3]);
    is_short.then(|| format!("Does the year come last in {}? It was read so. If it comes first, write it with four digits.", quoted(date)))
}

/// The number in a cell that is one, without its unit.
fn digits(text: &str) -> Option<&str> {
    match value::read(text, Style::default())? {
        Value::Number(_) => Some(text),
        Value::Percent(_) => Some(text.trim_end_matches(['%', ' '])),
        Value::Amount(..) => value::with_unit(text).map(|own| own.0),
        _ => None,
    }
}

/// Whether `numbers` have a decimal comma, if any of them shows it.
fn shown_mark(numbers: &[(usize, &str)]) -> Option<bool> {
    let marks = numbers.iter().filter_map(|own| value::decimal_mark(own.1));
    let balance: i32 = marks.map(|mark| if mark == ',' { 1 } else { -1 }).sum();
    (balance != 0).then_some(balance > 0)
}

/// The same for numbers that have three digits after each mark, as 1.500 has, and the row of one of
/// them if the file allows both readings. `common` is what its other columns show.
fn likely_mark(
    numbers: &[(usize, &str)],
    common: Option<bool>,
    has_decimal_point: bool,
) -> (bool, Option<usize>) {
    let marked = || numbers.iter().filter(|own| own.1.contains(['.', ',']));
    let Some(&(row, first)) = marked().next() else {
        return (common.unwrap_or(false), None);
    };
    let is_comma = first.contains(',');
    let suits_size = numbers
        .iter()
        .any(|own| matches!(own.1.parse::<i32>(), Ok(100..1000)));
    // What prints a last decimal 0 would print 999 as 999.000.
    let shows_thousands = suits_size && marked().any(|own| own.1.ends_with('0'));
    let usual = common.or(has_decimal_point.then_some(false));
    let has_thousands = usual.map_or(suits_size, |has_comma| has_comma != is_comma);
    let is_certain = match has_thousands {
        true => shows_thousands || suits_size && common.is_some(),
        false => usual.is_some() && !shows_thousands,
    };
    (is_comma != has_thousands, (!is_certain).then_some(row))
}

#[derive(Clone, Copy)]
struct Order {
    is_day_first: bool,
    is_certain: bool,
}

/// `None` if the order makes no difference. Where nothing tells, it is the day first if that is `usual`.
fn order<'a>(texts: impl Iterator<Item = &'a str> + Clone, usual: bool) -> Option<Order> {
    let days = |is_day_first: bool| -> Vec<i32> {
        let style = Style {
            is_day_first,
            ..Style::default()
        };
        let day = |text| match value::read(text, style) {
            Some(Value::Date(moment)) => Some(moment.day),
            _ => None,
        };
        texts.clone().filter_map(day).collect()
    };
    let (by_day, by_month) = (days(true), days(false));
    if by_day.len() != by_month.len() {
        let is_day_first = by_day.len() > by_month.len();
        return Some(Order {
            is_day_first,
            is_certain: true,
        });
    }
    let span = |days: &[i32]| (days[days.len() - 1] - days[0]).abs();
    (by_day != by_month).then(|| {
        let (of_days, of_months) = (span(&by_day), span(&by_month));
        // Rows that are hours apart do not jump by a month at midnight. The last is sampled twice.
        let is_within_days = by_day.chunk_by(|a, b| a == b).count() + 1 < by_day.len();
        Order {
            is_day_first: of_days < of_months || of_days == of_months && usual,
            is_certain: is_within_days && of_days != of_months,
        }
    })
}
