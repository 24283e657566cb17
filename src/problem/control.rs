//! One control: its relaxed values and its own rules.

use serde::{Deserialize, Serialize};

use super::series::Series;
use super::time::TimeUnit;
use super::unit;

/// A relaxed control and the rules for its on/off schedule. Durations are in the units of time.
///
/// A *run* is a maximal block of cells with the same value. A *start* is an on-cell that follows an
/// off-cell, or a first cell that is on with nothing before it.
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
    /// The most duration of one off-run.
    pub max_down: Option<f64>,
    /// The most on-time within the horizon.
    pub total_up: Option<f64>,
    /// Windows in which the value is given.
    pub fixed: Vec<Window>,
    /// Limits on the on-time and the starts within windows.
    pub quotas: Vec<Quota>,
    /// The cost of each start, which only [`Objective::Cost`](crate::Objective::Cost) uses.
    pub start_cost: Option<f64>,
    /// The state before the horizon.
    pub previous: Option<Previous>,
    /// What "on" is in the user's terms.
    pub rating: Option<Rating>,
}

impl Control {
    /// A control without a name or rules.
    pub fn new(relaxed: impl Into<Series>) -> Self {
        Self {
            relaxed: relaxed.into(),
            ..Self::default()
        }
    }

    /// The cumulative deviation as the horizon begins.
    pub(crate) fn carried(&self) -> f64 {
        self.previous.map_or(0.0, |run| run.deviation)
    }
}

/// Every cell that overlaps the time from [`from`](Self::from) to [`to`](Self::to) takes the value
/// [`on`](Self::on).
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

/// Limits on the time from [`from`](Self::from), up to but excluding [`to`](Self::to). Parts of cells
/// count for what they have of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Quota {
    /// Where the window opens.
    pub from: f64,
    /// Where it closes.
    pub to: f64,
    /// The least on-time within it.
    pub min_on: Option<f64>,
    /// The most on-time within it.
    pub max_on: Option<f64>,
    /// The most starts within it.
    pub max_starts: Option<u32>,
}

impl Quota {
    /// A window with no limits yet.
    pub fn new(times: std::ops::Range<f64>) -> Self {
        Self {
            from: times.start,
            to: times.end,
            ..Self::default()
        }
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
    /// The cumulative deviation that is carried in. It moves every later one, and is not itself
    /// part of η.
    pub deviation: f64,
}

impl Previous {
    /// A run with the given value and age, and no deviation.
    pub fn new(on: bool, held_for: f64) -> Self {
        Self {
            on,
            held_for,
            deviation: 0.0,
        }
    }
}

/// What a control delivers while it is on, such as 3 kW. It does not change the optimum.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Rating {
    /// Above 0.
    pub value: f64,
    /// Any short text.
    pub unit: String,
}

impl Rating {
    /// A rating of `value` in `unit`.
    pub fn new(value: f64, unit: impl Into<String>) -> Self {
        let unit = unit.into();
        Self { value, unit }
    }

    /// What one unit of `time` at this rating comes to, such as kWh for kW or litres for l/min.
    pub(crate) fn delivered(&self, time: TimeUnit) -> Option<(f64, String)> {
        let (unit, seconds) = unit::integral(&self.unit)?;
        Some((self.value * time.seconds() / seconds, unit))
    }

    /// Its value in another unit of the same quantity.
    pub(crate) fn value_in(&self, other: &str) -> Option<f64> {
        unit::convert(self.value, &self.unit, other)
    }
}
