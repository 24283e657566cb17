//! Mouse, pen and finger: drawing, dragging the corridor, picking a limit, panning and hovering.

use crate::app::dial::Dial;
use crate::app::drag::{Device, Drag, Holder};
use crate::app::editing::{Edit, Point, Stroke, cells_at};
use crate::app::site::Rival;
use crate::app::state::{Cursor, State};
use crate::app::terms;
use crate::app::zoom::Zoom;
use crate::problem::Error;

/// As a share of the horizon.
const LEAST_SWEEP: f64 = 0.01;

/// Where a pointer is on the thing that it works, in that thing's own terms and not in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spot {
    /// A share of the time in view, or of a slider, which may lie outside [0, 1]. On a dial, notches.
    pub along: f64,
    /// A relaxed value, a deviation, a switch limit, or a share of the tree's height.
    pub value: f64,
}

/// What a pointer takes hold of. A number is the index of a control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    Surface(usize),
    /// The band of the third schedule, which can be painted if it is the user's own.
    Band(usize),
    Corridor,
    /// Any other part of a plot along time.
    Timeline,
    /// The strip that shows the whole horizon, of which a spot there is a share.
    Overview,
    /// The later edge of the view on it, or else the earlier one.
    OverviewEdge {
        is_end: bool,
    },
    Tree,
    Solid,
    Dial(Dial),
    Chart,
    CellSlider,
    Slider,
}

#[derive(Clone, Debug)]
pub enum Pointer {
    Press {
        id: i32,
        device: Device,
        is_primary: bool,
        grip: Grip,
        at: Spot,
    },
    /// With every position that the browser has gathered since the last move.
    Move {
        id: i32,
        path: Vec<Spot>,
    },
    Release {
        id: i32,
    },
    /// The browser has taken the pointer for a scroll, or found it to be a palm.
    Cancel {
        id: i32,
    },
    /// It is over this share of the time in view, on the plot of a control or of all.
    OverTime {
        control: Option<usize>,
        along: f64,
    },
    OverLimit(u32),
    OverNode(Option<usize>),
    Leave {
        is_finger: bool,
    },
}

pub(super) fn apply(state: &mut State, event: Pointer) -> Result<(), Error> {
    match event {
        Pointer::Press {
            id,
            device,
            is_primary,
            grip,
            at,
        } => {
            match (state.drag.as_ref().map(|(holder, _)| holder.device), device) {
                (None, _) => {}
                // That was the hand that holds the pen.
                (Some(Device::Finger), Device::Pen) => cancel(state),
                (Some(Device::Pen | Device::Mouse), Device::Finger) => return Ok(()),
                (Some(_), _) if !is_primary => return Ok(()),
                // The last release has gone astray.
                (Some(_), _) => {}
            }
            state.let_go();
            let view = state.view.clone().into();
            state.drag = take_hold(state, grip, at).map(|drag| (Holder { id, device, view }, drag));
            // Taking hold of an edge changes nothing until it is moved.
            if !matches!(
                state.drag,
                Some((_, Drag::Corridor | Drag::Frame(_) | Drag::Dial(..)))
            ) {
                follow(state, id, &[at])?;
            }
        }
        Pointer::Move { id, path } => follow(state, id, &path)?,
        Pointer::Release { id } => _ = state.drag.take_if(|(holder, _)| holder.id == id),
        Pointer::Cancel { id } if state.is_held_by(id) => cancel(state),
        Pointer::Cancel { .. } => {}
        Pointer::OverTime { control, along } => {
            state.cursor = Some(Cursor {
                control: control.unwrap_or(state.view.selected),
                cell: cell(state, along),
                is_keyed: false,
            });
        }
        Pointer::OverLimit(limit) => state.hovered_limit = Some(limit),
        Pointer::OverNode(node) => state.hovered_node = node,
        Pointer::Leave { is_finger } => {
            state.cursor.take_if(|cursor| !cursor.is_keyed);
            state.hovered_limit = None;
            // A finger cannot hover, so what it has touched stays marked.
            state.hovered_node.take_if(|_| !is_finger);
        }
    }
    Ok(())
}

/// Undoes all that the pointer that is down has done.
fn cancel(state: &mut State) {
    if let Some((holder, _)) = state.drag.take() {
        state.relaxing = None;
        state.history.cancel_gesture();
        state.view = *holder.view;
    }
}

/// Past the edge of a zoomed view, a stroke must not change what is out of sight.
fn time(state: &State, along: f64) -> f64 {
    let (from, to) = state.view.zoom.times(state.problem().grid());
    from + along.clamp(0.0, 1.0) * (to - from)
}

fn cell(state: &State, along: f64) -> usize {
    state.problem().grid().cell_at(time(state, along))
}

fn point(state: &State, at: Spot) -> Point {
    Point {
        time: time(state, at.along),
        value: at.value,
    }
}

/// A plot that has not been drawn yet has no scales, and so no spots.
fn is_placed(at: &Spot) -> bool {
    at.along.is_finite() && at.value.is_finite()
}

