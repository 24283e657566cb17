//! Which page shows, and where the panels stand on it.
//!
//! There is one of each panel. The explorer is their home, and any other page borrows those that
//! its `data-slot` elements name, so a lesson's figure is the explorer's own.

use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, HtmlElement};

use crate::formats::data::{Data, Field};
use crate::problem::Error;
use crate::web::answers::{Rival, Wanted};
use crate::web::state::saved::Link;
use crate::web::state::{Document, EXPLORER, Extra, View, examples};
use crate::web::{dom, pace};

/// What an embedded explorer shows unless its author says otherwise.
const EMBEDDED: &str = "control deviation limit result";

fn page(name: &str) -> HtmlElement {
    let is_named = |page: &HtmlElement| page.get_attribute("data-page").as_deref() == Some(name);
    let pages = dom::find_all(&dom::root(), "[data-page]");
    pages
        .iter()
        .find(|page| is_named(page))
        .unwrap_or(&pages[0])
        .clone()
}

/// The work and the view that a page opens with, which its `data-link` gives as a plain link.
pub fn opening(name: &str) -> (Document, View) {
    let link = Link::read(&page(name).get_attribute("data-link").unwrap_or_default());
    let (mut work, view) = link
        .inspect_err(super::message::error)
        .map(|link| (link.work, link.view))
        .unwrap_or_default();
    let document = work.pop().map_or_else(
        || examples::EXAMPLES[0].document(),
        |(_, document)| document,
    );
    (
        document,
        View {
            page: name.into(),
            ..view
        },
    )
}

/// Refuses a page or a panel that there is none of.
pub fn check(view: &View) -> Result<(), Error> {
    let among = |key: &str, attribute: &str, name: &String| {
        let elements = dom::find_all(&dom::root(), &format!("[{attribute}]"));
        let mut names: Vec<String> = elements
            .iter()
            .filter_map(|element| element.get_attribute(attribute))
            .collect();
        names.dedup();
        let choices: Vec<(&str, ())> = names.iter().map(|name| (name.as_str(), ())).collect();
        Field::new(key, Data::Text(name.clone())).choice(&choices)
    };
    among("view", "data-page", &view.page)?;
    view.embed
        .iter()
        .flatten()
        .try_for_each(|name| among("embed", "data-panel", name))
}

/// Scrolls to an element once the next frame has shown it, if it is shown and out of sight.
pub fn reveal(selector: &str) {
    let element = dom::find(&dom::root(), selector);
    spawn_local(async move {
        pace::sleep(80.0).await;
        let height = dom::window()
            .inner_height()
            .ok()
            .and_then(|height| height.as_f64())
            .unwrap_or(0.0);
        let rect = element.get_bounding_client_rect();
        if rect.bottom() > height || rect.top() < 0.0 {
            element.scroll_into_view_with_bool(false);
        }
    });
}

pub struct Stage {
    /// Each panel with its name, and the mark that it leaves at home.
    panels: Vec<(String, HtmlElement, HtmlElement)>,
    shown: Option<(String, Option<Vec<String>>)>,
    /// The panels on the page in view, and the schedules that its `data-curves` asks for.
    present: Vec<String>,
    curves: String,
    pub live_values: Vec<HtmlElement>,
}

impl Stage {
    pub fn new() -> Self {
        let with_mark = |panel: HtmlElement| {
            let mark = dom::create("template");
            _ = panel.before_with_node_1(&mark);
            (
                panel.get_attribute("data-panel").unwrap_or_default(),
                panel,
                mark,
            )
        };
        let panels = dom::find_all(&dom::root(), "[data-panel]")
            .into_iter()
            .map(with_mark)
            .collect();
        Self {
            panels,
            shown: None,
            present: Vec::new(),
            curves: String::new(),
            live_values: Vec::new(),
        }
    }

    pub fn has(&self, panel: &str) -> bool {
        self.present.iter().any(|name| name == panel)
    }

