//! The dialog that shows how a table was understood.

use web_sys::{Event, HtmlElement};

use super::panel::{Built, Panel};
use super::preview_choices::Choices;
use super::preview_table::{Columns, choosing};
use crate::app::import::Import;
use crate::app::state::Dialog;
use crate::app::update::files::Files;
use crate::app::update::modelling::Modelling;
use crate::app::update::preview::Choosing;
use crate::app::{Action, Scene, State, columns, rules, words};
use crate::web::markup::{Found, around, button, find, within};
use crate::web::plots::{Theme, preview};
use crate::web::widgets::{Canvas, Check, Frame, List, Modal, Rows};
use crate::web::{dom, events};

struct Preview {
    dialog: Modal,
    name: HtmlElement,
    progress: HtmlElement,
    summary: HtmlElement,
    error: HtmlElement,
    questions: Rows<Question>,
    /// With its label, and the text in that.
    keeps_rules: (Check, HtmlElement, HtmlElement),
    notes: List,
    curves: Canvas,
    theme: Theme,
    plan: HtmlElement,
    columns: Columns,
    choices: Choices,
    accept: HtmlElement,
    take_columns: HtmlElement,
}

/// Its text, and a button for each alternative.
struct Question(HtmlElement, Rows<HtmlElement>);

impl Question {
    fn new(item: &HtmlElement, question: usize) -> Found<Self> {
        let alternative = move |button: &HtmlElement, place| {
            events::on_click(button, choosing(Choosing::Alternative(question, place)));
            // The button is about to go, and must not take the focus along.
            events::listen(button, "click", |_: Event| {
                _ = find("#preview-name").map(|name| name.focus())
            });
            Ok(button.clone())
        };
        Ok(Self(
            within(item, "span")?,
            Rows::new(within(item, ".buttons")?, "#alternative", alternative)?,
        ))
    }
}

pub fn build() -> Built {
    let keeps = find("#keepRules")?;
    Ok(Box::new(Preview {
        dialog: Modal::new("#preview", Dialog::Preview)?,
        name: find("#preview-name")?,
        progress: find("#preview-progress")?,
        summary: find("#preview-summary")?,
        error: find("#preview-error")?,
        questions: Rows::new(
            find("#preview-questions")?,
            "#preview-question",
            Question::new,
        )?,
        keeps_rules: (
            Check::new(keeps.clone(), |keeps| {
                Action::Files(Files::KeepRules(keeps))
            }),
            around(&keeps)?,
            find("#keepRules + span")?,
        ),
        notes: List::new("#preview-notes")?,
        curves: Canvas::new(find("#preview-curves")?),
        theme: Theme::default(),
        plan: find("#preview-plan")?,
        columns: Columns::new()?,
        choices: Choices::new()?,
        take_columns: button("takeColumns", Action::Model(Modelling::TakeColumns))?,
        accept: button("accept", Action::Files(Files::Accept))?,
    }))
}

impl Panel for Preview {
    fn respond(&mut self, state: &State) {
        // It closes at once, but only opens with a frame, which has the new file's contents.
        if !self.dialog.is_wanted(state) {
            self.dialog.follow(state);
        }
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![&mut self.curves]
    }

    fn draw(&mut self, _: Scene, frame: Frame) {
        self.theme.clone_from(frame.theme);
    }

    fn write(&mut self, scene: Scene) {
        let Some(import) = &scene.state.import else {
            return;
        };
        self.dialog.follow(scene.state);
        dom::set_text(&self.name, &import.name);
        // A choice is mostly read in no time, and a bar would only flash.
        let share = import
            .pending
            .map(|pending| pending.1)
            .filter(|&share| share > 0.0);
        dom::show(&self.progress, import.preview.is_none() || share.is_some());
        match share {
            Some(share) => dom::set_attribute(&self.progress, "value", &format!("{share:.2}")),
            None => dom::set_flag(&self.progress, "value", false),
        }
        // The last outcome stays for as long as it takes to read the next.
        match (&import.preview, import.pending) {
            (Some(_), Some(_)) => return,
            (Some(preview), None) => self.choices.show(import, preview),
            (None, _) => self.choices.clear(),
        }
        self.show_outcome(import, scene.problem().spec().model.is_some());
        let (check, label, text) = &self.keeps_rules;
        let count = scene.state.explored().map_or(0, rules::count);
        let has_table = (import.preview.as_ref()).is_some_and(|own| own.outline.table.is_some());
        check.show(scene.state.keeps_rules);
        dom::show(label, count > 0 && has_table && !import.is_for_model);
        dom::set_text(text, &format!("Keep my rules ({count})"));
    }
}

impl Preview {
    fn show_outcome(&mut self, import: &Import, has_model: bool) {
        let outcome = import
            .preview
            .as_ref()
            .map(|preview| preview.outcome.as_ref());
        let table = import
            .preview
            .as_ref()
            .and_then(|preview| preview.outline.table.as_ref());
        let reading = outcome.and_then(Result::ok);
        let numbers = import
            .preview
            .as_ref()
            .and_then(|preview| preview.outline.numbers.as_ref());
        // A model's inputs need no control among them.
        let inputs = numbers.filter(|_| import.is_for_model);
        let (reading, failure) = (
            reading.filter(|_| inputs.is_none()),
            outcome.and_then(Result::err).filter(|_| inputs.is_none()),
        );
        let error = import.refusal.as_ref().or(failure);
        dom::show(
            &self.take_columns,
            numbers.is_some() && (has_model || import.is_for_model),
        );
        dom::set_attribute(
            &self.take_columns,
            "class",
            inputs.map_or("", |_| "primary"),
        );
        dom::show(&self.accept, inputs.is_none());
        let problem = reading.map(|reading| &reading.problem);
        dom::set_text(&self.error, &error.map_or(String::new(), words::sentence));
        dom::set_text(
            &self.summary,
            &(problem.map(words::summary).or(inputs.map(columns::summary))).unwrap_or_default(),
        );
        self.notes
            .show(reading.map_or(&[], |reading| &reading.notes));
        let questions = inputs.map_or_else(|| import.questions(), |_| Vec::new());
        for (row, (text, labels)) in self
            .questions
            .fit(questions.len())
            .iter_mut()
            .zip(&questions)
        {
            dom::set_text(&row.0, text);
            (row.1.fit(labels.len()).iter().zip(labels))
                .for_each(|(button, label)| dom::set_text(button, label));
        }
        dom::show(&self.plan, table.is_some());
        dom::set_flag(&self.plan, "data-inputs", inputs.is_some());
        table.inspect(|table| self.columns.show(table, problem));

        let (was_disabled, is_sound) = (
            self.accept.has_attribute("disabled"),
            reading.is_some() && error.is_none(),
        );
        dom::set_flag(&self.accept, "disabled", !is_sound);
        if is_sound && was_disabled && self.name.matches(":focus") == Ok(true) {
            _ = self.accept.focus();
        }
        dom::show(&self.curves.element, problem.is_some());
        if let Some(problem) = problem {
            // It has no size until the dialog is open.
            self.curves.measure();
            self.curves
                .show(&self.theme, |sheet| preview::draw(sheet, problem));
        }
    }
}
