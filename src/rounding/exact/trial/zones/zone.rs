//! A box of states at the end of a run.

/// The whole numbers from `lo` to `hi`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub lo: i32,
    pub hi: i32,
}

impl Span {
    #[inline(always)]
    pub fn at_least(&mut self, least: i32) {
        self.lo = if least > self.lo { least } else { self.lo };
    }

    #[inline(always)]
    pub fn at_most(&mut self, most: i32) {
        self.hi = if most < self.hi { most } else { self.hi };
    }

    /// Narrows it to `lo..=hi`. `None` if nothing is left.
    #[inline(always)]
    pub fn within(&mut self, lo: i32, hi: i32) -> Option<()> {
        self.at_least(lo);
        self.at_most(hi);
        (self.lo <= self.hi).then_some(())
    }
}

/// The spans of a zone: the time; the level of the run that ends then; each mode's on-time; and, if
/// there is a least off-time, for each mode a time from which it may come on.
pub type Zone = [Span];
pub const TIME: usize = 0;
pub const LEVEL: usize = 1;
pub const ON_TIMES: usize = 2;

/// It falls whenever a zone is narrowed.
#[inline]
pub fn extent(zone: &Zone) -> i32 {
    let mut sum = 0;
    for span in zone {
        sum += span.hi - span.lo;
    }
    sum
}

#[inline(always)]
pub fn holds(own: &Zone, other: &Zone) -> bool {
    for i in 0..own.len().min(other.len()) {
        if own[i].lo > other[i].lo || own[i].hi < other[i].hi {
            return false;
        }
    }
    true
}
