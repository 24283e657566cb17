//! What the user can say of a table as a whole. A choice shows only where it would change something.

use web_sys::HtmlElement;

use super::preview_table::choose;

use crate::app::words;
use crate::formats::link::COUPLINGS;
use crate::formats::table::{Choice, Layout, Preview, Times};
use crate::problem::{Coupling, Problem};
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
    ("s", Times::Seconds),
    ("min", Times::Minutes),
    ("h", Times::Hours),
    ("d", Times::Days),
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
                choose(Choice::Sos1(to == Coupling::Sos1))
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

    pub fn show(&mut self, layout: Layout, Preview { outcome, outline }: &Preview) {
        self.separator.show(layout.separator);
        self.across.show(layout.is_across);
        self.day_first.show(layout.is_day_first);
        let names: Vec<String> = outline
            .parts
            .iter()
            .map(|name| words::shortened(name))
            .collect();
        for (i, option) in self.part.1.show(&names).iter().enumerate() {
            dom::set_attribute(option, "value", &i.to_string());
        }
        let part = outline
            .table
            .as_ref()
            .map(|table| table.part as usize)
            .or(layout.part);
        dom::set_value(
            &self.part.0,
            &part.map_or(String::new(), |part| part.to_string()),
        );
        offer(&self.part.0, names.len() > 1);

        let Some(table) = &outline.table else { return };
        if !std::mem::replace(&mut self.asks_layout, table.asks_layout) && table.asks_layout {
            dom::set_flag(&self.layout, "open", true);
        }
        let (plan, problem) = (
            &table.plan,
            outcome.as_ref().ok().map(|reading| &reading.problem),
        );
        self.times.show(plan.times);
        offer(&self.times.element, table.has_open_times);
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
        offer(&self.fills_gaps.0, table.has_gaps);
        self.summer_time.show(!plan.ignores_summer_time);
        offer(
            &self.summer_time.0,
            plan.ignores_summer_time || problem.is_some_and(skips_an_hour),
        );
        let is_sos1 = problem.map(Problem::is_sos1).or(plan.is_sos1) == Some(true);
        self.coupling.show(if is_sos1 {
            Coupling::Sos1
        } else {
            Coupling::Independent
        });
        offer(
            &self.coupling.element,
            plan.controls().len() > 1 || plan.is_sos1.is_some(),
        );
    }

    /// Hides what belongs to an earlier file.
    pub fn clear(&mut self) {
        offer(&self.part.0, false);
        dom::set_flag(&self.layout, "open", false);
        self.asks_layout = false;
    }
}

/// Whether local times without a zone have been taken to jump forward.
fn skips_an_hour(problem: &Problem) -> bool {
    let mut changes = problem.spec().clock.iter().flat_map(|clock| &clock.changes);
    changes.any(|change| change.minutes > 0)
        && problem
            .calendar()
            .is_some_and(|own| own.start.offset.is_none())
}
