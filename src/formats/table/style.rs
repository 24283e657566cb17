//! How each column writes its values: the decimal mark, and the order of day and month.

use std::ops::Range;

use super::cells::Cells;
use super::column::sample;
use super::value::{self, Style, Value};
use crate::problem::quoted;

/// The styles of `width` columns, and what the file leaves open about them. A column that does not
/// show its decimal mark has that of the others, or else a point, unless it `may_have_commas`.
pub fn choose(
    cells: &Cells,
    rows: Range<usize>,
    width: usize,
    may_have_commas: bool,
    is_day_first: Option<bool>,
) -> (Vec<Style>, Option<String>) {
    let texts = |c: usize| {
        let sampled = sample(rows.clone()).chain(rows.clone().last());
        sampled.map(move |row| cells.get(row, c))
    };
    let own: Vec<Option<bool>> = (0..width).map(|c| has_decimal_comma(texts(c))).collect();
    let has_comma = || {
        (0..width)
            .flat_map(texts)
            .any(|text| text.contains(',') && is_number(text))
    };
    let common = own.iter().flatten().next().copied();
    let common = common.unwrap_or_else(|| may_have_commas && has_comma());

    // All dates of a file have one order.
    let starts = |c: usize| texts(c).map(|text| value::span(text).map_or(text, |span| span.0));
    let mut orders = (0..width).filter_map(|c| Some((c, order(starts(c), common)?)));
    let first = orders.next();
    let found = first
        .into_iter()
        .chain(orders)
        .find(|(_, order)| order.is_certain)
        .or(first);
    let question = found.filter(|(_, order)| !order.is_certain && is_day_first.is_none());
    let question = question.map(|(c, order)| {
        let first = if order.is_day_first { "day" } else { "month" };
        let date = quoted(cells.get(rows.start, c));
        format!(
            "Does the day or the month come first in {date}? It was read with the {first} first."
        )
    });
    let question = question.or_else(|| doubtful_year(cells.get(rows.start, found?.0)));
    let style = |own: Option<bool>| Style {
        has_decimal_comma: own.unwrap_or(common),
        is_day_first: is_day_first.unwrap_or(found.is_some_and(|(_, order)| order.is_day_first)),
    };
    (own.into_iter().map(style).collect(), question)
}

/// "26-01-20" is written for 2026 as often as for 2020.
fn doubtful_year(date: &str) -> Option<String> {
    let fields = date.split([' ', 'T']).next()?.split('-');
    let is_short = fields
        .map(|field| field.len() == 2 && is_number(field))
        .eq([true; 3]);
    is_short.then(|| format!("Does the year come last in {}? It was read so. If it comes first, write it with four digits.", quoted(date)))
}

fn is_number(text: &str) -> bool {
    matches!(
        value::read(text, Style::default()),
        Some(Value::Number(_) | Value::Percent(_))
    )
}

/// Whether `texts` use a decimal comma, if any of them tells.
fn has_decimal_comma<'a>(texts: impl Iterator<Item = &'a str>) -> Option<bool> {
    let numbers: Vec<&str> = texts.filter(|text| is_number(text)).collect();
    let marks = numbers.iter().copied().filter_map(value::decimal_mark);
    let balance: i32 = marks.map(|mark| if mark == ',' { 1 } else { -1 }).sum();
    (balance != 0)
        .then_some(balance > 0)
        .or_else(|| thousands_mark(&numbers).map(|mark| mark == '.'))
}

/// Beside 999, the mark of 1.500 parts thousands: what prints a last decimal 0 would print 999.000.
/// Nor do five numbers have exactly three decimals by chance.
fn thousands_mark(numbers: &[&str]) -> Option<char> {
    let is_bare = |text: &&str| matches!(text.parse::<i32>(), Ok(10..1000));
    let marked = |mark: char| numbers.iter().filter(move |text| text.contains(mark));
    let is_telling = |&mark: &char| {
        marked(mark).all(|text| value::decimal_mark(text).is_none())
            && (marked(mark).any(|text| text.ends_with('0')) || marked(mark).count() > 5)
    };
    ['.', ',']
        .into_iter()
        .find(is_telling)
        .filter(|_| numbers.iter().any(is_bare))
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
