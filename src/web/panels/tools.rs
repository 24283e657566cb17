//! The buttons that stand all over the page: drawing tools, undo, what to show, and the theme.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::editing::Tool;
use crate::app::update::looks::Look;
use crate::app::view::Extra;
use crate::app::{Action, Scene};
use crate::web::markup::{Found, button, button_with, find};
use crate::web::{dom, events};

struct Tools {
    tools: Vec<(Tool, HtmlElement)>,
    /// Each with whether it stands for the extra being on.
    toggles: Vec<(Extra, bool, HtmlElement)>,
    projector: HtmlElement,
    undo: HtmlElement,
    redo: HtmlElement,
}

pub fn build() -> Built {
    let tool = |(name, tool): (&str, Tool)| {
        let button = find(&format!("[data-tool={name}]"))?;
        events::on_click(&button, Action::Look(Look::Tool(tool)));
        Ok((tool, button))
    };
    let mut toggles = Vec::new();
    for (name, extra) in Extra::NAMED {
        for button in dom::find_all(&dom::root(), &format!("[data-extra={name}]")) {
            let is_on = !button.has_attribute("data-not");
            let look = if is_on {
                Look::Toggle(extra)
            } else {
                Look::Show(extra, false)
            };
            events::on_click(&button, Action::Look(look));
            toggles.push((extra, is_on, button));
        }
    }
    button_with("theme", || {
        Action::Look(Look::Theme {
            is_system_dark: dom::is_system_dark(),
        })
    })?;
    Ok(Box::new(Tools {
        tools: Tool::NAMED.into_iter().map(tool).collect::<Found<_>>()?,
        toggles,
        projector: button("projector", Action::Look(Look::Projector))?,
        undo: button("undo", Action::Undo)?,
        redo: button("redo", Action::Redo)?,
    }))
}

impl Panel for Tools {
    fn arrange(&mut self, Scene { state, .. }: Scene) {
        for (tool, button) in &self.tools {
            dom::set_pressed(button, *tool == state.view.tool);
        }
        for (extra, is_on, button) in &self.toggles {
            dom::set_pressed(button, state.view.has(*extra) == *is_on);
        }
        for (name, extra) in Extra::NAMED {
            dom::set_flag(&dom::root(), &format!("data-{name}"), state.view.has(extra));
        }
        dom::set_pressed(&self.projector, state.view.is_projected);
        dom::set_idle(&self.undo, !state.history.can_undo());
        dom::set_idle(&self.redo, !state.history.can_redo());
    }
}
