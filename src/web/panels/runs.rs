//! The table of runs, which is only filled in while it is unfolded.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::export::{Export, Format};
use crate::app::text::runs;
use crate::app::update::files::Files;
use crate::app::update::looks::Look;
use crate::app::view::Extra;
use crate::app::{Action, Scene};
use crate::web::markup::{button, find};
use crate::web::widgets::{List, Rows};
use crate::web::{dom, events};

struct Runs {
    details: HtmlElement,
    is_shown: bool,
    rows: Rows<List>,
    note: HtmlElement,
    copy: HtmlElement,
}

pub fn build() -> Built {
    let details = find("[data-panel=runs]")?;
    let own = details.clone();
    events::on(&details, "toggle", move || {
        Action::Look(Look::Show(Extra::Runs, own.has_attribute("open")))
    });
    Ok(Box::new(Runs {
        details,
        is_shown: false,
        rows: Rows::new(find("#runs")?, "#table-row", |row, _| {
            List::of(row.clone(), "#table-cell")
        })?,
        note: find("#runs-note")?,
        copy: button(
            "copyRuns",
            Action::Files(Files::Save(Export::Runs, Format::Copied)),
        )?,
    }))
}

impl Panel for Runs {
    fn write(&mut self, scene: Scene) {
        let is_shown = scene.state.view.has(Extra::Runs);
        // The browser unfolds it first, and says so a moment later.
        if std::mem::replace(&mut self.is_shown, is_shown) != is_shown {
            dom::set_flag(&self.details, "open", is_shown);
        }
        if is_shown {
            let (rows, note) = runs::table(scene);
            (self.rows.fit(rows.len()).iter_mut().zip(&rows))
                .for_each(|(row, texts)| _ = row.show(texts));
            dom::set_text(&self.note, &note);
            dom::set_flag(&self.copy, "disabled", rows.is_empty());
        }
    }
}
