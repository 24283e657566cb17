//! Reads a file as a saved problem or as a table, choosing among its parts if it has several.

use super::choices::Choices;
use super::columns::Table;
use super::parts::{Candidate, Source, candidates};
use super::preview::{Alternative, Outline, Preview, Reading};
use super::question::{Choice, MOST_OFFERED, Question, Remarks};
use super::reader::Reader;
use super::{decode, shape};
use crate::formats::data::any_of;
use crate::formats::json;
use crate::formats::packed::{self, Part};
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
    read_table_with(bytes, &Choices::default())
}

/// The same under `choices`.
///
/// ```
/// use switchback::formats::{Choices, ColumnChoice, Role, read_table_with};
///
/// let mut choices = Choices::default();
/// choices.columns.push(ColumnChoice::new("fan", Role::Percent));
/// let reading = read_table_with(b"fan\n20\n90\n", &choices)?;
/// assert_eq!(*reading.problem.controls()[0].relaxed, [0.2, 0.9]);
/// # Ok::<(), switchback::Error>(())
/// ```
///
/// # Errors
/// As for [`read_table`], or names the choice that does not fit the file.
pub fn read_table_with(bytes: &[u8], choices: &Choices) -> Result<Reading, Error> {
    decode::check_size(bytes.len())?;
    let parts = packed::unpack(bytes)?;
    open(parts, choices.clone(), || None, Progress::default())
        .finish()
        .outcome
}

enum Opened {
    Saved(Box<Problem>),
    Table(Box<Table>),
}

/// Reads the `parts` of a file under `choices`, with `progress` going from 0 to 1. `local_zone` gives
/// the name of the user's time zone.
pub fn open(
    parts: Vec<Part>,
    choices: Choices,
    local_zone: fn() -> Option<String>,
    progress: Progress<f64>,
) -> Task<Preview> {
    Task::new(move |meter| async move {
        let mut outline = Outline::default();
        let reader = Reader {
            choices: &choices,
            local_zone,
            meter: &meter,
            progress: &progress,
        };
        let outcome = match choose(parts, &reader, &mut outline).await {
            Ok(Opened::Table(table)) => read(&table, choices, &mut outline, &meter).await,
            Ok(Opened::Saved(problem)) => Ok(Reading::new(*problem, Vec::new(), &outline)),
            Err(error) => Err(error),
        };
        Preview { outcome, outline }
    })
}

/// Fills in `outline`, whether or not the table holds a problem.
async fn read(
    table: &Table,
    mut choices: Choices,
    outline: &mut Outline,
    meter: &Meter,
) -> Result<Reading, Error> {
    let resolved = table.resolve(&mut choices);
    if resolved.is_err() {
        (choices.columns, choices.zone) = (Vec::new(), None);
    }
    let plan = table.plan(&choices);
    meter.spend(table.rows()).await;
    outline.numbers = table.numerals(&plan);
    let mut remarks = table.remarks.clone();
    remarks.questions.extend(plan.questions.iter().cloned());
    let problem = resolved.and_then(|()| table.build(&plan, &mut remarks));
    let Remarks {
        notes,
        mut questions,
    } = remarks;
    questions.retain(|question| {
        !question
            .matter()
            .is_some_and(|matter| choices.settle(matter))
    });
    if problem.is_err() {
        questions.extend(table.remedies(&plan));
    }
    for (question, Question { text, others, .. }) in (0..).zip(questions) {
        outline.questions.push(text);
        for (label, changes) in others {
            let mut choices = Choices {
                part: outline.choices.part.clone(),
                ..choices.clone()
            };
            changes.into_iter().for_each(|change| choices.apply(change));
            outline.alternatives.push(Alternative {
                question,
                label,
                choices,
            });
        }
    }
    outline.choices = Choices {
        part: outline.choices.part.take(),
        ..table.choices(&plan, problem.as_ref().ok())
    };
    outline.table = Some(table.excerpt(plan));
    Ok(Reading::new(problem?, notes, outline))
}

