//! Columns that hold the unit of a neighbour's numbers.

use super::column::{Kind, sample};
use super::columns::Table;
use super::names::{Hint, Name};
use super::value::is_missing;
use crate::problem::unit::{self, convert};

const NAMES: &str = "unit units uom einheit";

impl Table {
    fn is_named_unit(&self, c: usize) -> bool {
        let name = &self.columns[c].name;
        name.has(NAMES) && name.is("unit units uom einheit of measure measurement")
            || self.owner_of_unit(c).is_some()
    }

    /// The column "consumption", for "consumptionUnit".
    fn owner_of_unit(&self, c: usize) -> Option<usize> {
        let name = self.columns[c].name.text.to_lowercase();
        let stem = NAMES
            .split(' ')
            .find_map(|word| name.strip_suffix(word))?
            .trim_end_matches([' ', '_', '-', '.']);
        self.names()
            .position(|other| !stem.is_empty() && other.to_lowercase() == stem)
    }

    /// The unit that a cell is, if its column `is_named` so, or else one that it names, as "Import (kW)" does.
    fn unit_in(text: &str, is_named: bool) -> Option<String> {
        let named = || {
            Name::new(text)
                .unit()
                .filter(|own| own.len() > 1 && unit::is_known(own))
        };
        let is_bare = (text.len() > 1 || text == "W") && unit::is_known(text);
        if is_named || is_bare {
            Some(text.into())
        } else {
            named()
        }
    }

    pub(super) fn holds_units(&self, c: usize) -> bool {
        let is_named = self.columns[c].readable == 0 && self.is_named_unit(c);
        let mut texts = sample(0..self.rows())
            .map(|row| self.text(row, c))
            .filter(|text| !is_missing(text))
            .peekable();
        self.columns[c].readable == 0
            && texts.peek().is_some()
            && texts.all(|text| Self::unit_in(text, is_named).is_some())
    }

    fn lacks_unit(&self, c: usize) -> bool {
        self.columns.get(c).is_some_and(|own| {
            let is_of_time = matches!(
                own.hint,
                Hint::Time | Hint::End | Hint::Length | Hint::Index
            );
            own.kind == Kind::Number
                && own.readable > 0
                && !is_of_time
                && !own.name.unit().is_some_and(|own| unit::is_known(&own))
        })
    }

    /// Gives each column of numbers the unit that stands beside it, or else that of the whole table.
    pub(super) fn read_unit_columns(&mut self) {
        for u in Vec::from_iter((0..self.columns.len()).filter(|&c| self.holds_units(c))) {
            let neighbours = [u.wrapping_sub(1), u + 1]
                .into_iter()
                .chain((0..u).rev())
                .chain(u..self.columns.len());
            let is_free = |&c: &usize| self.lacks_unit(c) && self.columns[c].hint != Hint::Reading;
            let changing = neighbours
                .clone()
                .filter(is_free)
                .find(|&c| self.columns[c].changes());
            // A number that stays the same is more likely a code, unless it is 0.
            let is_measured =
                |c: usize| self.columns[c].changes() || self.columns[c].extremes.1 == 0.0;
            let beside = Some(u.wrapping_sub(1)).filter(|&c| self.lacks_unit(c) && is_measured(c));
            if let Some(c) = self
                .owner_of_unit(u)
                .or(beside)
                .or(changing)
                .or({ neighbours }.find(is_free))
            {
                self.take_units(c, u);
            }
        }
        let open = Vec::from_iter(
            (0..self.columns.len())
                .filter(|&c| self.lacks_unit(c) && self.columns[c].hint != Hint::Reading),
        );
        if let (Some(unit), &[c]) = (self.unit.clone(), &open[..]) {
            self.name_column(c, Some(&unit));
        }
    }

    /// Converts the values of column `c` to the first of the units in column `u`.
    fn take_units(&mut self, c: usize, u: usize) {
        let (is_named, mut values) = (self.is_named_unit(u), self.columns[c].values.clone());
        let (mut first, mut last, mut fault) = (None::<String>, ("", Some(1.0)), None);
        for (row, value) in values.iter_mut().enumerate() {
            let text = self.text(row, u);
            if text != last.0 && !is_missing(text) {
                let own = Self::unit_in(text, is_named).unwrap_or_default();
                last = (
                    text,
                    convert(1.0, &own, first.get_or_insert_with(|| own.clone())),
                );
            }
            match last.1 {
                Some(factor) => *value *= factor,
                None => {
                    _ = fault.get_or_insert_with(|| {
                        self.invalid(row, u, "a unit like that of the rows before it")
                    })
                }
            }
        }
        self.columns[c].replace_values(values);
        self.columns[c].fault = fault;
        self.name_column(c, first.as_deref());
    }
}
