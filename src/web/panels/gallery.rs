//! The gallery of models.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::gallery::MODELS;
use crate::app::state::Dialog;
use crate::app::update::modelling::Modelling;
use crate::app::{Action, Scene, State, words};
use crate::web::markup::{button, find, several, within};
use crate::web::plots::exhibit;
use crate::web::widgets::{Canvas, Frame, Modal, Rows};
use crate::web::{dom, events};

struct Gallery {
    dialog: Modal,
    /// Each with the place for its optimum. They are made when it is first opened.
    cards: Rows<(Canvas, HtmlElement)>,
}

pub fn build() -> Built {
    button("gallery", Action::Model(Modelling::OpenGallery))?;
    let cards = Rows::new(find("#exhibits")?, "#exhibit", |card, entry| {
        let ([note, optimum, source], title) = (several(card, "p")?, within(card, "button")?);
        dom::set_text(&title, &MODELS[entry].title);
        dom::set_text(&note, &MODELS[entry].note);
        dom::set_text(&source, &format!("Source: {}.", MODELS[entry].source));
        events::on(&title, "click", move || {
            let is_animated = !dom::is_motion_reduced();
            Action::Model(Modelling::Visit { entry, is_animated })
        });
        Ok((Canvas::new(within(card, "canvas")?), optimum))
    })?;
    let dialog = Modal::new("#gallery", Dialog::Gallery)?;
    Ok(Box::new(Gallery { dialog, cards }))
}

impl Panel for Gallery {
    fn respond(&mut self, state: &State) {
        if self.dialog.is_wanted(state) {
            self.cards.fit(MODELS.len());
        }
        self.dialog.follow(state);
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        self.cards
            .shown
            .iter_mut()
            .map(|card| &mut card.0)
            .collect()
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        let Some(showcase) =
            (scene.jobs.showcase.as_ref()).filter(|_| self.dialog.is_wanted(scene.state))
        else {
            return;
        };
        let exhibits = showcase.items();
        // They have no size until the dialog is open.
        self.canvases().into_iter().for_each(Canvas::measure);
        for (i, ((canvas, optimum), entry)) in
            self.cards.shown.iter_mut().zip(MODELS.iter()).enumerate()
        {
            let own = exhibits.get(i).and_then(Option::as_deref);
            canvas.show(frame.theme, |sheet| exhibit::draw(sheet, own));
            let found = own.map_or("…".into(), |own| words::figure(own.path.objective, 6));
            let published = (entry.published.as_ref())
                .map_or(String::new(), |text| format!(" Published: {text}."));
            dom::set_text(
                optimum,
                &format!("Relaxed Φ = {found}.{published}").replace("….", "…"),
            );
        }
    }
}
