//! The parts of a file that could each be the table: its sheets, the files in it, and the lists in JSON.

use super::decode;
use super::layouts::json::{self, is_saved_problem};
use crate::formats::cells::Structure;
use crate::formats::packed::{Contents, MOST_PARTS, Part};
use crate::problem::{Error, within};
use crate::work::Meter;

/// About how many bytes a cell takes in text, to compare parts of both kinds.
const CELL: usize = 8;

pub enum Source {
    SavedProblem(String),
    Text(String),
    Cells(Structure),
}

pub struct Candidate {
    /// No other has the same.
    pub name: String,
    pub is_hidden: bool,
    pub notes: Vec<String>,
    /// What is said around it of the unit of its numbers.
    pub unit: Option<String>,
    pub source: Result<Source, Error>,
}

impl Candidate {
    pub fn size(&self) -> usize {
        match &self.source {
            Ok(Source::SavedProblem(text) | Source::Text(text)) => text.len(),
            Ok(Source::Cells(structure)) => CELL * structure.size(),
            Err(_) => 0,
        }
    }
}

pub async fn candidates(parts: Vec<Part>, meter: &Meter) -> Result<Vec<Candidate>, Error> {
    let mut all = Vec::<Candidate>::new();
    for Part {
        name,
        contents,
        is_hidden,
        mut notes,
    } in parts
    {
        let found = match contents {
            Contents::Cells(structure) => Ok(vec![(String::new(), None, Source::Cells(structure))]),
            Contents::Bytes(bytes) => of_bytes(bytes, &mut notes, meter).await,
        };
        let found = match found {
            Ok(found) => Vec::from_iter(
                found
                    .into_iter()
                    .map(|(path, unit, source)| (path, unit, Ok(source))),
            ),
            Err(error) => vec![(String::new(), None, Err(error))],
        };
        within(
            "The file",
            all.len() + found.len(),
            2 * MOST_PARTS,
            "tables",
        )?;
        for (path, unit, source) in found {
            let mark = if name.is_empty() || path.is_empty() {
                ""
            } else {
                ": "
            };
            let mut name = format!("{name}{mark}{path}");
            if all.iter().any(|other| other.name == name) {
                name = format!("{name} ({})", all.len() + 1);
            }
            all.push(Candidate {
                name,
                is_hidden,
                notes: notes.clone(),
                unit,
                source,
            });
        }
    }
    Ok(all)
}

/// The path, the unit and the source of each table in a file of text.
async fn of_bytes(
    bytes: Vec<u8>,
    notes: &mut Vec<String>,
    meter: &Meter,
) -> Result<Vec<(String, Option<String>, Source)>, Error> {
    let text = decode::text(&bytes, notes, meter).await?;
    drop(bytes);
    if is_saved_problem(&text) {
        return Ok(vec![(String::new(), None, Source::SavedProblem(text))]);
    }
    Ok(match json::read(&text, meter).await? {
        Some(lists) => Vec::from_iter(
            lists
                .into_iter()
                .map(|list| (list.path, list.unit, Source::Cells(list.structure))),
        ),
        None => vec![(String::new(), None, Source::Text(text))],
    })
}
