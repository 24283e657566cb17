//! Which panels a view shows, and so what has to be computed for it.

use super::site::{EMBEDDED, Page, Rival, Site, Wanted};
use super::view::{EXPLORER, Extra, View};
use crate::problem::Problem;

/// With more controls than this, the page shows them in a shorter form.
pub const FEW_CONTROLS: usize = 4;

/// The panels that have nothing to show without a model.
pub const OF_MODEL: [&str; 4] = ["states", "phase", "bound", "picture"];

/// The panels that stand large on a slide, which has room for a few.
const FIGURES: [&str; 7] = [
    "control",
    "deviation",
    "picture",
    "states",
    "player",
    "tree",
    "sum",
];
/// Those that take a slide to themselves.
const LARGE_FIGURES: [&str; 3] = ["hull", "parity", "facets"];
const MOST_FIGURES: usize = 3;

/// The panels that stay beside a large one, so that it can still be worked and read.
const SETTINGS: [&str; 5] = ["limit", "result", "game", "algorithm", "queue"];

#[derive(Clone, Debug, PartialEq)]
pub enum Layout {
    /// The page, as its markup has it.
    Page,
    Embedded(Vec<String>),
    /// A maximised panel, or a slide of the user's own deck.
    Board {
        figures: Vec<String>,
        settings: Vec<String>,
    },
}

/// The page whose panels and curves are shown. For a slide of a deck, it is where that came from.
fn source<'a>(site: &'a Site, view: &View) -> Option<&'a Page> {
    site.page(view.slide().map_or(&view.page, |slide| &slide.page))
}

/// The first figures among a page's `panels` that fit a slide together.
fn figures_of(panels: &[String], has_model: bool) -> Vec<String> {
    if let Some(name) = panels
        .iter()
        .find(|name| LARGE_FIGURES.contains(&name.as_str()))
    {
        return vec![name.clone()];
    }
    // The tree is two plots already.
    let has_tree = panels.iter().any(|name| name == "tree");
    let fits = |name: &&String| {
        FIGURES.contains(&name.as_str())
            && (has_model || !OF_MODEL.contains(&name.as_str()))
            && !(has_tree && *name == "control")
    };
    panels
        .iter()
        .filter(fits)
        .take(MOST_FIGURES)
        .cloned()
        .collect()
}

impl Layout {
    pub fn of(site: &Site, view: &View, has_model: bool) -> Self {
        match view.embed.as_deref() {
            Some([]) if view.page == EXPLORER => {
                return Self::Embedded(EMBEDDED.map(String::from).into());
            }
            Some(names @ [_, ..]) => return Self::Embedded(names.into()),
            _ if view.maximised.is_none() && view.deck.is_none() => return Self::Page,
            _ => {}
        }
        let own = source(site, view).map_or(&[][..], |page| &page.panels);
        let among = |names: &[&str]| {
            let is_shown = |name: &&&str| own.iter().any(|other| other == **name);
            Vec::from_iter(names.iter().filter(is_shown).map(|name| name.to_string()))
        };
        let figures = match view.maximised.as_deref() {
            Some(name @ ("tree" | "sum")) => [among(&["player"]), vec![name.into()]].concat(),
            Some(name) => vec![name.into()],
            None => figures_of(own, has_model),
        };
        let mut settings = among(&SETTINGS);
        settings.retain(|name| !figures.contains(name));
        if view.deck.is_some() {
            // In a slide's large type, it does not fit under the algorithm.
            settings.retain(|name| name != "queue");
        }
        Self::Board { figures, settings }
    }
}

/// A lesson that `is_veiled` waits for the reader's guess, and shows no schedule until then.
pub(super) fn wanted(site: &Site, view: &View, problem: &Problem, is_veiled: bool) -> Wanted {
    let has_model = problem.spec().model.is_some();
    let (page, layout) = (source(site, view), Layout::of(site, view, has_model));
    let has = |name: &str| {
        let is_in = |panels: &[String]| panels.iter().any(|panel| panel == name);
        match &layout {
            Layout::Page => page.is_some_and(|page| is_in(&page.panels)),
            Layout::Embedded(panels) => is_in(panels),
            Layout::Board { figures, settings } => is_in(figures) || is_in(settings),
        }
    };
    let curves = (page.and_then(|page| page.curves.as_deref())).unwrap_or("best sum-up");
    let is_named = |name: &str| curves.split_whitespace().any(|curve| curve == name);
    let has_curve = |name: &str| is_named(name) && (!is_veiled || name == "own");
    let rivals = [
        ("own", Rival::Own),
        ("nearest", Rival::Nearest),
        ("latest", Rival::Latest),
    ];
    let rival = (rivals.into_iter().find(|named| has_curve(named.0))).map(|named| named.1);
    let is_explorer = page.is_some_and(|page| page.name == EXPLORER);
    let is_refined = has_model && view.has(Extra::Refined) && (has("states") || is_explorer);
    let is_many = problem.controls().len() > FEW_CONTROLS;
    let is_locked = is_named("goal") || is_named("bare");
    Wanted {
        relaxed: !is_named("bare"),
        best: has_curve("best") || rival.is_some() && view.has(Extra::Best),
        sum_up: has_curve("sum-up"),
        rival: rival.or(is_refined.then_some(Rival::Refined)),
        goal: has_curve("goal"),
        is_locked,
        is_stacked: problem.is_sos1() && !is_locked && view.is_stacked.unwrap_or(is_many),
        selected: view.selected,
        chart: has("tradeoff") || view.page == EXPLORER,
        phi: view.has(Extra::Phi),
        errors: has("bound") && (view.has(Extra::Bound) || !is_explorer || layout != Layout::Page),
        trace: has("tree") || has("algorithm") || has("queue"),
        sum: has("sum"),
        effort: has("effort"),
        player: has("player"),
        picture: has("picture") && has_model,
        hint: rival == Some(Rival::Own) && view.has(Extra::Cell),
        closest: is_explorer,
        prices: has("rules") && view.has(Extra::Costs),
        paper: has("paper"),
        facets: has("facets"),
        hull: has("hull") || has("parity"),
    }
}
