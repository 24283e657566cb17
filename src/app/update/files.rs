//! Work in and out: opening a file and its preview, exporting, and sharing.

use super::{presenting, preview};
use crate::app::deck::Deck;
use crate::app::editing::Document;
use crate::app::effect::{Effect, Ticket};
use crate::app::export::{Export, Format, Saving};
use crate::app::jobs::Jobs;
use crate::app::saved;
use crate::app::share::Shared;
use crate::app::site::PUZZLE;
use crate::app::state::{Dialog, State};
use crate::app::typed::Typed;
use crate::formats::table::{Choice, Preview};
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
    Choose(Choice),
    /// What has been typed for the rating of the column with this index.
    Rate(usize, Typed),
    Accept,
    OfferExports,
    Save(Export, Format),
    OfferShare,
    ShareProjected(bool),
    SharePuzzle(bool),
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
        Files::Choose(choice) => return Ok(preview::choose(state, choice)),
        Files::Rate(column, typed) => return Ok(preview::rate(state, column, &typed)),
        Files::Accept => preview::accept(state),
        Files::OfferExports => state.show(Some(Dialog::Export)),
        Files::Save(export, format) => {
            state.show(None);
            if let Some(offer) = export.offer(state.wanted(), state.problem()) {
                match offer.save(format, &jobs.answers, state.ticket())? {
                    Saving::AtOnce(effect) => return Ok(Some(effect)),
                    Saving::Ordered(order) => state.orders.push(*order),
                }
            }
        }
        Files::OfferShare => {
            state.show(Some(Dialog::Share));
            state.share.packed =
                saved::packed(&vec![(state.view.page.clone(), state.document().clone())]);
            let puzzle = Document::new(state.problem().clone());
            state.share.puzzle = saved::packed(&vec![(PUZZLE.into(), puzzle)]);
            state.share.is_puzzle = false;
            (state.share.is_projected, state.share.copied) = (state.view.is_projected, None);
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
