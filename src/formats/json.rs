//! Problems as JSON text.

use std::io;

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

use super::data::Data;
use super::deserializer;
use super::numbers::Numbers;
use super::schema::ProblemFile;
use crate::problem::{Error, Problem};

/// Reads a problem.
///
/// # Errors
/// Names the line and column of bad JSON, the field that is unknown or invalid, or the fault in one
/// of a model's equations.
pub fn from_json(text: &str) -> Result<Problem, Error> {
    read_problem(parse(text)?)
}

/// Writes a problem so that [`from_json`] gives it back exactly.
pub fn to_json(problem: &Problem) -> String {
    print(&ProblemFile::of(problem.spec(), Numbers::of))
}

pub fn read_problem(data: Data) -> Result<Problem, Error> {
    let file: ProblemFile<Numbers> = deserializer::read_whole("The problem", data)?;
    file.into_spec()?.build()
}

pub fn parse(text: &str) -> Result<Data, Error> {
    serde_json::from_str(text).map_err(unreadable)
}

pub fn unreadable(error: serde_json::Error) -> Error {
    Error::malformed("The JSON", format!("cannot be read: {error}"))
}

pub fn print(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    let written = value.serialize(&mut Serializer::with_formatter(&mut bytes, WholeNumbers));
    written.expect("every key is text");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Writes 2.0 as 2, which keeps files and links short.
struct WholeNumbers;

impl Formatter for WholeNumbers {
    fn write_f64<W: ?Sized + io::Write>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        match value as i32 {
            whole if f64::from(whole) == value => self.write_i32(writer, whole),
            _ => CompactFormatter.write_f64(writer, value),
        }
    }
}
