//! Untyped input, from JSON or from a script, and readers for it whose errors name the place.
//!
//! Derived deserializers would not do: they cannot take a typed array in one piece, and from a
//! script they let unknown fields and NaN pass.

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

use crate::problem::{Cause, Error, Series, number, quoted};

/// A JSON value in which a list of numbers is stored compactly.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Null,
    Flag(bool),
    Number(f64),
    Text(String),
    Numbers(Series),
    List(Vec<Data>),
    Record(Vec<(String, Data)>),
}

impl Data {
    /// A record of those `fields` that are not null.
    pub fn record(fields: impl Into<Vec<(&'static str, Data)>>) -> Self {
        Self::from_fields(fields.into())
    }

    #[inline(never)]
    fn from_fields(fields: Vec<(&str, Data)>) -> Self {
        let present = fields.into_iter().filter(|(_, data)| *data != Self::Null);
        Self::Record(present.map(|(name, data)| (name.into(), data)).collect())
    }

    /// A list of `items`, or null if there are none.
    pub fn list(items: impl Iterator<Item = Data>) -> Self {
        let items: Vec<Data> = items.collect();
        if items.is_empty() {
            Self::Null
        } else {
            Self::List(items)
        }
    }

    /// A field of a record.
    pub fn field(&mut self, name: &str) -> Option<&mut Data> {
        let Self::Record(fields) = self else {
            return None;
        };
        fields
            .iter_mut()
            .find(|field| field.0 == name)
            .map(|field| &mut field.1)
    }

    /// Replaces a field of a record, adds it, or, given null, removes it.
    pub fn set(&mut self, name: &str, data: Data) {
        if let Self::Record(fields) = self {
            fields.retain(|field| field.0 != name);
            fields.extend((data != Self::Null).then(|| (name.into(), data)));
        }
    }

    /// A number, or null.
    pub fn optional(value: Option<impl Into<f64>>) -> Self {
        value.map_or(Self::Null, |value| Self::Number(value.into()))
    }
}

/// A piece of input, and where it is.
#[derive(Debug)]
pub struct Field {
    place: String,
    data: Data,
}

/// The fields of a record, all of them known.
#[derive(Debug)]
pub struct Fields {
    prefix: String,
    fields: Vec<(String, Data)>,
}

impl Field {
    pub fn new(place: impl Into<String>, data: Data) -> Self {
        let place = place.into();
        Self { place, data }
    }

    /// The error for a value that is not what is `expected`.
    pub fn invalid(&self, expected: &str) -> Error {
        let found = match &self.data {
            Data::Null => "empty (null)".into(),
            Data::Flag(flag) => flag.to_string(),
            Data::Number(value) => number(*value),
            Data::Text(text) => quoted(text),
            Data::Numbers(values) => format!("a list of {}", values.len()),
            Data::List(items) => format!("a list of {}", items.len()),
            Data::Record(_) => "an object".into(),
        };
        Error::invalid(&self.place, found, expected)
    }

    pub fn is_record(&self) -> bool {
        matches!(self.data, Data::Record(_))
    }

    pub fn into_data(self) -> Data {
        self.data
    }

    pub fn flag(self) -> Result<bool, Error> {
        match self.data {
            Data::Flag(flag) => Ok(flag),
            _ => Err(self.invalid("true or false")),
        }
    }

    pub fn number(self) -> Result<f64, Error> {
        match self.data {
            Data::Number(value) => Ok(value),
            _ => Err(self.invalid("a number")),
        }
    }

    /// A whole number. Those past `u32::MAX` count as that: no grid has so many cells.
    pub fn count(self) -> Result<u32, Error> {
        match self.data {
            Data::Number(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as u32),
            _ => Err(self.invalid("a whole number, 0 or more")),
        }
    }

    pub fn text(self) -> Result<String, Error> {
        match self.data {
            Data::Text(text) => Ok(text),
            _ => Err(self.invalid("text")),
        }
    }

    /// The value that goes with one of the names in `choices`.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, Error> {
        let is_named = |name: &str| matches!(&self.data, Data::Text(text) if text == name);
        match choices.iter().find(|(name, _)| is_named(name)) {
            Some(&(_, value)) => Ok(value),
            None => {
                let names: Vec<String> = choices.iter().map(|(name, _)| quoted(name)).collect();
                Err(self.invalid(&names.join(" or ")))
            }
        }
    }

    pub fn series(self) -> Result<Series, Error> {
        match self.data {
            Data::Numbers(values) => Ok(values),
            Data::List(_) => self.items()?.map(Field::number).collect(),
            _ => Err(self.invalid("a list of numbers")),
        }
    }

