//! Enough of a zone to see at a glance that it does not hold another. A wrong "no" only costs time.

/// The most modes that a summary has a field for.
const FIELDS: usize = 16;

#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Marks {
    pub mode: u8,
    /// A hash of the runs that each mode needs. Zones that differ in those seldom hold each other.
    key: u16,
    /// For each mode, a few bits of the most on-time that it has beyond what those runs need. The top bit
    /// of each field is 0, so that one subtraction compares all.
    summary: u64,
}

/// The bits of a field.
#[inline]
pub fn bits(modes: usize) -> u32 {
    (64 / modes as u32).clamp(4, 16)
}

impl Marks {
    /// From the runs that each mode needs, and its on-time beyond those, in any unit.
    #[inline]
    pub fn new(mode: u8, runs: &[i32], beyond: impl Fn(usize) -> i32) -> Self {
        let (bits, mut key, mut summary) = (bits(runs.len()), u32::from(mode) + 1, 0);
        for (k, &runs) in runs.iter().enumerate() {
            key = (key.rotate_left(13) ^ runs as u32).wrapping_mul(0x9E37_79B9);
            if k < FIELDS {
                summary = summary << bits | beyond(k).clamp(0, (1 << (bits - 1)) - 1) as u64;
            }
        }
        let key = (key >> 16) as u16;
        Self { mode, key, summary }
    }

    /// The top bit of each field.
    #[inline]
    pub fn tops(modes: usize) -> u64 {
        let bits = bits(modes);
        (0..modes.min(FIELDS)).fold(0, |tops, _| tops << bits | 1 << (bits - 1))
    }

    /// One of `count`, which is a power of two.
    #[inline]
    pub fn bucket(self, count: usize) -> usize {
        usize::from(self.key) & (count - 1)
    }

    #[inline(always)]
    pub fn may_hold(self, other: Self, tops: u64) -> bool {
        ((self.summary | tops) - other.summary) & tops == tops
            && self.key == other.key
            && self.mode == other.mode
    }
}
