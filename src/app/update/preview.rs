//! A file from being opened, through the choices in its preview, to being accepted.

use crate::app::columns::Columns;
use crate::app::editing::Document;
use crate::app::effect::{Effect, Ticket};
use crate::app::import::Import;
use crate::app::state::{Dialog, Message, State};
use crate::app::typed::Typed;
use crate::app::view::EXPLORER;
use crate::app::{rules, words};
use crate::formats::table::{Choice, Preview};

pub(super) fn open(state: &mut State, name: String, bytes: Vec<u8>) -> Option<Effect> {
    let is_for_model = state.dialog == Some(Dialog::Equations);
    state.show(Some(Dialog::Preview));
    state.import = Some(Import {
        name,
        bytes: bytes.into(),
        choices: Vec::new(),
        pending: None,
        is_outdated: false,
        preview: None,
        refusal: None,
        is_accepted: false,
        is_for_model,
    });
    read(state)
}

/// One reading runs at a time, since that of a large file takes much memory.
fn read(state: &mut State) -> Option<Effect> {
    let (ticket, import) = (state.ticket(), state.import.as_mut()?);
    import.is_outdated = import.pending.is_some();
    if import.is_outdated {
        return None;
    }
    import.pending = Some((ticket, 0.0));
    Some(Effect::Read(
        ticket,
        import.bytes.clone(),
        import.choices.clone(),
    ))
}

pub(super) fn choose(state: &mut State, choice: Choice) -> Option<Effect> {
    let Import {
        choices,
        refusal,
        is_accepted,
        ..
    } = state.import.as_mut()?;
    (*refusal, *is_accepted) = (None, false);
    choices.retain(|earlier| earlier.is_of_layout() || !choice.is_of_layout());
    choices.push(choice);
    read(state)
}

pub(super) fn rate(state: &mut State, column: usize, typed: &Typed) -> Option<Effect> {
    match typed.rating("The rating") {
        Ok(rating) => choose(
            state,
            Choice::Rating(column, rating.map(|own| (own.value, own.unit))),
        ),
        Err(error) => {
            state.import.as_mut()?.refusal = Some(error);
            None
        }
    }
}

/// The import, if it is waiting for this reading.
fn waiting(state: &mut State, ticket: Ticket) -> Option<&mut Import> {
    (state.import.as_mut())
        .filter(|import| import.pending.is_some_and(|pending| pending.0 == ticket))
}

pub(super) fn advance(state: &mut State, ticket: Ticket, share: f64) {
    waiting(state, ticket)
        .into_iter()
        .for_each(|import| import.pending = Some((ticket, share)));
}

pub(super) fn show(state: &mut State, ticket: Ticket, preview: Preview) -> Option<Effect> {
    let import = waiting(state, ticket)?;
    import.pending = None;
    if import.is_outdated {
        return read(state);
    }
    // A saved problem has nothing to choose.
    let is_saved = preview.outline.table.is_none();
    import.preview = Some(preview);
    if std::mem::take(&mut import.is_accepted) || is_saved {
        accept(state);
    }
    None
}

pub(super) fn accept(state: &mut State) {
    let Some(
        import @ Import {
            refusal: None,
            preview: Some(_),
            ..
        },
    ) = &mut state.import
    else {
        return;
    };
    // The click that accepts may also be what confirms a field.
    import.is_accepted = import.pending.is_some();
    let (
        None,
        Some(Preview {
            outcome: Ok(reading),
            outline,
        }),
    ) = (import.pending, &import.preview)
    else {
        return;
    };
    let (mut document, origin) = (Document::new(reading.problem.clone()), import.origin());
    let is_table = outline.table.is_some();
    let is_rated = |&k: &usize| is_table && reading.problem.controls()[k].rating.is_some();
    document.measured = (0..reading.problem.controls().len())
        .filter(is_rated)
        .collect();
    keep_columns(state);
    state.show(None);
    state.go(EXPLORER);
    let note = is_table
        .then(|| settle_rules(state, &mut document))
        .flatten();
    state.open(document, origin);
    state.message = note.map(Message::Note);
}

/// Gives `document` the rules of the work in view, if the user wants that. Returns what to say of
/// those that are lost.
fn settle_rules(state: &State, document: &mut Document) -> Option<String> {
    if !state.keeps_rules {
        let is_lost = rules::count(state.problem()) > 0 && state.history.can_undo();
        return is_lost.then(|| "The table has none of the earlier rules. To keep them, undo, and open it with “Keep my rules”.".into());
    }
    let kept = rules::transferred(state.problem(), &document.problem)
        .and_then(|(spec, left)| Ok((document.clone().with_spec(spec)?, left)));
    match kept {
        Ok((ruled, left)) => {
            *document = ruled;
            let listed = words::cut(&left.join("”, “"), 400);
            (!left.is_empty()).then(|| {
                format!("These rules do not fit the table, and were left out: “{listed}”.")
            })
        }
        Err(error) => Some(format!(
            "The rules could not be kept. {}",
            words::sentence(&error)
        )),
    }
}

/// Returns whether the file has any.
pub(super) fn keep_columns(state: &mut State) -> bool {
    let columns = state.import.as_ref().and_then(|import| {
        let numbers = import.preview.as_ref()?.outline.numbers.clone()?;
        Some(Columns {
            name: import.name.clone(),
            numbers,
        })
    });
    let has_any = columns.is_some();
    state.columns = columns.or(state.columns.take());
    has_any
}