    pub fn items(self) -> Result<impl ExactSizeIterator<Item = Field>, Error> {
        let items = match self.data {
            Data::List(items) => items,
            Data::Numbers(values) => values.iter().copied().map(Data::Number).collect(),
            _ => return Err(self.invalid("a list")),
        };
        let item = move |(i, data)| Field::new(format!("{}[{i}]", self.place), data);
        Ok(items.into_iter().enumerate().map(item))
    }

    /// The fields of a record that may have only those named in `known`.
    pub fn fields(self, known: &[&str]) -> Result<Fields, Error> {
        let prefix = format!("{}.", self.place);
        self.fields_under(prefix, known)
    }

    /// [`fields`](Self::fields), with `prefix` in place of the record's own name in errors.
    pub fn fields_under(self, prefix: String, known: &[&str]) -> Result<Fields, Error> {
        let Data::Record(fields) = self.data else {
            return Err(self.invalid("an object"));
        };
        for (i, (name, _)) in fields.iter().enumerate() {
            let place = || format!("{prefix}{}", name.chars().take(40).collect::<String>());
            if !known.contains(&name.as_str()) {
                return Err(unknown(place(), name, known));
            }
            if fields[..i].iter().any(|(earlier, _)| earlier == name) {
                return Err(Error::malformed(place(), "is given twice"));
            }
        }
        Ok(Fields { prefix, fields })
    }
}

/// The error for a field `name` that is not among the `known`.
pub fn unknown(place: String, name: &str, known: &[&str]) -> Error {
    let name: String = name.to_lowercase().chars().take(40).collect();
    let distance = |other: &&&str| strsim::levenshtein(&name, &other.to_lowercase());
    let nearest = known.iter().min_by_key(distance);
    let hint = match nearest.filter(|near| distance(near) * 3 <= near.len()) {
        Some(near) => format!("did you mean {near}?"),
        None => format!("the fields here are {}", known.join(", ")),
    };
    Error::new(place, Cause::Unknown { hint })
}

impl Fields {
    /// Reads field `name`, unless it is absent or null.
    pub fn optional<T>(
        &mut self,
        name: &str,
        read: impl FnOnce(Field) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.take(name).map(read).transpose()
    }

    #[inline(never)]
    fn take(&mut self, name: &str) -> Option<Field> {
        let index = self.fields.iter().position(|(field, _)| field == name)?;
        let data = Some(self.fields.swap_remove(index).1).filter(|data| *data != Data::Null)?;
        Some(Field::new(format!("{}{name}", self.prefix), data))
    }

    #[inline(never)]
    fn missing(&self, name: &str) -> Error {
        Error::new(format!("{}{name}", self.prefix), Cause::Missing)
    }

    pub fn required<T>(
        &mut self,
        name: &str,
        read: impl FnOnce(Field) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let value = self.optional(name, read)?;
        value.ok_or_else(|| self.missing(name))
    }

    /// Reads each item of the list `name`, which may be absent.
    pub fn each<T>(
        &mut self,
        name: &str,
        read: impl Fn(Field) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let items = self.optional(name, |list| list.items()?.map(read).collect())?;
        Ok(items.unwrap_or_default())
    }
}

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::Number(value) if *value == f64::from(*value as i32) => {
                serializer.serialize_i32(*value as i32)
            }
            Self::Number(value) => serializer.serialize_f64(*value),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Numbers(values) => {
                serializer.collect_seq(values.iter().map(|&v| Self::Number(v)))
            }
            Self::List(items) => serializer.collect_seq(items),
            Self::Record(fields) => serializer.collect_map(fields.iter().map(|(k, v)| (k, v))),
        }
    }
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DataVisitor)
    }
}

struct DataVisitor;

impl<'de> Visitor<'de> for DataVisitor {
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
        let mut numbers = Vec::new();
        while let Some(item) = items.next_element()? {
            let Data::Number(value) = item else {
                let mut list: Vec<Data> = numbers.into_iter().map(Data::Number).collect();
                list.push(item);
                while let Some(item) = items.next_element()? {
                    list.push(item);
                }
                return Ok(Data::List(list));
            };
            numbers.push(value);
        }
        Ok(Data::Numbers(numbers.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Data, A::Error> {
        let mut fields = Vec::new();
        while let Some(field) = entries.next_entry()? {
            fields.push(field);
        }
        Ok(Data::Record(fields))
    }
}
