//! What is asked and what is answered. Nothing here knows how to solve.

mod average;
mod check;
mod control;
mod error;
mod grid;
mod model;
mod order;
mod rule;
mod series;
mod solution;
mod spec;
mod validate;

pub use check::{ControlReport, Report, check};
pub use control::{Control, Previous, Window};
pub use error::{Cause, Error};
pub use grid::Grid;
pub use model::{Integrator, Model, State};
pub use rule::Rule;
pub use series::Series;
pub use solution::{Rounded, Solution, Status};
pub use spec::{Coupling, Objective, Problem, Spec};

pub(crate) use average::{SAME_POINT, average};
pub(crate) use error::{grouped, number, quoted};
pub(crate) use order::sort_by_number;
pub(crate) use validate::{
    MAX_CELLS, MAX_CONTROLS, MAX_VALUES, is_relaxed_value, is_sum_of_modes, within,
};
