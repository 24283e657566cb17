//! Algorithm 1 in words, with the line that is running lit.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::text::algorithm;
use crate::app::update::player::Play;
use crate::app::{Action, Scene};
use crate::web::dom;
use crate::web::markup::{Found, button, find, within};

struct Algorithm {
    /// In the order of [`algorithm::Line`], each with the place for what it has just done.
    lines: Vec<(HtmlElement, HtmlElement)>,
    picking: HtmlElement,
}

pub fn build() -> Built {
    button("nextLine", Action::Play(Play::Line))?;
    let lines = dom::find_all(&*find("#algorithm")?, "li").into_iter();
    let with_note = |line: HtmlElement| within(&line, "samp").map(|note| (line, note));
    Ok(Box::new(Algorithm {
        lines: lines.map(with_note).collect::<Found<_>>()?,
        picking: button("pick", Action::Play(Play::Picking))?,
    }))
}

impl Panel for Algorithm {
    fn arrange(&mut self, scene: Scene) {
        let is_picking = scene.state.view.picks.is_some();
        dom::set_flag(&dom::root(), "data-picking", is_picking);
        dom::set_pressed(&self.picking, is_picking);
    }

    fn write(&mut self, scene: Scene) {
        let Some(run) = scene.moment().map(algorithm::lines) else {
            return;
        };
        for (i, (line, note)) in self.lines.iter().enumerate() {
            let own = run.iter().filter(|(other, _)| *other as usize == i);
            let notes = Vec::from_iter(own.map(|(_, note)| note.as_str()));
            let is_current = run.last().is_some_and(|last| last.0 as usize == i);
            dom::set_text(note, &notes.join(", "));
            dom::set_flag(line, "data-run", !notes.is_empty());
            dom::set_attribute(
                line,
                "aria-current",
                if is_current { "step" } else { "false" },
            );
        }
    }
}
