//! A problem as it is written down, and the same problem once it is known to be valid.

use super::{Control, Error, Grid, Model, Series, validate};

/// How the controls depend on each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coupling {
    /// Each control is on or off whatever the others do.
    #[default]
    Independent,
    /// Exactly one control, the *mode*, is on in each cell.
    Sos1,
}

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
}

impl Objective {
    /// The value of a schedule with this deviation and this many switches.
    pub(crate) fn value(self, eta: f64, switches: f64) -> f64 {
        match self {
            Self::Deviation => eta,
            Self::Switches { .. } => switches,
            Self::Weighted { switch_cost } => eta + switch_cost * switches,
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
    /// What to minimise.
    pub objective: Objective,
    /// The dynamics. Rounding does not use them, and their equations are checked where they are used.
    pub model: Option<Model>,
}

impl Spec {
    /// Independent controls on cells of width 1, for the least deviation.
    pub fn new(controls: impl Into<Vec<Control>>) -> Self {
        Self {
            controls: controls.into(),
            ..Self::default()
        }
    }
}

/// A valid problem. No solver checks its input again.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    spec: Spec,
    grid: Grid,
}

impl Problem {
    /// Checks `spec`, and clamps values that solver noise has put just outside [0, 1].
    ///
    /// # Errors
    /// Names the first field that is invalid or past a limit.
    pub fn new(mut spec: Spec) -> Result<Self, Error> {
        let cells = validate::shape(&spec)?;
        let time = spec
            .time
            .get_or_insert_with(|| (0..=cells).map(|i| i as f64).collect());
        let grid = Grid::new(time.clone())?;
        validate::values(&mut spec)?;
        validate::rules(&spec)?;
        validate::model(&spec, &grid)?;
        Ok(Self { spec, grid })
    }

    /// The problem as written, with its times filled in. Clone it to make a variation.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// The time grid.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The controls.
    pub fn controls(&self) -> &[Control] {
        &self.spec.controls
    }

    pub(crate) fn is_sos1(&self) -> bool {
        self.spec.coupling == Coupling::Sos1
    }

    /// This problem after a change that cannot make it invalid, such as dropping a rule.
    pub(crate) fn loosened(&self, change: impl FnOnce(&mut Spec)) -> Self {
        let mut problem = self.clone();
        change(&mut problem.spec);
        problem
    }
}
