//! Compressed data, unpacked no further than a limit. The sizes that a file declares may be lies.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::part::{MEGABYTE, MOST_PARTS, MOST_UNPACKED, damaged, too_large};
use crate::problem::{Error, within};

/// Of a workbook, whose markup takes several times the room of its text.
pub const MOST_XML: usize = 256 * MEGABYTE;
const KIND: &str = "a workbook or an archive";

/// All that `reader` gives, which is taken from `room`.
pub fn inflate(reader: impl Read, room: &mut usize, kind: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    (reader.take(*room as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| damaged(kind, error))?;
    *room = room
        .checked_sub(bytes.len())
        .ok_or_else(|| too_large(MOST_UNPACKED))?;
    Ok(bytes)
}

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(KIND, error))?;
        within("The archive", archive.len(), 10 * MOST_PARTS, "files")?;
        Ok(Self(archive))
    }

    pub fn names(&self) -> Vec<String> {
        self.0
            .file_names()
            .filter_map(|name| Some(name.ok()?.into()))
            .collect()
    }

    pub fn read(&mut self, name: &str, room: &mut usize) -> Result<Vec<u8>, Error> {
        let file = self.0.by_name(name).map_err(unreadable)?;
        if file.size() > *room as u64 {
            return Err(too_large(MOST_UNPACKED));
        }
        inflate(file, room, KIND)
    }

    /// Makes sure that a reader with no limits of its own can unpack any of it.
    pub fn check_workbook(&mut self) -> Result<(), Error> {
        let mut declared = 0_u64;
        for i in 0..self.0.len() {
            declared = declared.saturating_add(self.0.by_index_raw(i).map_err(unreadable)?.size());
        }
        if declared > MOST_XML as u64 {
            return Err(too_large(MOST_XML));
        }
        for i in 0..self.0.len() {
            let file = self.0.by_index(i).map_err(unreadable)?;
            let size = file.size();
            match io::copy(&mut file.take(size + 1), &mut io::sink()) {
                Ok(found) if found == size => {}
                Ok(_) => {
                    return Err(damaged(
                        KIND,
                        "a file in it is not of the size that it declares",
                    ));
                }
                Err(error) => return Err(damaged(KIND, error)),
            }
        }
        Ok(())
    }
}

fn unreadable(error: zip::result::ZipError) -> Error {
    match error {
        zip::result::ZipError::UnsupportedArchive(_) => Error::malformed(
            "The file",
            "has a password, or is compressed in an unusual way. Unpack it, and open the table inside",
        ),
        error => damaged(KIND, error),
    }
}
