//! The corridor of one mode, in whole cells, read from either side: the on-times that a point allows,
//! and the points that a run's level allows.

use std::sync::Arc;

use crate::rounding::track::Track;

/// The most answers of each kind that are remembered.
const REMEMBERED: usize = 512;

#[derive(Debug)]
pub struct Walls {
    integral: Arc<Vec<i64>>,
    width: i64,
    /// A cell is 2^shift ticks.
    shift: u32,
    /// A level and its point. Each level has a place for `reach` and `opening`, off and on.
    known: Vec<[(i32, i32); 4]>,
}

impl Walls {
    /// `None` if the deviation that is carried in leaves the first cell no value. Otherwise both
    /// walls start at 0, and rise by at most one a cell.
    pub fn new(track: &Track, width: i64) -> Option<Self> {
        let (least, most) = track.on_times(1, width);
        let places = REMEMBERED.min(track.clock.cells.next_power_of_two());
        (least <= most).then(|| Self {
            integral: track.integral.clone(),
            width,
            shift: track.clock.ticks(1).ilog2(),
            known: vec![[(-1, 0); 4]; places],
        })
    }

    /// The least on-time at `point`.
    #[inline(always)]
    pub fn least(&self, point: i32) -> i32 {
        (-((self.width - self.integral[point as usize]) >> self.shift)).max(0) as i32
    }

    /// The most on-time at `point`.
    #[inline(always)]
    pub fn most(&self, point: i32) -> i32 {
        ((self.integral[point as usize] + self.width) >> self.shift).min(point.into()) as i32
    }

    /// The last point at which a run of value `on` may have this `level`.
    #[inline(always)]
    pub fn reach(&mut self, on: bool, level: i32) -> i32 {
        self.recall(usize::from(on), level)
    }

    /// The first such point, which is past the end if there is none.
    #[inline(always)]
    pub fn opening(&mut self, on: bool, level: i32) -> i32 {
        self.recall(2 + usize::from(on), level)
    }

    #[inline(always)]
    fn recall(&mut self, kind: usize, level: i32) -> i32 {
        let place = level as usize & (self.known.len() - 1);
        match self.known[place][kind] {
            (known, point) if known == level => point,
            _ => {
                let point = self.find(kind, level);
                self.known[place][kind] = (level, point);
                point
            }
        }
    }

    #[cold]
    fn find(&self, kind: usize, level: i32) -> i32 {
        let (on, ticks) = (kind % 2 == 1, i64::from(level) << self.shift);
        match kind {
            0 | 1 => self.last_point_by(on, ticks + self.width),
            _ if level == 0 => 0,
            _ => level.max(self.last_point_by(on, ticks - self.width - 1) + 1),
        }
    }

    /// The last point whose ideal level is at most `ticks`, or 0.
    fn last_point_by(&self, on: bool, ticks: i64) -> i32 {
        let (mut low, mut high) = (0, self.integral.len());
        while high - low > 1 {
            let point = (low + high) / 2;
            let ideal = match on {
                true => ((point as i64) << self.shift) - self.integral[point],
                false => self.integral[point],
            };
            (low, high) = if ideal <= ticks {
                (point, high)
            } else {
                (low, point)
            };
        }
        low as i32
    }
}
