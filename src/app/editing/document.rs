//! The user's work: what undo steps through.

use crate::problem::{Error, Problem, Series, Solution, Spec};

/// The user's work on each page, by the page's name.
pub type Work = Vec<(String, Document)>;

/// How the cells are laid out when their number changes.
#[derive(Clone, Debug, PartialEq)]
pub enum Spacing {
    Even,
    /// Short cells first and long ones last, as in model predictive control.
    Growing,
    Irregular,
    /// Like these points, which came with the user's data.
    Own(Series),
}

impl Spacing {
    pub const BUILT_IN: [Self; 3] = [Self::Even, Self::Growing, Self::Irregular];

    pub fn name(&self) -> &'static str {
        match self {
            Self::Even => "even",
            Self::Growing => "growing",
            Self::Irregular => "irregular",
            Self::Own(_) => "own",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::BUILT_IN
            .into_iter()
            .find(|spacing| spacing.name() == name)
    }
}

/// The relaxed controls as they were before the grid changed, so that no detail is lost.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub time: Series,
    pub relaxed: Vec<Series>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    pub problem: Problem,
    pub spacing: Spacing,
    pub source: Option<Source>,
    /// The example that this began as.
    pub example: Option<&'static str>,
    /// The schedule that the user has painted, for each control; empty if there is none.
    pub attempt: Vec<Vec<bool>>,
    /// The controls whose curves are readings in the unit of their rating, which a new rating leaves as they are.
    pub measured: Vec<usize>,
}

impl Document {
    pub fn new(problem: Problem) -> Self {
        let spacing = match &problem.spec().time {
            Some(time) if !problem.grid().is_even() => Spacing::Own(time.clone()),
            _ => Spacing::Even,
        };
        Self {
            problem,
            spacing,
            source: None,
            example: None,
            attempt: Vec::new(),
            measured: Vec::new(),
        }
    }

    pub fn is_measured(&self, k: usize) -> bool {
        self.measured.contains(&k)
    }

    /// The controls have new places. `order` has the old index of each.
    pub(super) fn follow_order(&mut self, order: &[Option<usize>]) {
        let places =
            (0..order.len()).filter(|&k| order[k].is_some_and(|old| self.is_measured(old)));
        self.measured = places.collect();
    }

    /// This work after drawing, which changes values and windows and so leaves the model valid.
    pub fn with_spec(mut self, spec: Spec) -> Result<Self, Error> {
        self.problem = Problem::new(spec)?;
        self.fit_attempt();
        Ok(self)
    }

    /// Whether the user's own schedule has control `k` on in `cell`.
    pub fn is_painted(&self, k: usize, cell: usize) -> bool {
        match self.attempt.get(k) {
            Some(binary) => binary[cell],
            // One mode has to be on.
            None => k == 0 && self.problem.is_sos1(),
        }
    }

    /// The first control that it has on in `cell`.
    pub fn painted_mode(&self, cell: usize) -> usize {
        let mut modes = 0..self.problem.controls().len();
        modes.find(|&k| self.is_painted(k, cell)).unwrap_or(0)
    }

    /// That schedule whole, painted or not.
    pub fn own_schedule(&self) -> Vec<Vec<bool>> {
        let binary = |k| {
            (0..self.problem.grid().cells())
                .map(|cell| self.is_painted(k, cell))
                .collect()
        };
        (0..self.problem.controls().len()).map(binary).collect()
    }

    /// The same as the checker sees it.
    pub fn judged(&self) -> Solution {
        Solution::checked(&self.problem, self.own_schedule(), 0)
    }

    /// Whether `problem` has the same grid and relaxed controls.
    pub fn has_curves_of(&self, problem: &Problem) -> bool {
        let curves = |problem: &Problem| {
            problem
                .controls()
                .iter()
                .map(|c| c.relaxed.clone())
                .collect::<Vec<_>>()
        };
        self.problem.grid() == problem.grid() && curves(&self.problem) == curves(problem)
    }

    /// Every long list of numbers that a link would have to spell out.
    pub fn series(&self) -> impl Iterator<Item = &[f64]> {
        let own = if let Spacing::Own(own) = &self.spacing {
            Some(own)
        } else {
            None
        };
        let relaxed = self
            .problem
            .controls()
            .iter()
            .map(|control| &control.relaxed);
        let source = self.source.iter().flat_map(|source| &source.relaxed);
        let spec = self.problem.spec();
        let inputs = spec.model.iter().flat_map(|model| &model.inputs);
        let of_model =
            (inputs.flat_map(|input| [&input.time, &input.values])).chain(&spec.continuous);
        relaxed
            .chain(source)
            .chain(own)
            .chain(of_model)
            .map(|series| &series[..])
    }

    /// Drops a painted schedule that no longer fits the problem.
    pub fn fit_attempt(&mut self) {
        let (cells, count) = (self.problem.grid().cells(), self.problem.controls().len());
        if self.attempt.len() != count || self.attempt.iter().any(|binary| binary.len() != cells) {
            self.attempt.clear();
        }
    }

    /// About how many numbers it holds.
    pub fn size(&self) -> usize {
        let controls = self.problem.controls();
        let windows: usize = controls
            .iter()
            .map(|control| control.fixed.len() + 2 * control.quotas.len())
            .sum();
        self.problem.grid().cells() * (controls.len() + self.problem.spec().continuous.len())
            + 3 * windows
    }
}
