//! What a file comes to once it is unpacked.

use crate::formats::cells::Structure;
use crate::problem::Error;

pub const GZIP: &[u8] = b"\x1F\x8B";
pub const ZIP: &[u8] = b"PK\x03\x04";
pub const NPY: &[u8] = b"\x93NUMPY";
pub const MAT: &[u8] = b"MATLAB ";

pub const MEGABYTE: usize = 1 << 20;
/// Of all the text that a file may unpack to.
pub const MOST_UNPACKED: usize = 64 * MEGABYTE;
/// Sheets, files or variables.
pub const MOST_PARTS: usize = 1000;

#[derive(Debug)]
pub enum Contents {
    /// A file as any other, in any encoding.
    Bytes(Vec<u8>),
    Cells(Structure),
}

/// A sheet of a workbook, a file in an archive, or all of a file.
#[derive(Debug)]
pub struct Part {
    pub name: String,
    pub contents: Contents,
    /// Whether it is a sheet that its workbook does not show.
    pub is_hidden: bool,
    /// What was left out of it, as sentences.
    pub notes: Vec<String>,
}

impl Part {
    pub fn new(name: &str, contents: Contents) -> Self {
        Self {
            name: name.into(),
            contents,
            is_hidden: false,
            notes: Vec::new(),
        }
    }
}

/// A sheet that is to be written. Its lines have cells between tabs, each a letter for its type and
/// then its value.
#[derive(Clone, Debug, PartialEq)]
pub struct Worksheet {
    pub name: String,
    pub text: String,
}

/// Whether a file has to be unpacked before it can be read.
pub fn is_packed(bytes: &[u8]) -> bool {
    // A table may have a title that begins as a MAT file does.
    let is_mat = bytes.starts_with(MAT) && matches!(bytes.get(126..128), Some(b"IM" | b"MI"));
    is_mat
        || [GZIP, ZIP, NPY]
            .iter()
            .any(|signature| bytes.starts_with(signature))
}

/// The error for a file that is not the `kind` that it claims to be.
pub fn damaged(kind: &str, cause: impl std::fmt::Display) -> Error {
    let cause: String = cause.to_string().chars().take(120).collect();
    Error::malformed(
        "The file",
        format!("is {kind} that is damaged or cut short ({cause})"),
    )
}

pub fn too_large(limit: usize) -> Error {
    let how = format!("unpacks to more than the limit of {} MB", limit / MEGABYTE);
    Error::malformed("The file", how)
}
