//! What a machine computes with: one number, or a pack of them side by side, which spreads the cost
//! of interpreting and fills the processor's vector units.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

use bytemuck::cast;
use wide::f64x2;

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
    fn sqrt(self) -> Self;
    /// With 0 in place of what is not finite.
    fn finite(self) -> Self;

    /// The same value. A plain copy of a pack becomes a call into the browser, which takes far longer.
    #[inline(always)]
    fn copied(self) -> Self {
        self + Self::all(0.0)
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
    fn sqrt(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn finite(self) -> Self {
        if self.is_finite() { self } else { 0.0 }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Pack(pub [f64; LANES]);

/// The pack in which each two lanes have this value, where each of the `packs` stands for the same two
/// of its own. A build for size would neither unroll a loop nor find the vector instructions.
macro_rules! in_pairs {
    ($($packs:ident),* => $value:expr) => {{
        $(let $packs: [f64x2; LANES / 2] = cast($packs.0);)*
        macro_rules! pair {
            ($index:literal) => {{
                $(let $packs = $packs[$index];)*
                $value
            }};
        }
        Pack(cast([pair!(0), pair!(1), pair!(2), pair!(3), pair!(4), pair!(5), pair!(6), pair!(7)]))
    }};
}

impl Number for Pack {
    #[inline(always)]
    fn all(value: f64) -> Self {
        in_pairs!(=> f64x2::splat(value))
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
    fn sqrt(self) -> Self {
        let a = self;
        in_pairs!(a => a.sqrt())
    }

    #[inline(always)]
    fn finite(self) -> Self {
        let a = self;
        in_pairs!(a => a & a.is_finite())
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:tt),*) => {$(
        impl $name for Pack {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let (a, b) = (self, other);
                in_pairs!(a, b => a $sign b)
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
