//! A result that is kept, to be drawn behind later ones.

use std::sync::Arc;

use super::editing::Document;
use super::saved;
use crate::formats::link;
use crate::problem::{Error, Problem, Solution};

/// The name of its record in a link.
const RECORD: &str = "pin";

#[derive(Debug)]
pub struct Pinned {
    pub problem: Problem,
    pub solution: Solution,
    /// Of each control, at each point.
    pub deviations: Vec<Vec<f64>>,
    /// As a link holds it, unless it is too large for one.
    pub packed: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Pin(pub Arc<Pinned>);

impl PartialEq for Pin {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.packed.is_some() && self.0.packed == other.0.packed
    }
}

impl Pin {
    pub fn new(problem: &Problem, schedule: Vec<Vec<bool>>) -> Self {
        let document = Document {
            attempt: schedule.clone(),
            ..Document::new(problem.clone())
        };
        let controls = problem.controls().iter().zip(&schedule);
        let deviations = controls.map(|(c, binary)| problem.grid().deviations(c, binary));
        Self(Arc::new(Pinned {
            problem: problem.clone(),
            deviations: deviations.collect(),
            solution: Solution::checked(problem, schedule, 0),
            packed: saved::pack(&vec![(RECORD.into(), document)]),
        }))
    }

    /// Whether it is worth keeping beside other work.
    pub fn compares_with(&self, other: &Problem) -> bool {
        let shape = |problem: &Problem| (problem.controls().len(), problem.grid().horizon());
        shape(&self.0.problem) == shape(other)
    }

    pub fn unpack(text: &str) -> Result<Self, Error> {
        match link::unpack(text).and_then(saved::read_work) {
            Ok(work) => match &work[..] {
                [(_, own)] if !own.attempt.is_empty() => {
                    Ok(Self::new(&own.problem, own.attempt.clone()))
                }
                _ => Err(Error::malformed(RECORD, "has no schedule")),
            },
            Err(error) => Err(Error::new(RECORD, error.cause)),
        }
    }
}
