//! Which page shows, where the panels stand on it, and the live values in its text.
//!
//! There is one of each panel. The explorer is their home, and any other page borrows those that
//! its `data-slot` elements name, so a lesson's figure is the explorer's own.

use web_sys::{Element, HtmlElement, Node};

use super::panel::{Built, Panel};
use crate::app::site::listed_panels;
use crate::app::text::live::{Live, Reading};
use crate::app::update::navigation::Go;
use crate::app::view::View;
use crate::app::{Action, Scene};
use crate::web::markup::{find, within};
use crate::web::widgets::Rows;
use crate::web::{dom, events};

struct Stage {
    /// Each with its name.
    pages: Vec<(String, HtmlElement)>,
    /// Each with its name, and the mark that it leaves at home.
    panels: Vec<(String, HtmlElement, HtmlElement)>,
    /// What shows in place of a page when panels are embedded, and its one slot.
    frame: (HtmlElement, HtmlElement),
    links: Vec<HtmlElement>,
    way_out: HtmlElement,
    title: String,
    shown: Option<(String, Option<Vec<String>>)>,
    live_values: Vec<(HtmlElement, Option<Live>)>,
}

fn named(parent: &Element, attribute: &str) -> Vec<(String, HtmlElement)> {
    let elements = dom::find_all(parent, &format!("[{attribute}]")).into_iter();
    elements
        .map(|element| {
            (
                element.get_attribute(attribute).unwrap_or_default(),
                element,
            )
        })
        .collect()
}

pub fn build() -> Built {
    let with_mark = |(name, panel): (String, HtmlElement)| {
        let mark = dom::create("template");
        _ = panel.before_with_node_1(&mark);
        (name, panel, mark)
    };
    let frame = find("#embedded")?;
    for figure in dom::find_all(&dom::root(), ".stage") {
        let mut footer = Rows::new(figure, "#reset", |row, _| {
            events::on_click(&*within(row, "button")?, Action::Go(Go::Reset));
            Ok(())
        })?;
        footer.fit(1);
    }
    Ok(Box::new(Stage {
        pages: named(&dom::root(), "data-page"),
        panels: named(&dom::root(), "data-panel")
            .into_iter()
            .map(with_mark)
            .collect(),
        frame: (frame.clone(), within(&frame, "[data-slot]")?),
        links: dom::find_all(&dom::root(), "nav a"),
        way_out: find("#way-out")?,
        title: dom::document().title(),
        shown: None,
        live_values: Vec::new(),
    }))
}

impl Panel for Stage {
    fn arrange(&mut self, scene: Scene) {
        let (view, root) = (&scene.state.view, dom::root());
        dom::set_flag(&root, "data-projected", view.is_projected);
        let theme = view
            .is_dark
            .map_or("system", |is_dark| if is_dark { "dark" } else { "light" });
        dom::set_attribute(&root, "data-theme", theme);
        let before = self.shown.replace((view.page.clone(), view.embed.clone()));
        let page = self.pages.iter().find(|(name, _)| *name == view.page);
        if let Some((_, page)) = page.filter(|_| before != self.shown).cloned() {
            self.show(&page, view);
            self.announce(&page, view, before.is_some());
        }
    }

    fn write(&mut self, scene: Scene) {
        for (element, live) in &self.live_values {
            let reading = live.and_then(|live| live.read(scene.answers));
            dom::set_text(element, reading.as_ref().map_or("…", Reading::text));
            if let Some(claim @ Reading::Claim(_)) = reading {
                dom::set_attribute(element, "data-claim", claim.text());
            }
        }
        if scene.state.view.embed.is_some() && !scene.is_pointer_down() {
            let fragment = dom::fragment();
            let kept: Vec<&str> = fragment
                .split('&')
                .filter(|pair| pair.split('=').next() != Some("embed"))
                .collect();
            dom::set_attribute(
                &self.way_out,
                "href",
                &format!("{}#{}", dom::address(), kept.join("&")),
            );
        }
    }
}

impl Stage {
    fn show(&mut self, page: &HtmlElement, view: &View) {
        let ((frame, slot), listed) = (&self.frame, listed_panels(view));
        let shown = if listed.is_some() { frame } else { page };
        dom::set_attribute(slot, "data-slot", &listed.unwrap_or_default().join(" "));
        for other in self.pages.iter().map(|(_, page)| page).chain([frame]) {
            dom::show(other, other == shown);
        }
        dom::set_flag(&dom::root(), "data-embedded", view.embed.is_some());
        for (_, panel, mark) in &self.panels {
            if panel.previous_element_sibling().as_ref() != Some(mark) {
                _ = mark.after_with_node_1(panel);
            }
        }
        for (names, slot) in named(shown, "data-slot") {
            let reset = within(&slot, ":scope > .reset").ok().map(Node::from);
            for wanted in names.split_whitespace() {
                let panels = self.panels.iter().filter(|(name, ..)| name == wanted);
                panels.for_each(|(_, panel, _)| _ = slot.insert_before(panel, reset.as_ref()));
            }
        }
        let values = named(shown, "data-value").into_iter();
        self.live_values = values
            .map(|(name, element)| (element, Live::named(&name)))
            .collect();
    }

    /// Tells the menus, the title and a screen reader which page this is.
    fn announce(&self, page: &HtmlElement, view: &View, has_moved: bool) {
        let section = page
            .get_attribute("data-section")
            .unwrap_or_else(|| view.page.clone());
        for link in &self.links {
            let is_main = link.matches(".masthead *") == Ok(true);
            let target = format!("#view={}", if is_main { &section } else { &view.page });
            let is_current = link.get_attribute("href") == Some(target);
            dom::set_attribute(
                link,
                "aria-current",
                if is_current { "page" } else { "false" },
            );
        }
        let heading = within(page, "h2[tabindex]").ok();
        let title = heading.as_ref().and_then(|heading| heading.text_content());
        dom::document()
            .set_title(&title.map_or(self.title.clone(), |title| format!("{title} · Switchback")));
        // A reader who has followed a link goes on from the top of the new page.
        if has_moved && view.embed.is_none() {
            dom::window().scroll_to_with_x_and_y(0.0, 0.0);
            heading.inspect(|heading| _ = heading.focus());
        }
    }
}
