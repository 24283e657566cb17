//! The sheets of an Excel workbook.

use std::io::Cursor;

use calamine::{Reader, SheetType, Xlsx};

use super::part::{MOST_PARTS, Part, damaged};
use super::sheet::Sheet;
use crate::problem::{Error, within};

pub fn read(file: Cursor<&[u8]>, room: &mut usize) -> Result<Vec<Part>, Error> {
    let unreadable = |error| damaged("a workbook", error);
    let mut workbook = Xlsx::new(file).map_err(unreadable)?;
    let sheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets = Vec::from_iter(sheets.cloned());
    within("The workbook", sheets.len(), MOST_PARTS, "sheets")?;
    let mut parts = Vec::new();
    for declared in sheets {
        // Cell by cell, since one cell far out would make a whole range fill the memory.
        let mut cells = workbook
            .worksheet_cells_reader(&declared.name)
            .map_err(unreadable)?;
        let mut sheet = Sheet::new(room);
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            sheet.add(cell.get_position(), cell.get_value())?;
        }
        parts.extend(sheet.finish(&declared)?);
    }
    Ok(parts)
}
