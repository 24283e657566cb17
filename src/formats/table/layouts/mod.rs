//! What programs print or save in place of a plain table, brought into rows and columns.

pub mod ampl;
pub mod console;
pub mod days;
mod history;
pub mod json;
pub mod list;
mod raw_json;
mod records;
mod runs;
pub mod variables;
