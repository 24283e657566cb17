//! From any file to its parts.

use std::io::Cursor;
use std::panic::catch_unwind;

use flate2::read::MultiGzDecoder;

use super::archive::{Archive, MOST_XML, inflate};
use super::part::{Contents, GZIP, MOST_UNPACKED, NPY, Part, ZIP, damaged, is_packed};
use super::{arrays, mat, npy, ods, xlsx};
use crate::problem::Error;

/// A workbook may lie in an archive, or be compressed again. Nothing lies deeper.
const DEEPEST: usize = 1;
/// The files in an archive that may be tables.
const EXTENSIONS: [&str; 11] = [
    ".csv", ".tsv", ".txt", ".dat", ".json", ".md", ".xlsx", ".ods", ".npz", ".mat", ".gz",
];

/// The parts of a file. One that is not packed is its own only part.
pub fn unpack(bytes: &[u8]) -> Result<Vec<Part>, Error> {
    let mut room = MOST_UNPACKED;
    let unpacked = catch_unwind(move || within("", bytes, 0, &mut room));
    unpacked.unwrap_or_else(|_| Err(damaged("one", "its reader has given up")))
}

/// `room` is how many bytes all parts may still take.
fn within(name: &str, bytes: &[u8], depth: usize, room: &mut usize) -> Result<Vec<Part>, Error> {
    if !is_packed(bytes) {
        Ok(vec![Part::new(name, Contents::Bytes(bytes.into()))])
    } else if depth > DEEPEST {
        Err(Error::malformed(
            "The file",
            "is packed several times over. Unpack it, and open the table inside",
        ))
    } else if bytes.starts_with(GZIP) {
        let inner = inflate(MultiGzDecoder::new(bytes), room, "a gzip file")?;
        within(name, &inner, depth + 1, room)
    } else if bytes.starts_with(ZIP) {
        in_archive(bytes, depth, room)
    } else if bytes.starts_with(NPY) {
        arrays::parts(name, npy::read("", bytes)?, room)
    } else {
        arrays::parts(name, mat::read(bytes, room)?, room)
    }
}

fn in_archive(bytes: &[u8], depth: usize, room: &mut usize) -> Result<Vec<Part>, Error> {
    let mut archive = Archive::new(bytes)?;
    let names = archive.names();
    let has = |wanted: &str| names.iter().any(|name| name.eq_ignore_ascii_case(wanted));
    if has("xl/workbook.xml") {
        archive.check_workbook()?;
        return xlsx::read(Cursor::new(bytes), room);
    } else if has("content.xml") {
        archive.check_workbook()?;
        ods::check(&archive.read("content.xml", &mut { MOST_XML })?)?;
        return ods::read(Cursor::new(bytes), room);
    }
    let (mut parts, mut arrays) = (Vec::new(), Vec::new());
    for name in names.iter().filter(|name| !name.starts_with("__MACOSX")) {
        if let Some(stem) = name.strip_suffix(".npy") {
            arrays.extend(npy::read(stem, &archive.read(name, room)?)?);
        } else if EXTENSIONS
            .iter()
            .any(|extension| name.to_lowercase().ends_with(extension))
        {
            parts.extend(within(name, &archive.read(name, room)?, depth + 1, room)?);
        }
    }
    if !arrays.is_empty() {
        parts.extend(arrays::parts("the arrays", arrays, room)?);
    }
    match parts.is_empty() {
        true => Err(Error::malformed(
            "The file",
            "is an archive or a document with no table in it. Save the table as CSV or XLSX",
        )),
        false => Ok(parts),
    }
}
