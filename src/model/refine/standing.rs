//! How far a refinement has come.

use crate::problem::Error;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stage {
    #[default]
    Rounding,
    /// With the share that is done.
    Searching(f64),
    Proving,
    /// The same proof without the cutoff, for the sake of its node count.
    Counting,
    Done,
}

/// The nodes of a branch and bound, and whether it came to its end.
pub type Nodes = (u64, bool);

#[derive(Clone, Debug, Default)]
pub struct Standing {
    pub stage: Stage,
    /// Φ of the rounded schedule.
    pub rounded: Option<f64>,
    /// The least Φ so far, and the bits of each cell of its schedule.
    pub best: Option<(f64, Vec<u32>)>,
    pub with_cutoff: Option<Nodes>,
    pub without_cutoff: Option<Nodes>,
    pub is_infeasible: bool,
    /// How the model failed under the rounded schedule.
    pub fault: Option<Error>,
}
