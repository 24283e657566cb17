//! The example, its grid, what its numbers stand for, and the method.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::editing::examples::{EXAMPLES, Example};
use crate::app::editing::{Edit, Spacing, share_of};
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::pointer::Grip;
use crate::app::update::settings::Setting;
use crate::app::view::METHODS;
use crate::app::{Action, Scene, terms, words};
use crate::problem::TimeUnit;
use crate::rounding::Method;
use crate::web::dom;
use crate::web::markup::{around, find};
use crate::web::widgets::{Input, Menu, Slider, add_option, offer_zones, on_choice};

const UNITS: [(&str, Option<TimeUnit>); 5] = [
    ("", None),
    ("s", Some(TimeUnit::Seconds)),
    ("min", Some(TimeUnit::Minutes)),
    ("h", Some(TimeUnit::Hours)),
    ("d", Some(TimeUnit::Days)),
];

struct Grid {
    example: HtmlElement,
    example_note: HtmlElement,
    slider: Slider,
    cells: Input,
    horizon: Input,
    unit: Menu<Option<TimeUnit>>,
    start: Input,
    /// With its label.
    zone: (Input, HtmlElement),
    rating: Input,
    /// The control that the rating is of.
    rated: HtmlElement,
    spacing: HtmlElement,
    own_spacing: HtmlElement,
    note: HtmlElement,
    method: Menu<Method>,
}

pub fn build() -> Built {
    let (example, spacing) = (find("#example")?, find("#spacing")?);
    EXAMPLES
        .iter()
        .for_each(|entry| add_option(&example, entry.id, entry.title));
    on_choice(&example, |id| {
        Some(Action::Set(Setting::Example(Example::with_id(id)?)))
    });
    on_choice(&spacing, |name| {
        Some(Action::Edit(Edit::Spacing(Spacing::named(name)?)))
    });
    let zone = find("#zone")?;
    offer_zones(&zone)?;
    Ok(Box::new(Grid {
        example,
        example_note: find("#example-note")?,
        slider: Slider::for_field(find("#cells-slider")?, Field::Cells, Grip::CellSlider)?,
        cells: Input::new(find("#cells")?, Field::Cells),
        horizon: Input::new(find("#horizon")?, Field::Horizon),
        unit: Menu::new(find("#unit")?, &UNITS, |unit| {
            Action::Set(Setting::Unit(unit))
        })?,
        start: Input::new(find("#start")?, Field::Start),
        zone: (Input::new(zone.clone(), Field::Zone), around(&zone)?),
        rating: Input::new(find("#rating")?, Field::Rating),
        rated: find("#rating-owner")?,
        spacing,
        own_spacing: find("#own-spacing")?,
        note: find("#grid-note")?,
        method: Menu::new(find("#method")?, &METHODS, |method| {
            Action::Look(Look::Method(method))
        })?,
    }))
}

impl Panel for Grid {
    fn arrange(&mut self, scene: Scene) {
        let (document, grid) = (scene.state.document(), scene.problem().grid());
        let example = document.example.and_then(Example::with_id);
        dom::set_value(&self.example, example.map_or("", |example| example.id));
        dom::set_text(
            &self.example_note,
            example.map_or("", |example| example.note),
        );
        self.slider.show(grid.cells(), share_of(grid.cells()));
        self.cells.show(&grid.cells().to_string());
        self.horizon
            .show(&terms::duration_in_full(scene.problem(), grid.horizon()));
        self.unit.show(terms::unit(scene.problem()));
        self.start.show(&terms::start(scene.problem()));
        self.zone
            .0
            .show(&terms::zone(scene.problem()).unwrap_or_default());
        dom::show(
            &self.zone.1,
            scene.problem().calendar().is_some_and(|own| own.has_date),
        );
        let rating = scene.problem().controls()[scene.state.view.selected]
            .rating
            .as_ref();
        self.rating
            .show(&rating.map_or(String::new(), terms::rating));
        dom::set_text(
            &self.rated,
            &words::control_name(scene.problem(), scene.state.view.selected),
        );
        dom::show(
            &self.own_spacing,
            matches!(document.spacing, Spacing::Own(_)),
        );
        dom::set_value(&self.spacing, document.spacing.name());
        let which = if grid.is_even() {
            "Every cell is"
        } else {
            "The largest cell is"
        };
        dom::set_text(
            &self.note,
            &format!(
                "{which} Δt = {} long.",
                terms::duration(scene.problem(), grid.largest_cell())
            ),
        );
        self.method.show(scene.state.view.method);
    }
}
