//! The time that the picture of a model shows.

use super::effect::Ticket;

#[derive(Clone, Copy, Debug)]
pub struct Film {
    /// A share of the horizon. While it plays it runs a little past 1, as a rest before it repeats.
    pub(super) at: f64,
    /// With the time of the last tick.
    pub(super) playing: Option<(Ticket, f64)>,
    /// Whether the user has stopped it, so that it does not start by itself.
    pub(super) is_held: bool,
}

impl Default for Film {
    /// A still picture shows how things end.
    fn default() -> Self {
        Self {
            at: 1.0,
            playing: None,
            is_held: false,
        }
    }
}

impl Film {
    pub fn share(&self) -> f64 {
        self.at.min(1.0)
    }

    pub fn is_playing(&self) -> bool {
        self.playing.is_some()
    }
}
