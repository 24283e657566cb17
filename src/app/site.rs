//! The pages, as their markup describes them, and what each needs to have computed.

use super::editing::Document;
use super::editing::examples::EXAMPLES;
use super::link::Link;
use super::view::{EXPLORER, Extra, View};
use crate::formats::data::choice;
use crate::problem::Error;

/// What an embedded explorer shows unless its author says otherwise.
pub const EMBEDDED: [&str; 4] = ["control", "deviation", "limit", "result"];

#[derive(Clone, Debug, Default)]
pub struct Site {
    pub pages: Vec<Page>,
    /// The name of every panel.
    pub panels: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub name: String,
    /// What it opens with, as a plain link.
    pub link: String,
    /// The names of the schedules that it shows, if not the usual ones.
    pub curves: Option<String>,
    /// The names of the panels on it.
    pub panels: Vec<String>,
}

/// A schedule that is shown beside the optimum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rival {
    Refined,
    /// Painted by the user.
    Own,
    Nearest,
    Latest,
}

impl Rival {
    pub fn title(self) -> &'static str {
        match self {
            Self::Refined => "Refined",
            Self::Own => "Yours",
            Self::Nearest => "Each cell rounded",
            Self::Latest => "As late as possible",
        }
    }
}

/// What the page in view has a place for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wanted {
    pub best: bool,
    pub sum_up: bool,
    pub rival: Option<Rival>,
    /// The control of the chart and of the search tree.
    pub selected: usize,
    pub chart: bool,
    pub phi: bool,
    pub errors: bool,
    pub trace: bool,
    pub effort: bool,
    pub player: bool,
    pub paper: bool,
    pub facets: bool,
}

impl Site {
    fn page(&self, name: &str) -> Option<&Page> {
        self.pages.iter().find(|page| page.name == name)
    }

    /// The work and the view that a page opens with, and the fault in its link if it has one.
    pub(super) fn opening(&self, name: &str) -> (Document, View, Option<Error>) {
        let (mut link, fault) = match Link::read(self.page(name).map_or("", |page| &page.link)) {
            Ok(link) => (link, None),
            Err(error) => (Link::default(), Some(error)),
        };
        let document = link
            .work
            .pop()
            .map_or_else(|| EXAMPLES[0].document(), |(_, document)| document);
        link.view.page = name.into();
        (document, link.view, fault)
    }

    /// Refuses a page or a panel that there is none of.
    pub(super) fn check(&self, view: &View) -> Result<(), Error> {
        choice(
            "view",
            &view.page,
            self.pages.iter().map(|page| (page.name.as_str(), ())),
        )?;
        let panels = self.panels.iter().map(|name| (name.as_str(), ()));
        (view.embed.iter().flatten()).try_for_each(|name| choice("embed", name, panels.clone()))
    }

    pub(super) fn wanted(&self, view: &View, has_model: bool) -> Wanted {
        let (page, listed) = (self.page(&view.page), listed_panels(view));
        let has = |name: &str| match &listed {
            Some(listed) => listed.contains(&name),
            None => page.is_some_and(|page| page.panels.iter().any(|panel| panel == name)),
        };
        let curves = page
            .and_then(|page| page.curves.as_deref())
            .unwrap_or("best sum-up");
        let has_curve = |name: &str| curves.split_whitespace().any(|curve| curve == name);
        let rivals = [
            ("own", Rival::Own),
            ("nearest", Rival::Nearest),
            ("latest", Rival::Latest),
        ];
        let rival = rivals
            .into_iter()
            .find(|named| has_curve(named.0))
            .map(|named| named.1);
        let is_refined = has_model && view.has(Extra::Refined) && has("states");
        Wanted {
            best: has_curve("best") || rival == Some(Rival::Own) && view.has(Extra::Best),
            sum_up: has_curve("sum-up"),
            rival: rival.or(is_refined.then_some(Rival::Refined)),
            selected: view.selected,
            chart: has("tradeoff") || view.page == EXPLORER,
            phi: view.has(Extra::Phi),
            errors: has("bound")
                && (view.has(Extra::Bound) || view.page != EXPLORER || view.embed.is_some()),
            trace: has("tree"),
            effort: has("effort"),
            player: has("player"),
            paper: has("paper"),
            facets: has("facets"),
        }
    }
}

/// The panels that an embedded view shows in place of its page, unless it shows the page whole.
pub fn listed_panels(view: &View) -> Option<Vec<&str>> {
    match view.embed.as_deref()? {
        [] => (view.page == EXPLORER).then(|| EMBEDDED.into()),
        names => Some(names.iter().map(String::as_str).collect()),
    }
}
