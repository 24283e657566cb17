//! Tables as people save them. Bytes become text, text becomes cells, the cells' shape gives
//! columns, a plan gives each column a role, and that builds a problem.

mod build;
mod cells;
mod column;
mod columns;
mod decode;
mod even;
mod list;
mod names;
mod open;
mod plan;
mod separator;
mod shape;
mod split;
mod timestamp;
mod value;

pub use build::Reading;
pub use columns::{Layout, Table};
pub use decode::check_size;
pub use names::EXPORTED;
pub use open::{Opened, open, read_table};
pub use plan::{Plan, Role};
