//! All that a frame shows.

use super::jobs::{Answers, Jobs};
use super::state::{Cursor, State};
use crate::problem::Problem;
use crate::rounding::textbook::moment::Moment;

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
        match self.state.view.picks {
            Some(_) => self.answers.steps(),
            None => self.state.view.step.min(self.answers.steps()),
        }
    }

    /// How far Algorithm 1 has got, on a page that shows it.
    pub fn moment(&self) -> Option<Moment<'a>> {
        let view = &self.state.view;
        Some(Moment {
            trace: self.answers.trace.as_ref()?,
            step: self.step(),
            pending: if view.picks.is_some() {
                0
            } else {
                view.pending
            },
        })
    }

    /// The time that the picture of a model shows: that of the cell pointed at, or else the film's.
    pub fn pictured_time(&self) -> f64 {
        let grid = self.problem().grid();
        match self
            .state
            .cursor
            .filter(|cursor| cursor.cell < grid.cells())
        {
            Some(Cursor { cell, .. }) => grid.points()[cell].midpoint(grid.points()[cell + 1]),
            None => grid.start() + self.state.film.share() * grid.horizon(),
        }
    }
}
