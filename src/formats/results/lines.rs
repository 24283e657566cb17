//! Rows of cells as text. Numbers are written in full, and a user's text stays text.

use std::fmt::Write;

use crate::formats::numbers::rounded;
use crate::problem::time::{Calendar, DAY, Moment};
use crate::problem::{Problem, TimeUnit, number};

/// The day of a spreadsheet on which Unix time begins.
const UNIX_EPOCH: f64 = 25_569.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    Csv,
    /// For the clipboard, from which a spreadsheet takes cells between tabs.
    Tabs,
    /// For `packed::pack`: each cell is a letter for its type, and then its value.
    Typed,
}

pub struct Lines {
    text: String,
    dialect: Dialect,
    pub calendar: Option<Calendar>,
    pub unit: Option<TimeUnit>,
}

impl Lines {
    pub fn new(problem: &Problem, dialect: Dialect) -> Self {
        Self {
            text: String::new(),
            dialect,
            calendar: problem.calendar(),
            unit: problem.spec().clock.as_ref().map(|clock| clock.unit),
        }
    }

    fn add(&mut self, mark: char, cell: &str) {
        _ = match self.dialect {
            Dialect::Csv => write!(self.text, "{cell},"),
            Dialect::Tabs => write!(self.text, "{cell}\t"),
            Dialect::Typed => write!(self.text, "{mark}{cell}\t"),
        };
    }

    pub fn end(&mut self) {
        self.text.pop();
        self.text.push('\n');
    }

    pub fn number(&mut self, value: f64) {
        self.add('n', &number(value));
    }

    pub fn text(&mut self, text: &str) {
        match self.dialect {
            Dialect::Typed => self.add('t', &serde_json::Value::from(text).to_string()),
            _ => self.add('t', &guarded(text)),
        }
    }

    /// The title of a column of durations.
    pub fn title_in_unit(&mut self, title: &str) {
        match self.unit {
            Some(unit) => self.text(&format!("{title} [{}]", unit.symbol())),
            None => self.text(title),
        }
    }

    /// The title of a column of times.
    pub fn title_of_times(&mut self, title: &str) {
        match self.calendar {
            Some(_) => self.text(title),
            None => self.title_in_unit(title),
        }
    }

    /// A spreadsheet's dates have no zone, and begin in 1900. Other timestamps are text there too.
    pub fn time(&mut self, time: f64) {
        let Some(calendar) = &self.calendar else {
            return self.number(time);
        };
        match (self.dialect, calendar.at(time)) {
            (Dialect::Typed, moment) if !calendar.has_date => {
                self.add('h', &number(moment.seconds / DAY))
            }
            (Dialect::Typed, moment)
                if moment.offset.is_none() && f64::from(moment.day) + UNIX_EPOCH > 61.0 =>
            {
                self.local_time(moment)
            }
            (Dialect::Tabs, _) => self.text(&calendar.stamp(time).replace('T', " ")),
            _ => self.text(&calendar.stamp(time)),
        }
    }

    pub fn local_time(&mut self, moment: Moment) {
        self.add(
            'd',
            &number(UNIX_EPOCH + f64::from(moment.day) + moment.seconds / DAY),
        );
    }

    pub fn finish(mut self) -> String {
        // A spreadsheet takes a file for UTF-8 only if it is marked.
        if self.dialect == Dialect::Csv && !self.text.is_ascii() {
            self.text.insert(0, '\u{feff}');
        }
        self.text
    }
}

/// A user's text as one cell that no spreadsheet will take for a formula.
fn guarded(text: &str) -> String {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let text = format!("{}{text}", if is_formula { "'" } else { "" });
    match text.contains([',', ';', '"', '\t', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

/// Without the round-off of a step or two of arithmetic.
pub fn tidy(value: f64) -> f64 {
    rounded(value, 14)
}
