//! The switch limit of each control.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::pointer::Grip;
use crate::app::update::settings::Setting;
use crate::app::{Action, Scene, words};
use crate::web::markup::{find, within};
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

struct Limits(Rows<Row>);

pub fn build() -> Built {
    let rows = Rows::new(find("#limits")?, "#limit-row", |row, k| {
        events::on(row, "focusin", move || Action::Look(Look::Select(k)));
        dom::set_style(row, "--series", &Theme::series_in_css(k));
        Ok(Row {
            element: row.clone(),
            owner: within(row, ".owner")?,
            slider: Slider::for_field(within(row, "[type=range]")?, Field::Limit(k), Grip::Slider)?,
            end: MOST_SLIDER_LIMIT,
            number: Input::new(within(row, "[type=number]")?, Field::Limit(k)),
            free: Check::new(within(row, "[type=checkbox]")?, move |is_free| {
                Action::Set(Setting::Unlimited(k, is_free))
            }),
        })
    })?;
    Ok(Box::new(Limits(rows)))
}

impl Panel for Limits {
    fn arrange(&mut self, scene: Scene) {
        let problem = scene.problem();
        for (k, row) in self.0.fit(problem.controls().len()).iter_mut().enumerate() {
            let (limit, slider) = (problem.controls()[k].max_switches, &row.slider.input);
            for (input, label) in [
                (slider, "Switch limit"),
                (&row.number.0, "Most switches"),
                (&row.free.0, "No limit"),
            ] {
                dom::set_attribute(input, "aria-label", &words::label_for(label, problem, k));
            }
            dom::set_text(&row.owner, &words::control_name(problem, k));

            let least_end = if scene.is_pointer_down() {
                row.end
            } else {
                MOST_SLIDER_LIMIT
            };
            row.end = limit.unwrap_or(0).max(least_end);
            let value = limit.unwrap_or(row.end);
            dom::set_attribute(slider, "max", &row.end.to_string());
            dom::set_attribute(
                slider,
                "aria-valuetext",
                &limit.map_or("no limit".into(), words::switches),
            );
            row.slider
                .show(value, f64::from(value) / f64::from(row.end));
            row.number.show_amount(limit.map(f64::from));
            row.free.show(limit.is_none());
            dom::set_flag(&row.element, "data-unlimited", limit.is_none());
        }
    }
}
