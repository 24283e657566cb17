//! The Export dialog, with a row for everything that the page in view offers.

use strum::IntoEnumIterator;
use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::export::{Export, Format};
use crate::app::state::Dialog;
use crate::app::update::files::Files;
use crate::app::{Action, State};
use crate::web::markup::{button, find, within};
use crate::web::widgets::{Modal, Rows};
use crate::web::{dom, events};

struct Row {
    element: HtmlElement,
    title: HtmlElement,
    note: HtmlElement,
    buttons: Vec<(Format, HtmlElement)>,
}

struct Exports {
    dialog: Modal,
    rows: Rows<Row>,
}

pub fn build() -> Built {
    button("export", Action::Files(Files::OfferExports))?;
    dom::show(&*find("#export-framed")?, dom::is_sandboxed());
    let exports: Vec<Export> = Export::iter().collect();
    let rows = Rows::new(find("#offers")?, "#offer", move |row, i| {
        let export = exports[i];
        let mut buttons = Rows::new(row.clone(), "#offer-button", move |button, j| {
            let format = export.formats()[j];
            dom::set_text(button, &format.names().0.to_uppercase());
            events::on_click(button, Action::Files(Files::Save(export, format)));
            Ok((format, button.clone()))
        })?;
        Ok(Row {
            element: row.clone(),
            title: within(row, "b")?,
            note: within(row, "span")?,
            buttons: buttons.fit(export.formats().len()).to_vec(),
        })
    })?;
    Ok(Box::new(Exports {
        dialog: Modal::new("#export", Dialog::Export)?,
        rows,
    }))
}

impl Panel for Exports {
    fn respond(&mut self, state: &State) {
        if self.dialog.is_wanted(state) {
            for (row, export) in self
                .rows
                .fit(Export::iter().len())
                .iter()
                .zip(Export::iter())
            {
                let offer = export.offer(state.wanted(), state.problem());
                dom::show(&row.element, offer.is_some());
                let Some(offer) = offer else { continue };
                dom::set_text(&row.title, offer.title);
                dom::set_text(&row.note, offer.note);
                for (format, button) in &row.buttons {
                    let label = format!("{} as {}", offer.title, format.names().0.to_uppercase());
                    dom::set_attribute(button, "aria-label", &label);
                }
            }
        }
        self.dialog.follow(state);
    }
}
