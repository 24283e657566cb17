//! The pointer that is down, and what it is doing.

use super::editing::Stroke;
use super::view::View;
use super::zoom::Zoom;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Device {
    Mouse,
    Pen,
    /// Or a palm, which browsers do not tell from one.
    Finger,
}

#[derive(Debug)]
pub struct Holder {
    pub id: i32,
    pub device: Device,
    /// As it was at the press, to go back to if the pointer is cancelled.
    pub(super) view: Box<View>,
}

#[derive(Debug)]
pub enum Drag {
    Draw(Box<Stroke>),
    Corridor,
    /// Painting the user's own schedule.
    Paint {
        control: usize,
        on: bool,
        last_cell: usize,
    },
    /// Panning, from this share of the view and this zoom.
    Pan(f64, Zoom),
    /// Moving the view on the overview, held this share of the horizon after its start.
    Slide(f64),
    /// Moving one edge of the view there, while the other stays at this share.
    Frame(f64),
    Chart,
    CellSlider,
    /// A slider that sends its own values.
    Slider,
}
