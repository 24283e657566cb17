//! The ways in for a file: the picker, dropping, pasting, and the dialog to paste into.

use js_sys::Uint8Array;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, DataTransfer, DragEvent, Event, File};

use super::panel::{Built, Panel};
use crate::app::state::Dialog;
use crate::app::update::files::Files;
use crate::app::{Action, State};
use crate::formats::table::check_size;
use crate::problem::Error;
use crate::web::markup::{button, button_with, find};
use crate::web::widgets::{Modal, abandon_typing};
use crate::web::{dom, events};

/// The fields in which pasted text is just text.
const TYPED: &str = "input:not([type=range], [type=checkbox]), textarea:not(#paste-box)";

struct Opening(Modal);

pub fn build() -> Built {
    let (picker, paste_box) = (find("#file")?, find("#paste-box")?);
    for button in dom::find_all(&dom::root(), "[data-action=open]") {
        let picker = picker.clone();
        events::listen(&button, "click", move |_: Event| picker.click());
    }
    let own = picker.clone();
    events::listen(&picker, "change", move |_: Event| {
        dom::input(&own)
            .files()
            .and_then(|files| files.get(0))
            .into_iter()
            .for_each(open_file);
        // Or choosing the same file again would not count as a change.
        dom::input(&own).set_value("");
    });
    button("paste", Action::Files(Files::OfferPaste))?;
    button_with("readPasted", move || pasted(dom::value(&paste_box)))?;

    let document = dom::document();
    events::listen(&document, "dragover", |event| _ = hold_over(&event, true));
    events::listen(&document, "dragleave", |event| _ = hold_over(&event, false));
    events::listen(&document, "drop", |event| {
        hold_over(&event, false).iter().for_each(open_transfer)
    });
    events::listen(&document, "paste", |event: ClipboardEvent| {
        if let (None, Some(transfer)) = (dom::target(&event, TYPED), event.clipboard_data()) {
            event.prevent_default();
            open_transfer(&transfer);
        }
    });
    Ok(Box::new(Opening(Modal::new("#paste", Dialog::Paste)?)))
}

impl Panel for Opening {
    fn respond(&mut self, state: &State) {
        self.0.follow(state);
    }
}

/// Takes over what is being dragged, unless it is text on its way into a field.
fn hold_over(event: &DragEvent, is_over: bool) -> Option<DataTransfer> {
    let transfer = event.data_transfer()?;
    if !transfer.types().includes(&"Files".into(), 0)
        && dom::target(event, "input, textarea").is_some()
    {
        return None;
    }
    event.prevent_default();
    dom::set_flag(&dom::root(), "data-dropping", is_over);
    Some(transfer)
}

/// A spreadsheet offers its cells both as text and as a picture, so text comes first, unless it is
/// only the name of the file.
fn open_transfer(transfer: &DataTransfer) {
    let text = transfer.get_data("text/plain").unwrap_or_default();
    let file = transfer.files().and_then(|files| files.get(0));
    let file = file.filter(|file| text.trim().is_empty() || !file.type_().starts_with("image/"));
    if file.is_some() || !text.trim().is_empty() {
        // The preview takes the focus, which would confirm whatever is being typed.
        abandon_typing();
        match file {
            Some(file) => open_file(file),
            None => events::submit(pasted(text)),
        }
    }
}

fn pasted(text: String) -> Action {
    Action::Files(Files::Open {
        name: "Pasted text".into(),
        bytes: text.into_bytes(),
    })
}

fn open_file(file: File) {
    spawn_local(async move {
        let opened = read(&file).await.map(|bytes| Files::Open {
            name: file.name(),
            bytes,
        });
        events::submit(Action::Files(opened.unwrap_or_else(Files::Failed)));
    });
}

async fn read(file: &File) -> Result<Vec<u8>, Error> {
    check_size(file.size() as usize)?;
    let unreadable = |_| {
        Error::malformed(
            "The file",
            "could not be read. If it is a folder, open a file in it",
        )
    };
    let buffer = JsFuture::from(file.array_buffer())
        .await
        .map_err(unreadable)?;
    Ok(Uint8Array::new(&buffer).to_vec())
}
