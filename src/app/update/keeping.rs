//! Keeping the work: in the address, in the library, and across a reload.

use super::navigation;
use crate::app::effect::Effect;
use crate::app::keeping::{Fault, Reply, Request, Room};
use crate::app::recent::{BATCH, Doomed};
use crate::app::state::{Dialog, Message, State};
use crate::app::text::recent as text;
use crate::app::words;
use crate::problem::Error;

#[derive(Clone, Debug)]
pub enum Keeping {
    /// The outcome of an [`Effect::Ask`].
    Replied(Result<Reply, Fault>),
    /// This and the next are outcomes of an [`Effect::Measure`].
    Measured(Room),
    TurnedDown,
    /// Another tab has written to the library, or may have while this one was hidden.
    Changed,
    OfferRecent,
    ShowMore,
    /// This and the next speak of an entry by its id.
    Open(String),
    Rename(String, String),
    /// Asks whether to delete this, or stops asking.
    Doom(Option<Doomed>),
    Delete,
    /// Deletes only the earlier versions of the entry that was to be deleted.
    Prune,
    Persist,
}

/// Brings the library and the address up to the state.
pub(super) fn follow(state: &mut State, now: f64) -> Option<Effect> {
    let work = state.work();
    let is_due = state.address.is_outdated || !state.address.says(&work, &state.view);
    let mut keeper = std::mem::take(&mut state.keeper);
    keeper.follow(&work, &state.pages(), state.view.embed.is_some(), is_due);
    state.keeper = keeper;
    if !is_due {
        state.address.is_step_due = false;
        return None;
    }
    (state.address).write(work, &state.view, state.keeper.parameter()?, now)
}

pub(super) fn apply(state: &mut State, action: Keeping) -> Result<Option<Effect>, Error> {
    match action {
        Keeping::Replied(reply) => {
            if let Some(request) = state.keeper.take_sent() {
                return receive(state, request, reply);
            }
        }
        Keeping::Measured(room) => {
            state.recent.room = Some(room);
            state.recent.has_warned &= room.is_tight();
            let is_heard = state.message.is_none() && state.dialog.is_none();
            if room.is_tight() && is_heard && !std::mem::replace(&mut state.recent.has_warned, true)
            {
                state.note(text::running_out(room));
            }
        }
        Keeping::TurnedDown => state.recent.is_turned_down = true,
        Keeping::Changed => return Ok(look_again(state)),
        Keeping::OfferRecent => {
            state.show(Some(Dialog::Recent));
            let recent = &mut state.recent;
            (recent.listing, recent.most_shown, recent.doomed) = (None, BATCH, None);
            return Ok(refresh(state));
        }
        Keeping::ShowMore => state.recent.most_shown += BATCH,
        Keeping::Open(id) => {
            let entry = state.recent.entries().iter().find(|e| e.latest.id == id);
            if let Some(mark) = entry.map(|entry| entry.latest.clone()) {
                state.keeper.ask(Request::Fetch(mark.clone()));
                state.show(None);
                state.recent.opening = Some(mark);
            }
        }
        Keeping::Rename(id, name) => {
            let name = Some(words::title(&name)).filter(|name| !name.is_empty());
            state.keeper.ask(Request::Rename(id, name));
            return Ok(Some(measure_and_persist(state)));
        }
        Keeping::Doom(doomed) => state.recent.doomed = doomed,
        Keeping::Delete => {
            let ids = match state.recent.doomed.take() {
                Some(Doomed::Entry(id)) => vec![id],
                Some(Doomed::Unnamed) => {
                    (state.recent.unnamed().map(|entry| entry.latest.id.clone())).collect()
                }
                None => return Ok(None),
            };
            state.keeper.ask(Request::Delete(ids));
        }
        Keeping::Prune => {
            if let Some(Doomed::Entry(id)) = state.recent.doomed.take() {
                state.keeper.ask(Request::Prune(id));
            }
        }
        Keeping::Persist => return Ok(Some(Effect::Measure { persist: true })),
    }
    Ok(None)
}

fn receive(
    state: &mut State,
    request: Request,
    reply: Result<Reply, Fault>,
) -> Result<Option<Effect>, Error> {
    match (request, reply) {
        (Request::Keep(deposit), Ok(Reply::Kept(mark))) => {
            let is_large = state.keeper.is_storing();
            state.keeper.settle(&deposit, Ok(mark));
            let is_outdated = |message: &mut Message| {
                let says = |fault| Message::Error(words::sentence(&text::not_kept(fault, true)));
                is_large
                    && [Fault::Full, Fault::Unavailable]
                        .map(says)
                        .contains(message)
            };
            state.message.take_if(is_outdated);
            let refreshed = refresh(state);
            return Ok(is_large.then(|| measure_and_persist(state)).or(refreshed));
        }
        (Request::Keep(deposit), Err(fault)) => {
            if let Some(fault) = state.keeper.settle(&deposit, Err(fault)) {
                return Err(text::not_kept(fault, state.keeper.is_refused()));
            }
        }
        (Request::Fetch(mark), Ok(Reply::Fetched(found))) => {
            navigation::fetched(state, &mark, found)?;
        }
        (Request::Fetch(mark), reply) => {
            let how = match reply {
                Err(Fault::Full) => {
                    "is safe, but needs room to be opened, and the browser’s storage is full. Delete other work under Recent"
                }
                _ => "would not be handed over by this browser",
            };
            let refused = Err(Error::malformed("the stored work", how));
            navigation::fetched(state, &mark, Some(refused))?;
        }
        (Request::Verify(mark), Ok(Reply::IsStored(false))) => {
            state.address.is_outdated |= state.keeper.miss(mark);
        }
        (Request::List, Ok(Reply::Listed(listing))) => state.recent.listing = Some(Ok(listing)),
        (Request::List, Err(fault)) => state.recent.listing = Some(Err(fault)),
        (Request::Delete(ids), Ok(_)) => {
            close(state, &ids);
            return Ok(look_again(state));
        }
        (request, Ok(_)) if request.is_writing() => return Ok(look_again(state)),
        (request, Err(fault)) if request.is_writing() => {
            state.show(None);
            return Err(text::not_changed(fault));
        }
        _ => {}
    }
    Ok(None)
}

/// Work that stayed open would be kept again at once.
fn close(state: &mut State, ids: &[String]) {
    let lineages = state.keeper.forget(ids);
    if state.close(&lineages) {
        state.note("The deleted work was open, and has been closed. Undo brings it back.");
    }
}

fn look_again(state: &mut State) -> Option<Effect> {
    state.address.is_outdated |= state.keeper.doubt();
    refresh(state)
}

fn refresh(state: &mut State) -> Option<Effect> {
    (state.dialog == Some(Dialog::Recent)).then(|| {
        state.keeper.ask(Request::List);
        Effect::Measure { persist: false }
    })
}

fn measure_and_persist(state: &mut State) -> Effect {
    Effect::Measure {
        persist: !std::mem::replace(&mut state.recent.has_asked_to_persist, true),
    }
}
