//! All that is computed from the state. A job follows its part of the state, is dropped when that
//! changes, and changes the state only through a [`Report`].

mod all;
mod answers;
pub mod chart;
pub mod effort;
pub mod facets;
mod growing;
mod hint;
pub mod paper;
pub mod prices;
mod refining;
mod relaxer;
mod report;
mod rounding;
pub mod showcase;
mod shown;
mod states;
mod ties;
mod writer;

pub use all::Jobs;
pub use answers::Answers;
pub use growing::Growing;
pub use report::{Report, Written};
pub use shown::Shown;
pub use states::{Path, States};
