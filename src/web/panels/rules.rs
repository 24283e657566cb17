//! What stands around the list of rules: the menu that adds one, the objective, and the next horizon.

use web_sys::{Event, HtmlElement, KeyboardEvent};

use super::panel::{Built, Panel};
use crate::app::rules::Offer;
use crate::app::update::entry::Field;
use crate::app::update::ruling::Ruling;
use crate::app::update::settings::Setting;
use crate::app::{Action, Scene, Typed, terms};
use crate::formats::link::COUPLINGS;
use crate::formats::schema::ObjectiveKind;
use crate::problem::{Coupling, Objective, Problem};
use crate::web::markup::{Found, around, button_with, find, within};
use crate::web::widgets::{Input, Menu};
use crate::web::{dom, events};

const OBJECTIVES: [(&str, ObjectiveKind); 4] = [
    ("deviation", ObjectiveKind::Deviation),
    ("switches", ObjectiveKind::Switches),
    ("weighted", ObjectiveKind::Weighted),
    ("cost", ObjectiveKind::Cost),
];
/// While the menu has this, keys are going through its options without opening it.
const BROWSING: &str = "data-browsing";

/// A field whose row is only there while it has a value.
struct Optional(Input, HtmlElement);

impl Optional {
    fn new(selector: &str, field: Field) -> Found<Self> {
        let input = find(selector)?;
        Ok(Self(Input::new(input.clone(), field), around(&input)?))
    }

    fn show(&self, problem: &Problem, text: Option<String>) {
        dom::show(&self.1, text.is_some());
        self.0.show_in_terms(problem, &text.unwrap_or_default());
    }
}

struct Rules {
    offers: Vec<(Offer, HtmlElement)>,
    note: HtmlElement,
    step: HtmlElement,
    /// The work that the step was typed for, as the count of openings.
    openings: u64,
    coupling: Menu<Coupling>,
    objective: Menu<ObjectiveKind>,
    max_deviation: Optional,
    switch_cost: Optional,
}

pub fn build() -> Built {
    let (menu, step) = (find("#add-rule")?, find("#next-step")?);
    listen_to_menu(&menu);
    let option =
        |(name, offer): (&str, Offer)| Ok((offer, within(&menu, &format!("[value={name}]"))?));
    let own = step.clone();
    let next = move || Action::Rule(Ruling::Next(Typed::Text(dom::value(&own))));
    button_with("nextHorizon", next.clone())?;
    events::on_key(&step, move |stroke, _| (stroke.key == "Enter").then(&next));
    Ok(Box::new(Rules {
        offers: Offer::NAMED.into_iter().map(option).collect::<Found<_>>()?,
        note: find("#rules-note")?,
        step,
        openings: 0,
        coupling: Menu::new(find("#coupling")?, &COUPLINGS, |coupling| {
            Action::Set(Setting::Coupling(coupling))
        })?,
        objective: Menu::new(find("#objective")?, &OBJECTIVES, |kind| {
            Action::Set(Setting::Objective(kind))
        })?,
        max_deviation: Optional::new("#maxDeviation", Field::MaxDeviation)?,
        switch_cost: Optional::new("#switchCost", Field::SwitchCost)?,
    }))
}

/// A closed select reports every option that an arrow passes, so from the keyboard it takes Enter.
fn listen_to_menu(menu: &HtmlElement) {
    let own = menu.clone();
    let add = move || {
        let chosen = Offer::NAMED
            .into_iter()
            .find(|named| named.0 == dom::value(&own));
        dom::set_value(&own, "");
        chosen
            .inspect(|named| events::submit(Action::Rule(Ruling::Add(named.1))))
            .is_some()
    };
    let (own, on_enter) = (menu.clone(), add.clone());
    events::listen(menu, "keydown", move |event: KeyboardEvent| {
        let is_enter = event.key() == "Enter";
        dom::set_flag(
            &own,
            BROWSING,
            !is_enter && !event.alt_key() && event.key() != " ",
        );
        if is_enter && on_enter() {
            event.prevent_default();
        }
    });
    for name in ["keyup", "pointerdown", "change", "focusout"] {
        let (own, add) = (menu.clone(), add.clone());
        events::listen(menu, name, move |_: Event| {
            match name {
                "change" if !own.has_attribute(BROWSING) => _ = add(),
                "focusout" => dom::set_value(&own, ""),
                _ => {}
            }
            dom::set_flag(&own, BROWSING, false);
        });
    }
}

impl Panel for Rules {
    fn arrange(&mut self, scene: Scene) {
        let (problem, spec) = (scene.problem(), scene.problem().spec());
        // Safari shows hidden options.
        for (offer, option) in &self.offers {
            dom::show(option, offer.suits(problem));
            dom::set_flag(option, "disabled", !offer.suits(problem));
        }
        self.coupling.show(spec.coupling);
        let (kind, cost) = match spec.objective {
            Objective::Deviation => (ObjectiveKind::Deviation, None),
            Objective::Switches { .. } => (ObjectiveKind::Switches, None),
            Objective::Weighted { switch_cost } => (ObjectiveKind::Weighted, Some(switch_cost)),
            Objective::Cost { .. } => (ObjectiveKind::Cost, None),
        };
        self.objective.show(kind);
        let most = spec.objective.max_deviation();
        (self.max_deviation).show(problem, most.map(|most| terms::bound(problem, most)));
        (self.switch_cost).show(
            problem,
            cost.map(|cost| terms::duration_in_full(problem, cost)),
        );
        if std::mem::replace(&mut self.openings, scene.state.openings) != scene.state.openings {
            dom::set_value(&self.step, "");
        }
        let horizon = terms::duration_in_full(problem, problem.grid().horizon());
        dom::set_attribute(&self.step, "placeholder", &horizon);
        let note = match terms::unit(problem) {
            Some(unit) => format!(
                "Type durations as 90 min, 1 h 30 or 1:30. A bare number counts in {}.",
                unit.plural()
            ),
            None => "Durations and η are in the units of the time axis.".into(),
        };
        let zone = terms::zone(problem).map(|zone| format!("Times and days are those of {zone}. "));
        dom::set_text(&self.note, &(zone.unwrap_or_default() + &note));
    }
}
