//! Values crossing between JavaScript and Rust.

use js_sys::{Array, ArrayBuffer, Float64Array, Function, Object, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

use crate::formats::data::{Data, Field};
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

/// Reads a script's value, copying each list of numbers in one piece. `place` names it in errors.
pub fn read(value: &JsValue, place: &str) -> Result<Data, Error> {
    Reader {
        items: 0,
        most: MOST_ITEMS,
    }
    .read(value, &|| place.into(), 0)
}

/// The same for what the page itself has stored, which may hold several problems.
pub fn read_stored(value: &JsValue) -> Result<Data, Error> {
    Reader {
        items: 0,
        most: usize::MAX,
    }
    .read(value, &|| "The stored work".into(), 0)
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
        return Err(Field::new("bytes", read(value, "bytes")?).invalid("a Uint8Array"));
    };
    check_size(bytes.length() as usize)?;
    Ok(bytes.to_vec())
}

struct Reader {
    items: usize,
    most: usize,
}

impl Reader {
    fn read(
        &mut self,
        value: &JsValue,
        place: &dyn Fn() -> String,
        depth: usize,
    ) -> Result<Data, Error> {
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
            return Err(Error::invalid(place(), format!("a {kind}"), "plain data"));
        } else if depth > MOST_DEPTH {
            return Err(Error::malformed(place(), "is nested too deeply"));
        } else if Array::is_array(value) || ArrayBuffer::is_view(value) {
            return self.read_list(value, place, depth);
        }
        let mut fields = Vec::new();
        for key in Object::keys(value.unchecked_ref::<Object>()) {
            let name = key.as_string().unwrap_or_default();
            let place = || {
                if depth == 0 {
                    name.clone()
                } else {
                    format!("{}.{name}", place())
                }
            };
            let field = Reflect::get(value, &key).unwrap_or_default();
            self.count(1, &place)?;
            let data = self.read(&field, &place, depth + 1)?;
            fields.push((name, data));
        }
        Ok(Data::Record(fields))
    }

    fn read_list(
        &mut self,
        list: &JsValue,
        place: &dyn Fn() -> String,
        depth: usize,
    ) -> Result<Data, Error> {
        let Some(length) = Reflect::get(list, &"length".into())
            .ok()
            .and_then(|l| l.as_f64())
        else {
            return Err(Error::invalid(place(), "raw bytes", "a list"));
        };
        let length = length as usize;
        if length > MAX_CELLS + 1 {
            let cells = length - usize::from(place() == "time");
            within(&place(), cells, MAX_CELLS, "cells")?;
        }
        self.count(length, place)?;
        if let Some(numbers) = list.dyn_ref::<Float64Array>() {
            return Ok(Data::Numbers(numbers.to_vec().into()));
        }
        if IS_FINITE.with(|is_finite| list.unchecked_ref::<NativeArray>().every(is_finite)) {
            return Ok(Data::Numbers(Float64Array::new(list).to_vec().into()));
        }
        let item = |i: usize| {
            let item = Reflect::get_u32(list, i as u32).unwrap_or_default();
            self.read(&item, &|| format!("{}[{i}]", place()), depth + 1)
        };
        (0..length)
            .map(item)
            .collect::<Result<_, _>>()
            .map(Data::List)
    }

    /// Refuses oversized input before it is copied.
    fn count(&mut self, items: usize, place: &dyn Fn() -> String) -> Result<(), Error> {
        self.items += items;
        if self.items > self.most {
            within(
                &format!("The input up to {}", place()),
                self.items,
                MAX_VALUES,
                "values",
            )?;
        }
        Ok(())
    }
}

/// `data` as plain objects and arrays, with lists of numbers as typed arrays if `is_typed`.
pub fn write(data: &Data, is_typed: bool) -> JsValue {
    match data {
        Data::Null => JsValue::NULL,
        Data::Flag(flag) => (*flag).into(),
        Data::Number(number) => (*number).into(),
        Data::Text(text) => text.into(),
        Data::Numbers(numbers) if is_typed => Float64Array::from(&numbers[..]).into(),
        Data::Numbers(numbers) => Array::from(&Float64Array::from(&numbers[..])).into(),
        Data::List(items) => items
            .iter()
            .map(|item| write(item, is_typed))
            .collect::<Array>()
            .into(),
        Data::Record(fields) => object(
            fields
                .iter()
                .map(|(name, data)| (&name[..], write(data, is_typed))),
        ),
    }
}

pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, JsValue)>) -> JsValue {
    let object = Object::new();
    for (name, value) in fields {
        _ = Reflect::set(&object, &name.into(), &value);
    }
    object.into()
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        js_sys::Error::new(&error.to_string()).into()
    }
}
