//! The answer in words, the rules that conflict, and the gap while a search runs.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::state::Stoppable;
use crate::app::text::result;
use crate::app::{Action, Scene, words};
use crate::problem::Status;
use crate::web::dom;
use crate::web::markup::{button, find};
use crate::web::widgets::List;

struct Answer {
    card: HtmlElement,
    headline: HtmlElement,
    aside: HtmlElement,
    detail: HtmlElement,
    conflict: List,
    status: HtmlElement,
    effort: HtmlElement,
    gap: HtmlElement,
    gap_text: HtmlElement,
    stop: HtmlElement,
    spoken: HtmlElement,
    pin: HtmlElement,
    pinned: HtmlElement,
}

pub fn build() -> Built {
    Ok(Box::new(Answer {
        card: find("#result")?,
        headline: find("#headline")?,
        aside: find("#headline-aside")?,
        detail: find("#detail")?,
        conflict: List::new("#conflict")?,
        status: find("#status")?,
        effort: find("#effort")?,
        gap: find("#gap")?,
        gap_text: find("#gap-text")?,
        stop: button("stop", Action::Toggle(Stoppable::Search))?,
        pin: button("pin", Action::Pin)?,
        pinned: find("#pinned")?,
        spoken: find("#spoken-result")?,
    }))
}

impl Panel for Answer {
    fn arrange(&mut self, scene: Scene) {
        let is_pinned = scene.state.view.pin.is_some();
        dom::set_pressed(&self.pin, is_pinned);
        dom::set_flag(&dom::root(), "data-pinned", is_pinned);
    }

    fn write(&mut self, scene: Scene) {
        let (answers, rounding) = (scene.answers, &scene.answers.rounding);
        let ((headline, aside, detail), status) =
            (result::figures(answers), result::status(answers));
        dom::set_attribute(
            &self.card,
            "data-status",
            rounding.best.solution.status.name(),
        );
        dom::set_text(&self.headline, &headline);
        dom::set_text(&self.aside, &aside);
        dom::set_text(&self.detail, &detail);
        dom::set_text(&self.status, status);
        dom::set_text(&self.effort, &result::effort(answers));
        dom::set_text(&self.pinned, &result::pinned(answers).unwrap_or_default());
        let rules = words::rules(&answers.problem, &rounding.conflict, |rule| rule);
        self.conflict.show(&rules);

        let (text, share) = result::gap(answers);
        let is_open = matches!(
            rounding.best.solution.status,
            Status::Feasible | Status::Unknown
        );
        dom::show(&self.gap, is_open || rounding.is_unfinished());
        dom::set_text(&self.gap_text, &text);
        dom::set_style(&self.gap, "--at", &format!("{share:.3}"));
        dom::show(&self.stop, rounding.is_unfinished());
        dom::set_text(&self.stop, words::stop_or_resume(rounding.is_stopped));

        // Only settled answers are read out, so that a stroke does not flood a screen reader.
        let is_changing = scene.is_pointer_down() || scene.state.relaxing.is_some();
        if !answers.wanted.best {
            dom::set_text(&self.spoken, "");
        } else if !is_changing && (!rounding.is_searching() || rounding.is_stopped) {
            dom::set_text(
                &self.spoken,
                &format!("{headline} {aside}. {detail}. {status}."),
            );
        }
    }
}
