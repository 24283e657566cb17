//! A slider for each parameter of the model.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::update::entry::Field;
use crate::app::update::pointer::Grip;
use crate::app::{Scene, words};
use crate::web::dom;
use crate::web::markup::{find, several, within};
use crate::web::widgets::{Input, Rows, Slider};

struct Row {
    name: HtmlElement,
    slider: Slider,
    number: Input,
    /// The ends of the slider. They stay put until the value has reached one, and is let go.
    ends: (f64, f64),
}

struct Parameters {
    panel: HtmlElement,
    rows: Rows<Row>,
    openings: u64,
}

pub fn build() -> Built {
    let rows = Rows::new(find("#parameter-rows")?, "#parameter-row", |row, k| {
        let [slider, number] = several(row, "input")?;
        Ok(Row {
            name: within(row, ".label")?,
            slider: Slider::for_field(slider, Field::Parameter(k), Grip::Slider)?,
            number: Input::new(number, Field::Parameter(k)),
            ends: (0.0, 0.0),
        })
    })?;
    Ok(Box::new(Parameters {
        panel: find("#parameters")?,
        rows,
        openings: 0,
    }))
}

/// From 0 to a round number about twice as far as `value`.
fn ends_for(value: f64) -> (f64, f64) {
    let decade = 10_f64.powf(value.abs().log10().floor());
    let mut sizes = [2.0, 5.0, 10.0, 20.0]
        .into_iter()
        .map(|digit| words::rounded(digit * decade, 1));
    match sizes
        .find(|&size| size >= 1.6 * value.abs())
        .filter(|size| size.is_normal())
    {
        Some(size) if value > 0.0 => (0.0, size),
        Some(size) => (-size, 0.0),
        None => (-1.0, 1.0),
    }
}

impl Panel for Parameters {
    fn arrange(&mut self, scene: Scene) {
        let parameters =
            (scene.problem().spec().model.as_ref()).map_or(&[][..], |model| &model.parameters);
        let is_other_work =
            std::mem::replace(&mut self.openings, scene.state.openings) != self.openings;
        dom::show(&self.panel, !parameters.is_empty());
        for (row, &(ref name, value)) in self.rows.fit(parameters.len()).iter_mut().zip(parameters)
        {
            let (name, (least, most)) = (words::shortened(name), row.ends);
            let has_room = (least..=most).contains(&value) && value.abs() < least.abs().max(most);
            let is_new = is_other_work || row.name.text_content().as_ref() != Some(&name);
            if is_new || !has_room && !scene.is_pointer_down() {
                row.ends = ends_for(value);
            }
            let ((least, most), slider) = (row.ends, &row.slider.input);
            for (attribute, value) in [
                ("min", least),
                ("max", most),
                ("step", (most - least) / 200.0),
            ] {
                dom::set_attribute(slider, attribute, &words::editable(value));
            }
            dom::set_text(&row.name, &name);
            dom::set_attribute(slider, "aria-label", &format!("Parameter {name}"));
            dom::set_attribute(slider, "aria-valuetext", &words::editable(value));
            dom::set_attribute(&row.number.0, "aria-label", &format!("Value of {name}"));
            row.slider.show(value, (value - least) / (most - least));
            row.number.show_amount(Some(value));
        }
    }
}
