//! What ties controls to each other.

/// How the controls depend on each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coupling {
    /// Each control is on or off whatever the others do.
    #[default]
    Independent,
    /// Exactly one control, the *mode*, is on in each cell.
    Sos1,
}

/// A sum of weights may pass its limit by this much.
const SLACK: f64 = 1e-9;

/// Limits, in every cell, on the sum of the weights of the controls that are on.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// One for each control. They may be negative.
    pub weights: Vec<f64>,
    /// The least that the sum may be.
    pub at_least: Option<f64>,
    /// The most that it may be.
    pub at_most: Option<f64>,
}

impl Joint {
    /// A sum with no limits yet.
    pub fn new(weights: impl Into<Vec<f64>>) -> Self {
        Self {
            weights: weights.into(),
            ..Self::default()
        }
    }

    /// The two controls, if all that it says is that the first is on only while the second is.
    pub(crate) fn need(&self) -> Option<(usize, usize)> {
        let place = |weight: f64| self.weights.iter().position(|&own| own == weight);
        let counted = self.weights.iter().filter(|&&weight| weight != 0.0).count();
        let is_need = counted == 2 && self.at_least.is_none() && self.at_most == Some(0.0);
        place(1.0).zip(place(-1.0)).filter(|_| is_need)
    }

    /// The least and the most sum that pass.
    pub(crate) fn limits(&self) -> (f64, f64) {
        (
            self.at_least
                .map_or(f64::NEG_INFINITY, |least| least - SLACK),
            self.at_most.map_or(f64::INFINITY, |most| most + SLACK),
        )
    }
}
