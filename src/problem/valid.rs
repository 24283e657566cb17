//! A problem that is known to be valid.

use super::control::Control;
use super::coupling::Coupling;
use super::error::Error;
use super::grid::Grid;
use super::series::Series;
use super::spec::Spec;
use super::time::Calendar;
use super::{validate, validate_model, validate_rules};

/// A valid problem. No solver checks its input again.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    spec: Spec,
    grid: Grid,
}

impl Problem {
    /// An empty [`Spec`], to be filled by a chain of calls that ends in [`Spec::build`].
    pub fn builder() -> Spec {
        Spec::default()
    }

    /// Checks `spec`, and clamps values that solver noise has put just outside [0, 1].
    ///
    /// A model's equations are left to the calls that use them. [`Spec::build`] checks those too.
    ///
    /// # Errors
    /// Names the first field that is invalid or past a limit.
    pub fn new(mut spec: Spec) -> Result<Self, Error> {
        let cells = validate::shape(&spec)?;
        let time = spec
            .time
            .get_or_insert_with(|| (0..cells + 1).map(|i| i as f64).collect());
        let grid = Grid::new(time.clone())?;
        *time = grid.series();
        validate::values(&mut spec)?;
        validate_rules::all(&spec, &grid)?;
        validate::terms(&spec)?;
        validate_model::in_problem(&mut spec, &grid)?;
        Ok(Self { spec, grid })
    }

    /// The relaxed values of each control.
    pub(crate) fn curves(&self) -> Vec<Series> {
        Vec::from_iter(self.controls().iter().map(|own| own.relaxed.clone()))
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

    /// `None` unless it has a start.
    pub(crate) fn calendar(&self) -> Option<Calendar> {
        Calendar::new(self.spec.clock.as_ref()?, &self.grid)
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
