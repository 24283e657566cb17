//! Numbers, durations and ratings as people type them into a field.

use crate::formats::data::Data;
use crate::formats::deserializer;
use crate::problem::time::duration;
use crate::problem::unit::Unit;
use crate::problem::{Error, MAX_UNIT, Rating, TimeUnit, quoted};

#[derive(Clone, Debug, PartialEq)]
pub enum Typed {
    Text(String),
    /// A number field keeps text that is not a number to itself.
    Withheld,
}

/// `text` with a plain minus, and without the spaces that part the thousands of a number.
fn plain(text: &str) -> String {
    let mut words = text.split(char::is_whitespace);
    let mut plain = String::from(words.next().unwrap_or(""));
    for word in words {
        let digits = word.bytes().take_while(u8::is_ascii_digit).count();
        if digits != 3 || !plain.ends_with(|c: char| c.is_ascii_digit()) {
            plain.push(' ');
        }
        plain.push_str(word);
    }
    plain.replace('−', "-")
}

impl Typed {
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Withheld => "",
        }
    }

    /// The number, or `None` if the field is empty. A decimal comma will do, but "1,500" is unclear.
    pub fn amount(&self, place: &str) -> Result<Option<f64>, Error> {
        let text = self.text().trim();
        let is_unclear =
            (text.rsplit_once(',')).is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0");
        match plain(text).replace(',', ".").parse() {
            _ if *self == Self::Withheld => Err(Error::invalid(place, "not a number", "one")),
            _ if text.is_empty() => Ok(None),
            Ok(number) if !is_unclear => Ok(Some(number)),
            _ => Err(Error::invalid(
                place,
                quoted(text),
                "a number such as 1500 or 1.5",
            )),
        }
    }

    pub fn required(&self, place: &str) -> Result<f64, Error> {
        self.amount(place)?
            .ok_or_else(|| Error::invalid(place, "empty", "a number"))
    }

    /// A duration in `unit`, which is also that of a bare number.
    pub fn duration(&self, place: &str, unit: Option<TimeUnit>) -> Result<Option<f64>, Error> {
        let invalid = |expected: &str| Error::invalid(place, quoted(self.text().trim()), expected);
        match (
            self.amount(place),
            duration::read(&plain(self.text().trim())),
            unit,
        ) {
            (Ok(amount), ..) => Ok(amount),
            (_, Some(seconds), Some(unit)) => Ok(Some(seconds / unit.seconds())),
            (_, Some(_), None) => Err(invalid(
                "a plain number, until the time has a unit under Horizon and method",
            )),
            (_, None, Some(_)) => Err(invalid("a duration such as 90 min, 1 h 30 or 1:30")),
            (Err(error), None, None) => Err(error),
        }
    }

    /// A number, and whatever follows it as its unit.
    pub fn quantity(&self) -> Option<(f64, &str)> {
        let text = self.text().trim();
        let number =
            |end: usize| Some((Self::Text(text.get(..end)?.into()).amount("").ok()??, end));
        let (value, end) = (0..=text.len().min(40)).rev().find_map(number)?;
        let unit = &text[end..];
        let is_unit = !unit.starts_with(|c: char| c.is_ascii_digit() || ",.".contains(c))
            && unit.chars().count() <= MAX_UNIT;
        is_unit.then(|| (value, Unit::named(unit).map_or(unit, |known| known.symbol)))
    }

    /// Such as "3 kW".
    pub fn rating(&self, place: &str) -> Result<Option<Rating>, Error> {
        match (self.text().trim(), self.quantity()) {
            ("", _) => Ok(None),
            (_, Some((value @ 1e-100..=1e100, unit))) => Ok(Some(Rating::new(value, unit))),
            (text, _) => Err(Error::invalid(
                place,
                quoted(text),
                "a number above 0, without thousands marks, and its unit, such as 3 kW",
            )),
        }
    }

    pub fn count(&self, place: &str) -> Result<Option<u32>, Error> {
        deserializer::read(place, self.amount(place)?.map_or(Data::Null, Data::Number))
    }
}
