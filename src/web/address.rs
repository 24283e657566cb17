//! Keeps the whole state in the address bar, and opens what arrives there.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use super::app::App;
use super::frame;
use super::panels::{message, stage};
use super::state::View;
use super::state::saved::{self, Link, Work};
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
    is_waiting: bool,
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
            is_waiting: false,
            is_step_due: false,
        }
    }

    /// Makes the next [`follow`](Self::follow) write, though nothing may have changed.
    pub fn forget(&mut self) {
        self.work.clear();
    }

    /// Writes the state if it has changed.
    pub fn follow(&mut self, work: Work, view: &View) {
        if work == self.work && *view == self.view {
            self.is_step_due = false;
            return;
        }
        let wait = self.paid_at - pace::now() - BURST * MS_PER_CHANGE;
        if wait > 0.0 {
            if !std::mem::replace(&mut self.is_waiting, true) {
                spawn_local(async move {
                    pace::sleep(wait).await;
                    frame::update(|app| app.address.is_waiting = false);
                });
            }
            return;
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

pub fn fragment() -> String {
    dom::window()
        .location()
        .hash()
        .unwrap_or_default()
        .trim_start_matches('#')
        .into()
}

/// The address of the page itself.
pub fn base() -> String {
    let href = dom::window().location().href().unwrap_or_default();
    href.split('#').next().unwrap_or_default().into()
}

/// Shows what the address asks for, or says why not and leaves the work as it is.
pub async fn open() {
    let fragment = fragment();
    let link = read(&fragment).await;
    if fragment != self::fragment() {
        return;
    }
    frame::update(|app| match link {
        Ok(link) => show(app, link),
        Err(error) if error.place == "The link" => message::error(&error),
        Err(error) => message::error(&Error::new(
            format!("In the link, {}", error.place),
            error.cause,
        )),
    });
}

async fn read(fragment: &str) -> Result<Link, Error> {
    let mut link = Link::read(fragment)?;
    stage::check(&link.view)?;
    if let Some(key) = &link.local {
        let elsewhere = "points to work that is kept in another browser, or no longer. Open the saved file in its place";
        let data = storage::get(key)
            .await
            .ok_or_else(|| Error::malformed("The link", elsewhere))?;
        link.work = saved::read_work(data?)?;
    }
    Ok(link)
}

fn show(app: &mut App, link: Link) {
    app.go(&link.view.page);
    // A link that only names a page shows it as it opens.
    let is_bare = link.work.is_empty()
        && link.view
            == View {
                page: link.view.page.clone(),
                ..View::default()
            }
            .in_the_manner_of(&link.view);
    for (page, document) in link.work {
        if page == link.view.page {
            app.open(document);
        } else {
            app.shelve(&page, document);
        }
    }
    app.view = if is_bare {
        app.view.clone().in_the_manner_of(&link.view)
    } else {
        link.view
    };
    app.view.selected = app
        .view
        .selected
        .min(app.document().problem.controls().len() - 1);
    (app.address.work, app.address.packed, app.address.view) = (app.work(), None, app.view.clone());
}

/// The text that the present step of the browser's history is marked with. It is cleared.
pub fn take_mark() -> Option<String> {
    let history = dom::window().history().ok()?;
    let mark = history.state().ok()?.as_string()?;
    _ = history.replace_state(&JsValue::NULL, "");
    Some(mark)
}
