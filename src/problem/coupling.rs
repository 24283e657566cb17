//! Independent controls, or modes.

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
