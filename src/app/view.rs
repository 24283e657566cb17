//! How the work is shown. Undo leaves this alone.

use super::deck::{Deck, Slide};
use super::editing::Tool;
use super::pin::Pin;
use super::zoom::Zoom;
use crate::rounding::Method;

/// The name of the first page.
pub const EXPLORER: &str = "explore";

/// The page that shows a user's own slides.
pub const DECK: &str = "deck";

/// More than anyone picks by hand.
pub const MOST_PICKS: usize = 2000;

/// The paper's method, with as many nodes as fit in its memory.
const ALGORITHM_1: Method = Method::BestFirst {
    node_limit: usize::MAX,
};

pub const METHODS: [(&str, Method); 2] = [("exact", Method::Exact), ("bestFirst", ALGORITHM_1)];

/// What is shown only on request.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extra {
    /// The trade-off chart shows Φ in place of η.
    Phi,
    Phase,
    /// The state error and its bound.
    Bound,
    Refined,
    /// The optimum, beside the user's own schedule.
    Best,
    /// The table of runs.
    Runs,
    /// A puzzle's written hint.
    Hint,
    /// The first cell of the user's own schedule that must change.
    Cell,
    /// The objective without each rule.
    Costs,
}

impl Extra {
    pub const NAMED: [(&str, Self); 9] = [
        ("phi", Self::Phi),
        ("phase", Self::Phase),
        ("bound", Self::Bound),
        ("refined", Self::Refined),
        ("best", Self::Best),
        ("runs", Self::Runs),
        ("hint", Self::Hint),
        ("cell", Self::Cell),
        ("costs", Self::Costs),
    ];

    /// The panel that it brings onto the page, if it is one.
    pub fn panel(self) -> Option<&'static str> {
        match self {
            Self::Phase => Some("phase"),
            Self::Bound => Some("bound"),
            Self::Phi
            | Self::Refined
            | Self::Best
            | Self::Runs
            | Self::Hint
            | Self::Cell
            | Self::Costs => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub page: String,
    pub method: Method,
    /// The control that the rules and the trade-off chart are shown for.
    pub selected: usize,
    pub zoom: Zoom,
    pub tool: Tool,
    pub is_projected: bool,
    /// `None` follows the system.
    pub is_dark: Option<bool>,
    /// The panels that an embedded page shows. With none listed, it shows its usual ones.
    pub embed: Option<Vec<String>>,
    pub extras: Vec<Extra>,
    /// How far a stepped figure has got. It may lie past the last step.
    pub step: usize,
    /// The cells and the hundredths of q whose facets are counted.
    pub facets: (usize, u32),
    /// The children that the tree's step has still to try.
    pub pending: u8,
    /// The part of the tree's height that is in view.
    pub rows: Zoom,
    /// The nodes of the tree that the user has taken, while it is the user who picks.
    pub picks: Option<Vec<u32>>,
    /// The tenths of cuts that have been made in each solid.
    pub cuts: [u32; 2],
    pub maximised: Option<String>,
    /// `None` stacks modes if there are many.
    pub is_stacked: Option<bool>,
    pub pin: Option<Pin>,
    /// On the page that shows one, and nowhere else.
    pub deck: Option<Deck>,
    /// An index into that.
    pub slide: usize,
}

impl Default for View {
    fn default() -> Self {
        Self {
            page: EXPLORER.into(),
            method: Method::Exact,
            selected: 0,
            zoom: Zoom::WHOLE,
            tool: Tool::Freehand,
            is_projected: false,
            is_dark: None,
            embed: None,
            extras: Vec::new(),
            step: 0,
            facets: (5, 35),
            pending: 0,
            rows: Zoom::WHOLE,
            picks: None,
            cuts: [0; 2],
            maximised: None,
            is_stacked: None,
            pin: None,
            deck: None,
            slide: 0,
        }
    }
}

impl View {
    pub fn slide(&self) -> Option<&Slide> {
        self.deck.as_ref()?.slides().get(self.slide)
    }

    pub fn has(&self, extra: Extra) -> bool {
        self.extras.contains(&extra)
    }

    pub fn set(&mut self, extra: Extra, is_shown: bool) {
        let is_kept = |other: &Extra| {
            if *other == extra {
                is_shown
            } else {
                self.has(*other)
            }
        };
        self.extras = Extra::NAMED
            .iter()
            .map(|named| named.1)
            .filter(is_kept)
            .collect();
    }

    /// This view of a page, with the choices that hold for all pages taken from `other`.
    pub fn in_the_manner_of(self, other: &Self) -> Self {
        Self {
            is_projected: other.is_projected,
            is_dark: other.is_dark,
            embed: other.embed.clone(),
            ..self
        }
    }

    /// Forgets what only made sense for the work that was shown before.
    pub fn start_over(&mut self) {
        (self.selected, self.zoom) = (0, Zoom::WHOLE);
        self.rows = Zoom::WHOLE;
        self.picks.iter_mut().for_each(Vec::clear);
        for extra in [Extra::Best, Extra::Hint, Extra::Cell] {
            self.set(extra, false);
        }
        if matches!(self.tool, Tool::Fix(_)) {
            self.tool = Tool::Freehand;
        }
    }
}
