//! The way to and from the module of binary files, which has an instance and a memory of its own.

use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::formats::packed::{self, Form, Part};
use crate::problem::Error;

const FORMS: [Form; 4] = [Form::Text, Form::Sheet, Form::Array, Form::Arrays];

#[wasm_bindgen]
extern "C" {
    /// Has [`serve`] called in that module. The page and `switchback.js` each have their way.
    #[wasm_bindgen(js_name = switchbackFiles)]
    fn ask(request: &JsValue) -> Promise;
}

/// That module's one call: the parts of a file's bytes, or the bytes of a workbook of parts. A text
/// is an error, as its place and its cause on a line each.
pub fn serve(request: &JsValue) -> JsValue {
    let reply = match request.dyn_ref::<Uint8Array>() {
        Some(bytes) => packed::unpack(&bytes.to_vec()).map(|parts| sent(&parts)),
        None => packed::pack(&received(request)).map(|bytes| Uint8Array::from(&bytes[..]).into()),
    };
    reply.unwrap_or_else(|error| format!("{}\n{}", error.place, error.cause).into())
}

pub async fn unpack(bytes: Vec<u8>) -> Result<Vec<Part>, Error> {
    if !packed::is_packed(&bytes) {
        return Ok(vec![Part::new("", Form::Text, bytes)]);
    }
    let request = Uint8Array::from(&bytes[..]);
    drop(bytes);
    reply(&request).await.map(|parts| received(&parts))
}

#[cfg(feature = "web")]
pub async fn pack(sheets: &[Part]) -> Result<Uint8Array, Error> {
    reply(&sent(sheets)).await.map(JsCast::unchecked_into)
}

async fn reply(request: &JsValue) -> Result<JsValue, Error> {
    let reply = JsFuture::from(ask(request))
        .await
        .unwrap_or_else(|failure| failure);
    match reply.as_string() {
        Some(text) => {
            let (place, cause) = text.split_once('\n').unwrap_or(("The file", &text));
            Err(Error::malformed(place, cause))
        }
        None if reply.is_instance_of::<js_sys::Error>() => Err(Error::malformed(
            "The file",
            "could not be read or written: it is damaged, or too large for this browser",
        )),
        None => Ok(reply),
    }
}

fn sent(parts: &[Part]) -> JsValue {
    let one = |part: &Part| {
        let (form, bytes) = (part.form as u8, Uint8Array::from(&part.bytes[..]));
        let notes: Array = part.notes.iter().map(JsValue::from).collect();
        Array::of4(&(&part.name).into(), &form.into(), &bytes, &notes)
    };
    parts.iter().map(one).collect::<Array>().into()
}

fn received(parts: &JsValue) -> Vec<Part> {
    let one = |fields: JsValue| {
        let fields: Array = fields.unchecked_into();
        let notes: Array = fields.get(3).unchecked_into();
        Part {
            name: fields.get(0).as_string().unwrap_or_default(),
            form: FORMS[fields.get(1).as_f64().unwrap_or(0.0) as usize],
            bytes: fields.get(2).unchecked_into::<Uint8Array>().to_vec(),
            notes: notes.iter().filter_map(|note| note.as_string()).collect(),
        }
    };
    parts.unchecked_ref::<Array>().iter().map(one).collect()
}
