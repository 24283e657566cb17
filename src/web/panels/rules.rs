//! "More rules": those of the selected control, then those of the whole problem.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::update::entry::Field;
use crate::app::update::looks::Look;
use crate::app::update::settings::Setting;
use crate::app::{Action, Scene, terms, words};
use crate::formats::link::COUPLINGS;
use crate::formats::schema::ObjectiveKind;
use crate::problem::{Coupling, Objective, Problem, Rule, RuleKind, Value};
use crate::web::dom;
use crate::web::markup::{Found, around, find, within};
use crate::web::widgets::{Check, Input, List, Menu, Rows, on_choice};

const PREVIOUS: [(&str, Option<bool>); 3] = [("", None), ("on", Some(true)), ("off", Some(false))];
const OBJECTIVES: [(&str, ObjectiveKind); 3] = [
    ("deviation", ObjectiveKind::Deviation),
    ("switches", ObjectiveKind::Switches),
    ("weighted", ObjectiveKind::Weighted),
];

/// A field whose row is only there while it has a value.
struct Optional(Input, HtmlElement);

impl Optional {
    fn new(selector: &str, field: Field) -> Found<Self> {
        let input = find(selector)?;
        Ok(Self(Input::new(input.clone(), field), around(&input)?))
    }

    fn show(&self, problem: &Problem, amount: Option<f64>) {
        self.0.show_duration(problem, amount);
        dom::show(&self.1, amount.is_some());
    }
}

struct Transition {
    label: HtmlElement,
    name: HtmlElement,
    allowed: Check,
}

struct Rules {
    count: HtmlElement,
    note: HtmlElement,
    owner: (HtmlElement, List),
    amounts: Vec<(RuleKind, Input)>,
    flags: Vec<(RuleKind, Check)>,
    previous: Menu<Option<bool>>,
    previous_for: Optional,
    transitions: Rows<Transition>,
    coupling: Menu<Coupling>,
    objective: Menu<ObjectiveKind>,
    max_deviation: Optional,
    switch_cost: Optional,
}

pub fn build() -> Built {
    let (mut amounts, mut flags) = (Vec::new(), Vec::new());
    for kind in RuleKind::all() {
        // A rule that is one value is edited in the element that has its name for an id.
        let element = || find(&format!("#{}", kind.declaration().field));
        match kind {
            RuleKind::MinUp
            | RuleKind::MinDown
            | RuleKind::MaxUp
            | RuleKind::TotalUp
            | RuleKind::MaxModeChanges => {
                amounts.push((kind, Input::new(element()?, Field::Rule(kind))));
            }
            RuleKind::FinishLastRun => {
                flags.push((
                    kind,
                    Check::new(element()?, move |holds| {
                        Action::Set(Setting::Flag(kind, holds))
                    }),
                ));
            }
            // These have their fields below.
            RuleKind::Coupling | RuleKind::ForbiddenTransition | RuleKind::MaxDeviation => {}
            // These have panels of their own.
            RuleKind::MaxSwitches | RuleKind::Fixed => {}
        }
    }
    let owner = find("#rule-owner")?;
    on_choice(&owner, |k| {
        Some(Action::Look(Look::Select(k.parse().ok()?)))
    });
    let transitions = Rows::new(find("#transitions")?, "#transition", |label, to| {
        Ok(Transition {
            label: label.clone(),
            name: within(label, "span")?,
            allowed: Check::new(within(label, "input")?, move |is_allowed| {
                Action::Set(Setting::Transition(to, is_allowed))
            }),
        })
    })?;
    Ok(Box::new(Rules {
        count: find("#rule-count")?,
        note: find("#rules-note")?,
        owner: (owner.clone(), List::of(owner, "#option")?),
        amounts,
        flags,
        previous: Menu::new(find("#previous")?, &PREVIOUS, |on| {
            Action::Set(Setting::Previous(on))
        })?,
        previous_for: Optional::new("#previousFor", Field::PreviousFor)?,
        transitions,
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

impl Panel for Rules {
    fn arrange(&mut self, scene: Scene) {
        let (problem, k) = (scene.problem(), scene.state.view.selected);
        let spec = problem.spec();
        let is_carried = spec
            .controls
            .iter()
            .any(|control| control.previous.is_some());
        let more = spec
            .rules()
            .filter(|rule| !matches!(rule, Rule::MaxSwitches(_)));
        let badge = match more.count() + usize::from(is_carried) {
            0 => String::new(),
            count => format!("{count} in use"),
        };
        dom::set_text(&self.count, &badge);

        let names: Vec<String> = (0..spec.controls.len())
            .map(|k| words::control_name(problem, k))
            .collect();
        for (k, option) in self.owner.1.show(&names).iter().enumerate() {
            dom::set_attribute(option, "value", &k.to_string());
        }
        dom::set_value(&self.owner.0, &k.to_string());

        for (kind, input) in &self.amounts {
            match (
                &kind.declaration().value,
                kind.declaration().amount(spec, k),
            ) {
                (Value::Duration(..), amount) => input.show_duration(problem, amount),
                (_, amount) => input.show_amount(amount),
            }
        }
        for (kind, check) in &self.flags {
            check.show(kind.declaration().count(spec, k) > 0);
        }
        let previous = spec.controls[k].previous;
        self.previous.show(previous.map(|run| run.on));
        self.previous_for
            .show(problem, previous.map(|run| run.held_for));

        self.coupling.show(spec.coupling);
        let modes = if problem.is_sos1() { names.len() } else { 0 };
        for (to, row) in self.transitions.fit(modes).iter().enumerate() {
            dom::show(&row.label, to != k);
            row.allowed
                .show(!spec.forbidden_transitions.contains(&(k, to)));
            dom::set_text(&row.name, &names[to]);
        }

        let (kind, cost) = match spec.objective {
            Objective::Deviation => (ObjectiveKind::Deviation, None),
            Objective::Switches { .. } => (ObjectiveKind::Switches, None),
            Objective::Weighted { switch_cost } => (ObjectiveKind::Weighted, Some(switch_cost)),
        };
        self.objective.show(kind);
        self.max_deviation
            .show(problem, spec.objective.max_deviation());
        self.switch_cost.show(problem, cost);
        let note = match terms::unit(problem) {
            Some(unit) => format!(
                "Type durations as 90 min, 1 h 30 or 1:30. A bare number counts in {}.",
                unit.plural()
            ),
            None => "Durations, η and the cost are in the units of the time axis.".into(),
        };
        dom::set_text(&self.note, &note);
    }
}
