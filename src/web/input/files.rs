//! Files in and out: opening, dropping and pasting, the preview's choices, exporting and sharing.

use js_sys::Uint8Array;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, DragEvent, Event, File, HtmlElement};

use crate::formats::table::{Layout, Role, check_size};
use crate::problem::{Coupling, Error};
use crate::web::app::App;
use crate::web::frame;
use crate::web::import::Import;
use crate::web::panels::{message, preview, share};
use crate::web::state::Document;
use crate::web::{dom, export};

pub fn listen() {
    let document = dom::document();
    dom::listen(&dom::by_id("file"), "change", |_: Event| {
        let picker = dom::by_id("file");
        if let Some(file) = dom::input(&picker).files().and_then(|files| files.get(0)) {
            open_file(file);
        }
        // Or choosing the same file again would not count as a change.
        dom::input(&picker).set_value("");
    });
    for name in ["dragover", "dragleave", "drop"] {
        dom::listen(&document, name, move |event: DragEvent| {
            let Some(transfer) = event.data_transfer() else {
                return;
            };
            if !transfer.types().includes(&"Files".into(), 0)
                && dom::target(&event, "input, textarea").is_some()
            {
                return;
            }
            event.prevent_default();
            dom::set_flag(&dom::root(), "data-dropping", name == "dragover");
            if name == "drop" {
                open_transfer(&transfer);
            }
        });
    }
    dom::listen(&document, "paste", |event: ClipboardEvent| {
        let is_typing = dom::target(
            &event,
            "input:not([type=range], [type=checkbox]), textarea:not(#paste-box)",
        )
        .is_some();
        if let (false, Some(transfer)) = (is_typing, event.clipboard_data()) {
            event.prevent_default();
            open_transfer(&transfer);
        }
    });
    dom::listen(&dom::by_id("preview"), "change", |event: Event| {
        if let Some(field) = dom::target(&event, "input, select") {
            frame::update(|app| {
                app.import
                    .iter_mut()
                    .for_each(|import| choose(import, &field))
            });
        }
    });
    dom::listen(&dom::by_id("preview"), "cancel", |_: Event| {
        frame::update(|app| app.import = None)
    });
    dom::listen(&dom::by_id("share"), "change", |_: Event| {
        frame::update(|app| show_share(app))
    });
}

/// Acts on a button, if it is one of those about files.
pub fn press(app: &mut App, action: &str, button: &HtmlElement) {
    match action {
        "open" => dom::by_id("file").click(),
        "paste" | "export" => dom::set_open(action, true),
        "readPasted" => open_bytes(
            app,
            "Pasted text".into(),
            dom::value(&dom::by_id("paste-box")).into_bytes(),
        ),
        "accept" => {
            if let Some(Ok(reading)) = app
                .import
                .take_if(|import| !import.has_work())
                .and_then(|import| import.outcome)
            {
                app.explore(Document::new(reading.problem));
                if let Some(unit) = reading
                    .notes
                    .iter()
                    .find(|note| note.starts_with("Time is in seconds"))
                {
                    message::note(&format!("{unit} Durations and η are in seconds too."));
                }
            }
        }
        "cancel" => app.import = None,
        "save" => {
            dom::set_open("export", false);
            dom::set_open("share", false);
            _ = export::save(app, &button.get_attribute("value").unwrap_or_default())
                .inspect_err(message::error);
        }
        "share" => {
            dom::input(&dom::by_id("share-projected")).set_checked(app.view.is_projected);
            show_share(app);
            dom::set_open("share", true);
        }
        "copy" => copy(button),
        _ => {}
    }
}

fn show_share(app: &App) {
    share::show(
        &vec![(app.view.page.clone(), app.document().clone())],
        &app.view,
    );
    dom::find_all(&dom::by_id("share"), "[data-action=copy]")
        .iter()
        .for_each(|button| dom::set_text(button, "Copy"));
}

/// Copies the field before `button`. Only a secure page may; on others it is left selected.
fn copy(button: &HtmlElement) {
    let Some(field) = button.previous_element_sibling() else {
        return;
    };
    dom::input(&field).select();
    let (button, is_secure) = (button.clone(), dom::window().is_secure_context());
    spawn_local(async move {
        let is_copied = is_secure
            && JsFuture::from(
                dom::window()
                    .navigator()
                    .clipboard()
                    .write_text(&dom::value(&field)),
            )
            .await
            .is_ok();
        dom::set_text(&button, if is_copied { "Copied" } else { "Press Ctrl+C" });
    });
}

/// A spreadsheet offers its cells both as text and as a picture, so text comes first, unless it is
/// only the name of the file.
fn open_transfer(transfer: &web_sys::DataTransfer) {
    let text = transfer.get_data("text/plain").unwrap_or_default();
    match transfer.files().and_then(|files| files.get(0)) {
        Some(file) if text.trim().is_empty() || !file.type_().starts_with("image/") => {
            open_file(file)
        }
        _ if text.trim().is_empty() => {}
        _ => frame::update(|app| open_bytes(app, "Pasted text".into(), text.into_bytes())),
    }
}

fn open_file(file: File) {
    if let Err(error) = check_size(file.size() as usize) {
        return message::error(&error);
    }
    spawn_local(async move {
        match JsFuture::from(file.array_buffer()).await {
            Ok(buffer) => {
                frame::update(|app| open_bytes(app, file.name(), Uint8Array::new(&buffer).to_vec()))
            }
            Err(_) => message::error(&Error::malformed(
                "The file",
                "could not be read. If it is a folder, open a file in it",
            )),
        }
    });
}

fn open_bytes(app: &mut App, name: String, bytes: Vec<u8>) {
    ["paste", "export", "share"]
        .into_iter()
        .for_each(|id| dom::set_open(id, false));
    app.import = Some(Import::new(name, bytes, Layout::default()));
}

fn choose(import: &mut Import, field: &HtmlElement) {
    let (value, layout) = (dom::value(field), import.layout);
    match field.id().as_str() {
        "separator" => import.change_layout(Layout {
            separator: value.parse::<u8>().ok().map(char::from),
            ..layout
        }),
        "across" => import.change_layout(Layout {
            is_across: value.parse().ok(),
            ..layout
        }),
        "dayFirst" => import.change_layout(Layout {
            is_day_first: value.parse().ok(),
            ..layout
        }),
        "lastRow" => {
            import.change_plan(|plan| plan.is_last_row_a_cell = dom::input(field).checked())
        }
        "tableCoupling" => import.change_plan(|plan| {
            plan.coupling = Some(if value == "sos1" {
                Coupling::Sos1
            } else {
                Coupling::Independent
            })
        }),
        _ => import.change_plan(|plan| {
            let role = preview::ROLES
                .iter()
                .find(|named| named.0 == value)
                .map_or(Role::Ignored, |named| named.1);
            // There is at most one column of each kind of time.
            plan.roles
                .iter_mut()
                .filter(|other| {
                    matches!(role, Role::Time | Role::End | Role::Length) && **other == role
                })
                .for_each(|other| *other = Role::Ignored);
            dom::index(field, "data-index")
                .and_then(|c| plan.roles.get_mut(c))
                .into_iter()
                .for_each(|own| *own = role);
        }),
    }
}
