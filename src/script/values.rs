//! What scripts pass, as [`Data`]. serde-wasm-bindgen would copy a long list one number at a time.

use std::fmt;

use js_sys::{Array, ArrayBuffer, Float64Array, Function, Object, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

use crate::formats::data::Data;
use crate::formats::table::check_size;
use crate::problem::{Error, MAX_CELLS, MAX_VALUES, within};

/// No input is nested deeper, so an object that contains itself is caught.
const MOST_DEPTH: usize = 8;
/// The values of a largest problem, with its times and rules.
const MOST_ITEMS: usize = MAX_VALUES + 2 * MAX_CELLS;

#[wasm_bindgen]
extern "C" {
    /// An array, with a method that js-sys only offers for Rust closures.
    type NativeArray;
    #[wasm_bindgen(method)]
    fn every(this: &NativeArray, test: &Function) -> bool;

    #[wasm_bindgen(thread_local_v2, js_namespace = Number, js_name = isFinite)]
    static IS_FINITE: Function;
}

/// Reads a script's value, copying each list of numbers in one piece. `name` stands for it in errors.
pub fn read(value: &JsValue, name: &str) -> Result<Data, Error> {
    Reader::new(MOST_ITEMS).read(value, Place::Whole(name), 0)
}

/// The same for what the page itself has stored, which may hold several problems.
#[cfg(feature = "web")]
pub fn read_stored(value: &JsValue) -> Result<Data, Error> {
    Reader::new(usize::MAX).read(value, Place::Whole("The stored work"), 0)
}

/// The contents of a file, from a `Uint8Array` or an `ArrayBuffer`, or text.
pub fn bytes(value: &JsValue) -> Result<Vec<u8>, Error> {
    if let Some(text) = value.as_string() {
        return Ok(text.into_bytes());
    }
    let buffer = value
        .dyn_ref::<ArrayBuffer>()
        .map(|buffer| Uint8Array::new(buffer));
    let Some(bytes) = value.dyn_ref::<Uint8Array>().cloned().or(buffer) else {
        return Err(Error::invalid(
            "bytes",
            read(value, "bytes")?.described(),
            "a Uint8Array",
        ));
    };
    check_size(bytes.length() as usize)?;
    Ok(bytes.to_vec())
}

/// Where a value is. It is only spelled out for an error.
#[derive(Clone, Copy)]
enum Place<'a> {
    Whole(&'a str),
    Field(&'a Place<'a>, &'a str),
    Item(&'a Place<'a>, usize),
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Whole(name) | Self::Field(Self::Whole(_), name) => write!(formatter, "{name}"),
            Self::Field(owner, name) => write!(formatter, "{owner}.{name}"),
            Self::Item(owner, index) => write!(formatter, "{owner}[{index}]"),
        }
    }
}

struct Reader {
    items: usize,
    most: usize,
}

impl Reader {
    fn new(most: usize) -> Self {
        Self { items: 0, most }
    }

    fn read(&mut self, value: &JsValue, place: Place, depth: usize) -> Result<Data, Error> {
        if let Some(number) = value.as_f64() {
            return Ok(Data::Number(number));
        } else if value.is_null_or_undefined() {
            return Ok(Data::Null);
        } else if let Some(flag) = value.as_bool() {
            return Ok(Data::Flag(flag));
        } else if let Some(text) = value.as_string() {
            return Ok(Data::Text(text));
        } else if !value.is_object() {
            let kind = value.js_typeof().as_string().unwrap_or_default();
            return Err(Error::invalid(
                place.to_string(),
                format!("a {kind}"),
                "plain data",
            ));
        } else if depth > MOST_DEPTH {
            return Err(Error::malformed(place.to_string(), "is nested too deeply"));
        } else if Array::is_array(value) || ArrayBuffer::is_view(value) {
            return self.read_list(value, place, depth);
        }
        let mut fields = Vec::new();
        for key in Object::keys(value.unchecked_ref::<Object>()) {
            let name = key.as_string().unwrap_or_default();
            let (field, place) = (
                Reflect::get(value, &key).unwrap_or_default(),
                Place::Field(&place, &name),
            );
            self.count(1, place)?;
            let data = self.read(&field, place, depth + 1)?;
            fields.push((name, data));
        }
        Ok(Data::Record(fields))
    }

    fn read_list(&mut self, list: &JsValue, place: Place, depth: usize) -> Result<Data, Error> {
        let length = Reflect::get(list, &"length".into()).ok();
        let Some(length) = length.and_then(|length| length.as_f64()) else {
            return Err(Error::invalid(place.to_string(), "raw bytes", "a list"));
        };
        let length = length as usize;
        if length > MAX_CELLS + 1 {
            let cells = length - usize::from(matches!(place, Place::Field(_, "time")));
            within(&place.to_string(), cells, MAX_CELLS, "cells")?;
        }
        self.count(length, place)?;
        if let Some(numbers) = list.dyn_ref::<Float64Array>() {
            return Ok(Data::Numbers(numbers.to_vec()));
        }
        if IS_FINITE.with(|is_finite| list.unchecked_ref::<NativeArray>().every(is_finite)) {
            return Ok(Data::Numbers(Float64Array::new(list).to_vec()));
        }
        let item = |i: usize| {
            let item = Reflect::get_u32(list, i as u32).unwrap_or_default();
            self.read(&item, Place::Item(&place, i), depth + 1)
        };
        (0..length)
            .map(item)
            .collect::<Result<_, _>>()
            .map(Data::List)
    }

    /// Refuses oversized input before it is copied.
    fn count(&mut self, items: usize, place: Place) -> Result<(), Error> {
        self.items += items;
        if self.items > self.most {
            within(
                &format!("The input up to {place}"),
                self.items,
                MAX_VALUES,
                "values",
            )?;
        }
        Ok(())
    }
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        js_sys::Error::new(&error.to_string()).into()
    }
}
