//! The address's fragment. What the address bar must not show of it is the state of the history's step.

use js_sys::Array;
use wasm_bindgen::JsValue;

use super::dom;

pub fn set(fragment: &str, shown: &str, is_step: bool) {
    let state = match fragment == shown {
        true => JsValue::NULL,
        false => Array::of2(&shown.into(), &fragment.into()).into(),
    };
    let url = format!("#{shown}");
    _ = dom::window().history().and_then(|history| match is_step {
        true => history.push_state_with_url(&state, "", Some(&url)),
        false => history.replace_state_with_url(&state, "", Some(&url)),
    });
}

pub fn fragment() -> String {
    let hash = dom::window().location().hash().unwrap_or_default();
    let shown = hash.trim_start_matches('#');
    let state = dom::window().history().and_then(|history| history.state());
    let pair = state
        .ok()
        .filter(Array::is_array)
        .map(|state| Array::from(&state));
    let whole = pair
        .filter(|pair| pair.get(0) == shown)
        .and_then(|pair| pair.get(1).as_string());
    whole.unwrap_or_else(|| shown.into())
}
