//! Going to other pages and other work: by the address bar, by links, and from scripts.

use super::presenting;
use crate::app::editing::{Document, Origin, Work};
use crate::app::jobs::Jobs;
use crate::app::keeping::{Found, Journal, Kept, Mark, Request};
use crate::app::link::{Link, in_link};
use crate::app::state::{Message, State};
use crate::app::view::{EXPLORER, Extra, View};
use crate::problem::{Error, Problem};

#[derive(Clone, Debug)]
pub enum Go {
    /// The address now has this fragment.
    Arrive(String),
    /// The same as the page starts, with the journal that the tab has written when it was last left.
    Resume {
        fragment: String,
        journal: Option<String>,
        is_reload: bool,
    },
    /// A link within the page. It keeps the theme and projector mode, as an address would not.
    Follow(String),
    /// Takes the work in view along to the explorer.
    Carry,
    /// Shows the figure as its page opens with it, or as its frame was embedded.
    Reset,
    /// Shows a script's problem.
    Load(Box<Problem>),
    /// Opens a cell of the paper's Table 2.
    Cell {
        column: usize,
        limit: Option<u32>,
        is_refined: bool,
    },
}

/// `spell_out` writes the state as it stands into the address.
pub(super) fn apply(
    state: &mut State,
    go: Go,
    jobs: &Jobs,
    spell_out: impl FnOnce(&mut State),
) -> Result<(), Error> {
    match go {
        Go::Arrive(fragment) => {
            // It was said of the address before.
            (state.message).take_if(|message| matches!(message, Message::Note(_)));
            visit(state, &fragment, None)?;
        }
        Go::Resume {
            fragment,
            journal,
            is_reload,
        } => match journal.and_then(|text| Journal::read(&text)) {
            // A reload is of the address as it was when that began, but the page lives on a little.
            Some(mut journal) if is_reload || journal.address == fragment => {
                journal.is_ahead = journal.address != fragment;
                visit(state, &journal.address.clone(), Some(journal))?;
            }
            _ => visit(state, &fragment, None)?,
        },
        Go::Follow(fragment) => {
            let link = read(state, &fragment)?;
            // Back must lead to the work on show.
            state.address.is_outdated |= state.address.spelled_out().is_none();
            spell_out(state);
            follow(state, link);
        }
        Go::Carry => {
            let (document, extras) = (state.document().clone(), state.view.extras.clone());
            let is_own = state.history.origin().is_own;
            state.explore(document, Origin::new(is_own, None));
            (state.view.extras, state.view.maximised) = (extras, None);
        }
        Go::Reset => {
            let (document, view) = match state.view.deck.clone() {
                Some(deck) => return presenting::show(state, &deck, state.view.slide),
                None => state.start(),
            };
            state.open(document, Origin::default());
            state.view = view.in_the_manner_of(&state.view);
            state.playing = None;
        }
        Go::Load(problem) => state.explore(Document::new(*problem), Origin::new(true, None)),
        Go::Cell {
            column,
            limit,
            is_refined,
        } => {
            if let Some(column) = jobs.paper.columns.get(column) {
                state.explore(Document::new(column.problem(limit)), Origin::default());
                state.view.set(Extra::Refined, is_refined);
            }
        }
    }
    Ok(())
}

fn read(state: &State, fragment: &str) -> Result<Link, Error> {
    let link = Link::read(fragment)?;
    state.site.check(&link.view).map_err(in_link)?;
    Ok(link)
}

fn visit(state: &mut State, fragment: &str, journal: Option<Journal>) -> Result<(), Error> {
    (state.awaited, state.recent.opening) = (None, None);
    let outcome = read(state, fragment).map(|link| match link.local.as_deref() {
        Some(key) => {
            state.keeper.ask(Request::Fetch(Mark::from_key(key)));
            state.awaited = Some((link, journal.clone()));
        }
        None => arrive(state, link, None),
    });
    if let Some(journal) = journal.filter(|_| state.awaited.is_none()) {
        resume(state, journal);
    }
    outcome
}

/// Takes what the library has under `mark`, for the address or for the list of recent work.
pub(super) fn fetched(
    state: &mut State,
    mark: &Mark,
    found: Option<Result<Found, Error>>,
) -> Result<(), Error> {
    let is_for = |link: &Link| link.local.as_deref().map(Mark::from_key).as_ref() == Some(mark);
    if let Some((link, journal)) = state.awaited.take_if(|(link, _)| is_for(link)) {
        let how = "points to work that is kept in another browser, or no longer. Open the saved file in its place";
        let outcome = (found.ok_or_else(|| Error::malformed("The link", how)))
            .and_then(|found| found.map_err(in_link))
            .map(|found| arrive_at_stored(state, link, mark, found));
        journal.into_iter().for_each(|j| resume(state, j));
        return outcome;
    }
    if state.recent.opening.take_if(|own| own == mark).is_some() {
        let gone = || Error::malformed("That work", "is no longer stored");
        let in_list = |error: Error| Error::new(format!("In Recent, {}", error.place), error.cause);
        reopen(state, found.ok_or_else(gone)?.map_err(in_list)?);
    }
    Ok(())
}

