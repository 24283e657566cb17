//! Files for the user to save. They are made here, and go nowhere else.

use js_sys::{Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, BlobPropertyBag, Url};

use super::answers::Shown;
use super::app::App;
use super::dom;
use super::pace;
use super::plots::{Canvas, Sheet, Theme, figure};
use crate::formats::{csv, to_json, to_lp};
use crate::problem::{Error, Problem};
use crate::rounding::Task;

/// A PNG has this many pixels to one of the figure's, which is enough for print.
const PNG_RATIO: f64 = 3.0;

/// Saves the file of this `kind`, as the export buttons name them.
pub fn save(app: &App, kind: &str) -> Result<(), Error> {
    let problem = &app.answers.problem;
    let theme = || Theme::for_print(PNG_RATIO);
    let plots = || figure::plots(&theme(), &app.answers, &app.view);
    let chart = || figure::chart(&theme(), &app.answers, &app.view);
    match kind {
        "schedule" | "switches" => {
            save_table(problem, Some(&app.answers.best), kind == "schedule")?
        }
        "refined" => save_table(problem, app.answers.rival.as_ref(), true)?,
        "problem" => download_text("problem.json", "application/json", &to_json(problem)),
        "lp" => download_text("problem.lp", "text/plain", &to_lp(problem)?),
        "plotsSvg" => download_text("figure.svg", "image/svg+xml", &plots().to_svg()),
        "chartSvg" => download_text("tradeoff.svg", "image/svg+xml", &chart().to_svg()),
        "plotsPng" => spawn_local(download_png("figure.png", plots())),
        "chartPng" => spawn_local(download_png("tradeoff.png", chart())),
        _ => {}
    }
    Ok(())
}

fn save_table(problem: &Problem, shown: Option<&Shown>, is_whole: bool) -> Result<(), Error> {
    let (problem, schedule) = (problem.clone(), Shown::schedule(shown).to_vec());
    if schedule.is_empty() {
        return Err(Error::malformed("There", "is no schedule to export"));
    }
    let task = Task::new(|meter| async move {
        match is_whole {
            true => csv::schedule(&problem, &schedule, &meter).await,
            false => csv::switching_times(&problem, &schedule, &meter).await,
        }
    });
    spawn_local(async move {
        let text = pace::finish(task).await;
        download_text(
            if is_whole {
                "schedule.csv"
            } else {
                "switching-times.csv"
            },
            "text/csv",
            &text,
        );
    });
    Ok(())
}

fn download_text(name: &str, media_type: &str, text: &str) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let parts = Array::of1(&js_sys::Uint8Array::from(text.as_bytes()));
    if let Ok(blob) = Blob::new_with_u8_array_sequence_and_options(&parts, &options) {
        download(name, &blob);
    }
}

async fn download_png(name: &'static str, sheet: Sheet) {
    let canvas = Canvas::new(dom::create("canvas"));
    canvas.paint(&sheet);
    let encoded = Promise::new(&mut |resolve, _| _ = canvas.element.to_blob(&resolve));
    if let Ok(blob) = JsFuture::from(encoded).await {
        download(name, blob.unchecked_ref());
    }
}

fn download(name: &str, blob: &Blob) {
    let Ok(url) = Url::create_object_url_with_blob(blob) else {
        return;
    };
    let link = dom::create("a");
    dom::set_attribute(&link, "href", &url);
    dom::set_attribute(&link, "download", &format!("switchback-{name}"));
    link.click();
    spawn_local(async move {
        // The browser needs the file until it has begun to save it.
        pace::sleep(60_000.0).await;
        _ = Url::revoke_object_url(&url);
    });
}
