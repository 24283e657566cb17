//! Keeping the user's work in the browser: the list of recent work, and what an address names when
//! the work is too large to be spelled out in it. `docs/formats.md` has what is stored.
//!
//! Three rules keep work from being lost. A stored version never changes, and only the user deletes
//! one. The address names a version only once it is committed. A tab moves an entry on only from the
//! version that it has last seen there, and otherwise starts a copy.

mod entry;
mod journal;
mod keeper;
mod library;
mod migration;
mod pieces;
mod request;
mod storage;

pub use entry::{Entry, Mark};
pub use journal::{Journal, Kept};
pub use keeper::{Keeper, Page};
pub use migration::answer;
pub use request::{Found, Listing, Reply, Request};
pub use storage::{Fault, Room, Storage, Transaction};
