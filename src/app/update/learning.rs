//! Answering questions and solving puzzles, and remembering both.

use crate::app::effect::{Effect, Memory};
use crate::app::jobs::Answers;
use crate::app::progress::{Answer, Progress};
use crate::app::state::State;

#[derive(Clone, Debug)]
pub enum Learning {
    /// What the browser has kept, at the start or after another tab has changed it.
    Recall(Option<String>),
    Answer(Answer),
    /// Shows the rest of a lesson without a guess.
    Skip,
    /// Forgets the progress in the section of this name.
    Forget(String),
}

pub(super) fn apply(state: &mut State, action: Learning) -> Option<Effect> {
    match action {
        Learning::Recall(text) => {
            state.progress = text
                .and_then(|text| Progress::read(&text))
                .unwrap_or_default();
            return None;
        }
        Learning::Skip => {
            state.unveiled.push(state.view.page.clone());
            return None;
        }
        // A guess is a commitment.
        Learning::Answer(answer)
            if state.guess() == Some(&answer.question)
                && state.progress.answer_to(&answer.question).is_some() =>
        {
            return None;
        }
        Learning::Answer(answer) => state.progress.record(answer),
        Learning::Forget(section) => {
            for page in state.site.section(&section) {
                state.progress.forget(page);
                state.unveiled.retain(|name| *name != page.name);
            }
        }
    }
    Some(remember(state))
}

/// Marks a level as solved, once the pointer has let go of a schedule that wins.
pub(super) fn follow(state: &mut State, answers: &Answers) -> Option<Effect> {
    let page = state.site.page(&state.view.page)?;
    let document = state.document();
    let is_won = answers.wanted.goal
        && !document.attempt.is_empty()
        && answers.problem == document.problem
        && answers.is_matched_by(&document.judged())
        // A link may have put another problem on a level's page.
        && !page.link.is_empty()
        && state.site.opening(&page.name).0.problem == document.problem;
    (is_won && state.progress.solve(&page.name)).then(|| remember(state))
}

fn remember(state: &State) -> Effect {
    Effect::Remember(Memory::Progress, state.progress.write())
}
