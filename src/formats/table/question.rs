//! Where a file can be read in several ways, and the choices that read it in the others.

use super::choices::{Choices, ColumnChoice, Gaps, Role, RowChoice, Times, Values};
use crate::problem::Rating;

/// A question offers no more columns, parts or series.
pub const MOST_OFFERED: usize = 4;

/// One change to the [`Choices`]. `None` leaves it to the reader again. A number is a column's index.
#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Part(String),
    Separator(Option<char>),
    Across(Option<bool>),
    DayFirst(Option<bool>),
    DecimalComma(Option<bool>),
    Rows(RowChoice),
    Times(Times),
    EveryRowIsCell(bool),
    Gaps(Gaps),
    Zone(String),
    ClockChanges(bool),
    Sos1(bool),
    Role(usize, Role),
    Unit(usize, Option<String>),
    Values(usize, Values),
    Rating(usize, Option<Rating>),
}

impl Choices {
    pub(crate) fn apply(&mut self, choice: Choice) {
        // What was said of some columns does not hold of others.
        if matches!(
            choice,
            Choice::Separator(_) | Choice::Across(_) | Choice::Rows(_)
        ) {
            (self.columns, self.rows) = (Vec::new(), None);
        }
        match choice {
            Choice::Part(name) => {
                *self = Self {
                    part: Some(name),
                    ..Self::default()
                }
            }
            Choice::Separator(separator) => self.separator = separator.map(String::from),
            Choice::Across(across) => self.across = across,
            Choice::DayFirst(day_first) => self.day_first = day_first,
            Choice::DecimalComma(comma) => self.decimal_comma = comma,
            Choice::Rows(rows) => self.rows = Some(rows),
            Choice::Times(times) => self.times = Some(times),
            Choice::EveryRowIsCell(is_cell) => self.every_row_is_cell = Some(is_cell),
            Choice::Gaps(gaps) => self.gaps = Some(gaps),
            Choice::Zone(name) => self.zone = Some(name),
            Choice::ClockChanges(changes) => self.clock_changes = Some(changes),
            Choice::Sos1(is_sos1) => self.sos1 = Some(is_sos1),
            Choice::Role(c, role) => self.column(c).role = Some(role),
            Choice::Unit(c, unit) => self.column(c).unit = unit,
            Choice::Values(c, values) => self.column(c).values = Some(values),
            Choice::Rating(c, rating) => self.column(c).rating = rating,
        }
    }

    /// What is said of a column. It is moved to the end, where it overrules what is said of others.
    fn column(&mut self, c: usize) -> &mut ColumnChoice {
        let index = Some(c as u32);
        let own = self.columns.extract_if(.., |own| own.index == index).last();
        self.columns.push(own.unwrap_or(ColumnChoice {
            index,
            ..ColumnChoice::default()
        }));
        let last = self.columns.len() - 1;
        &mut self.columns[last]
    }

    /// Whether they say anything on the matter of `choice`. Their columns have indices.
    pub(crate) fn settle(&self, choice: &Choice) -> bool {
        let of = |c: usize, has: fn(&ColumnChoice) -> bool| {
            self.columns
                .iter()
                .any(|own| own.index == Some(c as u32) && has(own))
        };
        match *choice {
            Choice::Part(_) => self.part.is_some(),
            Choice::Separator(_) => self.separator.is_some(),
            Choice::Across(_) => self.across.is_some(),
            Choice::DayFirst(_) => self.day_first.is_some(),
            Choice::DecimalComma(_) => self.decimal_comma.is_some(),
            Choice::Rows(_) => self.rows.is_some(),
            Choice::Times(_) => self.times.is_some(),
            Choice::EveryRowIsCell(_) => self.every_row_is_cell.is_some(),
            Choice::Gaps(_) => self.gaps.is_some_and(|gaps| gaps != Gaps::Refuse),
            Choice::Zone(_) => self.zone.is_some(),
            Choice::ClockChanges(_) => self.clock_changes.is_some(),
            Choice::Sos1(_) => self.sos1.is_some(),
            Choice::Role(c, _) => of(c, |own| own.role.is_some()),
            Choice::Unit(c, _) => of(c, |own| own.unit.is_some()),
            Choice::Values(c, _) => of(c, |own| own.values.is_some()),
            Choice::Rating(c, _) => of(c, |own| own.rating.is_some()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    /// It says which way was taken.
    pub text: String,
    /// Each other way: its label, and the choices that take it.
    pub others: Vec<(String, Vec<Choice>)>,
    /// The choice that settles it, if that is not the first of those.
    pub about: Option<Choice>,
}

impl Question {
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            others: Vec::new(),
            about: None,
        }
    }

    #[must_use]
    pub fn or(
        mut self,
        label: impl Into<String>,
        choices: impl IntoIterator<Item = Choice>,
    ) -> Self {
        self.others
            .push((label.into(), choices.into_iter().collect()));
        self
    }

    /// The choice that it is about.
    pub fn matter(&self) -> Option<&Choice> {
        self.about
            .as_ref()
            .or_else(|| self.others.first()?.1.first())
    }
}

/// What there is to tell the user.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    pub notes: Vec<String>,
    pub questions: Vec<Question>,
}
