//! The problem as a MILP in CPLEX LP format: the paper's (10), its facets (14) and (15), and the
//! other rules.
//!
//! Sums from the start of the horizon are variables of their own, each defined from the one
//! before. A sum over any stretch is then a difference of two, and the file stays linear in size.

mod control;
mod milp;
mod rows;
mod units;

pub use milp::to_lp;

#[cfg(any(test, feature = "web"))]
pub(crate) use milp::write;
