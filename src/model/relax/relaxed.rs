//! The way in.

use super::course::Course;
use super::search::{Found, search};
use crate::model::dynamics::Dynamics;
use crate::model::plan::Plan;
use crate::model::score::Score;
use crate::problem::{Cause, Control, Coupling, Error, Grid, Model, Problem, Spec, within};
use crate::work::{Budget, Progress, Task};

const MOST_CELLS: usize = 10_000;

/// A local optimum of the relaxed problem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relaxed {
    /// The relaxed controls with their grid and their model, ready to be rounded. It has the continuous
    /// controls and the horizon that were found.
    pub problem: Problem,
    /// Their Φ.
    pub objective: f64,
    /// The largest breach of any bound, final value or constraint, in that one's own units.
    pub violation: f64,
    /// False if the method was stopped or gave up first, as it may on a model with jumps.
    pub is_converged: bool,
    /// Each state at each point, for a later search to start from.
    states: Vec<Vec<f64>>,
}

/// How far a search has come.
#[derive(Clone, Debug, Default)]
pub struct Headway {
    /// The best so far.
    pub best: Option<Relaxed>,
    pub iterations: u32,
    /// A guess at the share of the work that is done.
    pub share: f64,
}

/// Where a search begins.
pub enum Start<'a> {
    /// At guesses of its own, so that the result does not depend on what is drawn.
    Cold,
    /// At the problem's curves, or at an optimum for other parameters.
    Warm(Option<&'a Relaxed>),
}

/// Minimises Φ over controls in [0, 1] on an even grid of `cells` cells, and over the continuous
/// controls and a free horizon, under the model's constraints. Of the local optima that several
/// guesses lead to, it gives the best.
///
/// ```
/// use switchback::{Model, State, relax};
///
/// let tank = Model::new([State::new("level", 1.0, "w - 0.3*level")], &["w"], "(level - 1)^2", 5.0);
/// let relaxed = relax(&tank, 20)?;
/// assert!((relaxed.problem.controls()[0].relaxed[10] - 0.3).abs() < 1e-6);
/// # Ok::<(), switchback::Error>(())
/// ```
///
/// # Errors
/// If the model is invalid or has more than 10,000 cells. If it fails under every control that is
/// tried, the error says when, and if none meets its constraints, it names the one that is broken most.
pub fn relax(model: &Model, cells: usize) -> Result<Relaxed, Error> {
    relax_within(model, cells, &Budget::unlimited())
}

/// [`relax`], with the best controls so far, marked as not converged, if `budget` is spent first.
///
/// # Errors
/// As for [`relax`], or [`Cause::Stopped`] if the budget is spent before there are any.
pub fn relax_within(model: &Model, cells: usize, budget: &Budget) -> Result<Relaxed, Error> {
    let latest = Progress::default();
    let mut task = start(&blank_problem(model, cells)?, Start::Cold, latest.clone())?;
    budget.run(|steps| task.advance(steps));
    outcome(task, &latest)
}

/// The result of `task`, or the best so far if it has not ended.
pub fn outcome(
    task: Task<Result<Relaxed, Error>>,
    progress: &Progress<Headway>,
) -> Result<Relaxed, Error> {
    match task.output() {
        Some(_) => task.finish(),
        None => (progress.get().best).ok_or_else(|| Error::new("Relaxing", Cause::Stopped)),
    }
}

/// A problem for `model` on an even grid, with equal shares for its controls.
pub fn blank_problem(model: &Model, cells: usize) -> Result<Problem, Error> {
    let is_sos1 = model.coupling == Coupling::Sos1;
    Dynamics::new(model, is_sos1)?;
    if !(1..=MOST_CELLS).contains(&cells) {
        return Err(Error::invalid(
            "cells",
            cells.to_string(),
            "from 1 to 10,000",
        ));
    }
    let share = if is_sos1 {
        1.0 / model.controls.len() as f64
    } else {
        0.5
    };
    let control = |name: &String| Control {
        name: Some(name.clone()),
        ..Control::new(vec![share; cells])
    };
    Problem::new(Spec {
        time: Some(Grid::even_points(0.0, model.horizon, cells)),
        coupling: model.coupling,
        model: Some(model.clone()),
        continuous: Vec::from_iter(model.continuous.iter().map(|own| own.first_guess(cells))),
        ..Spec::new(model.controls.iter().map(control).collect::<Vec<_>>())
    })
}

/// Relaxes on the grid of `problem`, whose rules are kept but not heeded.
pub fn start(
    problem: &Problem,
    from: Start,
    progress: Progress<Headway>,
) -> Result<Task<Result<Relaxed, Error>>, Error> {
    let (dynamics, problem) = (Dynamics::of(problem)?, problem.clone());
    within(
        "The grid to relax on",
        problem.grid().cells(),
        MOST_CELLS,
        "cells",
    )?;
    let own = Plan::of(&problem, &dynamics);
    let (is_warm, mut course) = match from {
        Start::Cold => (false, None),
        Start::Warm(earlier) => {
            let fits = |earlier: &&Relaxed| {
                earlier.states.len() == dynamics.states()
                    && earlier.problem.grid() == problem.grid()
            };
            let states = earlier.filter(fits).map(|earlier| earlier.states.clone());
            (
                true,
                states.map(|states| Course {
                    plan: own.clone(),
                    states,
                }),
            )
        }
    };
    Ok(Task::new(|meter| async move {
        let shown_score = Progress::<Option<Score>>::default();
        // What is shown only gets better, so stopping never leaves worse curves than there were.
        let tell = |found: Option<&Found>, iterations: u32, share: f64| {
            let is_better = |found: &&Found| {
                (shown_score.get()).is_none_or(|shown| Score::from(&found.path).beats(shown))
            };
            let best = found.filter(is_better).and_then(|found| {
                shown_score.with(|shown| *shown = Some(Score::from(&found.path)));
                relaxed(&problem, found).ok()
            });
            progress.with(|shown| {
                (shown.iterations, shown.share) = (iterations, shown.share.max(share));
                shown.best = best.or(shown.best.take());
            });
        };
        if course.is_none()
            && let Ok(path) = own.simulate(&dynamics, &meter).await
        {
            course = is_warm.then(|| Course {
                plan: own.clone(),
                states: path.states.clone(),
            });
            tell(Some(&Found::unfinished(own, path)), 0, 0.0);
        }
        let found = search(&dynamics, problem.grid(), course, &meter, &tell).await?;
        relaxed(&problem, &found)
    }))
}

fn relaxed(problem: &Problem, found: &Found) -> Result<Relaxed, Error> {
    Ok(Relaxed {
        problem: found.plan.applied_to(problem)?,
        objective: found.path.objective,
        violation: found.path.violation,
        is_converged: found.is_converged,
        states: found.path.states.clone(),
    })
}
