//! A shared sequence of numbers.

use std::ops::Deref;
use std::sync::Arc;

/// A sequence of numbers that is cheap to clone, so that a search can keep its problem.
#[derive(Clone, Debug, Default)]
pub struct Series(Arc<Vec<f64>>);

impl Series {
    /// The values for editing. They are copied first if a clone shares them.
    pub fn to_mut(&mut self) -> &mut [f64] {
        Arc::make_mut(&mut self.0).as_mut_slice()
    }
}

/// The least and the most of some `values`.
pub(crate) fn span(values: &[f64]) -> (f64, f64) {
    // Plain comparisons are one instruction each, where `min` and `max` are calls in WebAssembly.
    let (mut least, mut most) = (values[0], values[0]);
    for &value in values {
        least = if value < least { value } else { least };
        most = if value > most { value } else { most };
    }
    (least, most)
}

impl Deref for Series {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl PartialEq for Series {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl From<Vec<f64>> for Series {
    fn from(values: Vec<f64>) -> Self {
        Self(Arc::new(values))
    }
}

impl<const N: usize> From<[f64; N]> for Series {
    fn from(values: [f64; N]) -> Self {
        values.to_vec().into()
    }
}

impl From<&[f64]> for Series {
    fn from(values: &[f64]) -> Self {
        values.to_vec().into()
    }
}

impl FromIterator<f64> for Series {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}
