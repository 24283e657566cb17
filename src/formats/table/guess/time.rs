//! Which columns hold the time.

use crate::formats::table::choices::{Role, Times};
use crate::formats::table::column::{Column, Kind, sample};
use crate::formats::table::columns::Table;
use crate::formats::table::names::Hint;
use crate::formats::table::plan::Plan;
use crate::formats::table::question::{Choice, Question};
use crate::formats::table::timing::{DATE_FIELDS, MINUTES};
use crate::problem::TimeUnit;
use crate::problem::time::{DAY, HOUR};

const HOURS: &str = "hour hr stunde he hourending";

impl Table {
    /// Gives the columns from `first` on their roles in time.
    pub(super) fn guess_time(&self, first: usize, plan: &mut Plan) {
        let with = |test: &dyn Fn(usize, &Column) -> bool| {
            let others = first..self.columns.len();
            others
                .into_iter()
                .find(|&c| self.columns[c].is_numeric() && test(c, &self.columns[c]))
        };
        let length = with(&|_, column| column.hint == Hint::Length);
        let is_end = |column: &Column| {
            // A database may repeat the end of its query in each row.
            let is_changing = column.changes() || self.rows() == 1;
            column.hint == Hint::End
                && is_changing
                && (column.is_time() || 2 * column.rises >= self.rows() - 1)
        };
        // An end may have its date in a column of its own, which says nothing that its time does not.
        let end = with(&|_, column| is_end(column) && column.kind == Kind::Clock)
            .or_else(|| with(&|_, column| is_end(column)));
        let mut dates = self.find_dates(first);
        let is_of_day = |c: usize, column: &Column| {
            let is_named = column.hint == Hint::Time
                && column.kind == Kind::Number
                && column.lies_within(0.0, 2400.0);
            !dates.contains(&c)
                && ![length, end].contains(&Some(c))
                && (matches!(column.kind, Kind::Clock | Kind::Duration) || is_named)
        };
        let periods =
            with(&|c, _| ![length, end].contains(&Some(c)) && self.counts_periods(c, &dates))
                .filter(|_| end.is_none());
        let mut time = with(&is_of_day).filter(|_| !dates.is_empty()).or(periods);
        let ends_within_day =
            end.is_some_and(|c| self.columns[c].kind != Kind::Date && !dates.is_empty());
        if time.is_none() && !ends_within_day && dates.len() < DATE_FIELDS.len() {
            dates.clear();
            time = self.find_time(first, [length, end], &mut plan.questions);
        }
        dates.iter().for_each(|&c| plan.roles[c] = Role::Date);
        end.inspect(|&c| plan.roles[c] = Role::End);
        if let Some(c) = time {
            let is_alone = end.is_none() && length.is_none() && self.columns[c].ends.is_none();
            let is_end = is_alone
                && (self.counts_to_midnight(c)
                    || self.is_from_gekko(c)
                    || periods == time
                    || self.asks_of_ends(c, !dates.is_empty(), &mut plan.questions));
            plan.roles[c] = if is_end { Role::End } else { Role::Time };
            let minutes = with(&|other, column| {
                other > c && column.name.is(MINUTES) && column.lies_within(0.0, 59.0)
            });
            minutes
                .filter(|_| self.columns[c].name.is(HOURS))
                .inspect(|&c| plan.roles[c] = Role::Time);
        }
        let mut questions = Vec::new();
        plan.times = self.guess_spelling(plan, &mut questions);
        plan.questions.append(&mut questions);
        match length.filter(|_| end.is_none()) {
            Some(c) if plan.axis().is_none() || self.fits_as_lengths(plan, c) => {
                plan.roles[c] = Role::Length
            }
            Some(c) => {
                let text = format!(
                    "Is {} the length of each cell? It does not fit the times, so it was ignored.",
                    self.label(c)
                );
                plan.questions.push(
                    Question::new(text).or("It is the length", [Choice::Role(c, Role::Length)]),
                )
            }
            // "start, minutes, pump" names no length, and has one.
            None if end.is_none()
                && self.rows() > 3
                && plan.axis().is_some_and(|c| self.columns[c].is_time()) =>
            {
                let is_length = |c: usize, column: &Column| {
                    plan.roles[c] == Role::Ignored
                        && column.hint == Hint::Time
                        && column.name.time_unit().is_some()
                        && self.fits_as_lengths(plan, c)
                };
                with(&is_length).inspect(|&c| plan.roles[c] = Role::Length);
            }
            None => {}
        }
    }

