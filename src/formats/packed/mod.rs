//! Binary files: workbooks, arrays and archives. Other crates read and write them, and they pass to and
//! from the rest of Switchback as typed cells.
//!
//! Those crates are large, work in one go, and may fail on a hostile file. So the page has them in a
//! module of its own, which it loads on demand and runs apart from the user's work.

mod archive;
mod arrays;
mod mat;
mod npy;
mod ods;
mod part;
mod sheet;
mod unpack;
#[cfg(any(test, feature = "script"))]
mod workbook;
mod xlsx;

pub use part::{Contents, MEGABYTE, MOST_PARTS, Part, Worksheet, is_packed};
pub use unpack::unpack;
#[cfg(any(test, feature = "script"))]
pub use workbook::pack;
