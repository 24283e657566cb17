//! Which page shows, and where the panels stand on it.
//!
//! There is one of each panel. The explorer is their home, and any other page borrows those that
//! its `data-slot` elements name, so a lesson's figure is the explorer's own.

use web_sys::{Event, HtmlElement};

use super::panel::{Built, Panel};
use crate::app::layout::Layout;
use crate::app::update::navigation::Go;
use crate::app::view::View;
use crate::app::{Action, Scene, State};
use crate::web::markup::{find, named, within};
use crate::web::widgets::Bookmarks;
use crate::web::{address, dom, events};

/// On a page whose text `www/start.js` has yet to fetch.
const ABSENT: &str = "data-absent";

/// What decides where everything stands.
#[derive(Clone, PartialEq)]
struct Setting {
    page: String,
    layout: Layout,
    is_embedded: bool,
    is_absent: bool,
}

struct Stage {
    /// Each with its name.
    pages: Vec<(String, HtmlElement)>,
    /// Each with its name, and the mark that it leaves at home.
    panels: Vec<(String, HtmlElement, HtmlElement)>,
    /// What shows in place of a page when panels are embedded.
    embedded: HtmlElement,
    /// The same when one is maximised.
    maximised: HtmlElement,
    reset: HtmlElement,
    way_out: HtmlElement,
    title: String,
    shown: Option<Setting>,
    bookmarks: Bookmarks,
    /// Where to scroll to, once the page has its texts.
    height: Option<f64>,
}

pub fn build() -> Built {
    let with_mark = |(name, panel): (String, HtmlElement)| {
        let mark = dom::create("template");
        _ = panel.before_with_node_1(&mark);
        (name, panel, mark)
    };
    let reset = find(".reset")?;
    events::on_click(&*within(&reset, "button")?, Action::Go(Go::Reset));
    Ok(Box::new(Stage {
        pages: named(&dom::root(), "data-page"),
        panels: (named(&dom::root(), "data-panel").into_iter().map(with_mark)).collect(),
        embedded: find("#embedded")?,
        maximised: find("#maximised")?,
        reset,
        way_out: find("#way-out")?,
        title: dom::document().title(),
        shown: None,
        bookmarks: Bookmarks::new(),
        height: None,
    }))
}

impl Panel for Stage {
    fn arrange(&mut self, Scene { state, .. }: Scene) {
        let (view, root) = (&state.view, dom::root());
        dom::set_flag(&root, "data-projected", view.is_projected);
        let theme =
            (view.is_dark).map_or("system", |is_dark| if is_dark { "dark" } else { "light" });
        dom::set_attribute(&root, "data-theme", theme);
        let Some((_, page)) = self
            .pages
            .iter()
            .find(|(name, _)| *name == view.page)
            .cloned()
        else {
            return;
        };
        let setting = Setting {
            page: view.page.clone(),
            layout: state.layout(),
            is_embedded: view.embed.is_some(),
            is_absent: page.has_attribute(ABSENT),
        };
        let before = self.shown.replace(setting.clone());
        if before.as_ref() == Some(&setting) {
            return;
        }
        if setting.is_absent {
            _ = Event::new("teaching-wanted").map(|event| dom::window().dispatch_event(&event));
        }
        let is_read = setting.layout == Layout::Page && !setting.is_embedded && !setting.is_absent;
        self.bookmarks.turn_to(is_read.then_some(&view.page));
        self.show(&page, &setting.layout, view);
        self.announce(&page, view);
        if !setting.is_embedded {
            self.lead_in(&page, state, before);
        }
    }

    fn write(&mut self, scene: Scene) {
        if scene.state.view.embed.is_some() && !scene.is_pointer_down() {
            let fragment = address::fragment();
            let is_kept = |pair: &&str| pair.split('=').next() != Some("embed");
            let kept: Vec<&str> = fragment.split('&').filter(is_kept).collect();
            let address = format!("{}#{}", dom::address(), kept.join("&"));
            dom::set_attribute(&self.way_out, "href", &address);
        }
    }

    fn settle(&mut self) {
        (self.height.take()).inspect(|&height| dom::window().scroll_to_with_x_and_y(0.0, height));
    }
}

impl Stage {
    fn show(&mut self, page: &HtmlElement, layout: &Layout, view: &View) {
        let (shown, lists) = match layout {
            Layout::Page => (page, Vec::new()),
            Layout::Embedded(panels) => (&self.embedded, vec![panels]),
            Layout::Board { figures, settings } if view.deck.is_some() => {
                (page, vec![settings, figures])
            }
            Layout::Board { figures, settings } => (&self.maximised, vec![settings, figures]),
        };
        for (slot, names) in dom::find_all(shown, "[data-slot]").iter().zip(lists) {
            dom::set_attribute(slot, "data-slot", &names.join(" "));
        }
        let frames = [&self.embedded, &self.maximised];
        for other in self.pages.iter().map(|(_, page)| page).chain(frames) {
            dom::show(other, other == shown);
        }
        dom::set_flag(&dom::root(), "data-embedded", view.embed.is_some());
        for (_, panel, mark) in &self.panels {
            if panel.previous_element_sibling().as_ref() != Some(mark) {
                _ = mark.after_with_node_1(panel);
            }
        }
        for (names, slot) in named(shown, "data-slot") {
            for wanted in names.split_whitespace() {
                let panels = self.panels.iter().filter(|(name, ..)| name == wanted);
                panels.for_each(|(_, panel, _)| _ = slot.append_child(panel));
            }
        }
        match within(shown, ".stage:has(.controls)").or_else(|_| within(shown, ".stage")) {
            Ok(figure) => _ = figure.append_child(&self.reset),
            Err(_) => self.reset.remove(),
        }
    }

    /// Tells the menus and the title which page this is.
    fn announce(&self, page: &HtmlElement, view: &View) {
        let section = (page.get_attribute("data-section")).unwrap_or_else(|| view.page.clone());
        for link in dom::find_all(&dom::root(), "nav a") {
            let is_main = link.matches(".masthead *") == Ok(true);
            let target = format!("#view={}", if is_main { &section } else { &view.page });
            let is_current = link.get_attribute("href") == Some(target);
            dom::set_attribute(
                &link,
                "aria-current",
                if is_current { "page" } else { "false" },
            );
        }
        let heading = within(page, "h2[tabindex]")
            .ok()
            .filter(|_| view.deck.is_none());
        let title = heading.and_then(|heading| heading.text_content());
        dom::document()
            .set_title(&title.map_or(self.title.clone(), |title| format!("{title} · Switchback")));
    }

    /// A reader who has followed a link goes on from the top of the new page, and one who comes
    /// back, from where they were.
    fn lead_in(&mut self, page: &HtmlElement, state: &State, before: Option<Setting>) {
        let is_same =
            (before.as_ref()).is_some_and(|own| own.page == state.view.page && !own.is_absent);
        let place = self
            .bookmarks
            .place()
            .filter(|_| state.is_revisited || is_same);
        self.height = Some(place.unwrap_or(0.0));
        let is_steering = find("#talk:focus-within").is_ok() && state.place_in_talk().is_some();
        if before.is_some() && !is_same && !is_steering {
            _ = within(page, "h2[tabindex]").map(|heading| heading.focus());
        }
    }
}
