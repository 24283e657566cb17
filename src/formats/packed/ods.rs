//! The sheets of an OpenDocument spreadsheet.

use std::io::Cursor;

use calamine::{Data, DataRef, Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::part::{MOST_PARTS, MOST_UNPACKED, Part, damaged, too_large};
use super::sheet::Sheet;
use crate::problem::{Error, within};

const KIND: &str = "a spreadsheet";
/// calamine holds each sheet as a full rectangle, at some 60 bytes a cell.
const MOST_CELLS: usize = 4_000_000;

fn count(element: &BytesStart, attribute: &str) -> usize {
    let found = element.try_get_attribute(attribute).ok().flatten();
    found.map_or(1, |found| found.value.parse().unwrap_or(usize::MAX))
}

/// Refuses a `content.xml` that calamine would not come to the end of: one that is cut short, or that
/// repeats a cell, a row or a blank millions of times.
pub fn check(content: &[u8]) -> Result<(), Error> {
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    // Where the next cell lies, how far the cells with values reach, and the sizes of earlier sheets.
    let (mut at, mut reach, mut cells) = ((0_usize, 0_usize), (0, 0), 0_usize);
    let (mut depth, mut repeats, mut bytes, mut sheets) = (0_usize, (1_usize, 1_usize), 0_usize, 0);
    loop {
        let mut length = 0;
        match reader.read_event().map_err(|error| damaged(KIND, error))? {
            Event::Start(element) => {
                depth += 1;
                match element.name().as_ref() {
                    "table:table" => {
                        cells = cells.saturating_add(usize::saturating_mul(reach.0, reach.1));
                        (at, reach, sheets) = ((0, 0), (0, 0), sheets + 1);
                    }
                    "table:table-row" => {
                        repeats.0 = count(&element, "table:number-rows-repeated");
                        at = (at.0.saturating_add(repeats.0), 0);
                    }
                    "table:table-cell" | "table:covered-table-cell" => {
                        repeats.1 = count(&element, "table:number-columns-repeated");
                        at.1 = at.1.saturating_add(repeats.1);
                        let is_filling =
                            |key: &str| key.contains("value") || key.contains("formula");
                        if element
                            .attributes()
                            .flatten()
                            .any(|attribute| is_filling(attribute.key.as_ref()))
                        {
                            (reach, length) = ((at.0, at.1.max(reach.1)), element.len() / 8);
                        }
                    }
                    "text:s" => length = count(&element, "text:c"),
                    _ => {}
                }
            }
            Event::Text(text) => length = text.trim().len(),
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof if depth == 0 => {
                return within("The spreadsheet", sheets, MOST_PARTS, "sheets");
            }
            Event::Eof => return Err(damaged(KIND, "its markup is not closed")),
            _ => {}
        }
        bytes = bytes.saturating_add(length.saturating_mul(repeats.0).saturating_mul(repeats.1));
        within(
            "The spreadsheet",
            cells.saturating_add(reach.0.saturating_mul(reach.1)),
            MOST_CELLS,
            "cells",
        )?;
        if bytes > MOST_UNPACKED {
            return Err(too_large(MOST_UNPACKED));
        }
    }
}

pub fn read(file: Cursor<&[u8]>, room: &mut usize) -> Result<Vec<Part>, Error> {
    let mut workbook = Ods::new(file).map_err(|error| damaged(KIND, error))?;
    let mut parts = Vec::new();
    for declared in Vec::from(workbook.sheets_metadata()) {
        let range = workbook
            .worksheet_range(&declared.name)
            .map_err(|error| damaged(KIND, error))?;
        let (mut sheet, (top, left)) = (Sheet::new(room), range.start().unwrap_or_default());
        for (row, column, value) in range.used_cells() {
            let value = match value {
                Data::Int(number) => DataRef::Int(*number),
                Data::Float(number) => DataRef::Float(*number),
                Data::Bool(flag) => DataRef::Bool(*flag),
                Data::String(text) | Data::DateTimeIso(text) => DataRef::SharedString(text),
                Data::DurationIso(text) => DataRef::DurationIso(text.clone()),
                Data::DateTime(time) => DataRef::DateTime(*time),
                Data::Error(error) => DataRef::Error(error.clone()),
                Data::Empty => DataRef::Empty,
            };
            sheet.add((top + row as u32, left + column as u32), &value)?;
        }
        parts.extend(sheet.finish(&declared)?);
    }
    Ok(parts)
}
