//! From bytes to text with plain line ends.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::problem::Error;
use crate::rounding::Meter;

const MEGABYTE: usize = 1 << 20;
const MOST_MEGABYTES: usize = 64;
const CHUNK: usize = 1 << 16;

const WORKBOOK: &str =
    "is a workbook or an archive. Save the sheet as CSV, or copy its cells and paste them here";
const SIGNATURES: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", WORKBOOK),
    (b"\xD0\xCF\x11\xE0", WORKBOOK),
    (
        b"MATLAB ",
        "is a MAT file. Save the values as CSV with writematrix, and open that",
    ),
    (
        b"\x93NUMPY",
        "is a binary NumPy array. Save it as CSV with numpy.savetxt, and open that",
    ),
    (
        b"\x1F\x8B",
        "is compressed. Unpack it, and open the CSV or text file inside",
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
    crate::problem::within("The file", bytes.div_ceil(MEGABYTE), MOST_MEGABYTES, "MB")
}

pub async fn text(bytes: &[u8], notes: &mut Vec<String>, meter: &Meter) -> Result<String, Error> {
    check_size(bytes.len())?;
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
    let encoding = match encoding_rs::Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if is_zero_at(1) => UTF_16LE,
        None if is_zero_at(0) => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        None => {
            notes.push("The file is not UTF-8, so it was read as Windows-1252.".into());
            WINDOWS_1252
        }
    };

    let (mut decoder, mut text) = (
        encoding.new_decoder_with_bom_removal(),
        String::with_capacity(bytes.len()),
    );
    let (mut piece, mut follows_return) = (String::with_capacity(4 * CHUNK), false);
    for (i, chunk) in bytes.chunks(CHUNK).enumerate() {
        piece.clear();
        _ = decoder.decode_to_string(chunk, &mut piece, (i + 1) * CHUNK >= bytes.len());
        if i == 0 && piece.bytes().any(|byte| matches!(byte, 0..=8 | 14..=25)) {
            return Err(Error::malformed(
                "The file",
                "is binary, not text. Save the values as CSV, and open that",
            ));
        }
        for (j, part) in piece.split('\r').enumerate() {
            text.push_str(if j > 0 { "\n" } else { "" });
            let is_after_return = j > 0 || follows_return;
            text.push_str(
                part.strip_prefix('\n')
                    .filter(|_| is_after_return)
                    .unwrap_or(part),
            );
        }
        follows_return = piece.ends_with('\r');
        meter.spend(chunk.len() / 32).await;
    }
    text.truncate(text.trim_end_matches(['\x1A', '\n']).len());
    Ok(text + "\n")
}
