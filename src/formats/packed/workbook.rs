//! Writes an Excel workbook. Each sheet comes as lines of cells that a letter gives the type of, so that
//! a user's text is never taken for a number or a formula.

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::part;
use crate::problem::Error;

/// The most characters that Excel takes in a cell.
const LONGEST_TEXT: usize = 32_767;

/// The workbook of these sheets, whose first rows are headers.
pub fn pack(sheets: &[part::Worksheet]) -> Result<Vec<u8>, Error> {
    write(sheets)
        .map_err(|error| Error::malformed("The workbook", format!("could not be written: {error}")))
}

fn write(sheets: &[part::Worksheet]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for part in sheets {
        let sheet = workbook.add_worksheet().set_name(&part.name)?;
        fill(sheet.set_freeze_panes(1, 0)?, &part.text)?;
    }
    workbook.save_to_buffer()
}

fn fill(sheet: &mut Worksheet, text: &str) -> Result<(), XlsxError> {
    let (bold, duration) = (
        Format::new().set_bold(),
        Format::new().set_num_format("[h]:mm:ss"),
    );
    let date = Format::new().set_num_format("yyyy-mm-dd hh:mm:ss");
    let mut widths = Vec::new();
    for (line, row) in text.lines().zip(0..) {
        for (cell, column) in line.split('\t').zip(0_u16..) {
            let (mark, value) = cell.split_at_checked(1).unwrap_or_default();
            let (amount, mut width) = (value.parse().unwrap_or(f64::NAN), 12);
            match mark {
                "n" => sheet.write_number(row, column, amount)?,
                "h" => sheet.write_number_with_format(row, column, amount, &duration)?,
                "d" => {
                    width = 20;
                    sheet.write_number_with_format(row, column, amount, &date)?
                }
                _ => {
                    let text: String = serde_json::from_str(value).unwrap_or_default();
                    let text: String = text.chars().take(LONGEST_TEXT).collect();
                    width = (text.chars().count() + 2).clamp(width, 40);
                    match row {
                        0 => sheet.write_string_with_format(row, column, text, &bold)?,
                        _ => sheet.write_string(row, column, text)?,
                    }
                }
            };
            widths.resize(widths.len().max(usize::from(column) + 1), 0);
            widths[usize::from(column)] = width.max(widths[usize::from(column)]);
        }
    }
    (widths.into_iter().zip(0..))
        .try_for_each(|(width, column)| sheet.set_column_width(column, width as f64).map(drop))
}
