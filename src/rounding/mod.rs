//! The solvers. `docs/algorithms.md` tells how they fit together.
//!
//! The files beside the two folders serve both: time in ticks, one control's rules as the searches
//! read them, the rules between controls, a schedule grown under those rules, and the way in.

mod clock;
mod exact;
mod links;
pub(crate) mod prefix;
mod quotas;
mod search;
pub(crate) mod textbook;
mod track;

pub use exact::{Conflict, Tradeoff, TradeoffPoint};
pub use search::{Method, Search, solve, solve_within};
