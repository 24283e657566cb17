//! A link to the page in view, and the code to embed it. They hold the problem on show, and no more
//! unless the sender says so.

use super::deck::{Deck, Slide};
use super::editing::examples::Example;
use super::editing::{Document, Spacing};
use super::saved::{self, LONGEST_LINK};
use super::site::{EMBEDDED, PUZZLE};
use super::view::{DECK, EXPLORER, View};

/// About how tall each panel stands in a frame, in pixels. The others take half a row of 160.
const HEIGHTS: [(&str, usize); 4] = [
    ("control", 390),
    ("deviation", 250),
    ("states", 250),
    ("rules", 100),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shared {
    Link,
    Code,
    /// The link to the user's own deck.
    Deck,
}

/// What the page has beside the problem on show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Addition {
    /// The pinned result, with all of its problem.
    Pin,
    /// The curves and the times from before the grid was changed.
    Source,
    /// The other slides of the deck on show.
    Deck,
}

impl Addition {
    pub const NAMED: [(&str, Self); 3] = [
        ("pin", Self::Pin),
        ("source", Self::Source),
        ("deck", Self::Deck),
    ];

    /// Whether there is any to add.
    pub fn is_in(self, view: &View, document: &Document) -> bool {
        match self {
            Self::Pin => view.pin.as_ref().is_some_and(|pin| pin.0.packed.is_some()),
            Self::Source => without_source(document) != *document,
            Self::Deck => view
                .deck
                .as_ref()
                .is_some_and(|deck| deck.slides().len() > 1),
        }
    }
}

/// An example's own curves are no secret, and stay.
fn without_source(document: &Document) -> Document {
    let is_public = document.source.as_ref().is_some_and(|source| {
        let example = document
            .example
            .and_then(Example::with_id)
            .map(Example::document);
        example.is_some_and(|own| {
            own.source.map_or(own.problem.curves(), |own| own.relaxed) == source.relaxed
        })
    });
    let mut bare = document.clone();
    if !is_public {
        bare.source = None;
        if let Spacing::Own(own) = &mut bare.spacing {
            *own = bare.problem.grid().series();
        }
    }
    bare
}

/// What others are given of `view` and its `document`.
pub fn disclosed(view: &View, document: &Document, additions: &[Addition]) -> (View, Document) {
    let mut view = view.clone();
    let document = match additions.contains(&Addition::Source) {
        true => document.clone(),
        false => without_source(document),
    };
    view.pin.take_if(|_| !additions.contains(&Addition::Pin));
    if let Some(slide) = view
        .slide()
        .filter(|_| !additions.contains(&Addition::Deck))
    {
        let alone = Slide {
            view: view.write_for_slide(),
            document: document.clone(),
            ..slide.clone()
        };
        (view.page, view.deck, view.slide) = match (alone.page.clone(), Deck::new(vec![alone])) {
            (_, Ok(deck)) => (DECK.into(), Some(deck), 0),
            (page, Err(_)) => (page, None, 0),
        };
    }
    (view, document)
}

#[derive(Clone, Debug, PartialEq)]
pub struct Share {
    /// What the sender has chosen to add.
    pub additions: Vec<Addition>,
    view: View,
    /// The work as a parameter, unless it is too large for a link.
    pub packed: Option<String>,
    /// The same for its problem as a puzzle.
    pub puzzle: Option<String>,
    pub is_puzzle: bool,
    pub is_projected: bool,
    /// The explorer's panels to embed.
    pub panels: Vec<String>,
    /// What the user has last tried to copy, and whether the browser allowed it.
    pub copied: Option<(Shared, bool)>,
}

impl Default for Share {
    fn default() -> Self {
        Self {
            additions: Vec::new(),
            view: View::default(),
            packed: None,
            puzzle: None,
            is_puzzle: false,
            is_projected: false,
            panels: EMBEDDED.map(String::from).into(),
            copied: None,
        }
    }
}

impl Share {
    /// Packs `view` and its `document`, with these `additions`.
    pub(super) fn prepare(&mut self, view: &View, document: &Document, additions: Vec<Addition>) {
        let (view, document) = disclosed(view, document, &additions);
        let puzzle = Document::new(document.problem.clone());
        self.puzzle = saved::packed(&vec![(PUZZLE.into(), puzzle)]);
        self.packed = saved::packed(&vec![(view.page.clone(), document)]);
        (self.view, self.additions, self.copied) = (view, additions, None);
    }

    /// The link or the code, on the site at `address`.
    pub fn text(&self, shared: Shared, address: &str) -> String {
        let view = &self.view;
        let puzzle = View {
            page: PUZZLE.into(),
            ..View::default()
        };
        let (view, packed) = match self.is_puzzle {
            true => (&puzzle.in_the_manner_of(view), &self.puzzle),
            false => (view, &self.packed),
        };
        let link = |embed: Option<Vec<String>>| {
            let view = View {
                is_projected: self.is_projected,
                embed,
                ..view.clone()
            };
            format!(
                "{address}#{}{}",
                view.write(),
                packed.as_deref().unwrap_or("")
            )
        };
        if shared == Shared::Link {
            return link(None);
        }
        let panels = if view.page == EXPLORER {
            &self.panels[..]
        } else {
            &[]
        };
        let source = link(Some(panels.into()))
            .replace('&', "&amp;")
            .replace('"', "%22");
        let height = height(panels);
        format!(
            "<iframe src=\"{source}\" title=\"Switchback\" width=\"100%\" height=\"{height}\" style=\"border: 0\"></iframe>"
        )
    }
}

/// The link to `deck` on the site at `address`, unless that is empty or too long for one.
pub fn deck_link(deck: &Deck, address: &str) -> Option<String> {
    (!deck.slides().is_empty() && deck.packed().len() <= LONGEST_LINK)
        .then(|| format!("{address}#view={DECK}&deck={}", deck.packed()))
}

fn height(panels: &[String]) -> usize {
    let tall = HEIGHTS
        .iter()
        .filter(|(name, _)| panels.iter().any(|panel| panel == name));
    let rows = (panels.len() - tall.clone().count()).div_ceil(2);
    match panels {
        [] => 800,
        _ => 50 + tall.map(|(_, height)| height).sum::<usize>() + 160 * rows,
    }
}
