//! The cells of a spreadsheet, each in its own row and column, and of its own type.

use calamine::{DataRef, ExcelDateTime, SheetVisible};

use super::part::{Contents, MOST_UNPACKED, Part, too_large};
use crate::formats::cells::{Cells, Naming, Structure};
use crate::problem::time::{DAY, Moment, duration};
use crate::problem::{Error, number};

pub struct Sheet<'a> {
    cells: Cells,
    /// The row and the column of the next cell, from 0.
    next: (u32, u32),
    room: &'a mut usize,
}

impl<'a> Sheet<'a> {
    pub fn new(room: &'a mut usize) -> Self {
        Self {
            cells: Cells::default(),
            next: (0, 0),
            room,
        }
    }

    /// Cells come in the order of reading. One that does not is refused.
    pub fn add(&mut self, at @ (row, column): (u32, u32), value: &DataRef) -> Result<(), Error> {
        if *value == DataRef::Empty {
            return Ok(());
        } else if at < self.next {
            return Err(Error::malformed(
                "The workbook",
                "has its cells out of order. Save it again",
            ));
        } else if row > self.next.0 {
            self.cells.end_row(self.next.0.saturating_add(1))?;
            self.next = (row, 0);
        }
        let skipped = (column - self.next.1) as usize;
        if self.cells.bytes().saturating_add(skipped) > *self.room {
            return Err(too_large(MOST_UNPACKED));
        }
        (0..skipped).for_each(|_| self.cells.push(""));
        self.next.1 = column.saturating_add(1);
        let cells = &mut self.cells;
        match value {
            DataRef::Int(whole) => cells.push_number(&whole.to_string()),
            DataRef::Float(value) => cells.push_number(&number(*value)),
            DataRef::Bool(flag) => cells.push(&flag.to_string()),
            DataRef::Error(error) => cells.push(&error.to_string()),
            DataRef::DateTime(time) => cells.push(&spelled(time)),
            // OpenDocument writes a time of day as the duration since midnight.
            DataRef::DurationIso(text) => {
                cells.push(&duration::read(text).map_or_else(|| text.clone(), in_hours))
            }
            DataRef::String(text) | DataRef::DateTimeIso(text) => cells.push(text.trim()),
            DataRef::SharedString(text) => cells.push(text.trim()),
            DataRef::Empty => {}
        }
        Ok(())
    }

    /// `None` if it is empty.
    pub fn finish(mut self, sheet: &calamine::Sheet) -> Result<Option<Part>, Error> {
        self.cells.end_row(self.next.0.saturating_add(1))?;
        self.cells.naming = Naming::Sheet(sheet.name.clone());
        *self.room =
            (self.room.checked_sub(self.cells.bytes())).ok_or_else(|| too_large(MOST_UNPACKED))?;
        Ok((self.cells.len() > 0).then(|| Part {
            is_hidden: sheet.visible != SheetVisible::Visible,
            ..Part::new(&sheet.name, Contents::Cells(Structure::Sheet(self.cells)))
        }))
    }
}

/// A spreadsheet has no times of day or durations, but only days from its first, formatted as such.
fn spelled(time: &ExcelDateTime) -> String {
    let days = time.as_f64();
    if time.is_duration() || days < 32.0 || !(0.0..3e6).contains(&days) {
        return in_hours((days * DAY * 1e3).round() / 1e3);
    }
    let (year, month, day, hours, minutes, seconds, milliseconds) = time.to_ymd_hms_milli();
    format!("{year:04}-{month:02}-{day:02} {hours:02}:{minutes:02}:{seconds:02}.{milliseconds:03}")
        .trim_end_matches(".000")
        .into()
}

fn in_hours(seconds: f64) -> String {
    match seconds {
        0.0..1e9 => Moment {
            seconds,
            ..Moment::default()
        }
        .time_of_day(true),
        _ => "#NUM!".into(),
    }
}
