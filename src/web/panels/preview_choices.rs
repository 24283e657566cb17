//! What the user can say of a table as a whole. A choice shows only where it would change something.

use web_sys::HtmlElement;

use super::preview_table::choose;
use crate::app::import::Import;
use crate::app::jobs::Reader;
use crate::app::update::preview::Choice;
use crate::app::words;
use crate::formats::link::COUPLINGS;
use crate::formats::table::Times;
use crate::problem::{Coupling, TimeUnit};
use crate::web::dom;
use crate::web::markup::{Found, around, find};
use crate::web::widgets::{Check, List, Menu, on_choice};

const SEPARATORS: [(&str, Option<char>); 6] = [
    ("", None),
    ("44", Some(',')),
    ("59", Some(';')),
    ("9", Some('\t')),
    ("124", Some('|')),
    ("32", Some(' ')),
];
const ANSWERS: [(&str, Option<bool>); 3] =
    [("", None), ("true", Some(true)), ("false", Some(false))];
const TIMES: [(&str, Times); 10] = [
    ("", Times::AsWritten),
    ("s", Times::In(TimeUnit::Seconds)),
    ("min", Times::In(TimeUnit::Minutes)),
    ("h", Times::In(TimeUnit::Hours)),
    ("d", Times::In(TimeUnit::Days)),
    ("unix", Times::Unix),
    ("serial", Times::Serial),
    ("digits", Times::Digits),
    ("hhmm", Times::HoursMinutes),
    ("mmss", Times::MinutesSeconds),
];

pub struct Choices {
    part: (HtmlElement, List),
    times: Menu<Times>,
    every_row: (Check, HtmlElement),
    fills_gaps: Check,
    summer_time: Check,
    coupling: Menu<Coupling>,
    separator: Menu<Option<char>>,
    across: Menu<Option<bool>>,
    day_first: Menu<Option<bool>>,
    layout: HtmlElement,
    /// Whether the file asks about its layout, which unfolds those choices once.
    asks_layout: bool,
}

/// Shows or hides `field` with its label.
fn offer(field: &HtmlElement, is_offered: bool) {
    around(field)
        .iter()
        .for_each(|label| dom::show(label, is_offered));
}

impl Choices {
    pub fn new() -> Found<Self> {
        let part = find("#part")?;
        on_choice(&part, |index| {
            Some(choose(Choice::Part(index.parse().ok()?)))
        });
        let check = |selector: &str, choice: fn(bool) -> Choice| {
            find(selector).map(|element| Check::new(element, move |is_on| choose(choice(is_on))))
        };
        Ok(Self {
            part: (part.clone(), List::of(part, "#option")?),
            times: Menu::new(find("#times")?, &TIMES, |to| choose(Choice::Times(to)))?,
            every_row: (
                check("#lastRow", Choice::EveryRowIsCell)?,
                find("#lastRow + span")?,
            ),
            fills_gaps: check("#fillsGaps", Choice::FillsGaps)?,
            summer_time: check("#summerTime", Choice::SummerTime)?,
            coupling: Menu::new(find("#tableCoupling")?, &COUPLINGS, |to| {
                choose(Choice::Coupling(to))
            })?,
            separator: Menu::new(find("#separator")?, &SEPARATORS, |to| {
                choose(Choice::Separator(to))
            })?,
            across: Menu::new(find("#across")?, &ANSWERS, |to| choose(Choice::Across(to)))?,
            day_first: Menu::new(find("#dayFirst")?, &ANSWERS, |to| {
                choose(Choice::DayFirst(to))
            })?,
            layout: find("#preview details")?,
            asks_layout: false,
        })
    }

    pub fn show(&mut self, import: &Import, reader: &Reader) {
        self.separator.show(import.layout.separator);
        self.across.show(import.layout.is_across);
        self.day_first.show(import.layout.is_day_first);
        let parts = import.parts.iter().flatten().flat_map(|parts| parts.iter());
        let names: Vec<String> = parts.map(|part| words::shortened(&part.name)).collect();
        for (i, option) in self.part.1.show(&names).iter().enumerate() {
            dom::set_attribute(option, "value", &i.to_string());
        }
        let part = reader
            .table
            .as_ref()
            .map(|(table, _)| table.part)
            .or(import.layout.part);
        dom::set_value(
            &self.part.0,
            &part.map_or(String::new(), |part| part.to_string()),
        );
        offer(&self.part.0, names.len() > 1);

        let Some((table, plan)) = &reader.table else {
            return;
        };
        if !std::mem::replace(&mut self.asks_layout, table.asks_layout()) && table.asks_layout() {
            dom::set_flag(&self.layout, "open", true);
        }
        let spec = reader
            .outcome
            .iter()
            .flatten()
            .next()
            .map(|reading| reading.problem.spec());
        self.times.show(plan.times);
        offer(&self.times.element, table.has_open_times(plan));
        let which = if plan.has_ends_alone() {
            "earliest"
        } else {
            "last"
        };
        dom::set_text(
            &self.every_row.1,
            &format!("Treat the {which} row as one more cell"),
        );
        self.every_row.0.show(plan.is_every_row_a_cell);
        offer(&self.every_row.1, plan.axis().is_some());
        self.fills_gaps.show(plan.fills_gaps);
        offer(&self.fills_gaps.0, table.has_gaps(plan));
        let clock = spec.and_then(|spec| spec.clock.as_ref());
        let skips =
            clock.is_some_and(|clock| clock.changes.iter().any(|change| change.minutes > 0));
        let is_local = reader.outcome.iter().flatten().any(|reading| {
            reading
                .problem
                .calendar()
                .is_some_and(|own| own.start.zone.is_none())
        });
        self.summer_time.show(!plan.ignores_summer_time);
        offer(
            &self.summer_time.0,
            plan.ignores_summer_time || skips && is_local,
        );
        spec.map(|spec| spec.coupling)
            .or(plan.coupling)
            .inspect(|&coupling| self.coupling.show(coupling));
        offer(
            &self.coupling.element,
            plan.controls().len() > 1 || plan.coupling.is_some(),
        );
    }
}
