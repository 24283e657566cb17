//! The steps that a search may still take before it pauses.

/// Steps left to spend. One step is roughly one merge of staircases or one run tried: tens of
/// nanoseconds. How a search is sliced never changes what it does.
#[derive(Debug)]
pub struct Work(u64);

impl Work {
    pub fn new(steps: u64) -> Self {
        Self(steps)
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) {
        self.0 = self.0.saturating_sub(steps);
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}
