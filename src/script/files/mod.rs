//! Files are read, and workbooks written, by modules of their own: `tables` for text, and `files`
//! for all. Each request gets a new instance with its own memory, so no file can harm the user's work.
//!
//! | Request | Reply |
//! |---|---|
//! | A file's bytes, and the choices as JSON | The outline, and a reading or an error |
//! | The name and the text of each sheet | The workbook's bytes, or an error |
//!
//! An error is a text, with its place and its cause on a line each.

mod ask;
mod serve;

pub use serve::{serve_files, serve_tables};

#[cfg(feature = "web")]
pub(crate) use ask::pack;
pub(crate) use ask::read;
