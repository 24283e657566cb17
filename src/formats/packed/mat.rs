//! MATLAB's files of version 5 to 7. They are taken apart into variables here, so that each is unpacked
//! within the limit, and so that one that cannot be read does not hide the others.

use flate2::read::ZlibDecoder;

use super::archive::inflate;
use super::arrays::{Array, Values};
use super::part::{MOST_PARTS, damaged};
use crate::problem::{Error, within};

const KIND: &str = "a MAT file";
const HEADER: usize = 128;
const MATRIX: usize = 14;
const COMPRESSED: usize = 15;

/// Bytes in the order of a file.
#[derive(Clone, Copy)]
struct Elements<'a> {
    bytes: &'a [u8],
    is_little: bool,
}

impl<'a> Elements<'a> {
    fn word(self, at: usize) -> Option<usize> {
        let bytes = *self.bytes.get(at..)?.first_chunk()?;
        Some(if self.is_little {
            u32::from_le_bytes(bytes)
        } else {
            u32::from_be_bytes(bytes)
        } as usize)
    }

    /// Takes the next element off: its type, and its contents.
    fn take(&mut self) -> Option<(usize, &'a [u8])> {
        // A short element has its size beside its type, in one word.
        let (kind, start, size) = match self.word(0)? {
            both @ 0x1_0000.. => (both & 0xFFFF, 4_usize, both >> 16),
            kind => (kind, 8, self.word(4)?),
        };
        let end = start.checked_add(size)?;
        let contents = self.bytes.get(start..end)?;
        let end = if kind == COMPRESSED {
            end
        } else {
            end.next_multiple_of(8)
        };
        self.bytes = self.bytes.get(end..).unwrap_or_default();
        Some((kind, contents))
    }
}

pub fn read(bytes: &[u8], room: &mut usize) -> Result<Vec<Array>, Error> {
    let (header, rest) = bytes.split_at(HEADER);
    if header.starts_with(b"MATLAB 7.3") {
        return Err(Error::malformed(
            "The file",
            "is a MAT file of version 7.3, which is HDF5. Save it with the option -v7",
        ));
    }
    let (mut elements, mut arrays) = (
        Elements {
            bytes: rest,
            is_little: header.ends_with(b"IM"),
        },
        Vec::new(),
    );
    while !elements.bytes.is_empty() {
        let before = elements.bytes;
        let element = match elements.take() {
            Some((COMPRESSED, contents)) => inflate(ZlibDecoder::new(contents), room, KIND)?,
            Some(_) => before[..before.len() - elements.bytes.len()].to_vec(),
            None => return Err(damaged(KIND, "a variable goes on past its end")),
        };
        arrays.push(variable(Elements {
            bytes: &element,
            ..elements
        })?);
        within("The file", arrays.len(), MOST_PARTS, "variables")?;
    }
    Ok(arrays)
}

fn variable(element: Elements) -> Result<Array, Error> {
    let unsound = || damaged(KIND, "a variable is not sound");
    let (_, bytes) = { element }
        .take()
        .filter(|found| found.0 == MATRIX)
        .ok_or_else(unsound)?;
    let mut fields = Elements { bytes, ..element };
    let [flags, sides, name] = [(); 3].map(|()| fields.take().map(|field| field.1));
    let word = |bytes: &[u8], at: usize| Elements { bytes, ..element }.word(at);
    let (flags, sides) = (
        word(flags.ok_or_else(unsound)?, 0).ok_or_else(unsound)?,
        sides.ok_or_else(unsound)?,
    );
    let name = String::from_utf8_lossy(name.unwrap_or_default());
    let shape: Vec<usize> = (0..sides.len())
        .step_by(4)
        .filter_map(|at| word(sides, at))
        .collect();
    match flags & 0xFF {
        _ if flags & 0x800 != 0 => return Ok(Array::unread(&name, "complex")),
        2 => {
            return Ok(Array::unread(
                &name,
                "a struct; save its fields with the option -struct",
            ));
        }
        6..=15 => Array::check(&shape)?,
        _ => return Ok(Array::unread(&name, "not a full matrix of numbers")),
    }
    let values = numbers(fields.take().ok_or_else(unsound)?, element.is_little);
    Ok(Array {
        name: name.into(),
        shape,
        is_by_columns: true,
        values,
    })
}

/// MATLAB stores an array of any class in the narrowest type that holds it. The matfile crate refuses
/// several of those pairs, 32-bit integers among them.
fn numbers((kind, bytes): (usize, &[u8]), is_little: bool) -> Values {
    fn all<const N: usize, T>(bytes: &[u8], is_little: bool, read: fn([u8; N]) -> T) -> Vec<T> {
        let each = bytes.as_chunks().0.iter().copied().map(|mut own: [u8; N]| {
            if !is_little {
                own.reverse();
            }
            read(own)
        });
        each.collect()
    }
    Values::Doubles(match kind {
        1 => all(bytes, is_little, |own| i8::from_le_bytes(own).into()),
        2 => all(bytes, is_little, |own| u8::from_le_bytes(own).into()),
        3 => all(bytes, is_little, |own| i16::from_le_bytes(own).into()),
        4 => all(bytes, is_little, |own| u16::from_le_bytes(own).into()),
        5 => all(bytes, is_little, |own| i32::from_le_bytes(own).into()),
        6 => all(bytes, is_little, |own| u32::from_le_bytes(own).into()),
        7 => return Values::Singles(all(bytes, is_little, f32::from_le_bytes)),
        9 => all(bytes, is_little, f64::from_le_bytes),
        12 => all(bytes, is_little, |own| i64::from_le_bytes(own) as f64),
        13 => all(bytes, is_little, |own| u64::from_le_bytes(own) as f64),
        _ => return Values::Unread("stored in a way that cannot be read"),
    })
}
