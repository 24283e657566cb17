//! The button on each panel that gives it the whole window, and the ways back.

use std::cell::RefCell;
use std::rc::Rc;

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::update::looks::Look;
use crate::app::{Action, Scene};
use crate::web::markup::{Found, button, named, within};
use crate::web::widgets::Rows;
use crate::web::{dom, events};

/// The panels that are more than one field.
const LARGE: &str = "figure, details, .card, .queue, .algorithm, .facets";

struct Maximise {
    /// Each panel's name, the panel, and its button.
    panels: Vec<(String, HtmlElement, HtmlElement)>,
    maximised: Rc<RefCell<Option<String>>>,
}

pub fn build() -> Built {
    let maximised = Rc::<RefCell<Option<String>>>::default();
    let restore = Action::Look(Look::Maximise(None));
    button("restore", restore.clone())?;
    let known = maximised.clone();
    events::on_key(&dom::document(), move |key, event| {
        let is_ours = known.borrow().is_some() && dom::target(event, "dialog").is_none();
        (key.key == "Escape" && is_ours).then(|| restore.clone())
    });
    let add_button = |(name, panel): (String, HtmlElement)| -> Found<_> {
        let places = [".tools", "figcaption"].map(|selector| within(&panel, selector).ok());
        let place = places.into_iter().flatten().next().unwrap_or(panel.clone());
        let button = Rows::new(place, "#maximiser", |row, _| Ok(row.clone()))?.fit(1)[0].clone();
        let title = panel.get_attribute("data-title").unwrap_or(name.clone());
        dom::set_attribute(&button, "aria-label", &format!("Maximise the {title}"));
        let (own, known) = (name.clone(), maximised.clone());
        events::on(&button, "click", move || {
            let is_on = known.borrow().as_ref() == Some(&own);
            Action::Look(Look::Maximise((!is_on).then(|| own.clone())))
        });
        Ok((name, panel, button))
    };
    let panels = named(&dom::root(), "data-panel").into_iter();
    let panels = panels.filter(|(_, panel)| panel.matches(LARGE) == Ok(true));
    Ok(Box::new(Maximise {
        panels: panels.map(add_button).collect::<Found<_>>()?,
        maximised,
    }))
}

impl Panel for Maximise {
    fn arrange(&mut self, scene: Scene) {
        let now = &scene.state.view.maximised;
        let before = self.maximised.replace(now.clone());
        if before == *now {
            return;
        }
        for (name, panel, button) in &self.panels {
            let is_on = now.as_ref() == Some(name);
            dom::set_pressed(button, is_on);
            if is_on && panel.tag_name() == "DETAILS" {
                dom::set_flag(panel, "open", true);
            }
            // Moving a panel takes the focus from it.
            if now.as_ref().or(before.as_ref()) == Some(name) && scene.state.view.embed.is_none() {
                _ = button.focus();
            }
        }
    }
}
