//! The way in: a file is a saved problem or a table.

use super::build::Reading;
use super::columns::{Layout, Table};
use super::decode;
use crate::formats::json;
use crate::problem::{Error, Problem};
use crate::work::{Progress, Task};

/// Reads a table of relaxed controls, or a saved problem.
///
/// ```
/// let reading = switchback::formats::read_table(b"t;pump\n0;0,2\n0,5;0,9\n1;\n")?;
/// assert_eq!(reading.problem.grid().points(), [0.0, 0.5, 1.0]);
/// assert_eq!(*reading.problem.controls()[0].relaxed, [0.2, 0.9]);
/// # Ok::<(), switchback::Error>(())
/// ```
///
/// # Errors
/// Names the line and the column of what cannot be read.
pub fn read_table(bytes: &[u8]) -> Result<Reading, Error> {
    open(bytes.to_vec(), Layout::default(), Progress::default())
        .finish()?
        .reading()
}

#[derive(Debug)]
pub enum Opened {
    Saved(Box<Problem>),
    Table(Box<Table>),
}

impl Opened {
    /// The reading that nobody has changed.
    pub fn reading(self) -> Result<Reading, Error> {
        match self {
            Self::Table(table) => table.build(&table.guess()),
            Self::Saved(problem) => Ok(Reading {
                problem: *problem,
                notes: Vec::new(),
                questions: Vec::new(),
                origin: None,
            }),
        }
    }
}

/// Reads a file as far as its columns, with `progress` going from 0 to 1.
pub fn open(
    bytes: Vec<u8>,
    layout: Layout,
    progress: Progress<f64>,
) -> Task<Result<Opened, Error>> {
    Task::new(|meter| async move {
        let mut table = Table::default();
        let text = decode::text(&bytes, &mut table.notes, &meter).await?;
        drop(bytes);
        if text.trim_start().starts_with('{') {
            return json::from_json(&text).map(|problem| Opened::Saved(problem.into()));
        }
        table.read(&text, layout, &meter, &progress).await?;
        Ok(Opened::Table(table.into()))
    })
}
