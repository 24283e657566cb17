//! Choosing rows by their value in a column, as a table needs that has several series under each other.

use std::collections::{HashMap, HashSet};

use super::choices::{Choices, RowChoice};
use super::column::Kind;
use super::columns::Table;
use super::names::Hint;
use super::question::{Choice, MOST_OFFERED, Question};
use super::timing::Sort;
use crate::formats::data::any_of;
use crate::problem::time::DAY;
use crate::problem::{Error, quoted};
use crate::work::Meter;

/// A column with more different values than this says nothing of which series a row is in.
const MOST_VALUES: usize = 100;
/// In bytes. A longer text is a remark.
const LONGEST: usize = 200;

/// The rows that have one value in a column.
struct Series<'a> {
    value: &'a str,
    rows: Vec<usize>,
    times: HashSet<u64>,
}

impl Table {
    /// The columns of words, days or identifying numbers that have a few different values.
    pub(super) async fn find_keys(&self, meter: &Meter) -> Vec<RowChoice> {
        let mut keys = Vec::new();
        for (c, column) in self.columns.iter().enumerate() {
            let is_key = match column.kind {
                _ if !column.is_numeric() => true,
                Kind::Date => column.counts_in(DAY),
                Kind::Number => {
                    column.counts_in(1.0)
                        && (column.hint == Hint::Index
                            || column.name.has("id meter device channel unit site"))
                }
                _ => false,
            };
            let mut values = Vec::<&str>::new();
            for text in (0..self.rows())
                .take_while(|_| is_key)
                .map(|row| self.text(row, c))
            {
                if !values.contains(&text) {
                    values.push(text);
                }
                if values.len() > MOST_VALUES || text.len() > LONGEST {
                    values.clear();
                    break;
                }
                meter.spend(1 + values.len() / 8).await;
            }
            if values.len() > 1 && values.len() < self.rows() && column.readable != 1 {
                keys.push(RowChoice::new(self.title(c), values));
            }
        }
        keys
    }

    /// Keeps the `chosen` rows, and reads the columns again.
    pub(super) async fn select(
        &mut self,
        chosen: RowChoice,
        choices: &Choices,
        meter: &Meter,
    ) -> Result<(), Error> {
        if !chosen.values.is_empty() {
            let c = self.column_named(&chosen.column, "choices.rows.column")?;
            let wanted: HashSet<&str> = chosen.values.iter().map(String::as_str).collect();
            let kept = Vec::from_iter(
                (0..self.rows())
                    .filter(|&row| wanted.contains(self.text(row, c)))
                    .map(|row| self.data[row]),
            );
            let values = any_of(chosen.values.iter().take(MOST_OFFERED).map(String::as_str));
            if kept.is_empty() {
                return Err(Error::malformed(
                    "The table",
                    format!("has no row with {values} in {}", self.label(c)),
                ));
            }
            self.remarks.notes.push(format!(
                "Only the rows with {values} in {} were read.",
                self.label(c)
            ));
            self.data = kept;
            self.read_columns(choices, meter, |_| ()).await;
        }
        self.layout.rows = Some(chosen);
        Ok(())
    }

    /// If its times come again and again, and a column tells those rows apart: the rows of the
    /// likeliest series. It asks unless nothing happens in the others.
    pub(super) fn one_series(&mut self) -> Option<RowChoice> {
        let plan = self.keys.first().map(|_| self.guess())?;
        let axis = plan.axis()?;
        let stamps = self.stamps(&plan, axis, &self.columns[axis]).ok()?;
        let times = Vec::from_iter(stamps.values.iter().map(|time| time.to_bits()));
        let has_days = stamps.sort == Sort::OfDay || self.numbers_periods(axis);
        if has_days
            || self.columns[axis].only_rises()
            || 4 * HashSet::<&u64>::from_iter(&times).len() > 3 * self.rows()
        {
            return None;
        }
        let keys = self
            .keys
            .iter()
            .filter_map(|key| self.column_named(&key.column, "").ok());
        let (c, all) = keys
            .filter(|&c| !self.columns[c].is_time())
            .map(|c| (c, self.series(c, &times)))
            .find(|(_, all)| {
                // The hour of a clock change comes twice within a series too.
                10 * all.iter().map(|own| own.times.len()).sum::<usize>() >= 9 * self.rows()
            })?;
        let amounts = Vec::from_iter((0..self.columns.len()).filter(|&other| {
            let own = &self.columns[other];
            other != c
                && !own.is_time()
                && own.changes()
                && (plan.roles[other].is_control() || plan.controls().is_empty())
        }));
        let is_idle = |own: &Series| {
            own.rows
                .iter()
                .all(|&row| amounts.iter().all(|&c| self.columns[c].values[row] == 0.0))
        };
        let mut groups = joined(all);
        let size = |group: &Vec<Series>| group.iter().map(|own| own.rows.len()).sum::<usize>();
        let most = groups.iter().map(size).max()?;
        let is_likely = |group: &Vec<Series>| 2 * size(group) >= most && !group.iter().all(is_idle);
        let own = groups.remove(groups.iter().position(is_likely).unwrap_or(0));
        let choice =
            |group: &[Series]| RowChoice::new(self.title(c), group.iter().map(|own| own.value));
        let text = format!(
            "Which rows are the control? Each time comes more than once, and {} was read.",
            quoted(own[0].value)
        );
        let offer = |question: Question, group: &Vec<Series>| {
            question.or(
                format!("Read {}", quoted(group[0].value)),
                [Choice::Rows(choice(group))],
            )
        };
        let question = groups
            .iter()
            .take(MOST_OFFERED)
            .fold(Question::new(text), offer);
        let (chosen, is_clear) = (choice(&own), groups.iter().flatten().all(is_idle));
        self.remarks
            .questions
            .extend((!is_clear).then_some(question));
        Some(chosen)
    }

    fn series(&self, c: usize, times: &[u64]) -> Vec<Series<'_>> {
        let (mut all, mut places) = (Vec::new(), HashMap::new());
        for (row, &time) in times.iter().enumerate() {
            let value = self.text(row, c);
            let place = *places.entry(value).or_insert_with(|| {
                all.push(Series {
                    value,
                    rows: Vec::new(),
                    times: HashSet::new(),
                });
                all.len() - 1
            });
            all[place].rows.push(row);
            all[place].times.insert(time);
        }
        all
    }
}

/// Values that begin with the same word and never share a time are one series, as a meter's registers
/// for the day and for the night are.
fn joined(all: Vec<Series>) -> Vec<Vec<Series>> {
    let mut groups = Vec::<Vec<Series>>::new();
    for own in all {
        let goes_on = |other: &Series| {
            other.value.split_whitespace().next() == own.value.split_whitespace().next()
                && other.times.is_disjoint(&own.times)
        };
        match groups.iter_mut().find(|group| group.iter().all(goes_on)) {
            Some(group) => group.push(own),
            None => groups.push(vec![own]),
        }
    }
    groups
}