fn take_hold(state: &mut State, grip: Grip, at: Spot) -> Option<Drag> {
    let (zoom, wanted) = (state.view.zoom, state.wanted());
    Some(match grip {
        _ if !is_placed(&at) => return None,
        Grip::Surface(k) | Grip::Band(k) if k >= state.problem().controls().len() => return None,
        Grip::Surface(k) if wanted.is_locked => paint(state, k, false, at),
        Grip::Surface(k) => {
            state.view.selected = k;
            let span = time(state, 1.0) - time(state, 0.0);
            Drag::Draw(
                Stroke::new(state.problem(), k, state.view.tool, point(state, at), span).into(),
            )
        }
        Grip::Band(k) if wanted.rival == Some(Rival::Own) => paint(state, k, true, at),
        Grip::Corridor if !wanted.is_locked => Drag::Corridor,
        Grip::Corridor | Grip::Band(_) | Grip::Timeline => Drag::Pan(at.along, zoom),
        Grip::Tree => Drag::Roam((at.along, at.value), (zoom, state.view.rows)),
        Grip::Solid => Drag::Spin(at.along, state.bearing),
        Grip::Dial(dial) => Drag::Dial(dial, dial.value(state.problem()), at.along),
        Grip::Overview if zoom == Zoom::WHOLE => Drag::Frame(at.along.clamp(0.0, 1.0)),
        Grip::Overview => {
            let held =
                Some(at.along - zoom.start()).filter(|held| (0.0..=zoom.span()).contains(held));
            Drag::Slide(held.unwrap_or(zoom.span() / 2.0))
        }
        Grip::OverviewEdge { is_end: true } => Drag::Frame(zoom.start()),
        Grip::OverviewEdge { is_end: false } => Drag::Frame(zoom.start() + zoom.span()),
        Grip::Chart => Drag::Chart,
        Grip::CellSlider => Drag::CellSlider,
        Grip::Slider => Drag::Slider,
    })
}

/// A stroke turns cells over from what its first one was. Under SOS1 it paints the mode of its
/// surface, or on the band that all modes share, the one after the first cell's.
fn paint(state: &State, k: usize, is_band: bool, at: Spot) -> Drag {
    let (document, last_cell) = (state.document(), cell(state, at.along));
    let next = (document.painted_mode(last_cell) + 1) % document.problem.controls().len();
    let (control, on) = match document.problem.is_sos1() {
        true => (if is_band { next } else { k }, true),
        false => (k, !document.is_painted(k, last_cell)),
    };
    Drag::Paint {
        control,
        on,
        last_cell,
    }
}

fn follow(state: &mut State, id: i32, path: &[Spot]) -> Result<(), Error> {
    let Some(&at) = path.last().filter(|_| path.iter().all(is_placed)) else {
        return Ok(());
    };
    // It is set aside meanwhile, since an edit ends any stroke but its own.
    let Some((holder, mut drag)) = state.drag.take_if(|(holder, _)| holder.id == id) else {
        return Ok(());
    };
    let outcome = match &mut drag {
        Drag::Draw(stroke) => {
            let mut spec = state.problem().spec().clone();
            path.iter()
                .for_each(|&at| stroke.extend(&mut spec, point(state, at)));
            state
                .document()
                .clone()
                .with_spec(spec)
                .map(|document| state.record(document))
        }
        Drag::Paint {
            control,
            on,
            last_cell,
        } => {
            let to = cell(state, at.along);
            let from = std::mem::replace(last_cell, to);
            state.edit(Edit::Paint(*control, from.min(to)..from.max(to) + 1, *on))
        }
        Drag::Corridor => state.edit(Edit::Corridor(terms::rounded(
            state.problem(),
            at.value.abs(),
            3,
        ))),
        Drag::Chart => state.edit(Edit::Limit(state.view.selected, Some(at.value as u32))),
        Drag::CellSlider => state.edit(Edit::Cells(cells_at(at.along))),
        Drag::Pan(start, zoom) => {
            state.view.zoom = zoom.panned(*start - at.along);
            Ok(())
        }
        Drag::Roam(start, (zoom, rows)) => {
            state.view.zoom = zoom.panned(start.0 - at.along);
            state.view.rows = rows.panned(start.1 - at.value);
            Ok(())
        }
        Drag::Spin(start, bearing) => {
            state.bearing = *bearing + 360.0 * (at.along - *start);
            Ok(())
        }
        Drag::Dial(dial, value, start) => {
            let edit = dial.turned(*value, (at.along - *start).round() as i32);
            edit.map_or(Ok(()), |edit| state.edit(edit))
        }
        Drag::Slide(held) => {
            state.view.zoom = Zoom::new(at.along - *held, state.view.zoom.span());
            Ok(())
        }
        // A click that slips by a pixel or two should not zoom in a hundredfold.
        Drag::Frame(fixed)
            if state.view.zoom == Zoom::WHOLE && (at.along - *fixed).abs() < LEAST_SWEEP =>
        {
            Ok(())
        }
        Drag::Frame(fixed) => {
            state.view.zoom = Zoom::between(*fixed, at.along, state.problem().grid());
            Ok(())
        }
        Drag::Slider => Ok(()),
    };
    state.drag = Some((holder, drag));
    outcome
}
