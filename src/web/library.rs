//! Puts requests to the library, tells the other tabs of changes, and asks the browser about room.

use js_sys::{Promise, Reflect};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{BroadcastChannel, Event};

use super::storage::Databases;
use super::{dom, events};
use crate::app::Action;
use crate::app::keeping::{self, Request, Room};
use crate::app::update::keeping::Keeping;

thread_local! {
    static OTHER_TABS: Option<BroadcastChannel> = BroadcastChannel::new("switchback-library").ok();
}

fn send(action: Keeping) {
    events::send(Action::Keep(action));
}

pub fn listen() {
    OTHER_TABS.with(|channel| {
        if let Some(channel) = channel {
            events::on(channel, "message", || Action::Keep(Keeping::Changed));
        }
    });
    // A tab that the browser has frozen hears nothing, and nobody tells of storage that is cleared.
    events::listen(&dom::document(), "visibilitychange", |_: Event| {
        if !dom::document().hidden() {
            send(Keeping::Changed);
        }
    });
}

pub async fn ask(request: Request) {
    let is_writing = request.is_writing();
    let reply = keeping::answer(&Databases, request).await;
    if is_writing && reply.is_ok() {
        OTHER_TABS.with(|channel| channel.as_ref().map(|c| c.post_message(&JsValue::NULL)));
    }
    send(Keeping::Replied(reply));
}

pub async fn measure(persist: bool) {
    report_room().await;
    // Firefox asks the user, who may never answer.
    if persist && has_manager() {
        let promise = settled(dom::window().navigator().storage().persist()).await;
        if !promise.is_some_and(|promise| promise.is_truthy()) {
            send(Keeping::TurnedDown);
        }
        report_room().await;
    }
}

/// Only secure pages have one.
fn has_manager() -> bool {
    Reflect::has(&dom::window().navigator(), &"storage".into()) == Ok(true)
}

async fn settled(promise: Result<Promise, JsValue>) -> Option<JsValue> {
    JsFuture::from(promise.ok()?).await.ok()
}

async fn report_room() -> Option<()> {
    let manager = has_manager().then(|| dom::window().navigator().storage())?;
    let estimate = settled(manager.estimate()).await?;
    let bytes = |name: &str| Reflect::get(&estimate, &name.into()).ok()?.as_f64();
    send(Keeping::Measured(Room {
        used: bytes("usage")?,
        quota: bytes("quota")?,
        is_persistent: settled(manager.persisted()).await?.is_truthy(),
    }));
    Some(())
}
