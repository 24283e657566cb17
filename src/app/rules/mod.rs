//! The rules as the page offers them: sentences to complete.
//!
//! Sentences are not stored. They are read off the problem and written back to it, so a problem from a
//! file or a script gets the same lines as one that was made on the page.

mod blanks;
mod days;
mod list;
pub mod marks;
mod menu;
mod next;
mod sentence;
mod wording;

pub use blanks::{Blank, Part, choose, fill};
pub use list::{Line, lines, spelled_out, with_days_kept, without, write};
pub use menu::{Offer, offered};
pub use next::next_horizon;
pub use sentence::{Clause, Limit, Sentence, Span, Subject};
pub use wording::{parts, text};
