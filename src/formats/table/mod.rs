//! Tables as people save them. Bytes become text, text becomes cells, the cells' shape gives
//! columns, a plan gives each column a role, and that builds a problem.

mod build;
mod cells;
mod choices;
mod column;
mod columns;
mod decode;
mod even;
mod exported;
mod guess;
mod header;
mod layouts;
mod modes;
mod names;
mod numerals;
mod open;
mod pattern;
mod plan;
mod preview;
mod separator;
mod shape;
mod split;
mod style;
mod text;
mod timing;
mod value;
mod values;

pub use decode::check_size;
pub use open::{open, read_table};
pub use plan::{Role, Times};
pub use preview::{Choice, Excerpt, Layout, Numerals, Preview, Reading};
