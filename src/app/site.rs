//! The pages, as their markup describes them.

use super::editing::Document;
use super::editing::examples::EXAMPLES;
use super::link::Link;
use super::view::View;
use crate::formats::data::{any_of, choice};
use crate::problem::{Error, quoted};

/// What an embedded explorer shows unless its author says otherwise.
pub const EMBEDDED: [&str; 4] = ["control", "deviation", "limit", "result"];

/// The section of the ready lecture.
pub const SLIDES: &str = "slides";
/// The page on which any problem is a puzzle.
pub const PUZZLE: &str = "puzzle";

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
    /// The entry of the main menu that it belongs to, if not its own.
    pub section: Option<String>,
    /// The names of its questions. The first is the guess that the rest of the page waits for.
    pub questions: Vec<String>,
}

impl Page {
    pub fn has_figure(&self) -> bool {
        self.panels.iter().any(|panel| panel != "paper")
    }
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
    pub relaxed: bool,
    pub best: bool,
    pub sum_up: bool,
    pub rival: Option<Rival>,
    /// The corridor of the optimum, as what a puzzle asks for.
    pub goal: bool,
    /// Whether the problem is given, so that the surface takes the user's own schedule.
    pub is_locked: bool,
    /// Whether the modes share one surface.
    pub is_stacked: bool,
    /// The control of the chart and of the search tree.
    pub selected: usize,
    pub chart: bool,
    pub phi: bool,
    pub errors: bool,
    pub trace: bool,
    pub sum: bool,
    pub effort: bool,
    pub player: bool,
    pub picture: bool,
    /// The first cell of the user's own schedule that must change.
    pub hint: bool,
    /// Whether ties are broken. The teaching pages show the schedules that their texts speak of.
    pub closest: bool,
    pub prices: bool,
    pub paper: bool,
    pub facets: bool,
    pub hull: bool,
}

impl Site {
    pub fn page(&self, name: &str) -> Option<&Page> {
        self.pages.iter().find(|page| page.name == name)
    }

    /// The pages of a section that have work of their own, in order.
    pub fn section(&self, name: &str) -> Vec<&Page> {
        let is_own = |page: &&Page| page.section.as_deref() == Some(name) && !page.link.is_empty();
        self.pages.iter().filter(is_own).collect()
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
        let slide = view.slide().map(|slide| &slide.page);
        for name in [&view.page].into_iter().chain(slide) {
            if self.page(name).is_none() {
                return Err(self.unknown(name));
            }
        }
        let panels = self.panels.iter().map(|name| (name.as_str(), ()));
        (view.maximised.iter()).try_for_each(|name| choice("max", name, panels.clone()))?;
        (view.embed.iter().flatten()).try_for_each(|name| choice("embed", name, panels.clone()))
    }

    /// Names the pages that begin as `name` does, or else the main ones.
    fn unknown(&self, name: &str) -> Error {
        let stem = |name: &str| name.split_once('-').map(|(stem, _)| stem.to_string());
        let names = || self.pages.iter().map(|page| page.name.as_str());
        let is_alike = |other: &&str| stem(other).is_some() && stem(other) == stem(name);
        let is_main = |other: &&str| names().filter(|n| stem(n) == stem(other)).count() == 1;
        let offered = match names().any(|other| is_alike(&other)) {
            true => any_of(names().filter(is_alike)),
            false => any_of(names().filter(|other| stem(other).is_none() || is_main(other))),
        };
        Error::invalid("view", quoted(name), offered)
    }
}
