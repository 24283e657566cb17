//! The plots' colours, read from the style sheet so that legends and plots cannot differ.

use plotters::style::RGBAColor;

use crate::web::dom;

pub type Colour = RGBAColor;

/// The style sheet has this many colours for controls. Further controls have them mixed with the ink,
/// of which each round keeps this share.
const SERIES: usize = 12;
const SHARES: [f64; 3] = [1.0, 0.66, 0.4];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Theme {
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub line: Colour,
    pub relaxed: Colour,
    pub sum_up: Colour,
    pub rule: Colour,
    pub rival: Colour,
    pub bad: Colour,
    series: [Colour; SERIES],
    /// How much larger than usual type and lines are.
    pub zoom: f64,
    /// Device pixels in a CSS pixel.
    pub ratio: f64,
    /// Whether the plots go into a file, where nothing can be dragged.
    pub is_printed: bool,
}

impl Theme {
    /// The theme under a CSS `color-scheme`, or under the page's own for `"inherit"`.
    pub fn read(scheme: &str) -> Self {
        let probe = dom::create("span");
        dom::show(&probe, false);
        _ = dom::root().append_child(&probe);
        dom::set_style(&probe, "color-scheme", scheme);
        let colour = |name: &str| {
            dom::set_style(&probe, "color", &format!("var(--{name})"));
            let style = dom::window().get_computed_style(&probe).ok().flatten();
            let text = style
                .and_then(|s| s.get_property_value("color").ok())
                .unwrap_or_default();
            let mut parts = text
                .split(['(', ',', ')'])
                .filter_map(|part| part.trim().parse().ok());
            let [r, g, b] = [(); 3].map(|()| parts.next().unwrap_or(128));
            RGBAColor(r, g, b, 1.0)
        };
        let theme = Self {
            paper: colour("paper"),
            ink: colour("ink"),
            muted: colour("muted"),
            line: colour("line"),
            relaxed: colour("relaxed"),
            sum_up: colour("sum-up"),
            rule: colour("rule"),
            rival: colour("rival"),
            bad: colour("bad"),
            series: std::array::from_fn(|k| colour(&format!("series-{k}"))),
            zoom: 1.0,
            ratio: 1.0,
            is_printed: false,
        };
        probe.remove();
        theme
    }

    /// Dark on white, with type that stays legible in a column or on a slide.
    pub fn for_print(ratio: f64) -> Self {
        Self {
            is_printed: true,
            zoom: 1.25,
            ratio,
            ..Self::read("light")
        }
    }

    /// The colour of control `k`'s optimal schedule.
    pub fn series(&self, k: usize) -> Colour {
        mixed(
            self.series[k % SERIES],
            self.ink,
            SHARES[k / SERIES % SHARES.len()],
        )
    }

    /// The same for CSS.
    pub fn series_in_css(k: usize) -> String {
        let (own, share) = (k % SERIES, 100.0 * SHARES[k / SERIES % SHARES.len()]);
        match k < SERIES {
            true => format!("var(--series-{own})"),
            false => format!("color-mix(in srgb, var(--series-{own}) {share}%, var(--ink))"),
        }
    }

    /// The nearest edge of a device pixel.
    pub fn snap(&self, position: f64) -> f64 {
        (position * self.ratio).round() / self.ratio
    }
}

pub fn faded(colour: Colour, opacity: f64) -> Colour {
    RGBAColor(colour.0, colour.1, colour.2, colour.3 * opacity)
}

/// This `share` of `colour`, and the rest of `other`.
pub fn mixed(colour: Colour, other: Colour, share: f64) -> Colour {
    let mix = |own: u8, other: u8| {
        (share * f64::from(own) + (1.0 - share) * f64::from(other)).round() as u8
    };
    RGBAColor(
        mix(colour.0, other.0),
        mix(colour.1, other.1),
        mix(colour.2, other.2),
        1.0,
    )
}
