//! What is asked and what is answered. Nothing here knows how to solve.

mod average;
mod builder;
mod check;
mod control;
mod coupling;
mod error;
mod grid;
mod model;
mod order;
mod rule;
mod runs;
mod series;
mod solution;
mod spec;
pub(crate) mod time;
pub(crate) mod unit;
mod valid;
mod validate;
mod validate_model;
mod validate_rules;

pub use check::{ControlReport, Report, check};
pub use control::{Control, Previous, Quota, Rating, Window};
pub use coupling::{Coupling, Joint};
pub use error::{Cause, Error};
pub use grid::Grid;
pub use model::{Continuous, Input, Integrator, Model, State};
pub use rule::Rule;
pub use series::Series;
pub use solution::{Refined, Rounded, Solution, Status};
pub use spec::{Objective, Spec, TieBreak};
pub use time::{Clock, ClockChange, TimeUnit};
pub use valid::Problem;

pub(crate) use average::{SAME_POINT, average};
pub(crate) use error::{grouped, number, quoted};
pub(crate) use grid::{Overlap, united};
pub(crate) use order::sort_by_number;
pub(crate) use rule::{Owner, RuleKind, Value};
pub(crate) use runs::{Run, runs};
pub(crate) use series::span;
pub(crate) use validate::{
    MAX_CELLS, MAX_CONTROLS, MAX_JOINT, MAX_NAME, MAX_QUOTAS, MAX_TRANSITIONS, MAX_UNIT,
    MAX_VALUES, MAX_WINDOWS, checked_values, is_relaxed_value, is_sum_of_modes, within,
};
pub(crate) use validate_model::{MAX_INPUT_VALUES, check_cover, check_model};
