//! The goal, the rules and the score of the user's own schedule, with hints.

use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::editing::Edit;
use crate::app::text::game;
use crate::app::view::Extra;
use crate::app::{Action, Scene};
use crate::web::dom;
use crate::web::markup::{button, find, shown_page, within};
use crate::web::widgets::List;

/// The click of a winning tap comes late, and must not land on a button that has scrolled under it.
const TAP_MS: f64 = 400.0;

struct Game {
    card: HtmlElement,
    goal: HtmlElement,
    rules: List,
    eta: HtmlElement,
    switches: HtmlElement,
    broken: List,
    verdict: HtmlElement,
    hint: HtmlElement,
    next: HtmlElement,
    /// The selector of the written hint or the moral on show, and whether it has been scrolled to.
    said: Option<(&'static str, bool)>,
}

pub fn build() -> Built {
    button("clearAttempt", Action::Edit(Edit::ClearAttempt))?;
    Ok(Box::new(Game {
        card: find("#game")?,
        goal: find("#goal")?,
        rules: List::new("#goal-rules")?,
        eta: find("#own-eta")?,
        switches: find("#own-switches")?,
        broken: List::new("#own-broken")?,
        verdict: find("#own-verdict")?,
        hint: find("#own-hint")?,
        next: find("#next-level")?,
        said: None,
    }))
}

impl Panel for Game {
    fn arrange(&mut self, scene: Scene) {
        let is_puzzle = scene.answers.wanted.goal;
        self.rules.show(&if is_puzzle {
            game::rules(scene.problem())
        } else {
            Vec::new()
        });
        let mut levels = scene.state.site.section("puzzles").into_iter();
        let is_level = levels.any(|level| level.name == scene.state.view.page);
        let (page, text) = levels.next().map_or(("puzzles", "All puzzles"), |next| {
            (&next.name, "Next level")
        });
        dom::show(&self.next, is_level);
        dom::set_attribute(&self.next, "href", &format!("#view={page}"));
        dom::set_text(&self.next, text);
    }

    fn write(&mut self, scene: Scene) {
        let Some(score) = game::score(scene.answers) else {
            return;
        };
        dom::set_text(&self.goal, &score.goal);
        dom::set_text(&self.eta, &score.eta);
        dom::set_text(&self.switches, &score.switches);
        self.broken.show(&score.broken);
        dom::set_text(&self.verdict, &score.verdict);
        dom::set_text(&self.hint, &game::hint(scene.answers));
        dom::set_flag(&dom::root(), "data-won", score.is_won);
        dom::set_polite(&self.card, !scene.is_pointer_down());
        let is_hinted = scene.state.view.has(Extra::Hint);
        let said = score
            .is_won
            .then_some(".moral")
            .or(is_hinted.then_some(".tip"));
        if !scene.is_pointer_down() && said != self.said.map(|own| own.0) {
            self.said = said.map(|selector| (selector, false));
        }
    }

    /// On a phone these stand below the plots, where they would appear unseen.
    fn settle(&mut self) {
        if let Some((selector, is_seen @ false)) = &mut self.said {
            *is_seen = true;
            if let Some(text) = shown_page().and_then(|page| within(&page, selector).ok()) {
                spawn_local(async move {
                    dom::sleep(TAP_MS).await;
                    dom::reveal(&text);
                });
            }
        }
    }
}
