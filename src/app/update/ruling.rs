//! Adding, changing and removing the sentences that state the rules.

use super::settings;
use crate::app::editing::Edit;
use crate::app::jobs::{Answers, Path};
use crate::app::rules::{self, Blank, Clause, Offer, Sentence, Span, Subject};
use crate::app::state::State;
use crate::app::terms;
use crate::app::typed::Typed;
use crate::formats::schema::ObjectiveKind;
use crate::problem::{Clock, Error, Objective, Problem, RuleKind, TimeUnit, Value};

/// A leading number is the index of a line. If that has gone, the action does nothing.
#[derive(Clone, Debug)]
pub enum Ruling {
    Add(Offer),
    Remove(usize),
    /// Takes the option with this index.
    Choose(usize, Blank, usize),
    /// Moves the horizon on by this duration, or if it is empty by all of it.
    Next(Typed),
}

pub(super) fn apply(state: &mut State, action: Ruling, answers: &Answers) -> Result<(), Error> {
    match action {
        Ruling::Add(offer) => add(state, offer, answers),
        Ruling::Remove(index) => remove(state, index),
        Ruling::Choose(index, blank, option) => choose(state, index, blank, option),
        Ruling::Next(step) => move_on(state, &step, answers),
    }
}

fn sentences(problem: &Problem) -> Vec<Sentence> {
    rules::lines(problem)
        .into_iter()
        .map(|line| line.sentence)
        .collect()
}

fn clash(a: &Sentence, b: &Sentence) -> bool {
    let is_shared = a.subject == Subject::EachControl || b.subject == Subject::EachControl;
    a.clause.excludes(&b.clause) && (is_shared || a.subject == b.subject)
}

/// The edit that gives `problem` the rules of `list`, in which the one at `index` overrules others.
fn stated(problem: &Problem, list: &[Sentence], index: usize) -> Result<Edit, Error> {
    let own = &list[index];
    let kept = (0..)
        .zip(list)
        .filter(|&(i, other)| i == index || !clash(own, other));
    let spec = rules::write(problem, kept.map(|own| own.1))?;
    if spec.cyclic
        && (spec.finish_last_run || spec.controls.iter().any(|own| own.previous.is_some()))
    {
        let how = match spec.finish_last_run {
            true => {
                "has no last run: all its runs meet their minimum. Remove the one rule to add the other"
            }
            false => {
                "has no state before the horizon: its own end comes first. Remove the one rule to add the other"
            }
        };
        return Err(Error::malformed("A schedule that repeats", how));
    }
    Ok(Edit::Rules(
        spec.into(),
        own.subject.controls(problem.controls().len()).start,
    ))
}

fn add(state: &mut State, offer: Offer, answers: &Answers) -> Result<(), Error> {
    let (problem, view, mut list) = (state.problem(), &state.view, sentences(state.problem()));
    let is_free = |new: &Sentence| !list.iter().any(|other| clash(new, other));
    let Some(new) = rules::offered(problem, offer, view.selected, view.zoom)
        .into_iter()
        .find(is_free)
    else {
        if offer.suits(problem) {
            state.note("That rule is in the list already.");
        }
        return Ok(());
    };
    let is_unused =
        new.clause.is_price() && !matches!(problem.spec().objective, Objective::Cost { .. });
    list.push(new);
    let mut document = state
        .document()
        .edited(stated(problem, &list, list.len() - 1)?)?;
    if is_unused {
        document = document.edited(settings::objective(ObjectiveKind::Cost, answers))?;
    }
    state.record(document);
    if is_unused {
        let most = state.problem().spec().objective.max_deviation();
        let most = terms::bound(state.problem(), most.unwrap_or(0.0));
        state.note(format!("The objective is now the least cost, with η at most {most}. You can change that bound under Objective."));
    }
    Ok(())
}

fn remove(state: &mut State, index: usize) -> Result<(), Error> {
    let lines = rules::lines(state.problem());
    let Some(line) = lines.get(index) else {
        return Ok(());
    };
    let mut spec = rules::without(state.problem(), &lines, index)?;
    let is_last_cost = line.sentence.clause.is_price()
        && !spec.has_costs()
        && matches!(spec.objective, Objective::Cost { .. });
    if is_last_cost {
        spec.objective = Objective::Deviation;
    }
    state.edit(Edit::Rules(spec.into(), 0))?;
    if is_last_cost {
        state.note("Nothing has a cost now, so the objective is the least η again.");
    }
    Ok(())
}

