//! The rules as the page offers them: sentences to complete.
//!
//! Sentences are not stored. They are read off the problem and written back to it, so a problem from a
//! file or a script gets the same lines as one that was made on the page.

mod blanks;
mod daily;
mod days;
mod list;
pub mod marks;
mod menu;
mod next;
mod sentence;
mod transfer;
mod wording;
mod write;

pub use blanks::{Blank, Part, choose, fill};
pub use list::{Line, lines};
pub use menu::{Offer, offered};
pub use next::next_horizon;
pub use sentence::{Clause, Limit, Sentence, Span, Subject};
pub use transfer::{count, transferred};
pub use wording::{parts, text};
pub use write::{with_days_kept, with_rules_shared, without, write};
