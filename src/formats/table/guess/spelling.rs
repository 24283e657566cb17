//! What a column of times stands for, where it is written as plain numbers.

use crate::formats::table::choices::{Role, Times};
use crate::formats::table::column::{Kind, sample};
use crate::formats::table::columns::Table;
use crate::formats::table::names::Hint;
use crate::formats::table::plan::Plan;
use crate::formats::table::question::{Choice, Question};
use crate::formats::table::timing::{
    MATLAB_DAYS, from_digits, from_hours_minutes, ticks_per_second,
};
use crate::problem::time::DAY;

/// From 1990 to 2100.
const UNIX_SECONDS: (f64, f64) = (6.3e8, 4.2e9);
const SERIAL_DAYS: (f64, f64) = (32_874.0, 73_051.0);

impl Table {
    pub(in crate::formats::table) fn guess_spelling(
        &self,
        plan: &Plan,
        questions: &mut Vec<Question>,
    ) -> Times {
        let Some(c) = plan.axis().or(plan.first(Role::Length)) else {
            return Times::AsWritten;
        };
        let (column, has_date) = (&self.columns[c], plan.first(Role::Date).is_some());
        let (unit, label) = (column.name.time_unit(), self.label(c));
        let texts = || sample(0..self.rows()).map(|row| self.text(row, c));
        let dated = self.spelling_of_date(c, true).filter(|_| !has_date);
        match column.kind {
            Kind::Clock => {
                let says = |text: &str| column.name.text.to_lowercase().contains(text);
                let has_fraction =
                    |text: &str| text.contains(['.', ',']) && !text.contains(char::is_alphabetic);
                let is_short = texts().all(|text| text.matches(':').count() == 1);
                let is_in_minutes = says("m:s") || says("min:s") || texts().any(has_fraction);
                if is_short && is_in_minutes {
                    Times::MinutesSeconds
                } else {
                    Times::AsWritten
                }
            }
            Kind::Number if plan.roles[c] == Role::Date => Times::AsWritten,
            Kind::Number if plan.roles[c] == Role::Length => Times::of(unit),
            Kind::Number if dated.is_some() => {
                if dated == Some(Times::Serial) && !column.name.has("*date datum *stamp") {
                    let text =
                        format!("Does {label} count days as a spreadsheet does? It was read so.");
                    questions.push(
                        Question::new(text)
                            .or("They are plain numbers", [Choice::Times(Times::AsWritten)]),
                    );
                }
                dated.unwrap_or_default()
            }
            Kind::Number
                if column.name.has("hhmm") || self.looks_like_hours_minutes(c, has_date) =>
            {
                Times::HoursMinutes
            }
            Kind::Number if column.name.has("he hourending") => Times::Hours,
            Kind::Number
                if unit.is_none()
                    && self.counts_periods(c, &Vec::from_iter(plan.columns(Role::Date))) =>
            {
                self.guess_periods(c, questions)
            }
            Kind::Number if has_date && unit.is_none() => match column.extremes.1 {
                ..1.0 => Times::Days,
                _ => {
                    let text = format!("Does {label} count the hours of the day? It was read so.");
                    questions.push(
                        Question::new(text)
                            .or("It counts minutes", [Choice::Times(Times::Minutes)]),
                    );
                    Times::Hours
                }
            },
            Kind::Number | Kind::Ahead => Times::of(unit),
            _ => Times::AsWritten,
        }
    }

    /// A whole day shows how long its periods are.
    fn guess_periods(&self, c: usize, questions: &mut Vec<Question>) -> Times {
        let most = self.columns[c].extremes.1;
        let all = [
            (24.0, "hours", Times::Hours),
            (48.0, "half hours", Times::HalfHours),
            (96.0, "quarter hours", Times::QuarterHours),
        ];
        // A day of a clock change has an hour more.
        let fitting = Vec::from_iter(all.into_iter().filter(|own| most <= own.0 + own.0 / 24.0));
        let (count, name, times) = fitting[0];
        if most < count && fitting.len() > 1 {
            let text = format!(
                "Which periods of the day does {} count? They were read as {name}.",
                self.label(c)
            );
            let offer = |question: Question, own: &(f64, &str, Times)| {
                question.or(format!("They are {}", own.1), [Choice::Times(own.2)])
            };
            questions.push(fitting[1..].iter().fold(Question::new(text), offer));
        }
        times
    }

    /// How a column of numbers spells dates, if it does. Unless it `is_time`, its name must say so.
    pub(super) fn spelling_of_date(&self, c: usize, is_time: bool) -> Option<Times> {
        let column = &self.columns[c];
        let is_unnamed = c == 0 && (column.hint == Hint::Index || column.name.text.is_empty());
        if column.kind != Kind::Number || !(is_time || is_unnamed || column.hint == Hint::Time) {
            return None;
        }
        let values = || {
            sample(0..self.rows())
                .map(|row| column.values[row])
                .filter(|value| !value.is_nan())
        };
        let within = |(least, most): (f64, f64), factor: f64, shift: f64| {
            column.lies_within(least * factor + shift, most * factor + shift)
        };
        // 1970 to 2099, in any number of digits.
        let is_date =
            |value: f64| from_digits(value).is_some_and(|moment| (0..47_482).contains(&moment.day));
        let is_named_date = column.name.has("*date datum *stamp");
        let is_in_minutes = || {
            let error = self.digits(c).unit(column.extremes.1) * 1440.0;
            let is_whole =
                |value: f64| (value * 1440.0 - (value * 1440.0).round()).abs() <= error.max(1e-5);
            error < 0.2 && values().all(is_whole)
        };
        if column.readable > 0
            && values().all(is_date)
            && (column.extremes.1 >= 1e8 || is_named_date || column.name.has("day tag"))
        {
            Some(Times::Digits)
        } else if within(UNIX_SECONDS, ticks_per_second(column.extremes.1), 0.0) {
            Some(Times::Unix)
        } else {
            let is_in_range =
                within(SERIAL_DAYS, 1.0, 0.0) || within(SERIAL_DAYS, 1.0, MATLAB_DAYS);
            let is_likely =
                || column.name.time_unit().is_none() && !column.counts_in(0.25) && is_in_minutes();
            (is_in_range && (is_named_date || is_likely())).then_some(Times::Serial)
        }
    }

    /// 0915 shows it by its zero, and 945 before 1000 by a step that is only even on a clock.
    fn looks_like_hours_minutes(&self, c: usize, has_date: bool) -> bool {
        let column = &self.columns[c];
        let is_of_day = column.name.time_unit().is_none() || column.name.is("hour stunde");
        let is_padded = |row: usize| self.text(row, c).len() == 4;
        let seconds: Option<Vec<f64>> = column
            .values
            .iter()
            .take(500)
            .map(|&value| from_hours_minutes(value))
            .collect();
        let Some(seconds) = seconds.filter(|_| column.lies_within(0.0, 2400.0) && is_of_day) else {
            return false;
        };
        let is_even = |values: &[f64], period: f64| {
            let step = |pair: &[f64]| (pair[1] - pair[0]).rem_euclid(period);
            values.len() > 3 && values.windows(2).all(|pair| step(pair) == step(values))
        };
        (0..seconds.len()).all(is_padded)
            && column.extremes.0 < 1000.0
            && column.counts_in(1.0)
            && self.digits(c).decimals() <= 0
            || is_even(&seconds, DAY) && !is_even(&column.values[..seconds.len()], f64::MAX)
            || has_date && column.extremes.1 >= 100.0
    }
}
