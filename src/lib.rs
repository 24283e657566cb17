//! Combinatorial integral approximation, after Sager, Jung and Kirches: the on/off schedule whose
//! integral stays closest to that of a relaxed control, under rules on switching.
//!
//! Write a [`Spec`], make it a [`Problem`], and [`solve`] it. A [`Search`] does the same in
//! slices, a [`Tradeoff`] tells how many switches are worth having, and [`check`] measures any
//! schedule. With a [`Model`], [`relax`] comes before the rounding, and [`simulate`] and [`refine`]
//! come after it.
//!
//! ```
//! use switchback::{Control, Method, Problem, Spec, Status, solve};
//!
//! let mut pump = Control::new([0.2, 0.9, 0.4]);
//! pump.max_switches = Some(1);
//! let mut spec = Spec::new([pump]);
//! spec.time = Some([0.0, 0.5, 1.0, 2.0].into());
//!
//! let solution = solve(&Problem::new(spec)?, Method::Exact);
//! assert_eq!(solution.status, Status::Optimal);
//! assert_eq!(solution.controls[0].binary, [true, true, false]);
//! # Ok::<(), switchback::Error>(())
//! ```

// Some of the crate's own items serve only the page, whose build is the one that finds dead code.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

pub mod formats;
mod model;
mod problem;
mod rounding;
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;

/// The examples in the README are tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use model::{Refinement, Relaxed, Trajectory, refine, relax, simulate};
pub use problem::{
    Cause, Control, ControlReport, Coupling, Error, Grid, Integrator, Model, Objective, Previous,
    Problem, Report, Rounded, Rule, Series, Solution, Spec, State, Status, Window, check,
};
pub use rounding::{Conflict, Method, Search, Tradeoff, TradeoffPoint, solve};
