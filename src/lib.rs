//! Combinatorial integral approximation, after Sager, Jung and Kirches: the on/off schedule whose
//! integral stays closest to that of a relaxed control, under rules on switching.
//!
//! ```
//! use switchback::{Control, Method, Problem, Status, solve};
//!
//! let problem = Problem::builder()
//!     .time([0.0, 0.5, 1.0, 2.0])
//!     .control(Control::new([0.2, 0.9, 0.4]).max_switches(1))
//!     .build()?;
//!
//! let solution = solve(&problem, Method::Exact);
//! assert_eq!(solution.status, Status::Optimal);
//! assert_eq!(solution.controls[0].binary, [true, true, false]);
//! # Ok::<(), switchback::Error>(())
//! ```
//!
//! [`solve_within`] keeps to a [`Budget`], which has a time limit and can be cancelled. A
//! [`Tradeoff`] tells how many switches are worth having, a [`Conflict`] why there is no schedule,
//! and [`check`] measures any schedule. With a [`Model`], [`relax`] comes before the rounding, and
//! [`simulate`] and [`refine`] come after it.

// A few of the library's own helpers serve only the page, whose build is the one that finds dead code.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

#[cfg(any(test, feature = "web"))]
mod app;
pub mod formats;
mod model;
mod problem;
mod rounding;
#[cfg(feature = "script")]
#[doc(hidden)]
pub mod script;
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;
mod work;

/// The examples in the README are tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use model::{
    Accuracy, Breach, Refinement, Relaxed, Trajectory, accuracy, refine, refine_within, relax,
    relax_within, simulate,
};
pub use problem::{
    Cause, Clock, ClockChange, Continuous, Control, ControlReport, Coupling, Error, Grid, Input,
    Integrator, Joint, Model, Objective, Previous, Problem, Quota, Rating, Refined, Report,
    Rounded, Rule, Series, Solution, Spec, State, Status, TieBreak, TimeUnit, Window, check,
};
pub use rounding::{Conflict, Method, Search, Tradeoff, TradeoffPoint, solve, solve_within};
pub use work::{Budget, Cancel};
