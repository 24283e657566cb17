//! The switch limit of each control, and one for them all.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::layout::FEW_CONTROLS;
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::pointer::Grip;
use crate::app::update::settings::Setting;
use crate::app::{Action, Scene, words};
use crate::web::markup::{Found, find, within};
use crate::web::plots::Theme;
use crate::web::widgets::{Check, Input, Rows, Slider};
use crate::web::{dom, events};

/// The slider ends here, unless a larger limit has been typed.
const MOST_SLIDER_LIMIT: u32 = 30;

struct Row {
    element: HtmlElement,
    owner: HtmlElement,
    slider: Slider,
    /// Where the slider ends, which stays put while it is dragged.
    end: u32,
    number: Input,
    free: Check,
}

struct Limits {
    all: Rows<Row>,
    each: Rows<Row>,
    fold: HtmlElement,
    /// Whether the limits of each control were last folded away, as they are where room is short.
    is_short: Option<bool>,
}

pub fn build() -> Built {
    let all = Rows::new(find("#all-limits")?, "#limit-row", |row, _| {
        Row::new(row, Field::AllLimits, Setting::AllUnlimited)
    })?;
    let each = Rows::new(find("#each-limit")?, "#limit-row", |row, k| {
        events::on(row, "focusin", move || Action::Look(Look::Select(k)));
        dom::set_style(row, "--series", &Theme::series_in_css(k));
        Row::new(row, Field::Limit(k), move |is_free| {
            Setting::Unlimited(k, is_free)
        })
    })?;
    Ok(Box::new(Limits {
        all,
        each,
        fold: find("#limits details")?,
        is_short: None,
    }))
}

impl Row {
    fn new(
        row: &HtmlElement,
        field: Field,
        lift: impl Fn(bool) -> Setting + 'static,
    ) -> Found<Self> {
        Ok(Self {
            element: row.clone(),
            owner: within(row, ".owner")?,
            slider: Slider::for_field(within(row, "[type=range]")?, field, Grip::Slider)?,
            end: MOST_SLIDER_LIMIT,
            number: Input::new(within(row, "[type=number]")?, field),
            free: Check::new(within(row, "[type=checkbox]")?, move |is_free| {
                Action::Set(lift(is_free))
            }),
        })
    }

    fn name(&self, owner: &str, label_for: impl Fn(&str) -> String) {
        for (input, label) in [
            (&self.slider.input, "Switch limit"),
            (&self.number.0, "Most switches"),
            (&self.free.0, "No limit"),
        ] {
            dom::set_attribute(input, "aria-label", &label_for(label));
        }
        dom::set_text(&self.owner, owner);
    }

    /// Limits that differ show as the largest of them, in grey.
    fn show(&mut self, limit: Option<u32>, is_mixed: bool, is_held: bool) {
        self.end = limit
            .unwrap_or(0)
            .max(if is_held { self.end } else { MOST_SLIDER_LIMIT });
        let (value, slider) = (limit.unwrap_or(self.end), &self.slider.input);
        let text = if is_mixed {
            "mixed".into()
        } else {
            limit.map_or("no limit".into(), words::switches)
        };
        dom::set_attribute(slider, "max", &self.end.to_string());
        dom::set_attribute(slider, "aria-valuetext", &text);
        self.slider
            .show(value, f64::from(value) / f64::from(self.end));
        self.number
            .show_amount(limit.filter(|_| !is_mixed).map(f64::from));
        dom::set_attribute(
            &self.number.0,
            "placeholder",
            if is_mixed { "mixed" } else { "∞" },
        );
        self.free.show(limit.is_none());
        dom::set_flag(&self.element, "data-unlimited", limit.is_none() || is_mixed);
    }
}

impl Panel for Limits {
    fn arrange(&mut self, scene: Scene) {
        let (problem, is_held) = (scene.problem(), scene.is_pointer_down());
        let limits = Vec::from_iter(problem.controls().iter().map(|own| own.max_switches));
        for (k, row) in self.each.fit(limits.len()).iter_mut().enumerate() {
            row.name(&words::control_name(problem, k), |label| {
                words::label_for(label, problem, k)
            });
            row.show(limits[k], false, is_held);
        }
        for row in self.all.fit(usize::from(limits.len() > 1)) {
            row.name("for all", |label| format!("{label} for all"));
            let is_mixed = limits.iter().any(|limit| *limit != limits[0]);
            row.show(limits.iter().copied().max().flatten(), is_mixed, is_held);
        }
        let is_large = scene.state.is_shown_large();
        let is_short = limits.len() > if is_large { 2 } else { FEW_CONTROLS };
        if self.is_short.replace(is_short) != Some(is_short) {
            dom::set_flag(&self.fold, "open", !is_short);
            dom::set_flag(&self.fold, "data-short", is_short);
        }
    }
}
