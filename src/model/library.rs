//! The models that come with Switchback. All four are from the benchmark library mintoc.de.

use crate::problem::{Coupling, Model, State};

pub struct Entry {
    /// Links hold this name.
    pub id: &'static str,
    pub title: &'static str,
    pub build: fn() -> Model,
}

pub const MODELS: [Entry; 4] = [
    Entry {
        id: "fishing",
        title: "Fishing",
        build: fishing,
    },
    Entry {
        id: "multimode-fishing",
        title: "Multimode fishing",
        build: multimode_fishing,
    },
    Entry {
        id: "double-tank",
        title: "Double tank",
        build: double_tank,
    },
    Entry {
        id: "three-tanks",
        title: "Three tanks",
        build: three_tanks,
    },
];

/// The entry with the same equations as `model`.
pub fn entry_of(model: &Model) -> Option<&'static Entry> {
    MODELS.iter().find(|entry| {
        let own = (entry.build)();
        (&own.states, &own.cost, &own.final_cost) == (&model.states, &model.cost, &model.final_cost)
    })
}

/// The paper's problem (17): prey x and predators y.
pub fn fishing() -> Model {
    let states = [
        State::new("x", 0.5, "x - x*y - 0.4*x*w"),
        State::new("y", 0.7, "-y + x*y - 0.2*y*w"),
    ];
    Model::new(states, &["w"], "(x-1)^2 + (y-1)^2", 12.0)
}

fn multimode_fishing() -> Model {
    let states = [
        State::new("x", 0.5, "x - x*y - x*(0.2*w1 + 0.4*w2 + 0.01*w3)"),
        State::new("y", 0.7, "-y + x*y - y*(0.1*w1 + 0.2*w2 + 0.1*w3)"),
    ];
    Model {
        coupling: Coupling::Sos1,
        ..Model::new(states, &["w1", "w2", "w3"], "(x-1)^2 + (y-1)^2", 12.0)
    }
}

fn double_tank() -> Model {
    let states = [
        State::new("a", 2.0, "1 + w - sqrt(a)"),
        State::new("b", 2.0, "sqrt(a) - sqrt(b)"),
    ];
    Model::new(states, &["w"], "2*(b-3)^2", 10.0)
}

fn three_tanks() -> Model {
    let states = [
        State::new("a", 2.0, "-sqrt(a) + w1 + 2*w2 - w3*sqrt(0.8*a)"),
        State::new("b", 2.0, "sqrt(a) - sqrt(b)"),
        State::new("c", 2.0, "sqrt(b) - sqrt(c) + w3*sqrt(0.8*a)"),
    ];
    Model {
        coupling: Coupling::Sos1,
        ..Model::new(states, &["w1", "w2", "w3"], "2*(b-3)^2 + (c-3)^2", 12.0)
    }
}
