//! From bytes to text with plain line ends.

use std::borrow::Cow;

use crate::formats::packed::MEGABYTE;
use crate::problem::{Error, within};
use crate::work::Meter;

const MOST_MEGABYTES: usize = 64;

const SIGNATURES: [(&[u8], &str); 4] = [
    (
        b"\xD0\xCF\x11\xE0",
        "is a workbook in the old XLS format, or one with a password. Save it as XLSX or CSV, or copy its cells and paste them here",
    ),
    (
        b"\x89HDF",
        "is HDF5. Save the values as CSV or NPZ, and open that",
    ),
    (
        b"%PDF-",
        "is a PDF. Copy the numbers and paste them here, or save them as CSV",
    ),
    (
        b"<?xml",
        "is XML. Save the table as CSV, or copy its cells and paste them here",
    ),
];

/// Refuses a file past the limit, before it is read.
pub fn check_size(bytes: usize) -> Result<(), Error> {
    within("The file", bytes.div_ceil(MEGABYTE), MOST_MEGABYTES, "MB")
}

pub async fn text(bytes: &[u8], notes: &mut Vec<String>, meter: &Meter) -> Result<String, Error> {
    if let Some((_, advice)) = SIGNATURES
        .iter()
        .find(|(signature, _)| bytes.starts_with(signature))
    {
        return Err(Error::malformed("The file", *advice));
    }
    // In UTF-16, every other byte of a table is zero.
    let start = &bytes[..bytes.len().min(1024)];
    let is_zero_at = |parity: usize| {
        3 * start
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&b| b == 0)
            .count()
            > start.len()
    };
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().copied().map(unit);
        char::decode_utf16(units)
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    let decoded: Cow<str> = match (bytes, str::from_utf8(bytes)) {
        ([0xFF, 0xFE, ..], _) => utf16(u16::from_le_bytes),
        ([0xFE, 0xFF, ..], _) => utf16(u16::from_be_bytes),
        _ if is_zero_at(1) => utf16(u16::from_le_bytes),
        _ if is_zero_at(0) => utf16(u16::from_be_bytes),
        (_, Ok(text)) => text.into(),
        ([0xEF, 0xBB, 0xBF, ..], _) => String::from_utf8_lossy(bytes),
        _ => {
            notes.push("The file is not UTF-8, so it was read as Windows-1252.".into());
            yore::code_pages::CP1252.decode(bytes)
        }
    };
    if decoded
        .bytes()
        .take(1 << 16)
        .any(|byte| matches!(byte, 0..=8 | 14..=25))
    {
        return Err(Error::malformed(
            "The file",
            "is binary, not text. Save the values as CSV, and open that",
        ));
    }
    meter.spend(bytes.len() / 32).await;

    let mut text = String::with_capacity(decoded.len() + 1);
    for (i, part) in decoded
        .trim_start_matches('\u{feff}')
        .split('\r')
        .enumerate()
    {
        if i > 0 && !part.starts_with('\n') {
            text.push('\n');
        }
        text.push_str(part);
        meter.spend(1 + part.len() / 256).await;
    }
    text.truncate(text.trim_end_matches(['\x1A', '\n']).len());
    Ok(text + "\n")
}
