//! The cells of a spreadsheet as lines of text, each in its own row and column.

use std::fmt::Write;

use calamine::{DataRef, ExcelDateTime};

use super::part::{Form, LINE_BREAK, MOST_UNPACKED, Part, too_large};
use crate::problem::Error;
use crate::problem::time::{DAY, Moment};

pub struct Sheet<'a> {
    text: String,
    /// The row and the column that the text has come to, from 0.
    at: (u32, u32),
    room: &'a mut usize,
}

impl<'a> Sheet<'a> {
    pub fn new(room: &'a mut usize) -> Self {
        Self {
            text: String::new(),
            at: (0, 0),
            room,
        }
    }

    /// Cells come in the order of reading. One that does not is refused.
    pub fn add(&mut self, at @ (row, column): (u32, u32), value: &DataRef) -> Result<(), Error> {
        if *value == DataRef::Empty {
            return Ok(());
        } else if at < self.at || at == self.at && !self.text.is_empty() {
            return Err(Error::malformed(
                "The workbook",
                "has its cells out of order. Save it again",
            ));
        }
        let (down, across) = (
            row - self.at.0,
            column - if row == self.at.0 { self.at.1 } else { 0 },
        );
        if self.text.len() as u64 + u64::from(down) + u64::from(across) > *self.room as u64 {
            return Err(too_large(MOST_UNPACKED));
        }
        self.text
            .extend((0..down).map(|_| '\n').chain((0..across).map(|_| '\t')));
        self.at = at;
        _ = match value {
            DataRef::Int(number) => write!(self.text, "{number}"),
            DataRef::Float(number) => write!(self.text, "{}", crate::problem::number(*number)),
            DataRef::Bool(flag) => write!(self.text, "{flag}"),
            DataRef::Error(error) => write!(self.text, "{error}"),
            DataRef::DateTime(time) => self.text.write_str(&spelled(time)),
            DataRef::DurationIso(text) => self.text.write_str(&as_clock(text)),
            DataRef::String(text) | DataRef::DateTimeIso(text) => {
                self.text.write_str(&quoted(text))
            }
            DataRef::SharedString(text) => self.text.write_str(&quoted(text)),
            DataRef::Empty => Ok(()),
        };
        Ok(())
    }

    /// `None` if it is empty.
    pub fn finish(self, name: &str) -> Result<Option<Part>, Error> {
        *self.room = self
            .room
            .checked_sub(self.text.len())
            .ok_or_else(|| too_large(MOST_UNPACKED))?;
        Ok((!self.text.is_empty()).then(|| Part::new(name, Form::Sheet, self.text)))
    }
}

fn quoted(text: &str) -> String {
    let text: String = text
        .chars()
        .map(|c| match c {
            '\n' => LINE_BREAK,
            '\t' => c,
            _ if c.is_control() => ' ',
            _ => c,
        })
        .collect();
    match text.contains(['"', '\t', ';', ',']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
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

/// OpenDocument writes a time of day as the duration since midnight.
fn as_clock(text: &str) -> String {
    crate::problem::time::duration::read(text).map_or_else(|| quoted(text), in_hours)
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
