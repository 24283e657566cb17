//! All that a frame shows.

use super::jobs::{Answers, Jobs};
use super::state::State;
use crate::problem::Problem;

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub state: &'a State,
    pub jobs: &'a Jobs,
    pub answers: &'a Answers,
}

impl<'a> Scene<'a> {
    pub fn problem(&self) -> &'a Problem {
        &self.answers.problem
    }

    /// Axes hold still while it is, and screen readers are told nothing.
    pub fn is_pointer_down(&self) -> bool {
        self.state.drag.is_some()
    }

    /// How far the stepped figure has got.
    pub fn step(&self) -> usize {
        self.state.view.step.min(self.answers.steps())
    }
}
