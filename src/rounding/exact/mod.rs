//! The exact search: every objective, conflicts and the trade-off curve, each as a series of trials.

mod bracket;
mod closest;
mod conflict;
mod objectives;
mod part;
mod tradeoff;
mod trial;
mod weighted;

pub use conflict::Conflict;
pub(super) use objectives::Exact;
pub use tradeoff::{Tradeoff, TradeoffPoint};
