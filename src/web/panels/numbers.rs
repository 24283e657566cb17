//! The numbers in a page's text: those that follow the figure, and those that can be dragged.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::dial::Dial;
use crate::app::text::live::{Live, Reading};
use crate::app::update::pointer::{Grip, Spot};
use crate::app::{Action, Scene};
use crate::web::markup::{named, shown_page};
use crate::web::widgets::pointing;
use crate::web::{dom, events};

/// How far a pointer goes from one notch to the next, in pixels.
const NOTCH: f64 = 12.0;

#[derive(Default)]
struct Numbers {
    values: Vec<(HtmlElement, Option<Live>)>,
    dials: Vec<(HtmlElement, Dial)>,
}

pub fn build() -> Built {
    Ok(Box::<Numbers>::default())
}

fn make_slider(element: &HtmlElement, dial: Dial) {
    let notches = dial.notches();
    let ends = [notches[0], notches[notches.len() - 1]].map(|end| end.to_string());
    for (name, value) in [
        ("role", "slider"),
        ("tabindex", "0"),
        ("title", "Drag sideways, or use the arrow keys"),
        ("aria-label", dial.label()),
        ("aria-valuemin", &ends[0]),
        ("aria-valuemax", &ends[1]),
    ] {
        dom::set_attribute(element, name, value);
    }
    // The text may be set anew under the pointer, so it is followed across the window.
    let own = element.clone();
    let locate = move |(x, _)| Spot {
        along: (x + own.get_bounding_client_rect().left()) / NOTCH,
        value: 0.0,
    };
    pointing::drag(element, locate, move |_, _| Grip::Dial(dial));
    events::on_key(element, move |key, _| {
        Some(Action::Turn(dial, key.on_dial()?))
    });
}

impl Panel for Numbers {
    fn arrange(&mut self, _: Scene) {
        let Some(page) = shown_page() else { return };
        let values = named(&page, "data-value").into_iter();
        self.values = (values.map(|(name, element)| (element, Live::named(&name)))).collect();
        let dials = named(&page, "data-drag").into_iter();
        self.dials =
            (dials.filter_map(|(name, element)| Some((element, name.parse().ok()?)))).collect();
        for (element, dial) in self.dials.iter().filter(|own| !own.0.has_attribute("role")) {
            make_slider(element, *dial);
        }
    }

    fn write(&mut self, scene: Scene) {
        for (element, live) in &self.values {
            let reading = live.and_then(|live| live.read(scene.answers));
            dom::set_text(element, reading.as_ref().map_or("…", Reading::text));
            if let Some(claim @ Reading::Claim(_)) = reading {
                dom::set_attribute(element, "data-claim", claim.text());
            }
        }
        for (element, dial) in &self.dials {
            let (text, value) = (dial.text(scene.problem()), dial.value(scene.problem()));
            let value = value.or(dial.notches().pop()).unwrap_or(0);
            dom::set_text(element, &text);
            dom::set_attribute(element, "aria-valuenow", &value.to_string());
            dom::set_attribute(element, "aria-valuetext", &text);
        }
    }
}
