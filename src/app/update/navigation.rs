//! Going to other pages and other work: by the address bar, by links, and from scripts.

use crate::app::editing::Document;
use crate::app::effect::{Effect, Ticket};
use crate::app::jobs::Jobs;
use crate::app::link::{Link, in_link};
use crate::app::saved;
use crate::app::state::State;
use crate::app::view::{Extra, View};
use crate::formats::data::Data;
use crate::problem::{Error, Problem};

#[derive(Clone, Debug)]
pub enum Go {
    /// The address now has this fragment.
    Arrive(String),
    /// The reply to an [`Effect::Fetch`], if anything is stored under that key.
    Fetched(Ticket, Option<Result<Data, Error>>),
    /// An [`Effect::Store`] has failed.
    NotStored,
    /// A link within the page. It keeps the theme and projector mode, as an address would not.
    Follow(String),
    /// Takes the work in view along to the explorer.
    Carry,
    /// Shows a script's problem.
    Load(Box<Problem>),
    /// Opens a cell of the paper's Table 2.
    Cell {
        column: usize,
        limit: Option<u32>,
        is_refined: bool,
    },
}

pub(super) fn apply(
    state: &mut State,
    go: Go,
    jobs: &Jobs,
    now: f64,
) -> Result<Vec<Effect>, Error> {
    match go {
        Go::Arrive(fragment) => {
            state.awaited = None;
            let link = read(state, &fragment)?;
            if let Some(key) = link.local.clone() {
                let ticket = state.ticket();
                state.awaited = Some((ticket, link));
                return Ok(vec![Effect::Fetch { key, ticket }]);
            }
            arrive(state, link);
        }
        Go::Fetched(ticket, stored) => {
            if let Some((_, link)) = state.awaited.take_if(|awaited| awaited.0 == ticket) {
                let how = "points to work that is kept in another browser, or no longer. Open the saved file in its place";
                let data = stored.ok_or_else(|| Error::malformed("The link", how))?;
                let work = data.and_then(saved::read_work).map_err(in_link)?;
                arrive(state, Link { work, ..link });
            }
        }
        Go::NotStored => {
            let how =
                "is too large for a link, and the browser would not store it. Export it to keep it";
            return Err(Error::malformed("This work", how));
        }
        Go::Follow(fragment) => {
            let link = read(state, &fragment)?;
            // Back must lead to the work on show.
            let effects = state.address.spell_out(state.work(), &state.view, now);
            follow(state, link);
            return Ok(effects);
        }
        Go::Carry => {
            let (document, extras) = (state.document().clone(), state.view.extras.clone());
            state.explore(document);
            state.view.extras = extras;
        }
        Go::Load(problem) => state.explore(Document::new(*problem)),
        Go::Cell {
            column,
            limit,
            is_refined,
        } => {
            if let Some(column) = jobs.paper.columns.get(column) {
                state.explore(Document::new(column.problem(limit)));
                state.view.set(Extra::Refined, is_refined);
            }
        }
    }
    Ok(Vec::new())
}

fn read(state: &State, fragment: &str) -> Result<Link, Error> {
    let link = Link::read(fragment)?;
    state.site.check(&link.view).map_err(in_link)?;
    Ok(link)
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

fn arrive(state: &mut State, link: Link) {
    // A link that only names a page shows it as it opens.
    let is_bare = link.work.is_empty() && is_bare(&link.view);
    let view = show(state, link);
    state.view = match is_bare {
        true => state.view.clone().in_the_manner_of(&view),
        false => view,
    };
    state.address.assume(state.work(), &state.view);
}

fn follow(state: &mut State, link: Link) {
    state.address.is_step_due |= !link.work.is_empty();
    let view = show(state, link);
    if !is_bare(&view) {
        let extras = std::mem::take(&mut state.view.extras);
        state.view = view.in_the_manner_of(&state.view);
        extras
            .into_iter()
            .for_each(|extra| state.view.set(extra, true));
    }
}

/// Opens the link's page and work, and says what it could not do. Returns the view to go with them.
fn show(state: &mut State, link: Link) -> View {
    let Link {
        work,
        mut view,
        mut notes,
        ..
    } = link;
    state.go(&view.page);
    for (page, document) in work {
        match page == view.page {
            true => state.open(document),
            false => state.shelve(&page, document),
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
