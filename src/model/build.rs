//! The whole check of a problem, equations included. Whatever reads a problem ends here.

use super::dynamics::Dynamics;
use crate::problem::{Error, Problem, Spec};

impl Spec {
    /// Checks everything, as [`Problem::new`] does, and the equations of the model as well.
    ///
    /// # Errors
    /// Names the first field that is invalid or past a limit, or the fault in an equation.
    pub fn build(self) -> Result<Problem, Error> {
        let problem = Problem::new(self)?;
        if problem.spec().model.is_some() {
            Dynamics::of(&problem)?;
        }
        Ok(problem)
    }
}
