//! A lower bound on an expression over all values of the states, by interval arithmetic.

use super::operation::Operation::{self, *};
use super::tape::Tape;

pub type Interval = (f64, f64);

pub const EVERYTHING: Interval = (f64::NEG_INFINITY, f64::INFINITY);

/// No defined value of output `index` is lower, for inputs within their intervals.
pub fn floor(tape: &Tape, index: usize, inputs: &[Interval]) -> f64 {
    let mut registers = inputs.to_vec();
    registers.extend(tape.constants.iter().map(|&constant| (constant, constant)));
    for &(operation, a, b) in &tape.instructions {
        let result = match operation {
            Multiply if a == b => {
                let size = apply(Abs, registers[a], registers[a]);
                apply(Multiply, size, size)
            }
            _ => apply(operation, registers[a], registers[b]),
        };
        registers.push(if result.0 <= result.1 {
            result
        } else {
            EVERYTHING
        });
    }
    registers[tape.outputs[index]].0
}

fn apply(operation: Operation, a: Interval, b: Interval) -> Interval {
    let rising = |a: Interval| (operation.apply(a.0, b.0), operation.apply(a.1, b.1));
    match operation {
        Add | Min | Max | Exp | Atan | Tanh | Sign | Step | Guard => rising(a),
        Sqrt | Log => rising((a.0.max(0.0), a.1)),
        Subtract => (a.0 - b.1, a.1 - b.0),
        Multiply | Gate => {
            // The ends are limits of finite numbers, so zero times an infinite end is zero.
            let corners = [a.0 * b.0, a.0 * b.1, a.1 * b.0, a.1 * b.1]
                .map(|x| if x.is_nan() { 0.0 } else { x });
            (
                corners.into_iter().fold(f64::INFINITY, f64::min),
                corners.into_iter().fold(f64::NEG_INFINITY, f64::max),
            )
        }
        Divide if b.0 > 0.0 || b.1 < 0.0 => apply(Multiply, a, (1.0 / b.1, 1.0 / b.0)),
        Power if a.0 >= 0.0 || b.0 == b.1 && b.0.abs() % 2.0 != 1.0 => (0.0, f64::INFINITY),
        Abs => (a.0.max(-a.1).max(0.0), a.1.max(-a.0)),
        Sin | Cos => (-1.0, 1.0),
        Asin => (-1.6, 1.6),
        Acos => (0.0, 3.2),
        Divide | Power | Tan => EVERYTHING,
    }
}
