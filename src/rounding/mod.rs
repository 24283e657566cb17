//! The solvers. `docs/algorithms.md` tells how they fit together.

mod best_first;
mod bracket;
mod clock;
mod conflict;
mod dead_ends;
mod exact;
pub(crate) mod facets;
mod group;
mod max_dwell;
mod part;
pub(crate) mod prefix;
pub(crate) mod rules_of_thumb;
mod run_search;
mod search;
mod staircase;
mod sum_up;
mod sweep;
mod task;
pub(crate) mod trace;
mod track;
mod tradeoff;
mod trial;
mod weighted;
mod work;

pub use conflict::Conflict;
pub use search::{Method, Search, solve};
pub use tradeoff::{Tradeoff, TradeoffPoint};

pub(crate) use task::{Meter, Progress, Task};
