//! Hands files to the user. They go nowhere else.

use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, BlobPropertyBag, Url};

use super::plots::{Theme, figure};
use super::widgets::Canvas;
use super::{dom, events};
use crate::app::export::Format;
use crate::app::update::files::Files;
use crate::app::{Action, Figure, Scene};
use crate::formats::packed::Worksheet;
use crate::problem::Error;
use crate::script::files;

/// A PNG has this many pixels to one of the figure's, which is enough for print, unless a
/// canvas cannot be so large.
const PNG_RATIO: f64 = 3.0;
/// The browser needs a file until it has begun to save it.
const KEPT_MS: f64 = 60_000.0;

pub fn text(name: &str, media_type: &str, text: &str) {
    bytes(name, media_type, &text.as_bytes().into());
}

pub async fn workbook(name: String, sheets: Vec<Worksheet>) {
    match files::pack(&sheets).await {
        Ok(packed) => bytes(&name, Format::Xlsx.names().1, &packed),
        Err(error) => events::send(Action::Files(Files::Failed(error))),
    }
}

fn bytes(name: &str, media_type: &str, bytes: &Uint8Array) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let parts = Array::of1(bytes);
    save(
        name,
        Blob::new_with_u8_array_sequence_and_options(&parts, &options),
    );
}

pub fn figure(name: String, which: Figure, is_png: bool, scene: Scene) {
    let plot = match which {
        Figure::Plots => figure::plots,
        Figure::Chart => figure::chart,
    };
    let sheet = plot(&Theme::for_print(PNG_RATIO), scene);
    if !is_png {
        return text(&name, Format::Svg.names().1, &sheet.to_svg());
    }
    spawn_local(async move {
        let canvas = Canvas::new(dom::create("canvas"));
        canvas.paint(&sheet);
        let encoded = Promise::new(&mut |resolve, _| _ = canvas.element.to_blob(&resolve));
        let blob = JsFuture::from(encoded).await.and_then(JsCast::dyn_into);
        canvas.release();
        save(&name, blob);
    });
}

fn save(name: &str, blob: Result<Blob, JsValue>) {
    let Ok(url) = blob.and_then(|blob| Url::create_object_url_with_blob(&blob)) else {
        let error = Error::malformed(name, "could not be made by this browser");
        return events::send(Action::Files(Files::Failed(error)));
    };
    let link = dom::create("a");
    dom::set_attribute(&link, "href", &url);
    dom::set_attribute(&link, "download", name);
    link.click();
    spawn_local(async move {
        dom::sleep(KEPT_MS).await;
        _ = Url::revoke_object_url(&url);
    });
}
