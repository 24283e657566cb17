//! Work in and out: opening a file and its preview, exporting, and sharing.

use crate::app::editing::Document;
use crate::app::effect::Effect;
use crate::app::export::{Export, Format, Saving};
use crate::app::import::Import;
use crate::app::jobs::Jobs;
use crate::app::saved;
use crate::app::share::Shared;
use crate::app::state::{Dialog, State};
use crate::formats::table::{Layout, Plan, Role};
use crate::problem::{Coupling, Error};

#[derive(Clone, Debug)]
pub enum Files {
    OfferPaste,
    Open {
        name: String,
        bytes: Vec<u8>,
    },
    /// The browser has not handed over a file, or has not made one.
    Failed(Error),
    Choose(Choice),
    Accept,
    OfferExports,
    Save(Export, Format),
    OfferShare,
    ShareProjected(bool),
    SharePanels(Vec<String>),
    /// Whether the browser has allowed this to be copied.
    Copied(Shared, bool),
}

/// What the user says of a table in its preview. `None` leaves it to the reader.
#[derive(Clone, Copy, Debug)]
pub enum Choice {
    Separator(Option<char>),
    Across(Option<bool>),
    DayFirst(Option<bool>),
    LastRowIsCell(bool),
    Coupling(Coupling),
    /// The use of the column with this index.
    Role(usize, Role),
}

pub(super) fn apply(
    state: &mut State,
    action: Files,
    jobs: &Jobs,
) -> Result<Option<Effect>, Error> {
    match action {
        Files::OfferPaste => state.show(Some(Dialog::Paste)),
        Files::Open { name, bytes } => {
            state.show(Some(Dialog::Preview));
            let (ticket, layout) = (state.ticket(), Layout::default());
            state.import = Some(Import {
                ticket,
                name,
                bytes: bytes.into(),
                layout,
                plan: None,
            });
        }
        Files::Failed(error) => return Err(error),
        Files::Choose(choice) => choose(state, choice, jobs),
        Files::Accept => accept(state, jobs),
        Files::OfferExports => state.show(Some(Dialog::Export)),
        Files::Save(export, format) => {
            state.show(None);
            if let Some(offer) = export.offer(state.wanted()) {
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
            (state.share.is_projected, state.share.copied) = (state.view.is_projected, None);
        }
        Files::ShareProjected(is_projected) => {
            (state.share.is_projected, state.share.copied) = (is_projected, None)
        }
        Files::SharePanels(panels) => (state.share.panels, state.share.copied) = (panels, None),
        Files::Copied(shared, is_copied) => state.share.copied = Some((shared, is_copied)),
    }
    Ok(None)
}

fn choose(state: &mut State, choice: Choice, jobs: &Jobs) {
    let ticket = state.ticket();
    let (Some(import), Some(reader)) = (&mut state.import, &jobs.reader) else {
        return;
    };
    let (mut layout, mut plan) = (
        import.layout,
        reader.table.as_ref().map(|(_, plan)| plan.clone()),
    );
    match (choice, &mut plan) {
        (Choice::Separator(separator), _) => layout.separator = separator,
        (Choice::Across(is_across), _) => layout.is_across = is_across,
        (Choice::DayFirst(is_day_first), _) => layout.is_day_first = is_day_first,
        (Choice::LastRowIsCell(is_cell), Some(plan)) => plan.is_last_row_a_cell = is_cell,
        (Choice::Coupling(coupling), Some(plan)) => plan.coupling = Some(coupling),
        (Choice::Role(column, role), Some(plan)) => assign(plan, column, role),
        (_, None) => {}
    }
    if layout == import.layout {
        import.plan = plan;
    } else {
        (import.ticket, import.layout, import.plan) = (ticket, layout, None);
    }
}

fn assign(plan: &mut Plan, column: usize, role: Role) {
    // There is at most one column of each kind of time.
    let is_single = matches!(role, Role::Time | Role::End | Role::Length);
    for (c, own) in plan.roles.iter_mut().enumerate() {
        if c == column {
            *own = role;
        } else if is_single && *own == role {
            *own = Role::Ignored;
        }
    }
}

fn accept(state: &mut State, jobs: &Jobs) {
    let Some(Ok(reading)) = jobs
        .reader
        .as_ref()
        .and_then(|reader| reader.outcome.as_ref())
    else {
        return;
    };
    let Some(import) = state.import.take() else {
        return;
    };
    state.show(None);
    state.explore(Document::new(reading.problem.clone()), import.origin());
    if let Some(origin) = &reading.origin {
        state.note(format!(
            "Time is in seconds from {origin}. Durations and η are in seconds too."
        ));
    }
}
