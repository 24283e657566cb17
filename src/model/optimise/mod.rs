//! A local optimum over continuous values: direct multiple shooting, and an interior point method
//! with exact second derivatives. Relax frees the binary controls, and Refine holds them.
//!
//! [`transcription`] states the problem, [`shooting`] and [`points`] evaluate it, [`newton`] finds a
//! step by the recursion of [`riccati`], and [`interior`] takes the steps.

mod expansion;
mod function;
mod interior;
mod iterate;
mod newton;
mod outcome;
mod points;
mod riccati;
mod scales;
mod shooting;
mod smoothing;
mod solver;
mod transcription;
mod variables;

pub use expansion::cost_to_go;
pub use interior::End;
pub use riccati::Quadratic;
pub use scales::Scales;
pub use solver::Solver;
pub use transcription::Transcription;
