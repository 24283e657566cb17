//! How the work is shown. Undo leaves this alone.

use super::Tool;
use crate::formats::data::{Data, Field};
use crate::formats::link::{Parameters, scalar};
use crate::problem::{Error, Grid, quoted};
use crate::rounding::Method;

/// The name of the first page.
pub const EXPLORER: &str = "explore";

/// The paper's method, with as many nodes as fit in its memory.
pub const ALGORITHM_1: Method = Method::BestFirst {
    node_limit: usize::MAX,
};

/// The part of the horizon in view, as fractions of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zoom {
    from: f64,
    span: f64,
}

impl Zoom {
    pub const WHOLE: Self = Self {
        from: 0.0,
        span: 1.0,
    };

    /// The nearest valid zoom.
    pub fn new(from: f64, span: f64) -> Self {
        if !(from.is_finite() && span < 1.0 - 1e-9) {
            return Self::WHOLE;
        }
        let span = span.max(1e-7);
        let from = from.clamp(0.0, 1.0 - span);
        Self { from, span }
    }

    pub fn start(self) -> f64 {
        self.from
    }

    pub fn span(self) -> f64 {
        self.span
    }

    /// Magnified by `factor` around the point at fraction `anchor` of the view, down to a few cells.
    pub fn magnified(self, factor: f64, anchor: f64, grid: &Grid) -> Self {
        let narrowest = (4.0 * grid.smallest_cell() / grid.horizon()).min(self.span);
        let span = (self.span / factor).max(narrowest);
        Self::new(self.from + anchor * (self.span - span), span)
    }

    /// Moved later by this many views.
    pub fn panned(self, views: f64) -> Self {
        Self::new(self.from + views * self.span, self.span)
    }

    /// The times at the two edges.
    pub fn times(self, grid: &Grid) -> (f64, f64) {
        let time = |fraction: f64| grid.start() + fraction * grid.horizon();
        (time(self.from), time(self.from + self.span).min(grid.end()))
    }
}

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
}

impl Extra {
    pub const NAMED: [(&str, Self); 5] = [
        ("phi", Self::Phi),
        ("phase", Self::Phase),
        ("bound", Self::Bound),
        ("refined", Self::Refined),
        ("best", Self::Best),
    ];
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
            (self.zoom != Zoom::WHOLE).then(|| format!("{},{}", self.zoom.from, self.zoom.span)),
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
        fn choice<T: Copy>(
            parameters: &mut Parameters,
            key: &str,
            choices: &[(&str, T)],
        ) -> Result<Option<T>, Error> {
            parameters
                .take(key)
                .map(|value| Field::new(key, Data::Text(value)).choice(choices))
                .transpose()
        }
        let flag = |parameters: &mut Parameters, key: &str| {
            let flag = choice(
                parameters,
                key,
                &[
                    ("1", true),
                    ("0", false),
                    ("true", true),
                    ("false", false),
                    ("", true),
                ],
            );
            flag.map(Option::unwrap_or_default)
        };
        let count = |parameters: &mut Parameters, key: &str| {
            parameters
                .take(key)
                .map(|value| Field::new(key, scalar(&value)).count())
                .transpose()
        };
        let zoom = |text: String| {
            let numbers = text
                .split_once(',')
                .and_then(|(from, span)| Some(Zoom::new(from.parse().ok()?, span.parse().ok()?)));
            numbers.ok_or_else(|| {
                Error::invalid(
                    "zoom",
                    quoted(&text),
                    "a start and a span, as shares of the horizon",
                )
            })
        };
        let panels = |text: String| {
            text.split(',')
                .filter(|name| !matches!(*name, "" | "1" | "true"))
                .map(String::from)
                .collect()
        };
        let extra = |name: &str| Field::new("show", Data::Text(name.into())).choice(&Extra::NAMED);
        let step = |text: String| {
            if text == "last" {
                Ok(usize::MAX)
            } else {
                Field::new("step", scalar(&text))
                    .count()
                    .map(|step| step as usize)
            }
        };
        let facets = |text: String| {
            let pair = text.split_once(',').and_then(|(cells, q)| {
                Some((
                    cells.parse().ok()?,
                    (q.parse::<f64>().ok()? * 100.0).round() as u32,
                ))
            });
            pair.filter(|&(cells, q)| (1..=6).contains(&cells) && q <= 100)
                .ok_or_else(|| {
                    Error::invalid(
                        "facets",
                        quoted(&text),
                        "1 to 6 cells and a q, such as 5,0.35",
                    )
                })
        };
        Ok(Self {
            extras: parameters
                .take("show")
                .iter()
                .flat_map(|names| names.split_terminator(','))
                .map(extra)
                .collect::<Result<_, _>>()?,
            step: parameters.take("step").map(step).transpose()?.unwrap_or(0),
            facets: parameters
                .take("facets")
                .map(facets)
                .transpose()?
                .unwrap_or(Self::default().facets),
            page: parameters.take("view").unwrap_or_else(|| EXPLORER.into()),
            embed: parameters.take("embed").map(panels),
            is_projected: flag(parameters, "projector")?,
            is_dark: choice(parameters, "theme", &[("light", false), ("dark", true)])?,
            method: choice(
                parameters,
                "method",
                &[("exact", Method::Exact), ("bestFirst", ALGORITHM_1)],
            )?
            .unwrap_or_default(),
            selected: count(parameters, "control")?.unwrap_or(0) as usize,
            zoom: parameters
                .take("zoom")
                .map(zoom)
                .transpose()?
                .unwrap_or(Zoom::WHOLE),
            tool: choice(parameters, "tool", &Tool::NAMED)?.unwrap_or(Tool::Freehand),
        })
    }
}
