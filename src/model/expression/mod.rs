//! From the text of an expression to its value and its derivatives.
//!
//! [`parse`] reads a [`Term`], which is lowered into a [`Graph`]. Derivatives are further nodes of that
//! graph. A [`Tape`] is the part of it that some outputs need, and a [`Machine`] runs that.

mod derive;
mod graph;
pub mod interval;
mod lower;
mod machine;
mod number;
mod operation;
mod parse;
mod spelling;
mod tape;
mod term;
mod tokens;

pub use graph::{Graph, Id, Node};
pub use machine::Machine;
pub use number::{LANES, Number, Pack};
pub use operation::Operation;
pub use parse::{Scope, Source, UNKNOWN_NAME};
pub use spelling::{greek, plain};
pub use tape::Tape;
pub use term::{Comparison, Function, Relation, Term};
pub use tokens::{is_name, left_side};