async fn choose(
    parts: Vec<Part>,
    reader: &Reader<'_>,
    outline: &mut Outline,
) -> Result<Opened, Error> {
    let mut all = candidates(parts, reader.meter).await?;
    outline.parts = all.iter().map(|own| own.name.clone()).collect();
    if let Some(name) = &reader.choices.part {
        let known = || any_of(outline.parts.iter().take(12).map(String::as_str));
        all.retain(|own| own.name == *name);
        if all.is_empty() {
            return Err(Error::invalid("choices.part", quoted(name), known()));
        }
    }
    let (name, opened) = match all
        .pop_if(|own| reader.choices.part.is_some() || outline.parts.len() == 1 && !own.is_hidden)
    {
        Some(only) => (only.name.clone(), open_part(only, reader).await),
        None => open_likeliest(all, reader).await?,
    };
    outline.choices.part = Some(name).filter(|name| !name.is_empty());
    opened
}

async fn open_part(part: Candidate, reader: &Reader<'_>) -> Result<Opened, Error> {
    let mut table = Table::new(reader.local_zone);
    (table.remarks.notes, table.unit) = (part.notes, part.unit);
    match part.source? {
        Source::SavedProblem(text) => {
            return json::from_json(&text).map(|problem| Opened::Saved(problem.into()));
        }
        Source::Text(text) => reader.read_text(&text, &mut table).await?,
        Source::Cells(structure) => reader.read_structure(structure, &mut table).await?,
    }
    Ok(Opened::Table(table.into()))
}

/// The likelier part is the greater.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Rank {
    holds_problem: bool,
    is_visible: bool,
    size: usize,
}

/// The name of the likeliest part with numbers in it, and what it holds.
async fn open_likeliest(
    parts: Vec<Candidate>,
    reader: &Reader<'_>,
) -> Result<(String, Result<Opened, Error>), Error> {
    let (mut ranked, mut best) = (Vec::<(String, Rank)>::new(), None);
    for part in parts {
        let (name, is_visible, size) = (part.name.clone(), !part.is_hidden, part.size());
        let opened = open_part(part, reader).await;
        let holds_problem = match &opened {
            Ok(Opened::Table(table)) if table.columns.iter().all(|own| own.readable == 0) => {
                continue;
            }
            Ok(Opened::Table(table)) => {
                let mut choices = reader.choices.clone();
                table.rows() >= LEAST_ROWS
                    && table.resolve(&mut choices).is_ok()
                    && table
                        .build(&table.plan(&choices), &mut Remarks::default())
                        .is_ok()
            }
            Ok(Opened::Saved(_)) => true,
            Err(error) if *error == shape::no_table() => continue,
            Err(_) => false,
        };
        let rank = Rank {
            holds_problem,
            is_visible,
            size,
        };
        if ranked.iter().all(|other| other.1 < rank) {
            best = Some((name.clone(), rank, opened));
        }
        ranked.push((name, rank));
    }
    let (name, own, mut opened) = best.ok_or_else(shape::no_table)?;
    ranked.retain(|(other, rank)| {
        *other != name && (rank.holds_problem || rank.size > own.size || !own.is_visible)
    });
    if let Ok(Opened::Table(table)) = &mut opened {
        let described = |name: &str, rank: Rank| {
            quoted(name)
                + if rank.is_visible {
                    ""
                } else {
                    ", which is hidden"
                }
        };
        let read = described(&name, own);
        match ranked.first().filter(|_| table.exported().is_none()) {
            Some((other, rank)) => {
                let text = format!(
                    "Is the control in {read}? That was read, but there are numbers too in {}.",
                    described(other, *rank)
                );
                let offer = |question: Question, (other, _): &(String, Rank)| {
                    question.or(
                        format!("Read {}", quoted(other)),
                        [Choice::Part(other.clone())],
                    )
                };
                (table.remarks.questions).push(
                    ranked
                        .iter()
                        .take(MOST_OFFERED)
                        .fold(Question::new(text), offer),
                );
            }
            None => table.remarks.notes.push(format!("The table is in {read}.")),
        }
    }
    Ok((name, opened))
}
