//! The paper's own methods, and what the lessons show of them.

pub(super) mod best_first;
#[cfg(any(test, feature = "script"))]
pub(crate) mod facets;
#[cfg(any(test, feature = "web"))]
pub(crate) mod hull;
#[cfg(any(test, feature = "web"))]
pub(crate) mod moment;
#[cfg(any(test, feature = "web"))]
pub(crate) mod rules_of_thumb;
pub(super) mod sum_up;
#[cfg(any(test, feature = "web"))]
pub(crate) mod trace;
