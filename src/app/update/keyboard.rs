//! Drawing and painting by keyboard.

use crate::app::editing::{Edit, Point, Stroke, Tool};
use crate::app::state::{Cursor, State};
use crate::app::zoom::Zoom;
use crate::problem::Error;

const VALUE_STEP: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Left,
    Right,
    PageBack,
    PageOn,
    First,
    Last,
    Up,
    Down,
    Zero,
    One,
    /// Uses the tool in hand, or turns a painted cell over.
    Apply,
}

#[derive(Clone, Copy, Debug)]
pub enum PlotKey {
    /// On the surface of a control, or on the band of the user's own schedule for it.
    Press {
        control: usize,
        is_band: bool,
        key: Key,
        is_shifted: bool,
    },
    /// The plot has lost the focus.
    Leave,
}

pub(super) fn apply(state: &mut State, event: PlotKey) -> Result<(), Error> {
    let PlotKey::Press {
        control: k,
        is_band,
        key,
        is_shifted,
    } = event
    else {
        state.cursor.take_if(|cursor| cursor.is_keyed);
        return Ok(());
    };
    let problem = state.problem().clone();
    let Some(control) = problem.controls().get(k).filter(|_| state.drag.is_none()) else {
        return Ok(());
    };
    let grid = problem.grid();
    let ((from, to), last) = (state.view.zoom.times(grid), grid.cells() - 1);
    let start = state
        .cursor
        .map_or(grid.cell_at(from), |cursor| cursor.cell.min(last));
    let (page, before) = (
        ((grid.cell_at(to) - grid.cell_at(from)) / 20).max(2),
        control.relaxed[start],
    );
    // Moving with Shift held carries the value along.
    let carried = is_shifted.then_some(before);
    let (cell, value) = match key {
        Key::Left => (start.saturating_sub(1), carried),
        Key::Right => ((start + 1).min(last), carried),
        Key::PageBack => (start.saturating_sub(page), carried),
        Key::PageOn => ((start + page).min(last), carried),
        Key::First => (0, carried),
        Key::Last => (last, carried),
        Key::Up => (start, Some(before + VALUE_STEP)),
        Key::Down => (start, Some(before - VALUE_STEP)),
        Key::Zero => (start, Some(0.0)),
        Key::One => (start, Some(1.0)),
        Key::Apply => (start, Some(before)),
    };
    let centre = |cell: usize| grid.points()[cell].midpoint(grid.points()[cell + 1]);
    if !(from..to).contains(&centre(cell)) {
        let (share, span) = (
            (centre(cell) - grid.start()) / grid.horizon(),
            state.view.zoom.span(),
        );
        state.view.zoom = Zoom::new(share - span / 2.0, span);
    }
    state.cursor = Some(Cursor {
        control: k,
        cell,
        is_keyed: true,
    });

    let Some(value) = value else { return Ok(()) };
    if is_band || state.wanted().is_locked {
        // Modes share their band, where the keys work on the one that is on.
        let is_shared = is_band && problem.is_sos1();
        let k = if is_shared {
            state.document().painted_mode(start)
        } else {
            k
        };
        let on = match key {
            Key::One | Key::Up => true,
            Key::Zero | Key::Down => false,
            _ => state.document().is_painted(k, start) != (key == Key::Apply),
        };
        return state.edit(Edit::Paint(k, start.min(cell)..start.max(cell) + 1, on));
    }
    let point = |cell: usize| Point {
        time: centre(cell),
        value,
    };
    let tool = if value == before {
        state.view.tool
    } else {
        Tool::Freehand
    };
    let mut spec = problem.spec().clone();
    Stroke::new(&problem, k, tool, point(start), to - from).extend(&mut spec, point(cell));
    state.record(state.document().clone().with_spec(spec)?);
    Ok(())
}
