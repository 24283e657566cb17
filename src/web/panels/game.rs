//! The score of the user's own schedule.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::editing::Edit;
use crate::app::text::game;
use crate::app::{Action, Scene};
use crate::web::dom;
use crate::web::markup::{button, find};
use crate::web::widgets::List;

struct Game {
    card: HtmlElement,
    eta: HtmlElement,
    switches: HtmlElement,
    broken: List,
    verdict: HtmlElement,
}

pub fn build() -> Built {
    button("clearAttempt", Action::Edit(Edit::ClearAttempt))?;
    Ok(Box::new(Game {
        card: find("#game")?,
        eta: find("#own-eta")?,
        switches: find("#own-switches")?,
        broken: List::new("#own-broken")?,
        verdict: find("#own-verdict")?,
    }))
}

impl Panel for Game {
    fn write(&mut self, scene: Scene) {
        let Some(score) = game::score(scene.answers) else {
            return;
        };
        dom::set_text(&self.eta, &score.eta);
        dom::set_text(&self.switches, &score.switches);
        self.broken.show(&score.broken);
        dom::set_text(&self.verdict, &score.verdict);
        dom::set_polite(&self.card, !scene.is_pointer_down());
    }
}
