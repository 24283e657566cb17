//! The menu of models.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::gallery::{MODELS, entry_of};
use crate::app::update::modelling::Modelling;
use crate::app::{Action, Scene};
use crate::web::dom;
use crate::web::markup::find;
use crate::web::widgets::{add_option, on_choice};

/// The value of the option for a model that is not in the library.
const OWN: &str = "own";

struct ModelMenu {
    menu: HtmlElement,
    name: HtmlElement,
}

pub fn build() -> Built {
    let menu = find("#model")?;
    MODELS
        .iter()
        .for_each(|entry| add_option(&menu, &entry.id, &entry.title));
    on_choice(&menu, |id| {
        let entry = MODELS.iter().position(|entry| entry.id == id);
        Some(Action::Model(match id == OWN {
            true => Modelling::OpenEquations,
            false => Modelling::Adopt(entry),
        }))
    });
    Ok(Box::new(ModelMenu {
        menu,
        name: find("#model-name")?,
    }))
}

impl Panel for ModelMenu {
    fn arrange(&mut self, scene: Scene) {
        let model = scene.problem().spec().model.as_ref();
        let (id, title) = match model.map(entry_of) {
            None => ("", ""),
            Some(None) => (OWN, "your own"),
            Some(Some(entry)) => (&*entry.id, &*entry.title),
        };
        dom::set_value(&self.menu, id);
        dom::set_text(&self.name, title);
        dom::set_flag(&dom::root(), "data-model", model.is_some());
        dom::set_flag(
            &dom::root(),
            "data-one-state",
            model.is_some_and(|model| model.states.len() == 1),
        );
    }
}
