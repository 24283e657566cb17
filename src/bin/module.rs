//! The entry point of `switchback.js`, the solver without the page.

use wasm_bindgen::prelude::wasm_bindgen;

/// The calls, for `www/module/switchback.js` to hand out.
#[wasm_bindgen]
pub fn calls() -> js_sys::Object {
    switchback::script::interface()
}

fn main() {}
