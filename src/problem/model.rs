//! The dynamics behind a problem, as text. The `model` module gives the text its meaning.

use super::coupling::Coupling;

/// An optimal control problem. Its objective, the paper's Φ, is the integral of
/// [`cost`](Self::cost) plus [`final_cost`](Self::final_cost) at the horizon.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The differential states.
    pub states: Vec<State>,
    /// The names that the equations use for the controls, in their order.
    pub controls: Vec<String>,
    /// How the controls depend on each other.
    pub coupling: Coupling,
    /// An expression in the states, the controls and `t`.
    pub cost: String,
    /// An expression in the states and `t`.
    pub final_cost: Option<String>,
    /// The length of time.
    pub horizon: f64,
    /// How the equations are integrated.
    pub integrator: Integrator,
    /// The number of steps over the horizon: 600 if absent. Each cell gets at least one.
    pub steps: Option<u32>,
}

impl Model {
    /// A model with independent controls, no final cost and the usual integrator.
    pub fn new(states: impl Into<Vec<State>>, controls: &[&str], cost: &str, horizon: f64) -> Self {
        Self {
            states: states.into(),
            controls: controls.iter().map(|&name| name.into()).collect(),
            coupling: Coupling::Independent,
            cost: cost.into(),
            final_cost: None,
            horizon,
            integrator: Integrator::Rk4,
            steps: None,
        }
    }
}

/// One differential equation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// Its name in the equations.
    pub name: String,
    /// Its value at the start.
    pub initial: f64,
    /// Its derivative: an expression in the states, the controls and `t`.
    pub rate: String,
}

impl State {
    /// A state with the given name, first value and derivative.
    pub fn new(name: &str, initial: f64, rate: &str) -> Self {
        Self {
            name: name.into(),
            initial,
            rate: rate.into(),
        }
    }
}

/// A one-step method. Both Euler methods sum the cost by the trapezoid rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integrator {
    /// The classical Runge–Kutta method.
    #[default]
    Rk4,
    /// The method that reproduces the paper's tables.
    ExplicitEuler,
    /// The method that the paper names, and the one for stiff models.
    ImplicitEuler,
}