fn arrive_at_stored(state: &mut State, link: Link, asked: &Mark, found: Found) {
    let page = subject(&found);
    let before = state.lineage(&page);
    let work = found.work.clone();
    arrive(state, Link { work, ..link }, Some(&found));
    let Some(lineage) = state.lineage(&page) else {
        return;
    };
    // Back and Forward between pages come upon work that is open already.
    if before == Some(lineage) && state.keeper.mark(lineage).is_some() {
        return;
    }
    let name = found.entry.label();
    if found.mark != *asked {
        state.address.is_outdated = true;
        state.note(format!(
            "That version of “{name}” has been deleted. This is the latest."
        ));
    } else if found.entry.latest != found.mark {
        state.note(format!("A later version of “{name}” is under Recent."));
    }
    state.keeper.set_mark(lineage, found.mark);
}

/// The page whose work an entry lists.
fn subject(found: &Found) -> String {
    let named = |name: &str| found.work.iter().find(|(page, _)| page == name);
    let page = (named(&found.entry.page).or_else(|| named(EXPLORER))).or(found.work.last());
    page.map_or(EXPLORER.into(), |(page, _)| page.clone())
}

fn origin_of(found: &Found) -> Origin {
    Origin::new(false, Some(found.entry.label()))
}

fn reopen(state: &mut State, found: Found) {
    let (page, origin) = (subject(&found), origin_of(&found));
    if let Some((_, document)) = found.work.iter().find(|(name, _)| *name == page) {
        state.address.is_step_due = true;
        state.explore(document.clone(), origin);
        state.message = None;
        if found.is_large && state.work() == found.work {
            state.keeper.assume(found.work, Some(found.mark.clone()));
        }
        (state.keeper).set_mark(state.history.origin().lineage, found.mark);
    }
}

/// Goes on from where the tab was left, once its address has been opened.
fn resume(state: &mut State, journal: Journal) {
    state.address.is_outdated |= journal.is_ahead;
    let unsaved = journal.unsaved.and_then(|unsaved| {
        let work = unsaved.work(&state.work())?;
        let link = read(state, &unsaved.view).ok()?;
        Some(Link { work, ..link })
    });
    if let Some(link) = unsaved {
        state.message = None;
        // The journal is newer than anything that a page has by now.
        for (page, document) in link.work {
            state.go(&page);
            state.open(document, Origin::new(true, journal.title.as_deref()));
        }
        state.go(&link.view.page);
        state.view = link.view;
    }
    let is_kept = |kept: &Kept, (page, document): &(String, Document)| {
        *page == kept.page && kept.is_of(document)
    };
    if let Some(kept) = journal.kept
        && state.work().iter().any(|page| is_kept(&kept, page))
        && let Some(lineage) = state.lineage(&kept.page)
    {
        state.keeper.set_mark(lineage, kept.mark);
        // The last change may not have reached the entry, or its mark the journal.
        state.address.is_outdated = true;
    }
}

/// Whether `view` says no more than which page to show, and in what manner.
fn is_bare(view: &View) -> bool {
    let page = view.page.clone();
    *view
        == View {
            page,
            ..View::default()
        }
        .in_the_manner_of(view)
}

fn arrive(state: &mut State, link: Link, found: Option<&Found>) {
    // A link that only names a page shows it as it opens.
    let is_bare = link.work.is_empty() && is_bare(&link.view);
    let is_first = !state.has_visited(&link.view.page);
    let view = show(state, link, &found.map(origin_of).unwrap_or_default());
    state.view = match is_bare {
        true => state.view.clone().in_the_manner_of(&view),
        false => view,
    };
    state.is_revisited = true;
    // A link to a lesson's figure in some state shows that state, and not a question in its place.
    if is_first && state.is_veiled() {
        let (document, view, _) = state.site.opening(&state.view.page);
        if document != *state.document() || view.in_the_manner_of(&state.view) != state.view {
            state.unveiled.push(state.view.page.clone());
        }
    }
    if state.view.embed.is_some() && state.embedded.is_none() {
        state.embedded = Some((state.document().clone(), state.view.clone()));
    }
    let work = state.work();
    let is_all = |stored: &Work| work.iter().all(|page| stored.contains(page));
    let mark = found.filter(|found| found.is_large && is_all(&found.work));
    let mark = mark.map(|found| found.mark.clone());
    let parameter = mark.as_ref().map(|mark| format!("local={}", mark.key()));
    state.keeper.assume(work.clone(), mark);
    state.address.assume(work, &state.view, parameter);
}

fn follow(state: &mut State, link: Link) {
    state.address.is_step_due |= !link.work.is_empty();
    let view = show(state, link, &Origin::default());
    if is_bare(&view) {
        state.view.maximised = None;
    } else {
        let extras = std::mem::take(&mut state.view.extras);
        state.view = view.in_the_manner_of(&state.view);
        extras
            .into_iter()
            .for_each(|extra| state.view.set(extra, true));
    }
}

/// Opens the link's page and work, and says what it could not do. Returns the view to go with them.
fn show(state: &mut State, link: Link, origin: &Origin) -> View {
    let Link {
        work,
        mut view,
        mut notes,
        ..
    } = link;
    state.go(&view.page);
    for (page, document) in work {
        match page == view.page {
            true => state.open(document, origin.clone()),
            false => state.shelve(&page, document, origin.clone()),
        }
    }
    let last = state.problem().controls().len() - 1;
    if view.selected > last {
        notes.push(format!(
            "In the link, control is {}, but the last control is {last}.",
            view.selected
        ));
        view.selected = last;
    }
    if !notes.is_empty() {
        state.note(notes.join(" "));
    }
    view
}
