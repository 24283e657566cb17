//! Counts what is read of untyped input, so that one past the limits is refused before it has taken
//! long or filled the memory. Whatever gets through is held to the exact limits as a problem.

use crate::problem::{
    Cause, Error, MAX_CELLS, MAX_CONTROLS, MAX_JOINT, MAX_NAME, MAX_QUOTAS, MAX_TRANSITIONS,
    MAX_VALUES, MAX_WINDOWS,
};

/// The values of a largest problem, with its times and rules.
const MOST_ITEMS: usize = MAX_VALUES + 2 * MAX_CELLS;
/// Its windows and transitions, with room for those of other pages in stored work.
const MOST_PARTS: usize = 3 * MAX_WINDOWS;
/// No object of any format has nearly so many.
const MOST_FIELDS: usize = 1000;

/// A limit that is passed: how many there are, how many there may be, and of what.
pub struct Excess(usize, usize, &'static str);

impl Excess {
    pub fn at(self, place: impl Into<String>) -> Error {
        let Self(count, limit, unit) = self;
        Error::new(place, Cause::TooLarge { count, limit, unit })
    }
}

fn within(count: usize, limit: usize, unit: &'static str) -> Result<(), Excess> {
    match count > limit {
        true => Err(Excess(count, limit, unit)),
        false => Ok(()),
    }
}

#[derive(Default)]
pub struct Census {
    items: usize,
    parts: usize,
    fields: usize,
    /// Whether the input is the page's own, which may hold several problems.
    is_trusted: bool,
}

impl Census {
    #[cfg(feature = "web")]
    pub fn trusting() -> Self {
        Self {
            is_trusted: true,
            ..Self::default()
        }
    }

    /// Counts numbers, or what takes as much room.
    pub fn items(&mut self, count: usize) -> Result<(), Excess> {
        self.items = self.items.saturating_add(count);
        match self.items > MOST_ITEMS && !self.is_trusted {
            true => Err(Excess(self.items, MAX_VALUES, "values")),
            false => Ok(()),
        }
    }

    /// Counts an object or a list.
    pub fn part(&mut self) -> Result<(), Excess> {
        self.parts += usize::from(!self.is_trusted);
        within(self.parts, MOST_PARTS, "objects and lists")
    }

    pub fn fields(count: usize) -> Result<(), Excess> {
        within(count, MOST_FIELDS, "fields")
    }
}

/// What a script's lists and texts tell of themselves before they are read.
#[cfg_attr(not(feature = "script"), expect(dead_code))]
impl Census {
    /// A list in the field `name`.
    pub fn list(&self, name: &str, length: usize) -> Result<(), Excess> {
        match name {
            _ if self.is_trusted => Ok(()),
            "controls" if length > MOST_FIELDS => within(length, MAX_CONTROLS, "controls"),
            "fixed" => within(length, MAX_WINDOWS, "windows"),
            "quotas" => within(length, MAX_QUOTAS, "quotas"),
            "joint" => within(length, MAX_JOINT, "rules"),
            "forbiddenTransitions" | "transitionCosts" => {
                within(length, MAX_TRANSITIONS, "transitions")
            }
            "time" => within(length.saturating_sub(1), MAX_CELLS, "cells"),
            _ if length > MAX_CELLS + 1 => within(length, MAX_CELLS, "cells"),
            _ => Ok(()),
        }
    }

    /// Whether a list is so long that it can only be one of numbers.
    pub fn must_be_numbers(&self, length: usize) -> bool {
        length > MAX_WINDOWS && !self.is_trusted
    }

    /// A field, whose name has this length. A window has three, and a quota up to five.
    pub fn field(&mut self, length: usize) -> Result<(), Excess> {
        self.fields += usize::from(!self.is_trusted);
        within(self.fields, 4 * MAX_WINDOWS + 5 * MAX_QUOTAS, "fields")?;
        self.items(length / 8)
    }

    pub fn text(&mut self, length: usize) -> Result<(), Excess> {
        // A shorter one is read, and then refused with the limit of its own field.
        if length > MOST_ITEMS {
            within(length, MAX_NAME, "characters")?;
        }
        self.items(length / 8)
    }
}
