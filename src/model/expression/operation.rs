//! The operations that equations are made of.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Tanh,
    Abs,
    Sign,
    /// 1 from 0 on, and 0 below.
    Step,
    /// The same, as the condition of a branch that may be undefined, and so never to be blurred.
    Guard,
    /// A product that is 0 where its first factor is, whatever the second.
    Gate,
}

use Operation::*;

impl Operation {
    /// A function of one argument ignores `b`. NaN is passed on, except through a closed gate.
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            Divide => a / b,
            Power => a.powf(b),
            Min if a <= b || a.is_nan() => a,
            Max if a >= b || a.is_nan() => a,
            Min | Max => b,
            Sqrt => a.sqrt(),
            Exp => a.exp(),
            Log => a.ln(),
            Sin => a.sin(),
            Cos => a.cos(),
            Tan => a.tan(),
            Asin => a.asin(),
            Acos => a.acos(),
            Atan => a.atan(),
            Tanh => a.tanh(),
            Abs => a.abs(),
            Sign | Step | Guard if a.is_nan() => a,
            Sign | Gate if a == 0.0 => 0.0,
            Sign => a.signum(),
            Step | Guard => f64::from(a >= 0.0),
            Gate => a * b,
        }
    }

    /// What has gone wrong if it gives no finite result from moderate arguments.
    pub fn complaint(self) -> Option<&'static str> {
        match self {
            Divide => Some("divides by zero"),
            Sqrt => Some("takes the square root of a negative number"),
            Log => Some("takes the logarithm of a number that is not positive"),
            Power => Some("takes a power that is not defined"),
            Asin | Acos => Some("takes asin or acos of a number outside −1 to 1"),
            _ => None,
        }
    }
}
