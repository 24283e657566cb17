//! A lesson's guess and its questions, and the marks of progress in the lists of lessons and puzzles.

use web_sys::{Event, HtmlElement};

use super::panel::{Built, Panel};
use crate::app::progress::Answer;
use crate::app::update::learning::Learning;
use crate::app::{Action, Scene, State};
use crate::web::markup::{find, named, shown_page, within};
use crate::web::{dom, events};

struct Questions {
    /// It stands after the guess that a page waits for.
    skip: HtmlElement,
}

pub fn build() -> Built {
    events::listen(&dom::document(), "click", |event: Event| {
        let forgotten = dom::target(&event, "[data-forget]");
        let forgotten = forgotten.and_then(|button| button.get_attribute("data-forget"));
        let learning = (answer(&event).map(Learning::Answer)).or(forgotten.map(Learning::Forget));
        learning
            .into_iter()
            .map(Action::Learn)
            .for_each(events::submit);
    });
    let skip = find("#skip")?;
    events::listen(&*within(&skip, "button")?, "click", |_: Event| {
        // The button is about to go, and the keyboard should go on from here.
        _ = find("[data-page]:not([hidden]) .guess li:last-child button").map(|last| last.focus());
        events::submit(Action::Learn(Learning::Skip));
    });
    Ok(Box::new(Questions { skip }))
}

fn answer(event: &Event) -> Option<Answer> {
    dom::target(event, "[data-question] li > button")?;
    let (quiz, item) = (
        dom::target(event, "[data-question]")?,
        dom::target(event, "li")?,
    );
    Some(Answer {
        question: quiz.get_attribute("data-question")?,
        choice: dom::find_all(&quiz, "li")
            .iter()
            .position(|own| *own == item)? as u32,
        is_passed: item.has_attribute("data-right"),
    })
}

impl Panel for Questions {
    fn arrange(&mut self, Scene { state, .. }: Scene) {
        dom::set_flag(&dom::root(), "data-veiled", state.is_veiled());
        let Some(page) = shown_page() else { return };
        for (name, quiz) in named(&page, "data-question") {
            let (answer, is_guess) = (
                state.progress.answer_to(&name),
                state.guess() == Some(&name),
            );
            dom::set_polite(&quiz, true);
            dom::set_flag(&quiz, "data-answered", answer.is_some());
            for (i, button) in dom::find_all(&quiz, "li > button").iter().enumerate() {
                let is_chosen = answer.is_some_and(|answer| answer.choice as usize == i);
                let is_final = is_guess && answer.is_some();
                dom::set_pressed(button, is_chosen);
                dom::set_idle(button, is_final);
            }
            if is_guess && self.skip.previous_element_sibling().as_ref() != Some(&quiz) {
                _ = quiz.after_with_node_1(&self.skip);
            }
        }
        mark_progress(&page, state);
    }
}

/// Ticks off the entries of a list of pages, and points its Continue link at the first that is left.
fn mark_progress(page: &HtmlElement, state: &State) {
    let (mut next, mut has_begun) = (None, false);
    for link in dom::find_all(page, ".contents a") {
        let address = link.get_attribute("href").unwrap_or_default();
        let Some(target) = state.site.page(address.trim_start_matches("#view=")) else {
            continue;
        };
        let is_done = state.progress.is_done(target);
        dom::set_flag(&link, "data-done", is_done);
        has_begun |= state.progress.has_begun(target);
        next = next.or((!is_done).then_some(address));
    }
    if let Ok(link) = within(page, ".continue") {
        dom::set_flag(page, "data-begun", has_begun);
        dom::set_flag(page, "data-finished", next.is_none());
        next.inspect(|address| dom::set_attribute(&link, "href", address));
    }
}