    /// Whether the first column only numbers the rows, as pandas and R write it.
    pub(super) fn has_index(&self) -> bool {
        let [first, second, ..] = &self.columns[..] else {
            return false;
        };
        let is_before_time = second.hint == Hint::Time
            || second.is_time()
            || self.columns.len() > 2
                && second.hint == Hint::None
                && second.only_rises()
                && (!second.stays_in_range() || second.values[0] == 0.0 && second.is_about_even());
        match first.hint {
            _ if first.is_time() || self.spelling_of_date(0, false).is_some() => false,
            Hint::Time | Hint::Length | Hint::End => false,
            Hint::Index => first.counts_rows() || is_before_time,
            _ if self.has_header() && first.name.text.is_empty() => {
                first.counts_rows() || is_before_time
            }
            _ => {
                first.counts_rows()
                    && is_before_time
                    && first.values.len() > 2
                    && (self.columns.len() == 2 || self.modes(&[1, 2]).is_none())
            }
        }
    }

    /// A column of whole days, or one each for the year, the month and the day.
    fn find_dates(&self, first: usize) -> Vec<usize> {
        let others = || (first..self.columns.len()).filter(|&c| self.columns[c].is_numeric());
        let field = |words: &&str| others().find(|&c| self.columns[c].name.is(words));
        let is_of_days = |&c: &usize| match (self.columns[c].kind, self.spelling_of_date(c, false))
        {
            _ if self.columns[c].hint == Hint::End => false,
            (Kind::Date, _) => self.columns[c].counts_in(DAY),
            (_, Some(Times::Serial)) => self.columns[c].counts_in(1.0),
            (_, spelling) => spelling == Some(Times::Digits) && self.columns[c].extremes.1 < 1e8,
        };
        let fields: Option<Vec<usize>> = DATE_FIELDS.iter().map(field).collect();
        fields.unwrap_or_else(|| Vec::from_iter(others().find(is_of_days)))
    }

    /// Beside a length or an end, which are `taken`, only a column that says so is the time.
    fn find_time(
        &self,
        first: usize,
        taken: [Option<usize>; 2],
        questions: &mut Vec<Question>,
    ) -> Option<usize> {
        let others = (first..self.columns.len()).filter(|&c| !taken.contains(&Some(c)));
        if self.columns.len() - first < 2 {
            return None;
        }
        let with =
            |test: &dyn Fn(&Column) -> bool| others.clone().find(|&c| test(&self.columns[c]));
        let is_named = |column: &Column| column.hint == Hint::Time && column.kind != Kind::Switch;
        let is_mostly_rising = |column: &Column| 2 * column.rises >= column.readable;
        let is_marked = |column: &Column| is_named(column) || column.is_time();
        let named = with(&|column| {
            column.kind == Kind::Date
                && column.is_numeric()
                && 10 * column.rises >= 8 * (self.rows() - 1)
        })
        .or_else(|| with(&|column| column.kind == Kind::Ahead))
        .or_else(|| {
            with(&|column| column.name.is("time") && column.rises > 0 && column.values.is_sorted())
        })
        .or_else(|| with(&|column| is_marked(column) && column.only_rises()))
        .or_else(|| {
            with(&|column| {
                column.is_time()
                    && (column.changes() || column.kind != Kind::Duration || self.rows() == 1)
            })
        })
        .or_else(|| {
            others
                .clone()
                .next()
                .filter(|&c| c == first && is_named(&self.columns[c]))
        })
        .or_else(|| {
            with(&|column| is_named(column) && !column.stays_in_range() && is_mostly_rising(column))
        });
        if named.is_some()
            || taken[0].is_some()
            || taken[1].is_some_and(|end| end == first || self.columns[end].is_time())
        {
            return named;
        }

        let (column, rows) = (&self.columns[first], self.rows());
        let could_be_time =
            column.kind == Kind::Number && column.is_numeric() && !self.is_in_percent(first);
        match column.hint {
            Hint::Control | Hint::Device | Hint::Reading => {}
            _ if !could_be_time || column.name.has_electric_unit() || column.name.is_of_share() => {
            }
            Hint::State if !column.only_rises() => {}
            _ if !column.stays_in_range() => {
                let falls = column
                    .values
                    .windows(2)
                    .filter(|pair| pair[1] < pair[0])
                    .count();
                if 3 * falls <= rows
                    || column.rises == 0
                    || !self.has_header() && 2 * column.in_range <= rows
                {
                    return Some(first);
                }
            }
            _ if self
                .modes(&others.clone().collect::<Vec<_>>())
                .is_some_and(|modes| modes.start == 0)
                && column.values[rows - 1] > 0.0 => {}
            _ => {
                let is_mostly_rising = rows >= 10 && 10 * column.rises >= 9 * (rows - 1);
                let is_time = column.only_rises()
                    && (column.values[0] == 0.0 && rows > 2 || rows > 3 && column.is_about_even())
                    || is_mostly_rising && column.values[0] == 0.0;
                if is_time || column.only_rises() && rows > 5 {
                    let (own, other, role) = match is_time {
                        true => ("time", "It is a control", Role::Control),
                        false => ("a control", "It is time", Role::Time),
                    };
                    let text = format!(
                        "Is {} time or a control? It rises, but stays within 0 and 1. It was read as {own}.",
                        self.label(first)
                    );
                    questions.push(Question::new(text).or(other, [Choice::Role(first, role)]));
                }
                if is_time {
                    return Some(first);
                }
            }
        }
        with(&|column| {
            column.only_rises()
                && !column.stays_in_range()
                && column.kind == Kind::Number
                && column.is_about_even()
                && column.hint == Hint::None
                && !column.name.says_percent()
                && !column.name.has_electric_unit()
        })
    }

