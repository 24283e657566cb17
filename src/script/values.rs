//! What scripts pass, as [`Data`]. serde-wasm-bindgen would copy a long list one number at a time.

use std::fmt;

use js_sys::{Array, ArrayBuffer, Float64Array, Function, JsString, Object, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

use crate::formats::census::{Census, Excess};
use crate::formats::data::Data;
use crate::formats::table::check_size;
use crate::problem::Error;

/// No input is nested deeper, so an object that contains itself is caught.
const MOST_DEPTH: usize = 8;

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
    Reader(Census::default()).read(value, Place::Whole(name), 0)
}

/// The same for what the page itself has stored, which may hold several problems.
#[cfg(feature = "web")]
pub fn read_stored(value: &JsValue) -> Result<Data, Error> {
    Reader(Census::trusting()).read(value, Place::Whole("The stored work"), 0)
}

/// The contents of a file, from a `Uint8Array` or an `ArrayBuffer`, or text.
pub fn bytes(value: &JsValue) -> Result<Vec<u8>, Error> {
    if let Some(text) = value.dyn_ref::<JsString>() {
        check_size(text.length() as usize)?;
        return Ok(String::from(text).into_bytes());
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

impl Place<'_> {
    fn has(self) -> impl Fn(Excess) -> Error {
        move |excess| excess.at(self.to_string())
    }

    fn has_so_far(self) -> impl Fn(Excess) -> Error {
        move |excess| excess.at(format!("The input up to {self}"))
    }
}

struct Reader(Census);

impl Reader {
    fn read(&mut self, value: &JsValue, place: Place, depth: usize) -> Result<Data, Error> {
        if let Some(number) = value.as_f64() {
            return Ok(Data::Number(number));
        } else if value.is_null_or_undefined() {
            return Ok(Data::Null);
        } else if let Some(flag) = value.as_bool() {
            return Ok(Data::Flag(flag));
        } else if let Some(text) = value.dyn_ref::<JsString>() {
            self.0.text(text.length() as usize).map_err(place.has())?;
            return Ok(Data::Text(text.into()));
        } else if !value.is_object() {
            let kind = value.js_typeof().as_string().unwrap_or_default();
            return Err(Error::invalid(
                place.to_string(),
                format!("a {kind}"),
                "plain data",
            ));
        } else if depth > MOST_DEPTH {
            return Err(Error::malformed(place.to_string(), "is nested too deeply"));
        }
        self.0.part().map_err(place.has_so_far())?;
        if Array::is_array(value) || ArrayBuffer::is_view(value) {
            return self.read_list(value, place, depth);
        }
        let (keys, mut fields) = (Object::keys(value.unchecked_ref::<Object>()), Vec::new());
        Census::fields(keys.length() as usize).map_err(place.has())?;
        for key in keys {
            let name = key.as_string().unwrap_or_default();
            let (field, place) = (
                Reflect::get(value, &key).unwrap_or_default(),
                Place::Field(&place, &name),
            );
            self.0.field(name.len()).map_err(place.has_so_far())?;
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
        let name = if let Place::Field(_, name) = place {
            name
        } else {
            ""
        };
        self.0.list(name, length).map_err(place.has())?;
        self.0.items(length).map_err(place.has_so_far())?;
        if let Some(numbers) = list.dyn_ref::<Float64Array>() {
            return Ok(Data::Numbers(numbers.to_vec()));
        }
        if IS_FINITE.with(|is_finite| list.unchecked_ref::<NativeArray>().every(is_finite)) {
            return Ok(Data::Numbers(Float64Array::new(list).to_vec()));
        }
        let must_be_numbers = self.0.must_be_numbers(length);
        let item =
            |i: usize| {
                let item = Reflect::get_u32(list, i as u32).unwrap_or_default();
                let place = Place::Item(&place, i);
                match self.read(&item, place, depth + 1)? {
                    data if must_be_numbers && !matches!(data, Data::Number(_)) => Err(
                        Error::invalid(place.to_string(), data.described(), "a number"),
                    ),
                    data => Ok(data),
                }
            };
        (0..length)
            .map(item)
            .collect::<Result<_, _>>()
            .map(Data::List)
    }
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        js_sys::Error::new(&error.to_string()).into()
    }
}
