//! Tables as people save them. A file has parts, a part gives cells, the cells' shape gives columns, a
//! plan gives each column a role, and that builds a problem.
//!
//! Each step takes the user's choice where there is one. Otherwise it takes the likeliest reading, and
//! unless the file allows no other, it asks a question that has the others.

mod build;
mod choices;
mod column;
mod columns;
mod decode;
mod even;
mod excerpt;
mod exported;
mod guess;
mod header;
mod layouts;
mod metering;
mod modes;
mod names;
mod numerals;
mod open;
mod parts;
mod pattern;
mod plan;
mod planning;
mod preview;
mod question;
mod reader;
mod remedies;
mod selection;
mod separator;
mod shape;
mod split;
mod style;
mod timing;
mod unit_columns;
mod value;
mod values;

pub use choices::{Choices, ColumnChoice, Gaps, Role, RowChoice, Times, Values};
pub use decode::check_size;
pub use open::{open, read_table, read_table_with};
pub use preview::{Alternative, Excerpt, Numerals, Outline, Preview, Reading};
pub use question::Choice;
