//! Carries out effects, and reports back with actions.

use wasm_bindgen_futures::spawn_local;

use super::widgets::copy;
use super::{address, dom, download, events, library, memory};
use crate::app::update::files::Files;
use crate::app::{Action, Effect, Scene};
use crate::script::files;

/// Long enough for the next frame to have shown a panel.
const REVEAL_MS: f64 = 80.0;

pub fn carry_out(effect: Effect, scene: Scene) {
    match effect {
        Effect::SetAddress {
            fragment,
            shown,
            is_step,
        } => address::set(&fragment, &shown, is_step),
        Effect::Ask(request) => spawn_local(library::ask(request)),
        Effect::Measure { persist } => spawn_local(library::measure(persist)),
        Effect::Download {
            name,
            media_type,
            text,
        } => download::text(&name, media_type, &text),
        Effect::SaveWorkbook { name, sheets } => spawn_local(download::workbook(name, sheets)),
        Effect::Copy(text) => spawn_local(async move {
            events::send(Action::Files(Files::CopiedTable(copy(&text).await)));
        }),
        Effect::Read(ticket, bytes, choices) => spawn_local(async move {
            let report = move |share| events::send(Action::Files(Files::Reading(ticket, share)));
            let preview = files::read(&bytes, &choices, report).await;
            events::send(Action::Files(Files::Read(ticket, preview.into())));
        }),
        Effect::SaveFigure {
            name,
            figure,
            is_png,
        } => download::figure(name, figure, is_png, scene),
        Effect::Remember(which, text) => memory::keep(which, &text),
        Effect::Reveal(panel) => spawn_local(reveal(panel)),
        Effect::Wake(milliseconds, timer) => spawn_local(async move {
            dom::sleep(milliseconds).await;
            events::send(Action::Wake(timer));
        }),
    }
}

async fn reveal(panel: &str) {
    dom::sleep(REVEAL_MS).await;
    let panels = dom::find_all(&dom::root(), &format!("[data-panel={panel}]"));
    panels.iter().for_each(|element| dom::reveal(element));
}
