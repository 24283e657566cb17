//! A long list of numbers, which passes through serde in one piece.
//!
//! serde would copy it a number at a time, and a million cells would then take 8 MB more. So the
//! deserializer of [`Data`](super::data::Data) sets the list aside, and tells the visitor to take it.

use std::cell::Cell;
use std::fmt;

use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::problem::Series;

/// The name under which a deserializer is asked for such a list.
pub const NAME: &str = "Numbers";

thread_local! {
    static SET_ASIDE: Cell<Vec<f64>> = const { Cell::new(Vec::new()) };
}

#[derive(Clone, Debug)]
pub struct Numbers(pub Series);

impl Numbers {
    pub fn of(series: &Series) -> Self {
        Self(series.clone())
    }
}

impl Serialize for Numbers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0[..].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Numbers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer
            .deserialize_newtype_struct(NAME, Taker)
            .map(|values| Self(values.into()))
    }
}

/// A deserializer's reply to being asked for [`NAME`], if it has the whole list.
pub fn hand_over<'de, V: Visitor<'de>, E: serde::de::Error>(
    values: Vec<f64>,
    visitor: V,
) -> Result<V::Value, E> {
    SET_ASIDE.set(values);
    visitor.visit_unit()
}

struct Taker;

impl<'de> Visitor<'de> for Taker {
    type Value = Vec<f64>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of numbers")
    }

    fn visit_unit<E>(self) -> Result<Vec<f64>, E> {
        Ok(SET_ASIDE.take())
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, items: D) -> Result<Vec<f64>, D::Error> {
        Vec::deserialize(items)
    }
}

/// The nearest number with `digits` significant digits.
#[cfg(any(test, feature = "web"))]
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
