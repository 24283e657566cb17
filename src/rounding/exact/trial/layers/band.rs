//! The on-times from which one control can still keep the corridor and its quotas of on-time.
//!
//! All of those bound differences of the on-time at two points, so bounds can be handed back from
//! the end. They see from afar what a layer would only find by trying: that a quota next week needs
//! the control to fall behind today.

use crate::problem::sort_by_number;
use crate::rounding::track::Track;

const NONE: (i64, i64) = (1, 0);

/// The least and the most on-time at each point, in units. Empty if there is no such quota.
#[derive(Debug, Default)]
pub struct Band(Vec<(i64, i64)>);

impl Band {
    pub fn new(track: &Track, width: i64) -> Self {
        let mut windows = Vec::from_iter(track.quotas.windows().filter(|own| own.limits_time()));
        if windows.is_empty() {
            return Self::default();
        }
        sort_by_number(&mut windows, |window| window.cells.start as f64);
        let clock = &track.clock;
        let mut bounds = vec![(0, track.total_up); clock.cells + 1];
        for point in (0..=clock.cells).rev() {
            let (mut least, mut most) = track.on_times(point, width);
            if let Some(&next) = bounds.get(point + 1) {
                let may_be = |on: bool| i64::from(track.may_be(on, point));
                least = least.max(next.0 - may_be(true) * clock.length(point));
                most = most.min(next.1 - (1 - may_be(false)) * clock.length(point));
            }
            while let Some(window) = windows.pop_if(|window| window.cells.start == point) {
                // Its cells may be on where they lie outside it, too.
                let longest = clock.units(window.most + window.outside(point, clock));
                least = least.max(bounds[window.cells.end].0 - longest);
                most = most.min(bounds[window.cells.end].1 - clock.units_up(window.least));
            }
            if least > most {
                return Self(vec![NONE]);
            }
            bounds[point] = (least, most);
        }
        Self(bounds)
    }

    #[inline]
    pub fn at(&self, point: usize) -> (i64, i64) {
        self.0
            .get(point)
            .or(self.0.last())
            .copied()
            .unwrap_or((0, i64::MAX))
    }

    /// Whether no schedule stays within it.
    pub fn is_closed(&self) -> bool {
        self.at(0) == NONE
    }
}