fn choose(state: &mut State, index: usize, blank: Blank, option: usize) -> Result<(), Error> {
    let (mut document, mut list) = (state.document().clone(), sentences(state.problem()));
    let Some(sentence) = list.get_mut(index) else {
        return Ok(());
    };
    let is_repeat = blank == Blank::Repeat && option > 0 && sentence.clause.span().is_some();
    let needs_unit = is_repeat && terms::unit(state.problem()).is_none();
    if needs_unit {
        document = document.edited(Edit::Clock(Some(Clock::new(TimeUnit::Hours))))?;
    }
    let before = sentence.subject;
    rules::choose(&document.problem, sentence, blank, option)?;
    // To take the control of a rule of the same kind gives that one this rule's control.
    let chosen = sentence.clone();
    let is_displaced = |other: &Sentence| other.subject == chosen.subject && clash(other, &chosen);
    let displaced = (0..list.len()).find(|&i| i != index && is_displaced(&list[i]));
    if let (Some(other), Subject::Control(_)) = (displaced, before) {
        list[other].subject = before;
    }
    state.record(document.edited(stated(&document.problem, &list, index)?)?);
    if needs_unit {
        state.note("The time had no unit, so it now counts in hours. You can change that under Horizon and method.");
    }
    Ok(())
}

/// Takes what has been typed into a blank of the line at `index`.
pub(super) fn enter(
    state: &mut State,
    index: usize,
    blank: Blank,
    typed: &Typed,
    label: &str,
) -> Result<(), Error> {
    let mut list = sentences(state.problem());
    let Some(sentence) = list.get_mut(index) else {
        return Ok(());
    };
    rules::fill(state.problem(), sentence, blank, typed, label)?;
    state.edit(stated(state.problem(), &list, index)?)?;
    if let Some(warning) = without_effect(state.problem(), &list[index].clause, blank, typed) {
        state.note(warning);
    }
    Ok(())
}

/// Says so if an entry that has been taken can hardly be what was meant.
fn without_effect(
    problem: &Problem,
    clause: &Clause,
    blank: Blank,
    typed: &Typed,
) -> Option<String> {
    let grid = problem.grid();
    let is_duration = |kind: RuleKind| matches!(kind.declaration().value, Value::Duration(..));
    match (blank, clause) {
        (Blank::Amount, &Clause::Amount(kind, _)) if !is_duration(kind) => None,
        (
            Blank::Amount,
            Clause::Amount(..) | Clause::Quota(rules::Limit::Least | rules::Limit::Most, ..),
        ) => {
            let bare = typed
                .amount("")
                .ok()?
                .filter(|_| problem.calendar().is_some())?;
            let (own, text) = (terms::duration_in_full(problem, bare), typed.text().trim());
            (bare > 0.0 && bare < grid.smallest_cell()).then(|| format!("{text} was read as {own}, which is less than any cell. You can give a unit, as in {text} min."))
        }
        (Blank::From | Blank::To, _) => match clause.span()? {
            Span::Once { from, to } if from >= grid.end() || to <= grid.start() => Some(format!(
                "The window holds no cell, since the horizon is {}.",
                terms::extent(problem)
            )),
            _ => None,
        },
        _ => None,
    }
}

fn move_on(state: &mut State, step: &Typed, answers: &Answers) -> Result<(), Error> {
    const LABEL: &str = "The step to the next horizon";
    let (problem, grid) = (state.problem(), state.problem().grid());
    let schedule = &answers.rounding.best.solution.controls;
    if problem.spec().cyclic {
        return Err(Error::malformed(
            "A schedule that repeats",
            "is its own next horizon",
        ));
    } else if schedule.is_empty() {
        return Err(Error::malformed("There", "is no schedule to carry out"));
    }
    let step = step
        .duration(LABEL, terms::unit(problem))?
        .unwrap_or(grid.horizon());
    if !(step > grid.slack() && step <= grid.horizon() + grid.slack()) {
        let [step, most] = [step, grid.horizon()].map(|own| terms::duration_in_full(problem, own));
        return Err(Error::invalid(
            LABEL,
            step,
            format!("above 0 and at most {most}"),
        ));
    }
    let cells = grid
        .cells_starting(grid.start(), grid.start() + step)
        .end
        .max(1);
    let mut document = rules::next_horizon(state.document(), schedule, cells)?;
    let moved = terms::duration_in_full(problem, grid.points()[cells] - grid.start());
    let mut carried = "each control’s state and deviation";
    if let Some(mut model) = document.problem.spec().model.clone() {
        let path = answers
            .states
            .as_ref()
            .and_then(|states| states.trajectory(Path::Best));
        let path = path.ok_or_else(|| {
            Error::malformed(
                "The model’s states",
                "are not known yet, so they cannot be carried on",
            )
        })?;
        let at = path
            .time
            .partition_point(|&time| time < grid.points()[cells] - grid.slack());
        if path
            .time
            .get(at)
            .is_none_or(|time| time - grid.points()[cells] > grid.slack())
        {
            return Err(Error::malformed(
                LABEL,
                "ends between two points of the plotted states. Take a longer one, or fewer cells",
            ));
        }
        (model.states.iter_mut().zip(&path.states))
            .for_each(|(state, values)| state.initial = values[at]);
        document = document.edited(Edit::Model(Some(model)))?;
        carried = "the model’s states, and each control’s state and deviation";
    }
    state.record(document);
    state.note(format!("Moved on by {moved}, with {carried}. What has passed of the curve comes round again: draw the new forecast over it."));
    Ok(())
}
