//! The script calls: a thin layer over the library, which `window.switchback` and `switchback.js`
//! share. Nothing here needs a DOM.

mod calls;
pub(crate) mod files;
mod limit;
pub(crate) mod pace;
pub(crate) mod replies;
pub(crate) mod values;
mod zone;

pub use calls::interface;
pub use files::{serve_files, serve_tables};

#[cfg(feature = "web")]
pub(crate) use calls::{function, read_problem};
pub(crate) use zone::local_zone;
