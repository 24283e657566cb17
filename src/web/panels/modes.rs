//! Room for many controls: shorter rows, or modes stacked on one surface with a choice of the one
//! that is drawn on.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::layout::FEW_CONTROLS;
use crate::app::update::looks::Look;
use crate::app::{Action, Scene, words};
use crate::web::markup::{button_with, find, within};
use crate::web::plots::Theme;
use crate::web::widgets::Rows;
use crate::web::{dom, events};

struct Modes {
    stack: HtmlElement,
    /// Each button, and its text.
    chips: Rows<(HtmlElement, HtmlElement)>,
}

pub fn build() -> Built {
    let stack = || Action::Look(Look::Stack(!dom::root().has_attribute("data-stacked")));
    let chips = Rows::new(find("#modes")?, "#mode-chip", |chip, k| {
        dom::set_style(chip, "--series", &Theme::series_in_css(k));
        dom::set_text(&*within(chip, ".tag")?, &(k + 1).to_string());
        events::on_click(chip, Action::Look(Look::Select(k)));
        Ok((chip.clone(), within(chip, ".key-name")?))
    })?;
    Ok(Box::new(Modes {
        stack: button_with("stack", stack)?,
        chips,
    }))
}

impl Panel for Modes {
    fn arrange(&mut self, scene: Scene) {
        let (problem, wanted) = (scene.problem(), scene.answers.wanted);
        let count = problem.controls().len();
        dom::set_flag(&dom::root(), "data-stacked", wanted.is_stacked);
        dom::set_flag(&dom::root(), "data-many", count > FEW_CONTROLS);
        let is_compact = match scene.state.is_shown_large() {
            true => count > 1,
            // The sum of a joint rule takes the room of a further control, or two.
            false if !problem.spec().joint.is_empty() => count > 2 && !wanted.is_stacked,
            false => count > FEW_CONTROLS && !wanted.is_stacked,
        };
        dom::set_flag(&dom::root(), "data-compact", is_compact);
        dom::set_pressed(&self.stack, wanted.is_stacked);
        for (k, (chip, name)) in self
            .chips
            .fit(if wanted.is_stacked { count } else { 0 })
            .iter()
            .enumerate()
        {
            dom::set_text(name, &words::control_name(problem, k));

            dom::set_pressed(chip, k == wanted.selected);
        }
    }
}
