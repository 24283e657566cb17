//! What a panel is.

use crate::app::{Scene, State};
use crate::web::markup::Found;
use crate::web::widgets::{Canvas, Frame};

/// A panel, once it has found its elements and listens to them.
pub type Built = Found<Box<dyn Panel>>;
pub type Build = fn() -> Built;

/// A panel takes part in the phases that it needs. All panels finish one phase before the next
/// begins, so that the browser lays the page out once a frame at most.
pub trait Panel {
    /// Straight after every action, for what cannot wait for a frame, such as opening a dialog.
    fn respond(&mut self, _: &State) {}

    /// Fills in fields and makes rows, if more than the curves has changed.
    fn arrange(&mut self, _: Scene) {}

    /// They are measured after arranging, and when the window changes.
    fn canvases(&mut self) -> Vec<&mut Canvas> {
        Vec::new()
    }

    fn draw(&mut self, _: Scene, _: Frame) {}

    /// Sets the texts that follow the answers.
    fn write(&mut self, _: Scene) {}

    /// Once everything has its size, for scrolling.
    fn settle(&mut self) {}
}
