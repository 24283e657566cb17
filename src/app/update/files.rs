//! Work in and out: opening a file and its preview, exporting, and sharing.

use super::preview::Choosing;
use super::{presenting, preview};
use crate::app::deck::Deck;
use crate::app::effect::{Effect, Ticket};
use crate::app::export::{Export, Format, Saving};
use crate::app::jobs::Jobs;
use crate::app::share::{Addition, Shared};
use crate::app::state::{Dialog, State};
use crate::formats::table::Preview;
use crate::problem::Error;

#[derive(Clone, Debug)]
pub enum Files {
    OfferPaste,
    Open {
        name: String,
        bytes: Vec<u8>,
    },
    /// This share of a file has been read.
    Reading(Ticket, f64),
    Read(Ticket, Box<Preview>),
    /// The browser has not handed over a file, or has not made one.
    Failed(Error),
    Choose(Choosing),
    KeepRules(bool),
    Accept,
    OfferExports,
    Save(Export, Format),
    OfferShare,
    ShareProjected(bool),
    SharePuzzle(bool),
    ShareAlso(Addition, bool),
    SharePanels(Vec<String>),
    /// Whether the browser has allowed this to be copied.
    Copied(Shared, bool),
    /// The same for the table of runs.
    CopiedTable(bool),
}

pub(super) fn apply(
    state: &mut State,
    action: Files,
    jobs: &Jobs,
) -> Result<Option<Effect>, Error> {
    match action {
        Files::OfferPaste => state.show(Some(Dialog::Paste)),
        Files::Open { name, bytes } => match Deck::in_file(&bytes) {
            None => return Ok(preview::open(state, name, bytes)),
            Some(deck) => {
                state.show(None);
                match deck? {
                    deck if deck.slides().is_empty() => {
                        return Err(Error::malformed("The deck", "has no slides"));
                    }
                    deck => presenting::show(state, &deck, 0)?,
                }
            }
        },
        Files::Reading(ticket, share) => preview::advance(state, ticket, share),
        Files::Read(ticket, read) => return Ok(preview::show(state, ticket, *read)),
        Files::Failed(error) => return Err(error),
        Files::Choose(choosing) => return Ok(preview::choose(state, choosing)),
        Files::KeepRules(keeps) => state.keeps_rules = keeps,
        Files::Accept => preview::accept(state),
        Files::OfferExports => state.show(Some(Dialog::Export)),
        Files::Save(export, format) => {
            state.show(None);
            if let Some(offer) = export.offer(state.wanted(), state.problem()) {
                match offer.save(format, &jobs.answers, state.ticket(), state.date_export())? {
                    Saving::AtOnce(effect) => return Ok(Some(effect)),
                    Saving::Ordered(order) => state.orders.push(*order),
                }
            }
        }
        Files::OfferShare => {
            state.show(Some(Dialog::Share));
            state.share.is_puzzle = false;
            state.share.is_projected = state.view.is_projected;
            share(state, Vec::new());
        }
        Files::ShareAlso(addition, is_added) => {
            let others = state
                .share
                .additions
                .iter()
                .copied()
                .filter(|&own| own != addition);
            let additions = others.chain(is_added.then_some(addition)).collect();
            share(state, additions);
        }
        Files::ShareProjected(is_projected) => {
            (state.share.is_projected, state.share.copied) = (is_projected, None)
        }
        Files::SharePuzzle(is_puzzle) => {
            (state.share.is_puzzle, state.share.copied) = (is_puzzle, None)
        }
        Files::SharePanels(panels) => (state.share.panels, state.share.copied) = (panels, None),
        Files::Copied(shared, is_copied) => state.share.copied = Some((shared, is_copied)),
        Files::CopiedTable(true) => {
            state.note("The runs are copied. Paste them into a spreadsheet or a message.")
        }
        Files::CopiedTable(false) => {
            let how = "does not let this page copy. Save the runs under Export instead";
            return Err(Error::malformed("The browser", how));
        }
    }
    Ok(None)
}

fn share(state: &mut State, additions: Vec<Addition>) {
    state
        .share
        .prepare(&state.view, state.history.present(), additions);
}
