//! The problem as a MILP in CPLEX LP format: the paper's (10), its facets (14) and (15), and the
//! other rules.
//!
//! Sums from the start of the horizon are variables of their own, each defined from the one
//! before. A sum over any stretch is then a difference of two, and the file stays linear in size.

mod control;
mod milp;
mod rows;

pub use milp::to_lp;
