//! A link to the page in view, and the code to embed it.

use super::deck::Deck;
use super::saved::LONGEST_LINK;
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

#[derive(Clone, Debug, PartialEq)]
pub struct Share {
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
    /// The link or the code for `view`, on the site at `address`.
    pub fn text(&self, shared: Shared, address: &str, view: &View) -> String {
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
