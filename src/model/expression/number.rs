//! What a machine computes with: one number, or a pack of them side by side, which spreads the cost
//! of interpreting and fills the processor's vector units.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

pub const LANES: usize = 16;

pub trait Number:
    Copy
    + Debug
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + AddAssign
{
    /// The same value in every lane.
    fn all(value: f64) -> Self;
    fn lanes(&self) -> &[f64];
    fn lanes_mut(&mut self) -> &mut [f64];
    /// For what is cheap enough to be worth spelling out for each lane.
    fn with(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self;

    /// With 0 in place of what is not finite.
    #[inline(always)]
    fn finite(self) -> Self {
        self.with(self, |x, _| if x.abs() < f64::INFINITY { x } else { 0.0 })
    }
}

impl Number for f64 {
    #[inline(always)]
    fn all(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        std::slice::from_ref(self)
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [f64] {
        std::slice::from_mut(self)
    }

    #[inline(always)]
    fn with(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        combine(self, other)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Pack(pub [f64; LANES]);

/// A build for size would neither unroll nor vectorise a loop over the lanes.
macro_rules! in_lanes {
    ($lane:ident => $value:expr) => { in_lanes!($lane, $value, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
    ($lane:ident, $value:expr, $($index:literal)*) => { Pack([$({ let $lane = $index; $value }),*]) };
}

impl Number for Pack {
    #[inline(always)]
    fn all(value: f64) -> Self {
        in_lanes!(_lane => value)
    }

    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        &self.0
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }

    #[inline(always)]
    fn with(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        in_lanes!(lane => combine(self.0[lane], other.0[lane]))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:tt),*) => {$(
        impl $name for Pack {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                in_lanes!(lane => self.0[lane] $sign other.0[lane])
            }
        }
    )*};
}

operators!(Add add +, Sub sub -, Mul mul *, Div div /);

impl AddAssign for Pack {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
