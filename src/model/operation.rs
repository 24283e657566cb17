//! The operations that equations are made of, with their first and second derivatives.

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
}

use Operation::*;

/// The functions by name, with the number of their arguments.
pub const FUNCTIONS: [(&str, Operation, usize); 15] = [
    ("sqrt", Sqrt, 1),
    ("exp", Exp, 1),
    ("log", Log, 1),
    ("ln", Log, 1),
    ("sin", Sin, 1),
    ("cos", Cos, 1),
    ("tan", Tan, 1),
    ("asin", Asin, 1),
    ("acos", Acos, 1),
    ("atan", Atan, 1),
    ("tanh", Tanh, 1),
    ("abs", Abs, 1),
    ("min", Min, 2),
    ("max", Max, 2),
    ("pow", Power, 2),
];

impl Operation {
    /// A function of one argument ignores `b`. NaN is always passed on.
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
        }
    }

    /// The derivatives by a and by b, and then by a twice, by a and b, and by b twice, where the
    /// result is `value`. At a kink they are those of one side.
    pub fn derivatives(self, a: f64, b: f64, value: f64) -> ([f64; 2], [f64; 3]) {
        let unary = |first: f64, second: f64| ([first, 0.0], [second, 0.0, 0.0]);
        match self {
            Add => ([1.0, 1.0], [0.0; 3]),
            Subtract => ([1.0, -1.0], [0.0; 3]),
            Multiply => ([b, a], [0.0, 1.0, 0.0]),
            Divide => (
                [1.0 / b, -value / b],
                [0.0, -1.0 / (b * b), 2.0 * value / (b * b)],
            ),
            Power => {
                // Where the base is not positive, only a fixed exponent makes sense.
                let (log, lower) = (if a > 0.0 { a.ln() } else { 0.0 }, a.powf(b - 1.0));
                let second = [
                    b * (b - 1.0) * a.powf(b - 2.0),
                    lower * (1.0 + b * log),
                    value * log * log,
                ];
                ([b * lower, value * log], second)
            }
            Min | Max => (if value == a { [1.0, 0.0] } else { [0.0, 1.0] }, [0.0; 3]),
            Sqrt => unary(0.5 / value, -0.25 / (a * value)),
            Exp => unary(value, value),
            Log => unary(1.0 / a, -1.0 / (a * a)),
            Sin => unary(a.cos(), -value),
            Cos => unary(-a.sin(), -value),
            Tan => unary(1.0 + value * value, 2.0 * value * (1.0 + value * value)),
            Asin | Acos => {
                let first = if self == Asin { 1.0 } else { -1.0 } / (1.0 - a * a).sqrt();
                unary(first, first * a / (1.0 - a * a))
            }
            Atan => unary(1.0 / (1.0 + a * a), -2.0 * a / (1.0 + a * a).powi(2)),
            Tanh => unary(1.0 - value * value, -2.0 * value * (1.0 - value * value)),
            Abs => unary(a.signum(), 0.0),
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
