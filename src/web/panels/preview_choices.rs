//! What the user can say of a table as a whole. A choice shows only where it would change something.

use web_sys::HtmlElement;

use super::preview_table::{choose, choosing, typing};
use crate::app::import::Import;
use crate::app::update::preview::Choosing;
use crate::app::words;
use crate::formats::link::COUPLINGS;
use crate::formats::table::{Choice, Excerpt, Gaps, Preview, RowChoice, Times};
use crate::problem::{Coupling, Problem};
use crate::web::dom;
use crate::web::markup::{Found, around, find};
use crate::web::widgets::{Check, Input, List, Menu, offer_zones, on_choice};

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
const TIMES: [(&str, Times); 12] = [
    ("", Times::AsWritten),
    ("s", Times::Seconds),
    ("min", Times::Minutes),
    ("h", Times::Hours),
    ("d", Times::Days),
    ("unix", Times::Unix),
    ("serial", Times::Serial),
    ("digits", Times::Digits),
    ("30min", Times::HalfHours),
    ("15min", Times::QuarterHours),
    ("hhmm", Times::HoursMinutes),
    ("mmss", Times::MinutesSeconds),
];

const GAPS: [(&str, Gaps); 4] = [
    ("refuse", Gaps::Refuse),
    ("hold", Gaps::Hold),
    ("skip", Gaps::Skip),
    ("zero", Gaps::Zero),
];

/// A select whose options come from the file.
struct Options(HtmlElement, List);

impl Options {
    fn new(selector: &str, choice: fn(usize) -> Choosing) -> Found<Self> {
        let select = find(selector)?;
        on_choice(&select, move |index| {
            Some(choosing(choice(index.parse().ok()?)))
        });
        Ok(Self(select.clone(), List::of(select, "#option")?))
    }

    fn show(&mut self, names: &[String], chosen: Option<usize>) {
        for (i, option) in self.1.show(names).iter().enumerate() {
            dom::set_attribute(option, "value", &i.to_string());
        }
        dom::set_value(&self.0, &chosen.map_or(String::new(), |i| i.to_string()));
        offer(&self.0, names.len() > 1);
    }
}

pub struct Choices {
    part: Options,
    rows: Options,
    times: Menu<Times>,
    zone: Input,
    every_row: (Check, HtmlElement),
    gaps: Menu<Gaps>,
    clock_changes: Check,
    coupling: Menu<Coupling>,
    separator: Menu<Option<char>>,
    across: Menu<Option<bool>>,
    day_first: Menu<Option<bool>>,
    decimal_comma: Menu<Option<bool>>,
    layout: HtmlElement,
}

/// Shows or hides `field` with its label.
fn offer(field: &HtmlElement, is_offered: bool) {
    around(field)
        .iter()
        .for_each(|label| dom::show(label, is_offered));
}

impl Choices {
    pub fn new() -> Found<Self> {
        let check = |selector: &str, choice: fn(bool) -> Choice| {
            find(selector).map(|element| Check::new(element, move |is_on| choose(choice(is_on))))
        };
        let either = |selector: &str, choice: fn(Option<bool>) -> Choice| {
            Menu::new(find(selector)?, &ANSWERS, move |to| choose(choice(to)))
        };
        let zone = find("#tableZone")?;
        offer_zones(&zone)?;
        Ok(Self {
            part: Options::new("#part", Choosing::Part)?,
            rows: Options::new("#tableRows", Choosing::Rows)?,
            times: Menu::new(find("#times")?, &TIMES, |to| choose(Choice::Times(to)))?,
            zone: typing(zone, Choosing::Zone),
            every_row: (
                check("#lastRow", Choice::EveryRowIsCell)?,
                find("#lastRow + span")?,
            ),
            gaps: Menu::new(find("#gaps")?, &GAPS, |to| choose(Choice::Gaps(to)))?,
            clock_changes: check("#summerTime", Choice::ClockChanges)?,
            coupling: Menu::new(find("#tableCoupling")?, &COUPLINGS, |to| {
                choose(Choice::Sos1(to == Coupling::Sos1))
            })?,
            separator: Menu::new(find("#separator")?, &SEPARATORS, |to| {
                choose(Choice::Separator(to))
            })?,
            across: either("#across", Choice::Across)?,
            day_first: either("#dayFirst", Choice::DayFirst)?,
            decimal_comma: either("#decimalComma", Choice::DecimalComma)?,
            layout: find("#preview details")?,
        })
    }

    pub fn show(&mut self, import: &Import, Preview { outcome, outline }: &Preview) {
        let given = &import.choices;
        self.separator
            .show(given.separator.as_ref().and_then(|own| own.parse().ok()));
        self.across.show(given.across);
        self.day_first.show(given.day_first);
        self.decimal_comma.show(given.decimal_comma);
        let names = Vec::from_iter(outline.parts.iter().map(|name| words::cut(name, 80)));
        let read = outline.choices.part.as_deref().unwrap_or("");
        self.part
            .show(&names, outline.parts.iter().position(|name| name == read));
        let (rows, chosen) = import.row_options();
        self.rows
            .show(&Vec::from_iter(rows.iter().map(name_of_rows)), Some(chosen));
        let problem = outcome.as_ref().ok().map(|reading| &reading.problem);
        self.zone
            .show(outline.choices.zone.as_deref().unwrap_or(""));
        offer(&self.zone.0, outline.choices.zone.is_some());
        self.clock_changes
            .show(outline.choices.clock_changes == Some(true));
        offer(
            &self.clock_changes.0,
            outline.choices.clock_changes.is_some(),
        );
        outline
            .table
            .iter()
            .for_each(|table| self.show_plan(table, problem));
    }

    fn show_plan(&self, table: &Excerpt, problem: Option<&Problem>) {
        let plan = &table.plan;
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
        offer(
            &self.every_row.1,
            plan.axis().is_some() && !plan.has_totals(),
        );
        self.gaps.show(plan.gaps);
        offer(
            &self.gaps.element,
            table.has_gaps || plan.gaps == Gaps::Zero,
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
    }
}

fn name_of_rows(RowChoice { column, values }: &RowChoice) -> String {
    match values.join(" or ") {
        _ if values.is_empty() => "All".into(),
        any => format!(
            "{} is {}",
            words::shortened(column),
            words::cut(if any.is_empty() { "empty" } else { &any }, 60)
        ),
    }
}
