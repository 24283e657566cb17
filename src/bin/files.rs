//! The entry point of the module that reads and writes binary files.

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// For `www/module/files.js` to call.
#[wasm_bindgen]
pub fn serve(request: &JsValue) -> JsValue {
    switchback::script::serve_files(request)
}

fn main() {}
