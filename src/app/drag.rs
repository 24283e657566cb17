//! The pointer that is down, and what it is doing.

use super::dial::Dial;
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
    /// Panning the tree, from this share of its width and of its height, and these zooms.
    Roam((f64, f64), (Zoom, Zoom)),
    /// Turning a solid, from this share of its figure's width and this bearing.
    Spin(f64, f64),
    /// Turning a number in the text, from this value, with the notch at which that began.
    Dial(Dial, Option<u32>, f64),
    Chart,
    CellSlider,
    /// A slider that sends its own values.
    Slider,
}
