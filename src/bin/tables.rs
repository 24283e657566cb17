//! The entry point of the module that reads tables and saved problems.

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// For `www/module/files.js` to call.
#[wasm_bindgen]
pub fn serve(request: &js_sys::Array, report: js_sys::Function) -> JsValue {
    switchback::script::serve_tables(request, report)
}

fn main() {}
