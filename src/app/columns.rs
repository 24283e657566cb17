//! The columns of an opened table, as inputs for the model on the page.

use super::words;
use crate::formats::table::Numerals;
use crate::problem::time::Calendar;
use crate::problem::{Clock, Error, Grid, Input, Problem, TimeUnit};

#[derive(Debug)]
pub struct Columns {
    /// Of the file.
    pub name: String,
    pub numbers: Numerals,
}

impl Columns {
    pub fn titles(&self) -> Vec<String> {
        let title = |(c, name): (usize, &String)| match name.is_empty() {
            true => format!("Series {}", c + 1),
            false => words::shortened(name),
        };
        Vec::from_iter(
            self.numbers
                .columns
                .iter()
                .map(|column| &column.name)
                .enumerate()
                .map(title),
        )
    }

    /// A column in the times of `problem`, and how it was put there. Plain times stay as they are. Real
    /// ones go by their dates if both have them, and else start with the horizon.
    pub fn input(
        &self,
        column: usize,
        problem: &Problem,
    ) -> Option<Result<(Input, String), Error>> {
        let (own, title) = (
            self.numbers.columns.get(column)?,
            self.titles().swap_remove(column),
        );
        if let Some(fault) = &own.fault {
            return Some(Err(Error::malformed(
                format!("In {},", words::shortened(&self.name)),
                fault,
            )));
        }
        let (mut time, mut how) = (self.numbers.time.0.clone(), String::new());
        if let Some(clock) = self.numbers.clock.clone().map(Clock::from) {
            let unit = (problem.spec().clock.as_ref()).map_or(TimeUnit::Hours, |clock| clock.unit);
            let theirs = Calendar::new(&clock, &Grid::new(time.clone()).ok()?);
            let dated = theirs
                .zip(problem.calendar())
                .filter(|(a, b)| a.has_date && b.has_date);
            let by_date =
                dated.and_then(|(theirs, ours)| ours.times_of(theirs.start).first().copied());
            let (first, start) = (time[0], by_date.unwrap_or(problem.grid().start()));
            (time.to_mut().iter_mut()).for_each(|time| {
                *time = start + (*time - first) * clock.unit.seconds() / unit.seconds()
            });
            how = format!(
                " in {}, {}",
                unit.plural(),
                by_date.map_or("from the start of the horizon", |_| "by its dates")
            );
        }
        let word = title
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .find(|word| word.starts_with(char::is_alphabetic));
        let input = Input {
            name: word.unwrap_or("u").into(),
            time,
            values: own.values.0.clone(),
        };
        Some(Ok((input, format!("{title}{how}"))))
    }
}

/// What a table has to offer, in a line.
pub fn summary(numbers: &Numerals) -> String {
    let cells = words::counted(numbers.time.0.len() - 1, "value", "values");
    format!(
        "{} series of {cells}. Only the time matters here: each other column of numbers can be an input.",
        numbers.columns.len()
    )
}
