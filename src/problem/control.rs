//! One control: its relaxed values and its own rules.

use super::series::Series;

/// A relaxed control and the rules for its on/off schedule. Durations are in the units of time.
///
/// A *run* is a maximal block of cells with the same value.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Control {
    /// Any text.
    pub name: Option<String>,
    /// The paper's q: one value in [0, 1] for each cell.
    pub relaxed: Series,
    /// The paper's σ_max: the most changes between neighbouring cells.
    pub max_switches: Option<u32>,
    /// The least duration of an on-run.
    pub min_up: Option<f64>,
    /// The least duration of an off-run.
    pub min_down: Option<f64>,
    /// The most duration of one on-run.
    pub max_up: Option<f64>,
    /// The most on-time within the horizon.
    pub total_up: Option<f64>,
    /// Windows in which the value is given.
    pub fixed: Vec<Window>,
    /// The state before the horizon.
    pub previous: Option<Previous>,
}

impl Control {
    /// A control without a name or rules.
    pub fn new(relaxed: impl Into<Series>) -> Self {
        Self {
            relaxed: relaxed.into(),
            ..Self::default()
        }
    }
}

/// A cell that starts in [`from`](Self::from), up to but excluding [`to`](Self::to), takes the
/// value [`on`](Self::on).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// Where the window opens.
    pub from: f64,
    /// Where it closes.
    pub to: f64,
    /// The value within it.
    pub on: bool,
}

impl Window {
    /// A window with the given ends and value.
    pub fn new(from: f64, to: f64, on: bool) -> Self {
        Self { from, to, on }
    }
}

/// The run that a control is in when the horizon begins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Previous {
    /// Its value.
    pub on: bool,
    /// How long it has lasted.
    pub held_for: f64,
}

impl Previous {
    /// A run with the given value and age.
    pub fn new(on: bool, held_for: f64) -> Self {
        Self { on, held_for }
    }
}
