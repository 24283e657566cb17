//! The asking side.

use js_sys::{Array, Function, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::formats::packed::is_packed;
use crate::formats::table::{Choices, Outline, Preview, Reading};
use crate::formats::{deserializer, json};
use crate::problem::Error;
use crate::script::{pace, values};

/// With more bytes than this, each copy of them or of their numbers gets a task of its own.
const LARGE: usize = 1 << 20;

#[wasm_bindgen]
extern "C" {
    /// Has the module of that name serve `request`. The page and `switchback.js` each have their way.
    #[wasm_bindgen(js_name = switchbackFiles)]
    fn ask(module: &str, request: &Array, report: &Function) -> Promise;
}

/// How `bytes` read under `choices`. Meanwhile `report` hears what share of them is done.
pub async fn read(bytes: &[u8], choices: &Choices, report: impl Fn(f64) + 'static) -> Preview {
    let is_large = bytes.len() > LARGE;
    let preview = async {
        let module = if is_packed(bytes) { "files" } else { "tables" };
        pause_if(is_large).await;
        let request = Array::of2(&Uint8Array::from(bytes), &json::print(&choices).into());
        let reply: Array = reply(module, &request, report).await?.unchecked_into();
        let outline =
            deserializer::read("The outline", values::read(&reply.get(0), "The outline")?)?;
        let outcome = reading(reply.get(1), &outline, is_large).await;
        Ok::<_, Error>(Preview { outline, outcome })
    };
    preview.await.unwrap_or_else(Preview::from)
}

async fn pause_if(is_large: bool) {
    if is_large {
        pace::pause().await;
    }
}

async fn reading(outcome: JsValue, outline: &Outline, is_large: bool) -> Result<Reading, Error> {
    let fields: Array = checked(outcome)?.unchecked_into();
    pause_if(is_large).await;
    let problem = values::read(&fields.get(0), "The problem")?;
    pause_if(is_large).await;
    let notes = Array::from(&fields.get(1))
        .into_iter()
        .filter_map(|text| text.as_string());
    Ok(Reading::new(
        json::read_problem(problem)?,
        notes.collect(),
        outline,
    ))
}

/// The workbook of `sheets`.
#[cfg(feature = "web")]
pub async fn pack(sheets: &[crate::formats::packed::Worksheet]) -> Result<Uint8Array, Error> {
    let sheets = sheets
        .iter()
        .map(|sheet| Array::of2(&(&sheet.name).into(), &(&sheet.text).into()));
    reply("files", &sheets.collect(), drop)
        .await
        .map(JsCast::unchecked_into)
}

async fn reply(
    module: &str,
    request: &Array,
    report: impl Fn(f64) + 'static,
) -> Result<JsValue, Error> {
    let report = Closure::<dyn Fn(f64)>::new(report).into_js_value();
    match JsFuture::from(ask(module, request, report.unchecked_ref())).await {
        Ok(reply) => checked(reply),
        Err(_) => Err(Error::malformed(
            "The file",
            "could not be handled: it is damaged, or too large for the memory here",
        )),
    }
}

fn checked(reply: JsValue) -> Result<JsValue, Error> {
    let Some(text) = reply.as_string() else {
        return Ok(reply);
    };
    let (place, cause) = text.split_once('\n').unwrap_or(("The file", &text));
    Err(Error::malformed(place, cause))
}
