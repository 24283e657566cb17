//! A problem as it is written down.

use super::control::Control;
use super::coupling::{Coupling, Joint};
use super::model::Model;
use super::series::Series;
use super::time::Clock;

/// What to minimise. Switches are summed over the controls.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Objective {
    /// The paper's η: the largest cumulative deviation of any control.
    #[default]
    Deviation,
    /// The number of switches.
    Switches {
        /// The most that η may be.
        max_deviation: f64,
    },
    /// η plus a cost for each switch.
    Weighted {
        /// That cost, in the units of time.
        switch_cost: f64,
    },
    /// The sum of the costs of starts and of changes of mode.
    Cost {
        /// The most that η may be.
        max_deviation: f64,
    },
}

/// Which to take of the schedules that have the best objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TieBreak {
    /// The one with the least [`squares`](crate::Report::squares).
    Closest,
}

impl Objective {
    /// The bound on η, if this has one.
    pub(crate) fn max_deviation(self) -> Option<f64> {
        match self {
            Self::Switches { max_deviation } | Self::Cost { max_deviation } => Some(max_deviation),
            Self::Deviation | Self::Weighted { .. } => None,
        }
    }

    /// With this bound on η: the least cost if that is asked for already, and else the fewest switches.
    pub(crate) fn within(self, max_deviation: f64) -> Self {
        match self {
            Self::Cost { .. } => Self::Cost { max_deviation },
            _ => Self::Switches { max_deviation },
        }
    }

    /// The value of a schedule with this deviation, this many switches, and this sum of costs.
    pub(crate) fn value(self, eta: f64, switches: f64, costs: f64) -> f64 {
        match self {
            Self::Deviation => eta,
            Self::Switches { .. } => switches,
            Self::Weighted { switch_cost } => eta + switch_cost * switches,
            Self::Cost { .. } => costs,
        }
    }
}

/// A problem that can be edited freely and has not been checked.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Spec {
    /// The points that bound the cells; 0, 1, …, n if absent.
    pub time: Option<Series>,
    /// The controls.
    pub controls: Vec<Control>,
    /// How they depend on each other.
    pub coupling: Coupling,
    /// Under SOS1, how often the mode may change.
    pub max_mode_changes: Option<u32>,
    /// Under SOS1, pairs (from, to) of modes that may not follow each other.
    pub forbidden_transitions: Vec<(usize, usize)>,
    /// Whether the last run must meet its least duration too.
    pub finish_last_run: bool,
    /// Limits on which controls are on together.
    pub joint: Vec<Joint>,
    /// Whether a control may be on only in cells where its relaxed value is above 0.
    pub vanishing: bool,
    /// Whether the schedule repeats, so that the last cell is the first one's neighbour.
    pub cyclic: bool,
    /// Under SOS1, (from, to, cost) for each change of mode that [`Objective::Cost`] charges for.
    pub transition_costs: Vec<(usize, usize, f64)>,
    /// What to minimise.
    pub objective: Objective,
    /// What to minimise after that.
    pub tie_break: Option<TieBreak>,
    /// The dynamics. Rounding does not use them.
    pub model: Option<Model>,
    /// For each of the model's continuous controls, its value in each cell. Empty until they are known.
    pub continuous: Vec<Series>,
    /// The unit of the times, and when they begin.
    pub clock: Option<Clock>,
}

impl Spec {
    /// Independent controls on cells of width 1, for the least deviation.
    pub fn new(controls: impl Into<Vec<Control>>) -> Self {
        Self {
            controls: controls.into(),
            ..Self::default()
        }
    }

    pub(crate) fn has_costs(&self) -> bool {
        self.controls.iter().any(|own| own.start_cost.is_some())
            || !self.transition_costs.is_empty()
    }
}
