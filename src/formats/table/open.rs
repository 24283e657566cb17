//! The way in: a file is a saved problem, a table, or several parts of which one is the table.

use std::sync::Arc;

use super::build::Reading;
use super::cells::Naming;
use super::columns::{Layout, Table};
use super::layouts::json::is_saved_problem;
use super::text::Reader;
use super::{decode, shape};
use crate::formats::json;
use crate::formats::packed::{self, Form, Part};
use crate::problem::{Error, Problem, quoted};
use crate::work::{Meter, Progress, Task};

/// With fewer rows, a sheet is taken for notes or settings.
const LEAST_ROWS: usize = 3;

/// Reads a table of relaxed controls, or a saved problem. The table may be text, JSON, XLSX, ODS,
/// NPY, NPZ or MAT, and may be packed with gzip or zip.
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
    decode::check_size(bytes.len())?;
    let parts = packed::unpack(bytes)?;
    open(parts.into(), Layout::default(), Progress::default())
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
            }),
        }
    }
}

/// Reads a file as far as its columns, with `progress` going from 0 to 1.
pub fn open(
    parts: Arc<[Part]>,
    layout: Layout,
    progress: Progress<f64>,
) -> Task<Result<Opened, Error>> {
    Task::new(|meter| async move {
        match layout
            .part
            .filter(|&i| i < parts.len())
            .or((parts.len() == 1).then_some(0))
        {
            Some(i) => open_part(&parts, i, layout, &meter, &progress).await,
            None => open_likeliest(&parts, layout, &meter, &progress).await,
        }
    })
}

async fn open_part(
    parts: &[Part],
    i: usize,
    layout: Layout,
    meter: &Meter,
    progress: &Progress<f64>,
) -> Result<Opened, Error> {
    let (
        Part {
            name,
            form,
            bytes,
            notes,
        },
        mut table,
    ) = (&parts[i], Table::default());
    (table.part, table.notes) = (i, notes.clone());
    let text = decode::text(bytes, &mut table.notes, meter).await?;
    if *form == Form::Text && is_saved_problem(&text) {
        return json::from_json(&text).map(|problem| Opened::Saved(problem.into()));
    }
    let naming = match form {
        Form::Sheet => Naming::Sheet(name.clone()),
        _ => Naming::Lines,
    };
    let reader = Reader {
        text: &text,
        form: *form,
        naming,
        layout,
        meter,
        progress,
    };
    reader.read(&mut table).await?;
    Ok(Opened::Table(table.into()))
}

/// The longest table that holds a problem, or else the longest of any kind.
async fn open_likeliest(
    parts: &[Part],
    layout: Layout,
    meter: &Meter,
    progress: &Progress<f64>,
) -> Result<Opened, Error> {
    let (mut best, mut rivals, mut fault) = (
        None::<((bool, usize), Box<Table>)>,
        Vec::new(),
        None::<(usize, Error)>,
    );
    for (i, part) in parts.iter().enumerate() {
        match open_part(parts, i, layout, meter, progress).await {
            Ok(Opened::Table(table)) => {
                let plan = table.guess();
                let rank = (table.build(&plan).is_ok(), table.rows());
                rivals.extend(
                    (table.rows() >= LEAST_ROWS && (rank.0 || plan.axis().is_some())).then_some(i),
                );
                best = best.filter(|best| best.0 >= rank).or(Some((rank, table)));
            }
            Ok(saved) if best.is_none() => return Ok(saved),
            Ok(_) => rivals.push(i),
            Err(error) if error == shape::no_table() => {}
            Err(error) => {
                rivals.push(i);
                fault = fault
                    .filter(|fault| fault.0 >= part.bytes.len())
                    .or(Some((part.bytes.len(), error)));
            }
        }
    }
    let is_sound_or_larger = |((is_sound, _), table): &((bool, usize), Box<Table>)| {
        *is_sound
            || fault
                .as_ref()
                .is_none_or(|fault| fault.0 < parts[table.part].bytes.len())
    };
    let Some((_, mut table)) = best.filter(is_sound_or_larger) else {
        return Err(fault.map_or_else(shape::no_table, |fault| fault.1));
    };
    let name = |i: usize| quoted(&parts[i].name);
    match rivals.into_iter().find(|&i| i != table.part) {
        Some(other) => table.questions.push(format!(
            "Is the control in {}? That was read, but {} has a table too.",
            name(table.part),
            name(other)
        )),
        None => table
            .notes
            .push(format!("The table is in {}.", name(table.part))),
    }
    Ok(Opened::Table(table))
}
