//! Untyped input, from JSON, a link or a script.
//!
//! Unlike `serde_json::Value`, it keeps a million numbers in 8 MB, and it keeps NaN and repeated
//! fields, so that they can be refused by name.

use std::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::census::{Census, Excess};
use crate::problem::{Cause, Error, number, quoted};

#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Null,
    Flag(bool),
    Number(f64),
    Text(String),
    Numbers(Vec<f64>),
    List(Vec<Data>),
    Record(Vec<(String, Data)>),
}

impl Data {
    /// How a message speaks of it.
    pub fn described(&self) -> String {
        match self {
            Self::Null => "empty (null)".into(),
            Self::Flag(flag) => flag.to_string(),
            Self::Number(value) => number(*value),
            Self::Text(text) => quoted(text),
            Self::Numbers(values) => format!("a list of {}", values.len()),
            Self::List(items) => format!("a list of {}", items.len()),
            Self::Record(_) => "an object".into(),
        }
    }
}

/// The value that goes with `name` among `choices`.
pub fn choice<'a, T>(
    place: &str,
    name: &str,
    choices: impl IntoIterator<Item = (&'a str, T)> + Clone,
) -> Result<T, Error> {
    let found = choices.clone().into_iter().find(|named| named.0 == name);
    found.map(|named| named.1).ok_or_else(|| {
        let names = choices.into_iter().map(|named| named.0);
        Error::invalid(place, quoted(name), any_of(names))
    })
}

pub fn any_of<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.map(quoted).collect::<Vec<_>>().join(" or ")
}

/// What to say of a field `name` that is not among the `known`.
pub fn unknown(name: &str, known: &[&str]) -> Cause {
    let name: String = name.to_lowercase().chars().take(40).collect();
    let distance = |other: &&&str| strsim::levenshtein(&name, &other.to_lowercase());
    let nearest = known.iter().min_by_key(distance);
    let hint = match nearest.filter(|near| distance(near) * 3 <= near.len()) {
        Some(near) => format!("did you mean {near}?"),
        None => format!("the fields here are {}", known.join(", ")),
    };
    Cause::Unknown { hint }
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Counted(&mut Census::default()).deserialize(deserializer)
    }
}

/// Reads one value, as part of all that the census has seen.
struct Counted<'a>(&'a mut Census);

fn refusal<E: de::Error>(excess: Excess) -> E {
    E::custom(excess.at("it"))
}

impl<'de> DeserializeSeed<'de> for Counted<'_> {
    type Value = Data;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        self.0.items(1).map_err(refusal)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Counted<'_> {
    type Value = Data;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Data, E> {
        Ok(Data::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Data, E> {
        Ok(Data::Flag(flag))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Data, E> {
        Ok(Data::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Data, E> {
        Ok(Data::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Data, E> {
        Ok(Data::Number(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<Data, E> {
        Ok(Data::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Data, A::Error> {
        self.0.part().map_err(refusal)?;
        let mut numbers = Vec::new();
        while let Some(item) = items.next_element_seed(Counted(self.0))? {
            let Data::Number(value) = item else {
                let mut list: Vec<Data> = numbers.into_iter().map(Data::Number).collect();
                list.push(item);
                while let Some(item) = items.next_element_seed(Counted(self.0))? {
                    list.push(item);
                }
                return Ok(Data::List(list));
            };
            numbers.push(value);
        }
        Ok(Data::Numbers(numbers))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Data, A::Error> {
        self.0.part().map_err(refusal)?;
        let mut fields = Vec::new();
        while let Some(field) = entries.next_entry_seed(PhantomData, Counted(self.0))? {
            fields.push(field);
            Census::fields(fields.len()).map_err(refusal)?;
        }
        Ok(Data::Record(fields))
    }
}
