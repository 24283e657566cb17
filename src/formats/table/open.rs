//! The way in: a file is a saved problem, a table, or several parts of which one is the table.

use super::cells::Naming;
use super::columns::Table;
use super::layouts::json::is_saved_problem;
use super::preview::{Choice, Layout, Outline, Preview, Reading};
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
    open(parts, Vec::new(), Progress::default())
        .finish()
        .outcome
}

enum Opened {
    Saved(Box<Problem>),
    Table(Box<Table>),
}

/// Reads the `parts` of a file under `choices`, with `progress` going from 0 to 1.
pub fn open(parts: Vec<Part>, choices: Vec<Choice>, progress: Progress<f64>) -> Task<Preview> {
    Task::new(|meter| async move {
        let layout = Layout::of(&choices);
        let opened = match layout
            .part
            .filter(|&i| i < parts.len())
            .or((parts.len() == 1).then_some(0))
        {
            Some(i) => open_part(&parts, i, layout, &meter, &progress).await,
            None => open_likeliest(&parts, layout, &meter, &progress).await,
        };
        let parts = parts.into_iter().map(|part| part.name).collect();
        let mut numbers = None;
        let (outcome, table) = match opened {
            Ok(Opened::Table(table)) => {
                let plan = table.plan(&choices);
                meter.spend(table.rows()).await;
                numbers = table.numerals(&plan);
                (table.build(&plan), Some(table.excerpt(plan)))
            }
            Ok(Opened::Saved(problem)) => (
                Ok(Reading {
                    problem: *problem,
                    notes: Vec::new(),
                    questions: Vec::new(),
                }),
                None,
            ),
            Err(error) => (Err(error), None),
        };
        Preview {
            outcome,
            outline: Outline {
                parts,
                table,
                numbers,
            },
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

/// The longest table that holds a problem, or else the longest part of any kind.
async fn open_likeliest(
    parts: &[Part],
    layout: Layout,
    meter: &Meter,
    progress: &Progress<f64>,
) -> Result<Opened, Error> {
    // For each part with numbers in it: whether it holds a problem, and its size.
    let (mut ranks, mut best) = (Vec::new(), Err(shape::no_table()));
    for (i, part) in parts.iter().enumerate() {
        let opened = open_part(parts, i, layout, meter, progress).await;
        let is_sound = match &opened {
            Ok(Opened::Table(table)) => {
                table.rows() >= LEAST_ROWS && table.build(&table.guess()).is_ok()
            }
            Ok(Opened::Saved(_)) => true,
            Err(error) if *error == shape::no_table() => continue,
            Err(_) => false,
        };
        let rank = (is_sound, part.bytes.len());
        if ranks.iter().all(|&(_, other)| other < rank) {
            best = opened;
        }
        ranks.push((i, rank));
    }
    if let Ok(Opened::Table(table)) = &mut best {
        let (name, own) = (|i: usize| quoted(&parts[i].name), table.part);
        let is_rival = |&(i, (is_sound, size)): &(usize, (bool, usize))| {
            i != own && (is_sound || size > parts[own].bytes.len())
        };
        match ranks.into_iter().find(is_rival) {
            Some((other, _)) => table.questions.push(format!(
                "Is the control in {}? That was read, but {} has numbers too.",
                name(own),
                name(other)
            )),
            None => table.notes.push(format!("The table is in {}.", name(own))),
        }
    }
    best
}