    /// Whether it counts from 1 within each of the `dates`, so that each number is the end of a period.
    pub(super) fn counts_periods(&self, c: usize, dates: &[usize]) -> bool {
        let (column, &[date]) = (&self.columns[c], dates) else {
            return false;
        };
        let (counts, days) = (&column.values, &self.columns[date].values);
        let is_next = |row: usize| {
            counts[row]
                == if days[row] == days[row - 1] {
                    counts[row - 1] + 1.0
                } else {
                    1.0
                }
        };
        column.kind == Kind::Number
            && counts[0] == 1.0
            && (2.0..=100.0).contains(&column.extremes.1)
            && (1..self.rows()).all(is_next)
    }

    /// Whether it counts whole hours or days, each of which a row stands for.
    pub(in crate::formats::table) fn numbers_periods(&self, c: usize) -> bool {
        let column = &self.columns[c];
        let is_day_long = (column.name.time_unit() == Some(TimeUnit::Hours) || column.name.is("h"))
            && column.extremes == (0.0, 23.0);
        let goes_on =
            |pair: &[f64]| pair[1] == pair[0] + 1.0 || pair[0] >= 23.0 && pair[1] + 23.0 == pair[0];
        column.kind == Kind::Number
            && (is_day_long
                || column
                    .name
                    .is("hour hr stunde he hourending ending of day tag"))
            && column.counts_in(1.0)
            && column.values.windows(2).all(goes_on)
    }

    /// Whether its days run from one step past midnight to 24:00, which makes each time an end.
    fn counts_to_midnight(&self, c: usize) -> bool {
        let column = &self.columns[c];
        let (least, most) = column.extremes;
        let has_step = column
            .values
            .windows(2)
            .any(|pair| pair[1] - pair[0] == least);
        match column.kind {
            Kind::Clock => most == DAY && least <= HOUR && has_step,
            Kind::Date => {
                let midnight = column.values.iter().position(|time| time % DAY == 0.0);
                midnight.is_some_and(|row| self.text(row, c).contains("24:00"))
            }
            _ => column.name.has(HOURS) && column.extremes == (1.0, 24.0) && column.counts_in(1.0),
        }
    }

    /// A log that begins one step after midnight may be stamped with the ends of its cells, and likely is
    /// if it ends at midnight too. Returns whether it was taken to be.
    fn asks_of_ends(&self, c: usize, has_date: bool, questions: &mut Vec<Question>) -> bool {
        let column = &self.columns[c];
        let (first, last) = match column.kind {
            Kind::Clock => (column.values[0], column.values[self.rows() - 1]),
            _ => column.extremes,
        };
        let (first, last) = (first.rem_euclid(DAY), last.rem_euclid(DAY));
        let step = column
            .values
            .get(1)
            .map(|second| (second - column.values[0]).abs());
        let is_open = (column.kind == Kind::Date || column.kind == Kind::Clock && has_date)
            && !column.name.has("*start *begin from von");
        let is_telling = first < HOUR || first == HOUR && last == 0.0;
        if !is_open || step != Some(first) || first == 0.0 || !is_telling {
            return false;
        }
        let (own, other, role) = match last {
            0.0 => ("ends", "They are starts", Role::Time),
            _ => ("starts", "They are ends", Role::End),
        };
        let text = format!(
            "Are the times in {} the starts of cells, or their ends? The first is one step after midnight. They were read as {own}.",
            self.label(c)
        );
        questions.push(Question::new(text).or(other, [Choice::Role(c, role)]));
        last == 0.0
    }

    /// GEKKO's controls hold up to their times. Its results are known by how they print them.
    pub(super) fn is_from_gekko(&self, c: usize) -> bool {
        let is_its_own = |row: usize| match self.text(row, c).as_bytes() {
            [b'0', b'.' | b',', b'0', b'0'] => row == 0,
            [_, b'.' | b',', digits @ .., b'E' | b'e', _, _, _] => row > 0 && digits.len() == 10,
            _ => false,
        };
        c == 0 && self.columns[c].name.is("time") && sample(0..self.rows()).all(is_its_own)
    }
}
