//! The rules in use, each a sentence with blanks.

use std::cell::Cell;
use std::collections::HashSet;
use std::rc::Rc;

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::jobs::prices::{MOST_LISTED, is_listed};
use crate::app::rules::{self, Blank, Line, Part, Sentence};
use crate::app::text::prices;
use crate::app::update::entry::Field;
use crate::app::update::ruling::Ruling;
use crate::app::{Action, Scene};
use crate::problem::{Rule, grouped};
use crate::web::markup::{Found, find, within};
use crate::web::widgets::{Input, List, Rows, entry, on_choice};
use crate::web::{dom, events};

/// It can show any part of a sentence, so that its field keeps the focus as the sentence changes.
struct Piece {
    element: HtmlElement,
    words: HtmlElement,
    input: Input,
    select: (HtmlElement, List),
    blank: Rc<Cell<Blank>>,
}

struct Row {
    element: HtmlElement,
    pieces: Rows<Piece>,
    price: HtmlElement,
    remove: HtmlElement,
}

struct Sentences {
    rows: Rows<Row>,
    lines: Vec<Line>,
    /// The rules that the rows are marked for, unless the rows have changed since.
    conflict: Option<Vec<Rule>>,
    menu: HtmlElement,
    count: HtmlElement,
    rest: HtmlElement,
    /// What is to have the focus, once it has its place.
    arriving: Option<HtmlElement>,
}

pub fn build() -> Built {
    Ok(Box::new(Sentences {
        rows: Rows::new(find("#sentences")?, "#sentence", Row::new)?,
        lines: Vec::new(),
        conflict: None,
        menu: find("#add-rule")?,
        count: find("#rule-count")?,
        rest: find("#sentences-rest")?,
        arriving: None,
    }))
}

impl Piece {
    fn new(piece: &HtmlElement, line: usize) -> Found<Self> {
        let (blank, select) = (Rc::new(Cell::new(Blank::Amount)), within(piece, "select")?);
        let (typed, chosen) = (blank.clone(), blank.clone());
        on_choice(&select, move |option| {
            Some(Action::Rule(Ruling::Choose(
                line,
                chosen.get(),
                option.parse().ok()?,
            )))
        });
        Ok(Self {
            element: piece.clone(),
            words: within(piece, "span")?,
            input: Input::with(within(piece, "input")?, move |input| {
                entry(input, Field::Blank(line, typed.get()))
            }),
            select: (select.clone(), List::of(select, "#option")?),
            blank,
        })
    }

    fn show(&mut self, part: &Part) {
        let (input, select) = (&self.input.0, &self.select.0);
        dom::show(&self.words, matches!(part, Part::Words(_)));
        dom::show(input, matches!(part, Part::Field { .. }));
        dom::show(select, matches!(part, Part::Choice { .. }));
        dom::set_flag(&self.element, "data-break", *part == Part::LineBreak);
        let fit = |element: &HtmlElement, label: &str, text: &str| {
            dom::set_attribute(element, "aria-label", label);
            dom::set_style(element, "--letters", &text.chars().count().to_string());
        };
        match part {
            Part::LineBreak => {}
            Part::Words(text) => dom::set_text(&self.words, text),
            Part::Field {
                blank,
                label,
                text,
                has_letters,
            } => {
                self.blank.set(*blank);
                self.input.show(text);
                dom::set_attribute(
                    input,
                    "inputmode",
                    if *has_letters { "text" } else { "decimal" },
                );
                fit(input, label, text);
            }
            Part::Choice {
                blank,
                label,
                options,
                chosen,
            } => {
                self.blank.set(*blank);
                for (index, option) in self.select.1.show(options).iter().enumerate() {
                    dom::set_attribute(option, "value", &index.to_string());
                }
                dom::set_value(select, &chosen.to_string());
                fit(select, label, &options[*chosen]);
            }
        }
    }
}

impl Row {
    fn new(row: &HtmlElement, line: usize) -> Found<Self> {
        let remove = within(row, "button")?;
        events::on_click(&remove, Action::Rule(Ruling::Remove(line)));
        Ok(Self {
            element: row.clone(),
            pieces: Rows::new(within(row, ".parts")?, "#sentence-part", move |piece, _| {
                Piece::new(piece, line)
            })?,
            price: within(row, ".price")?,
            remove,
        })
    }

    /// Its first field, or failing that its first choice or its button.
    fn first_blank(&self) -> HtmlElement {
        let first = |selector: &str| within(&self.element, &format!("{selector}:not([hidden])"));
        first("input")
            .or_else(|_| first("select"))
            .unwrap_or_else(|_| self.remove.clone())
    }
}

impl Panel for Sentences {
    fn arrange(&mut self, scene: Scene) {
        let (problem, mut lines) = (scene.problem(), rules::lines(scene.problem()));
        let in_use = lines
            .iter()
            .filter(|line| is_listed(&line.sentence.clause, false))
            .count();
        dom::set_text(
            &self.count,
            &if in_use > 0 {
                format!("{} in use", grouped(in_use))
            } else {
                String::new()
            },
        );
        lines.retain(|line| is_listed(&line.sentence.clause, scene.answers.wanted.prices));
        let rest = match lines.len().saturating_sub(MOST_LISTED) {
            0 => String::new(),
            rest => format!("And {} more, which the plots show.", grouped(rest)),
        };
        dom::set_text(&self.rest, &rest);
        lines.truncate(MOST_LISTED);

        let focused = dom::document().active_element();
        for (row, line) in self.rows.fit(lines.len()).iter_mut().zip(&lines) {
            let parts = rules::parts(problem, line);
            dom::set_attribute(
                &row.remove,
                "aria-label",
                &format!("Remove the rule: {}", rules::text(&parts)),
            );
            (row.pieces.fit(parts.len()).iter_mut().zip(&parts))
                .for_each(|(piece, part)| piece.show(part));
        }
        // The focus goes on to a rule that the menu has added, and back to it from a row that has gone.
        let is_new = |(index, line): (usize, &Line)| {
            let count = |all: &[Line], own: &Sentence| {
                all.iter().filter(|other| other.sentence == *own).count()
            };
            count(&lines[..=index], &line.sentence) > count(&self.lines, &line.sentence)
        };
        self.arriving = match focused {
            Some(focused) if focused == *self.menu => {
                let added = lines.iter().enumerate().position(is_new);
                added
                    .and_then(|index| self.rows.shown.get(index))
                    .map(Row::first_blank)
            }
            Some(focused) if !focused.is_connected() => Some(self.menu.clone()),
            _ => self.arriving.take(),
        };
        (self.lines, self.conflict) = (lines, None);
    }

    fn write(&mut self, scene: Scene) {
        let conflict = &scene.answers.rounding.conflict;
        if self.conflict.as_ref() != Some(conflict) {
            let at_fault: HashSet<Rule> = conflict.iter().copied().collect();
            for (row, line) in self.rows.shown.iter().zip(&self.lines) {
                dom::set_flag(
                    &row.element,
                    "data-conflict",
                    line.rules.iter().any(|rule| at_fault.contains(rule)),
                );
            }
            self.conflict = Some(conflict.clone());
        }
        let prices = prices::all(scene.answers);
        for (index, row) in self.rows.shown.iter().enumerate() {
            let price = prices
                .as_ref()
                .map(|all| all.get(index).map_or("Without it: …", String::as_str));
            dom::set_text(&row.price, price.unwrap_or(""));
        }
    }

    fn settle(&mut self) {
        if let Some(element) = self.arriving.take() {
            _ = element.focus();
            if element.tag_name() == "INPUT" {
                dom::input(&element).select();
            }
        }
    }
}
