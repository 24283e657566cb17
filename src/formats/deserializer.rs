//! Lets any type with serde's derive be read from [`Data`], with errors that name the place.
//!
//! The errors of serde_json and serde-wasm-bindgen are only text, and the latter lets unknown fields
//! pass. Beyond what the derive says, null counts as absent, 4.0 is a whole number, and a struct's
//! fields are read in the order in which it declares them.

use std::fmt::Display;

use serde::de::{
    self, DeserializeOwned, DeserializeSeed, Expected, IntoDeserializer, Unexpected, Visitor,
};

use super::data::{Data, any_of, unknown};
use super::numbers;
use crate::problem::{Cause, Error, sort_by_number};

/// Reads the input called `name`. Places within it begin with that name.
pub fn read<T: DeserializeOwned>(name: &str, data: Data) -> Result<T, Error> {
    T::deserialize(data).map_err(|fault| Error::new(format!("{name}{}", fault.path), fault.cause))
}

/// The same for a whole file, whose fields go by their own names alone.
pub fn read_whole<T: DeserializeOwned>(name: &str, data: Data) -> Result<T, Error> {
    T::deserialize(data)
        .map_err(|fault| Error::new(fault.path.strip_prefix('.').unwrap_or(name), fault.cause))
}

/// An error on its way out. Each list and record that it leaves adds a step to its path.
#[derive(Debug, thiserror::Error)]
#[error("{path} {cause}")]
pub struct Fault {
    path: String,
    cause: Cause,
}

impl Fault {
    fn new(cause: Cause) -> Self {
        let path = String::new();
        Self { path, cause }
    }

    fn invalid(found: String, expected: impl Display) -> Self {
        let expected = expected.to_string();
        Self::new(Cause::Invalid { found, expected })
    }

    fn in_field(mut self, name: &str) -> Self {
        self.path = format!(
            ".{}{}",
            name.chars().take(40).collect::<String>(),
            self.path
        );
        self
    }

    fn in_item(mut self, index: usize) -> Self {
        self.path = format!("[{index}]{}", self.path);
        self
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(how: T) -> Self {
        Self::new(Cause::Malformed(how.to_string()))
    }

    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Self {
        Self::invalid(found.to_string(), expected)
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(unknown(name, known)).in_field(name)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(Cause::Missing).in_field(name)
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::custom("is given twice").in_field(name)
    }
}

type Read<'de, V> = Result<<V as Visitor<'de>>::Value, Fault>;

impl Data {
    fn refuse<T>(&self, expected: impl Display) -> Result<T, Fault> {
        Err(Fault::invalid(self.described(), expected))
    }
}

impl<'de> de::Deserializer<'de> for Data {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::Null => visitor.visit_unit(),
            Self::Flag(flag) => visitor.visit_bool(flag),
            Self::Number(value) => visitor.visit_f64(value),
            Self::Text(text) => visitor.visit_string(text),
            Self::Numbers(_) | Self::List(_) => self.deserialize_seq(visitor),
            Self::Record(_) => self.deserialize_map(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::Flag(flag) => visitor.visit_bool(flag),
            _ => self.refuse("true or false"),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::Number(value) => visitor.visit_f64(value),
            _ => self.refuse("a number"),
        }
    }

    /// Counts past `u32::MAX` are taken as that: no grid has so many cells.
    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::Number(value) if value >= 0.0 && value.fract() == 0.0 => {
                visitor.visit_u32(value as u32)
            }
            _ => self.refuse("a whole number, 0 or more"),
        }
    }

    fn deserialize_i32<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::Number(value) if value.fract() == 0.0 => visitor.visit_i32(value as i32),
            _ => self.refuse("a whole number"),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::Text(text) => visitor.visit_string(text),
            _ => self.refuse("text"),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        names: &[&str],
        visitor: V,
    ) -> Read<'de, V> {
        match self {
            Self::Text(text) if names.contains(&text.as_str()) => {
                visitor.visit_enum(text.into_deserializer())
            }
            _ => self.refuse(any_of(names.iter().copied())),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::List(items) => visitor.visit_seq(Items(items.into_iter().enumerate())),
            Self::Numbers(values) => {
                visitor.visit_seq(Items(values.into_iter().map(Self::Number).enumerate()))
            }
            _ => self.refuse("a list"),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Read<'de, V> {
        match (self, name == numbers::NAME) {
            (Self::Numbers(values), true) => numbers::hand_over(values, visitor),
            (data @ Self::List(_), _) | (data, false) => visitor.visit_newtype_struct(data),
            (data, true) => data.refuse(&visitor as &dyn Expected),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Read<'de, V> {
        match &self {
            Self::List(items) if items.len() == length => self.deserialize_seq(visitor),
            Self::Numbers(values) if values.len() == length => self.deserialize_seq(visitor),
            _ => self.refuse(&visitor as &dyn Expected),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        match self {
            Self::Record(fields) => visitor.visit_map(Fields(fields.into_iter(), None)),
            _ => self.refuse("an object"),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        known: &[&str],
        visitor: V,
    ) -> Read<'de, V> {
        if let Self::Record(fields) = &mut self {
            put_in_order(fields, known);
        }
        self.deserialize_map(visitor)
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i64 u8 u16 u64 f32 char str bytes byte_buf unit unit_struct tuple identifier ignored_any
    }
}

/// Leaves out the `known` fields that are null, and puts the others in their order, before any unknown.
fn put_in_order(fields: &mut Vec<(String, Data)>, known: &[&str]) {
    let place = |name: &str| known.iter().position(|known| *known == name);
    fields.retain(|(name, data)| *data != Data::Null || place(name).is_none());
    sort_by_number(fields, |(name, _)| {
        place(name).map_or(f64::INFINITY, |place| place as f64)
    });
}

struct Items<I>(I);

impl<'de, I: ExactSizeIterator<Item = (usize, Data)>> de::SeqAccess<'de> for Items<I> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let read = |(index, data)| {
            seed.deserialize(data)
                .map_err(|fault: Fault| fault.in_item(index))
        };
        self.0.next().map(read).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

/// The fields that are left, and the one whose name has just been read.
struct Fields(std::vec::IntoIter<(String, Data)>, Option<(String, Data)>);

impl<'de> de::MapAccess<'de> for Fields {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.1 = self.0.next();
        let name = self.1.as_ref().map(|(name, _)| name.as_str());
        name.map(|name| seed.deserialize(name.into_deserializer()))
            .transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let (name, data) = self.1.take().ok_or_else(|| Fault::new(Cause::Missing))?;
        seed.deserialize(data)
            .map_err(|fault| fault.in_field(&name))
    }
}
