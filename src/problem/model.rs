//! The dynamics behind a problem, as text. The `model` module gives the text its meaning.

use super::coupling::Coupling;
use super::series::Series;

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
    /// An expression in any of the model's names, and `t`.
    pub cost: String,
    /// An expression in the states, the parameters, the inputs and `t`.
    pub final_cost: Option<String>,
    /// The length of time, or its first guess if it is [free](Self::free_horizon).
    pub horizon: f64,
    /// How the equations are integrated.
    pub integrator: Integrator,
    /// The number of steps over the horizon: 600 if absent. Each cell gets at least one.
    pub steps: Option<u32>,
    /// Named numbers, for use in any expression.
    pub parameters: Vec<(String, f64)>,
    /// Inequalities such as `x + y <= 3`, in the names that the final cost may use. They hold at
    /// every point of the grid after the first.
    pub constraints: Vec<String>,
    /// The same at the horizon, where `=` is allowed too.
    pub final_constraints: Vec<String>,
    /// The controls that are never rounded.
    pub continuous: Vec<Continuous>,
    /// The least and the most that the horizon may be, if it is optimised too.
    pub free_horizon: Option<(f64, f64)>,
    /// Given series. They must cover the horizon, which may not be free.
    pub inputs: Vec<Input>,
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
            parameters: Vec::new(),
            constraints: Vec::new(),
            final_constraints: Vec::new(),
            continuous: Vec::new(),
            free_horizon: None,
            inputs: Vec::new(),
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
    /// Its derivative: an expression in any of the model's names, and `t`.
    pub rate: String,
    /// The least that it may be at each point of the grid after the first.
    pub lower: Option<f64>,
    /// The most that it may be there.
    pub upper: Option<f64>,
    /// The value that it must have at the horizon.
    pub final_value: Option<f64>,
}

impl State {
    /// A state with the given name, first value and derivative.
    pub fn new(name: &str, initial: f64, rate: &str) -> Self {
        Self {
            name: name.into(),
            initial,
            rate: rate.into(),
            lower: None,
            upper: None,
            final_value: None,
        }
    }
}

/// A real control, which is constant in each cell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Continuous {
    /// Its name in the equations.
    pub name: String,
    /// The least that it may be.
    pub lower: f64,
    /// The most that it may be.
    pub upper: f64,
}

impl Continuous {
    /// What it is in each of `cells` cells until it has been optimised.
    pub(crate) fn first_guess(&self, cells: usize) -> Series {
        vec![self.lower.midpoint(self.upper); cells].into()
    }
}

/// A given series, such as a price.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Input {
    /// Its name in the equations.
    pub name: String,
    /// The n + 1 increasing times between which it is constant.
    pub time: Series,
    /// Its n values.
    pub values: Series,
}

impl Input {
    /// The value that holds just after `time`, or the nearest one.
    pub(crate) fn after(&self, time: f64) -> f64 {
        let inner = &self.time[1..self.values.len()];
        self.values[inner.partition_point(|&point| point <= time)]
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
