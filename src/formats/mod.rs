//! Problems and results as text and files. `docs/formats.md` describes each format.

pub(crate) mod cells;
pub(crate) mod census;
pub(crate) mod data;
pub(crate) mod deserializer;
pub(crate) mod heading;
pub(crate) mod json;
#[cfg(any(test, feature = "web"))]
pub(crate) mod link;
pub(crate) mod lp;
pub(crate) mod numbers;
pub(crate) mod packed;
#[cfg(any(test, feature = "web"))]
pub(crate) mod results;
pub(crate) mod schema;
pub(crate) mod table;

pub use json::{from_json, to_json};
pub use lp::to_lp;
pub use table::{
    Alternative, Choices, ColumnChoice, Gaps, Reading, Role, RowChoice, Times, Values, read_table,
    read_table_with,
};
