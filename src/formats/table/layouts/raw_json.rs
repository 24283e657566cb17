//! JSON that is parsed one level at a time, so that its values keep their digits and its fields their order.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::formats::cells::{Cells, EMPTY};
use crate::formats::json::unreadable;
use crate::formats::table::value::is_value;
use crate::problem::{Error, MAX_CELLS, within};

pub type Raw<'a> = &'a RawValue;

/// The fields of an object, in their order.
#[derive(Default)]
pub struct Fields<'a>(pub Vec<(String, Raw<'a>)>);

impl<'de> Deserialize<'de> for Fields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Fields<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(field) = entries.next_entry()? {
            self.0.push(field);
            within("it", self.0.len() - 1, MAX_CELLS, "fields")
                .map_err(serde::de::Error::custom)?;
        }
        Ok(self)
    }
}

impl<'a> Fields<'a> {
    pub fn of(text: &'a str) -> Result<Self, Error> {
        serde_json::from_str(text).map_err(unreadable)
    }

    pub fn get(&self, name: &str) -> Option<Raw<'a>> {
        self.0
            .iter()
            .find(|field| field.0 == name)
            .map(|field| field.1)
    }

    /// Whether its keys are numbers or times, as those of an index are.
    pub fn is_index(&self) -> bool {
        !self.0.is_empty() && self.0.iter().take(20).all(|field| is_value(&field.0))
    }

    /// Some programs sort keys as text, which puts 10 before 2.
    pub fn sorted(mut self) -> Self {
        if self.0.iter().all(|field| field.0.parse::<u64>().is_ok()) {
            self.0
                .sort_unstable_by_key(|field| field.0.parse::<u64>().ok());
        }
        self
    }
}

pub fn items(text: &str) -> Result<Vec<Raw<'_>>, Error> {
    serde_json::from_str(text).map_err(unreadable)
}

/// Whether `text` opens with these marks, apart from blanks.
pub fn opens(text: &str, marks: &str) -> bool {
    let own = text.chars().filter(|c| !c.is_whitespace());
    own.take(marks.len()).eq(marks.chars())
}

/// What a string says, or the text of any other value.
pub fn text(raw: Raw<'_>) -> String {
    serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().into())
}

/// Adds a single value as a cell of its own type.
pub fn push(cells: &mut Cells, raw: Raw<'_>) {
    match raw.get() {
        EMPTY => cells.push(EMPTY),
        own if own.starts_with('"') => cells.push(&text(raw)),
        own if own.starts_with(|c: char| c.is_ascii_digit() || c == '-') => cells.push_number(own),
        own => cells.push(own),
    }
}
