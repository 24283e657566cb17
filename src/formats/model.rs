//! The `model` field of the problem format.

use super::data::{Data, Field};
use crate::problem::{Coupling, Error, Integrator, Model, State};

pub const COUPLINGS: [(&str, Coupling); 2] = [
    ("independent", Coupling::Independent),
    ("sos1", Coupling::Sos1),
];

pub const INTEGRATORS: [(&str, Integrator); 3] = [
    ("rk4", Integrator::Rk4),
    ("explicitEuler", Integrator::ExplicitEuler),
    ("implicitEuler", Integrator::ImplicitEuler),
];

pub fn read(field: Field) -> Result<Model, Error> {
    let mut fields = field.fields(&[
        "states",
        "controls",
        "coupling",
        "cost",
        "finalCost",
        "horizon",
        "integrator",
    ])?;
    let (integrator, steps) = fields
        .optional("integrator", read_integrator)?
        .unwrap_or_default();
    Ok(Model {
        states: fields.required("states", |list| list.items()?.map(read_state).collect())?,
        controls: fields.required("controls", |list| list.items()?.map(Field::text).collect())?,
        coupling: fields
            .optional("coupling", |f| f.choice(&COUPLINGS))?
            .unwrap_or_default(),
        cost: fields.required("cost", Field::text)?,
        final_cost: fields.optional("finalCost", Field::text)?,
        horizon: fields.required("horizon", Field::number)?,
        integrator,
        steps,
    })
}

fn read_state(field: Field) -> Result<State, Error> {
    let mut fields = field.fields(&["name", "initial", "rate"])?;
    Ok(State {
        name: fields.required("name", Field::text)?,
        initial: fields.required("initial", Field::number)?,
        rate: fields.required("rate", Field::text)?,
    })
}

fn read_integrator(field: Field) -> Result<(Integrator, Option<u32>), Error> {
    let mut fields = field.fields(&["method", "steps"])?;
    let method = fields.optional("method", |f| f.choice(&INTEGRATORS))?;
    Ok((
        method.unwrap_or_default(),
        fields.optional("steps", Field::count)?,
    ))
}

pub fn integrator_name(integrator: Integrator) -> &'static str {
    INTEGRATORS
        .iter()
        .find(|named| named.1 == integrator)
        .map_or("", |named| named.0)
}

pub fn write(model: &Model) -> Data {
    let text = |text: &str| Data::Text(text.into());
    let state = |state: &State| {
        Data::record([
            ("name", text(&state.name)),
            ("initial", Data::Number(state.initial)),
            ("rate", text(&state.rate)),
        ])
    };
    let integrator = Data::record([
        ("method", text(integrator_name(model.integrator))),
        ("steps", Data::optional(model.steps)),
    ]);
    let is_usual = (model.integrator, model.steps) == (Integrator::Rk4, None);
    Data::record([
        (
            "states",
            Data::List(model.states.iter().map(state).collect()),
        ),
        (
            "controls",
            Data::list(model.controls.iter().map(|name| text(name))),
        ),
        (
            "coupling",
            if model.coupling == Coupling::Sos1 {
                text("sos1")
            } else {
                Data::Null
            },
        ),
        ("cost", text(&model.cost)),
        (
            "finalCost",
            model.final_cost.as_deref().map_or(Data::Null, text),
        ),
        ("horizon", Data::Number(model.horizon)),
        ("integrator", if is_usual { Data::Null } else { integrator }),
    ])
}