    /// What has to be computed for the page in view.
    pub fn wanted(&self, view: &View) -> Wanted {
        let has_curve = |name: &str| self.curves.split_whitespace().any(|curve| curve == name);
        let rivals = [
            ("own", Rival::Own),
            ("nearest", Rival::Nearest),
            ("latest", Rival::Latest),
        ];
        let rival = rivals
            .into_iter()
            .find(|(name, _)| has_curve(name))
            .map(|(_, rival)| rival);
        Wanted {
            best: has_curve("best") || rival == Some(Rival::Own) && view.has(Extra::Best),
            sum_up: has_curve("sum-up"),
            rival: rival
                .or((view.has(Extra::Refined) && self.has("states")).then_some(Rival::Refined)),
            selected: view.selected,
            chart: self.has("tradeoff") || view.page == EXPLORER,
            phi: view.has(Extra::Phi),
            errors: self.has("bound")
                && (view.has(Extra::Bound) || view.page != EXPLORER || view.embed.is_some()),
            trace: self.has("tree"),
            effort: self.has("effort"),
        }
    }

    pub fn show(&mut self, view: &View) {
        let wanted = Some((view.page.clone(), view.embed.clone()));
        let before = std::mem::replace(&mut self.shown, wanted);
        if before == self.shown {
            return;
        }
        let (own, frame) = (page(&view.page), dom::by_id("embedded"));
        let listed = view
            .embed
            .as_ref()
            .map(|names| names.join(" "))
            .filter(|names| !names.is_empty());
        let listed = listed
            .or_else(|| (view.embed.is_some() && view.page == EXPLORER).then(|| EMBEDDED.into()));
        dom::set_attribute(
            &dom::find(&frame, "[data-slot]"),
            "data-slot",
            listed.as_deref().unwrap_or(""),
        );
        let shown = if listed.is_some() { &frame } else { &own };
        for page in dom::find_all(&dom::root(), "main > *:not(.unseen)") {
            dom::show(&page, page == *shown);
        }
        dom::set_flag(&dom::root(), "data-embedded", view.embed.is_some());
        self.lend(shown);
        self.present = self
            .panels
            .iter()
            .filter(|(_, panel, _)| shown.contains(Some(panel)))
            .map(|(name, ..)| name.clone())
            .collect();
        self.curves = own
            .get_attribute("data-curves")
            .unwrap_or_else(|| "best sum-up".into());
        self.live_values = dom::find_all(shown, "[data-value]");

        let section = own
            .get_attribute("data-section")
            .unwrap_or_else(|| view.page.clone());
        for link in dom::find_all(&dom::root(), "nav a") {
            let is_for = |name: &str| link.get_attribute("href") == Some(format!("#view={name}"));
            let is_main = link
                .closest(".masthead")
                .is_ok_and(|masthead| masthead.is_some());
            let is_current = is_for(if is_main { &section } else { &view.page });
            dom::set_attribute(
                &link,
                "aria-current",
                if is_current { "page" } else { "false" },
            );
        }
        let heading = own.query_selector("h2[tabindex]").ok().flatten();
        let title = heading.as_ref().and_then(|heading| heading.text_content());
        dom::document().set_title(&title.map_or(
            "Switchback: combinatorial integral approximation".into(),
            |title| format!("{title} · Switchback"),
        ));
        // A reader who has followed a link goes on from the top of the new page.
        if before.is_some() && view.embed.is_none() {
            dom::window().scroll_to_with_x_and_y(0.0, 0.0);
            dom::find_all(&own, "h2[tabindex]")
                .first()
                .inspect(|heading| _ = heading.focus());
        }
    }

    fn lend(&self, page: &Element) {
        for (_, panel, mark) in &self.panels {
            if panel.previous_element_sibling().as_ref() != Some(mark) {
                _ = mark.after_with_node_1(panel);
            }
        }
        for slot in dom::find_all(page, "[data-slot]") {
            for wanted in slot
                .get_attribute("data-slot")
                .unwrap_or_default()
                .split_whitespace()
            {
                let named = self.panels.iter().filter(|(name, ..)| name == wanted);
                named.for_each(|(_, panel, _)| _ = slot.append_child(panel));
            }
        }
    }
}
