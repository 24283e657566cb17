//! Numbers as people type them into a field.

use crate::formats::data::Data;
use crate::formats::deserializer;
use crate::problem::{Error, quoted};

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

    pub fn count(&self, place: &str) -> Result<Option<u32>, Error> {
        deserializer::read(place, self.amount(place)?.map_or(Data::Null, Data::Number))
    }
}
