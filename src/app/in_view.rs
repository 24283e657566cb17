//! What follows from the state for the page in view.

use super::layout::{self, Layout};
use super::site::{SLIDES, Wanted};
use super::state::State;

impl State {
    /// What the page in view has a place for.
    pub fn wanted(&self) -> Wanted {
        layout::wanted(&self.site, &self.view, self.problem(), self.is_veiled())
    }

    pub fn layout(&self) -> Layout {
        Layout::of(
            &self.site,
            &self.view,
            self.problem().spec().model.is_some(),
        )
    }

    /// Whether the page shows with its text, and not as a choice of embedded panels.
    fn is_shown_whole(&self) -> bool {
        self.view.embed.as_ref().is_none_or(Vec::is_empty)
    }

    /// The name of the question that the page in view opens with.
    pub fn guess(&self) -> Option<&String> {
        self.site.page(&self.view.page)?.questions.first()
    }

    /// Whether the rest of a lesson waits for the reader's guess.
    pub fn is_veiled(&self) -> bool {
        (self.guess()).is_some_and(|guess| self.progress.answer_to(guess).is_none())
            && !self.unveiled.contains(&self.view.page)
            && self.is_shown_whole()
    }

    /// The index of the slide on show, and how many its talk has.
    pub fn place_in_talk(&self) -> Option<(usize, usize)> {
        if !self.is_shown_whole() {
            return None;
        }
        if let Some(deck) = &self.view.deck {
            return Some((self.view.slide, deck.slides().len()));
        }
        let slides = self.site.section(SLIDES);
        let at = slides.iter().position(|page| page.name == self.view.page)?;
        Some((at, slides.len()))
    }

    /// Whether type is large, for a room, so that less fits.
    pub fn is_shown_large(&self) -> bool {
        self.view.is_projected || self.place_in_talk().is_some()
    }
}
