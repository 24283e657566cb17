//! A file from being opened, through the choices in its preview, to being accepted.

use crate::app::editing::Document;
use crate::app::effect::{Effect, Ticket};
use crate::app::import::Import;
use crate::app::jobs::Jobs;
use crate::app::state::{Dialog, State};
use crate::app::typed::Typed;
use crate::formats::packed::{Form, Part, is_packed};
use crate::formats::table::{Layout, Role, Times};
use crate::problem::{Coupling, Error};

/// What the user says of a table in its preview. `None` leaves it to the reader.
#[derive(Clone, Debug)]
pub enum Choice {
    Part(usize),
    Separator(Option<char>),
    Across(Option<bool>),
    DayFirst(Option<bool>),
    Times(Times),
    EveryRowIsCell(bool),
    FillsGaps(bool),
    SummerTime(bool),
    Coupling(Coupling),
    /// The use of the column with this index.
    Role(usize, Role),
    Rating(usize, Typed),
}

pub(super) fn open(state: &mut State, name: String, bytes: Vec<u8>) -> Option<Effect> {
    state.show(Some(Dialog::Preview));
    let ticket = state.ticket();
    let (parts, effect) = match is_packed(&bytes) {
        true => (None, Some(Effect::Unpack(ticket, bytes))),
        false => (Some(Ok([Part::new("", Form::Text, bytes)].into())), None),
    };
    state.import = Some(Import {
        ticket,
        name,
        parts,
        layout: Layout::default(),
        plan: None,
        refusal: None,
    });
    effect
}

pub(super) fn take_parts(state: &mut State, asked: Ticket, parts: Result<Vec<Part>, Error>) {
    let ticket = state.ticket();
    if let Some(import) = state
        .import
        .as_mut()
        .filter(|import| import.ticket == asked)
    {
        (import.ticket, import.parts) = (ticket, Some(parts.map(Into::into)));
    }
}

pub(super) fn choose(state: &mut State, choice: Choice, jobs: &Jobs) {
    let ticket = state.ticket();
    let (Some(import @ Import { parts: Some(_), .. }), Some(reader)) =
        (&mut state.import, &jobs.reader)
    else {
        return;
    };
    let mut layout = import.layout;
    let mut read = reader
        .table
        .as_ref()
        .map(|(table, plan)| (table, plan.clone()));
    import.refusal = None;
    match (choice, &mut read) {
        (Choice::Part(part), _) => {
            layout = Layout {
                part: Some(part),
                ..Layout::default()
            }
        }
        (Choice::Separator(separator), _) => layout.separator = separator,
        (Choice::Across(is_across), _) => layout.is_across = is_across,
        (Choice::DayFirst(is_day_first), _) => layout.is_day_first = is_day_first,
        (Choice::Times(times), Some((table, plan))) => table.respell(plan, times),
        (Choice::EveryRowIsCell(is_cell), Some((_, plan))) => plan.is_every_row_a_cell = is_cell,
        (Choice::FillsGaps(fills), Some((_, plan))) => plan.fills_gaps = fills,
        (Choice::SummerTime(is_heeded), Some((_, plan))) => plan.ignores_summer_time = !is_heeded,
        (Choice::Coupling(coupling), Some((_, plan))) => plan.coupling = Some(coupling),
        (Choice::Role(column, role), Some((table, plan))) => table.assign(plan, column, role),
        (Choice::Rating(column, typed), Some((_, plan))) => {
            match (typed.rating("The rating"), plan.ratings.get_mut(column)) {
                (Ok(rating), Some(own)) => *own = rating,
                (rating, _) => import.refusal = rating.err(),
            }
        }
        (_, None) => {}
    }
    if layout == import.layout {
        import.plan = read.map(|(_, plan)| plan);
    } else {
        (import.ticket, import.layout, import.plan) = (ticket, layout, None);
    }
}

pub(super) fn accept(state: &mut State, jobs: &Jobs) {
    let outcome = jobs
        .reader
        .as_ref()
        .and_then(|reader| reader.outcome.as_ref());
    let Some(Ok(reading)) = outcome else { return };
    if let Some(import) = state.import.take_if(|import| import.refusal.is_none()) {
        state.show(None);
        state.explore(Document::new(reading.problem.clone()), import.origin());
    }
}
