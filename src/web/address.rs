//! Keeps the whole state in the address bar.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use super::panels::message;
use super::state::View;
use super::state::saved::{self, Work};
use super::{dom, pace, storage};
use crate::problem::Error;

/// Browsers refuse an address that changes too often: Safari takes 100 changes in 30 seconds.
const BURST: f64 = 30.0;
const MS_PER_CHANGE: f64 = 450.0;

pub struct Address {
    work: Work,
    /// The parameter that holds `work`, once it has been needed.
    packed: Option<String>,
    view: View,
    /// The key under which this tab keeps work that is too large for a link.
    key: String,
    /// When the changes so far are paid off, at the pace that browsers allow.
    paid_at: f64,
    /// Whether the next change is a step for the Back button, as going to another page always is.
    pub is_step_due: bool,
}

impl Address {
    /// Takes `work` and `view` for what the address says already.
    pub fn new(work: Work, view: View) -> Self {
        let random = (js_sys::Math::random() * 1e6) as u32;
        Self {
            work,
            packed: None,
            view,
            key: format!("{}-{random}", js_sys::Date::now() as u64),
            paid_at: 0.0,
            is_step_due: false,
        }
    }

    /// The same for an address that has just been opened.
    pub fn assume(&mut self, work: Work, view: &View) {
        (self.work, self.packed, self.view) = (work, None, view.clone());
    }

    /// Makes the next [`follow`](Self::follow) write, though nothing may have changed.
    pub fn forget(&mut self) {
        self.work.clear();
    }

    /// Writes the state if it has changed, or returns how many milliseconds that has to wait.
    pub fn follow(&mut self, work: Work, view: &View) -> Option<f64> {
        if work == self.work && *view == self.view {
            self.is_step_due = false;
            return None;
        }
        let wait = self.paid_at - pace::now() - BURST * MS_PER_CHANGE;
        if wait > 0.0 {
            return Some(wait);
        }
        self.paid_at = self.paid_at.max(pace::now()) + MS_PER_CHANGE;
        if work != self.work {
            (self.work, self.packed) = (work, None);
        }
        let is_step = std::mem::take(&mut self.is_step_due)
            | (std::mem::replace(&mut self.view, view.clone()).page != view.page);
        let (work, key) = (&self.work, &self.key);
        let packed = self.packed.get_or_insert_with(|| {
            saved::packed(work).unwrap_or_else(|| {
                spawn_local(keep(key.clone(), work.clone()));
                format!("local={key}")
            })
        });
        let url = Some(format!("#{}{packed}", view.write()));
        _ = dom::window().history().and_then(|history| match is_step {
            true => history.push_state_with_url(&JsValue::NULL, "", url.as_deref()),
            false => history.replace_state_with_url(&JsValue::NULL, "", url.as_deref()),
        });
        None
    }
}

async fn keep(key: String, work: Work) {
    pace::pause().await;
    if storage::put(&key, &saved::write_work(&work)).await.is_err() {
        message::error(&Error::malformed(
            "This work",
            "is too large for a link, and the browser would not store it. Export it to keep it",
        ));
    }
}

/// The text that the present step of the browser's history is marked with. It is cleared.
pub fn take_mark() -> Option<String> {
    let history = dom::window().history().ok()?;
    let mark = history.state().ok()?.as_string()?;
    _ = history.replace_state(&JsValue::NULL, "");
    Some(mark)
}
