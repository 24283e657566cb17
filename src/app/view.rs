//! How the work is shown. Undo leaves this alone.

use super::editing::Tool;
use super::zoom::Zoom;
use crate::formats::data::choice;
use crate::formats::link::{Parameters, scalar};
use crate::problem::{Error, quoted, within};
use crate::rounding::Method;

/// The name of the first page.
pub const EXPLORER: &str = "explore";

/// Several times as many as there are.
const MOST_EMBEDDED: usize = 100;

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
}

impl Extra {
    pub const NAMED: [(&str, Self); 6] = [
        ("phi", Self::Phi),
        ("phase", Self::Phase),
        ("bound", Self::Bound),
        ("refined", Self::Refined),
        ("best", Self::Best),
        ("runs", Self::Runs),
    ];

    /// The panel that it brings onto the page, if it is one.
    pub fn panel(self) -> Option<&'static str> {
        match self {
            Self::Phase => Some("phase"),
            Self::Bound => Some("bound"),
            Self::Phi | Self::Refined | Self::Best | Self::Runs => None,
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
        }
    }
}

impl View {
    pub const KEYS: [&str; 11] = [
        "view",
        "embed",
        "projector",
        "theme",
        "method",
        "control",
        "zoom",
        "tool",
        "show",
        "step",
        "facets",
    ];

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
        self.set(Extra::Best, false);
        if matches!(self.tool, Tool::Fix(_)) {
            self.tool = Tool::Freehand;
        }
    }

    /// The parameters of a link for all that is not as usual, each followed by `&`.
    pub fn write(&self) -> String {
        let tool = Tool::NAMED
            .iter()
            .skip(1)
            .find(|named| named.1 == self.tool);
        let extras: Vec<&str> = Extra::NAMED
            .iter()
            .filter(|named| self.has(named.1))
            .map(|named| named.0)
            .collect();
        let values = [
            (self.page != EXPLORER).then(|| self.page.clone()),
            self.embed.as_ref().map(|panels| panels.join(",")),
            self.is_projected.then(|| "1".into()),
            self.is_dark
                .map(|is_dark| if is_dark { "dark" } else { "light" }.into()),
            (self.method != Method::Exact).then(|| "bestFirst".into()),
            (self.selected > 0).then(|| self.selected.to_string()),
            (self.zoom != Zoom::WHOLE)
                .then(|| format!("{},{}", self.zoom.start(), self.zoom.span())),
            tool.map(|named| named.0.into()),
            (!extras.is_empty()).then(|| extras.join(",")),
            (self.step > 0).then(|| {
                if self.step == usize::MAX {
                    "last".into()
                } else {
                    self.step.to_string()
                }
            }),
            (self.facets != Self::default().facets)
                .then(|| format!("{},{}", self.facets.0, f64::from(self.facets.1) / 100.0)),
        ];
        let pairs = Self::KEYS
            .iter()
            .zip(values)
            .filter_map(|(key, value)| Some(format!("{key}={}&", value?)));
        pairs.collect()
    }

    pub fn read(parameters: &mut Parameters) -> Result<Self, Error> {
        let mut view = Self::default();
        for name in parameters
            .take("show")
            .unwrap_or_default()
            .split_terminator(',')
        {
            view.set(choice("show", name, Extra::NAMED)?, true);
        }
        let flags = [
            ("1", true),
            ("0", false),
            ("true", true),
            ("false", false),
            ("", true),
        ];
        let panels = |text: String| {
            let names = text
                .split(',')
                .filter(|name| !matches!(*name, "" | "1" | "true"));
            let names: Vec<String> = names.map(String::from).collect();
            within("embed", names.len(), MOST_EMBEDDED, "panels").map(|()| names)
        };
        let step = |text: String| match text == "last" {
            true => Ok(usize::MAX),
            false => scalar::<u32>("step", &text).map(|step| step as usize),
        };
        let control = parameters
            .take("control")
            .map(|text| scalar::<u32>("control", &text));
        Ok(Self {
            page: parameters.take("view").unwrap_or(view.page),
            embed: parameters.take("embed").map(panels).transpose()?,
            is_projected: parameters.take_choice("projector", flags)?.unwrap_or(false),
            is_dark: parameters.take_choice("theme", [("light", false), ("dark", true)])?,
            method: parameters
                .take_choice("method", METHODS)?
                .unwrap_or(view.method),
            selected: control.transpose()?.unwrap_or(0) as usize,
            zoom: parameters
                .take("zoom")
                .map_or(Ok(view.zoom), |text| read_zoom(&text))?,
            tool: parameters
                .take_choice("tool", Tool::NAMED)?
                .unwrap_or(view.tool),
            step: parameters.take("step").map_or(Ok(0), step)?,
            facets: parameters
                .take("facets")
                .map_or(Ok(view.facets), |text| read_facets(&text))?,
            extras: view.extras,
        })
    }
}

fn read_zoom(text: &str) -> Result<Zoom, Error> {
    let zoom = |(from, span): (&str, &str)| Some(Zoom::new(from.parse().ok()?, span.parse().ok()?));
    let expected = "a start and a span, as shares of the horizon";
    text.split_once(',')
        .and_then(zoom)
        .ok_or_else(|| Error::invalid("zoom", quoted(text), expected))
}

fn read_facets(text: &str) -> Result<(usize, u32), Error> {
    let pair = |(cells, q): (&str, &str)| {
        Some((
            cells.parse().ok()?,
            (q.parse::<f64>().ok()? * 100.0).round() as u32,
        ))
    };
    let pair = text.split_once(',').and_then(pair);
    pair.filter(|&(cells, q)| (1..=6).contains(&cells) && q <= 100)
        .ok_or_else(|| {
            Error::invalid(
                "facets",
                quoted(text),
                "1 to 6 cells and a q, such as 5,0.35",
            )
        })
}
