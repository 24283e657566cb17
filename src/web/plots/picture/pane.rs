//! One of the pictures that stand side by side.

use crate::web::plots::Position;
use crate::web::plots::theme::Colour;

pub struct Pane<'a> {
    pub xs: (f64, f64),
    pub ys: (f64, f64),
    /// That of its control in the plots.
    pub colour: Colour,
    pub time: f64,
    /// How far the pump or the fleet is on, from 0 to 1.
    pub effort: f64,
    pub states: Vec<f64>,
    /// The same under the relaxed control, in the panes beside its own.
    pub relaxed: Option<&'a [f64]>,
    /// The most that any state reaches, in any pane.
    pub top: f64,
}

impl Pane<'_> {
    pub fn width(&self) -> f64 {
        self.xs.1 - self.xs.0
    }

    pub fn height(&self) -> f64 {
        self.ys.1 - self.ys.0
    }

    /// At these shares of its width and its height.
    pub fn at(&self, across: f64, down: f64) -> Position {
        (
            self.xs.0 + across * self.width(),
            self.ys.0 + down * self.height(),
        )
    }

    /// What its control is doing, given the words for off and for on.
    pub fn doing(&self, off: &str, on: &str) -> String {
        match (100.0 * self.effort).round() {
            0.0 => off.into(),
            100.0 => on.into(),
            share => format!("{share} %"),
        }
    }
}
