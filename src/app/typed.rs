//! Numbers, durations and ratings as people type them into a field.

use crate::formats::data::Data;
use crate::formats::deserializer;
use crate::problem::time::duration;
use crate::problem::{Error, MAX_UNIT, Rating, TimeUnit, quoted};

#[derive(Clone, Debug, PartialEq)]
pub enum Typed {
    Text(String),
    /// A number field keeps text that is not a number to itself.
    Withheld,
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
        match text.replace(',', ".").replace('−', "-").parse() {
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
        match (self.amount(place), duration::read(self.text().trim()), unit) {
            (Ok(amount), ..) => Ok(amount),
            (_, Some(seconds), Some(unit)) => Ok(Some(seconds / unit.seconds())),
            (_, Some(_), None) => Err(invalid(
                "a plain number, until the time has a unit under Horizon and method",
            )),
            (_, None, Some(_)) => Err(invalid("a duration such as 90 min, 1 h 30 or 1:30")),
            (Err(error), None, None) => Err(error),
        }
    }

    /// A number and its unit, such as "3 kW".
    pub fn rating(&self, place: &str) -> Result<Option<Rating>, Error> {
        let text = self.text().trim();
        let is_number = |end: &usize| {
            text.is_char_boundary(*end) && Self::Text(text[..*end].into()).amount(place).is_ok()
        };
        let (value, unit) = text.split_at((0..=text.len().min(40)).rfind(is_number).unwrap_or(0));
        let is_unit = !unit.starts_with(|c: char| c.is_ascii_digit() || ",.".contains(c))
            && unit.chars().count() <= MAX_UNIT;
        let usual = ["W", "kW", "MW"]
            .into_iter()
            .find(|usual| usual.eq_ignore_ascii_case(unit) && unit != "mW");
        match Self::Text(value.into()).amount(place)? {
            _ if text.is_empty() => Ok(None),
            Some(value @ 1e-100..=1e100) if is_unit => {
                Ok(Some(Rating::new(value, usual.unwrap_or(unit))))
            }
            _ => Err(Error::invalid(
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
