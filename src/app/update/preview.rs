//! A file from being opened, through the choices in its preview, to being accepted.

use crate::app::columns::Columns;
use crate::app::editing::Document;
use crate::app::effect::{Effect, Ticket};
use crate::app::import::Import;
use crate::app::state::{Dialog, Message, State};
use crate::app::typed::Typed;
use crate::app::view::EXPLORER;
use crate::app::{rules, words};
use crate::formats::table::{Choice, Choices, Preview};
use crate::problem::Error;
use crate::problem::time::Zone;

pub(super) fn open(state: &mut State, name: String, bytes: Vec<u8>) -> Option<Effect> {
    let is_for_model = state.dialog == Some(Dialog::Equations);
    state.show(Some(Dialog::Preview));
    state.import = Some(Import {
        name,
        bytes: bytes.into(),
        choices: Choices::default(),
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
        import.choices.clone().into(),
    ))
}

/// What the user does in the preview. An index is of what the preview shows.
#[derive(Clone, Debug)]
pub enum Choosing {
    Choice(Choice),
    /// The alternative in this place among those to this question.
    Alternative(usize, usize),
    Part(usize),
    Rows(usize),
    /// What has been typed for this column.
    Rating(usize, Typed),
    Unit(usize, Typed),
    Zone(Typed),
}

pub(super) fn choose(state: &mut State, choosing: Choosing) -> Option<Effect> {
    let import = state.import.as_mut()?;
    (import.refusal, import.is_accepted) = (None, false);
    match chosen(import, choosing) {
        Ok(choices) => import.choices = choices?,
        Err(error) => {
            import.refusal = Some(error);
            return None;
        }
    }
    read(state)
}

/// The choices after `choosing`, unless that is of something which the preview no longer shows.
fn chosen(import: &Import, choosing: Choosing) -> Result<Option<Choices>, Error> {
    let given =
        |typed: &Typed| Some(typed.text().trim().to_owned()).filter(|text| !text.is_empty());
    let outline = import.preview.as_ref().map(|preview| &preview.outline);
    let choice = match choosing {
        Choosing::Alternative(question, place) => {
            return Ok(import
                .alternative(question, place)
                .filter(|_| import.pending.is_none())
                .cloned());
        }
        Choosing::Choice(choice) => Some(choice),
        Choosing::Part(i) => outline
            .and_then(|own| own.parts.get(i))
            .cloned()
            .map(Choice::Part),
        Choosing::Rows(i) => import.row_options().0.into_iter().nth(i).map(Choice::Rows),
        Choosing::Rating(c, typed) => Some(Choice::Rating(c, typed.rating("The rating")?)),
        Choosing::Unit(c, typed) => Some(Choice::Unit(c, given(&typed))),
        Choosing::Zone(typed) => {
            let zone = given(&typed)
                .map(|text| Zone::typed(&text, "The time zone"))
                .transpose()?;
            Some(Choice::Zone(
                zone.map_or(String::new(), |zone| zone.name().into()),
            ))
        }
    };
    Ok(choice.map(|choice| {
        let mut choices = import.choices.clone();
        // What is said of a part must not make another the likelier.
        choices.part = choices
            .part
            .or(outline.and_then(|own| own.choices.part.clone()));
        choices.apply(choice);
        choices
    }))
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
