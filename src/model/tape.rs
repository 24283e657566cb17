//! Expressions as a list of instructions, run on plain numbers, on many at once, or on jets.
//!
//! A register is a row of doubles. In *lanes*, they are the same value in many trajectories, which
//! spreads the cost of interpreting. In a *jet*, they are a value, its gradient and the lower
//! triangle of its Hessian, which the chain rule carries along exactly. Sums and multiples of
//! registers mean the same in both, so one integrator serves both.

use std::sync::Arc;

use super::graph::{Graph, Id, Node};
use super::operation::Operation;

/// The inputs are the first registers, the constants are next, and each instruction fills one more.
#[derive(Debug)]
pub struct Tape {
    pub inputs: usize,
    pub constants: Vec<f64>,
    pub instructions: Vec<(Operation, usize, usize)>,
    pub outputs: Vec<usize>,
}

impl Tape {
    pub fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let is_needed = graph.needed_by(outputs);
        let needed = || {
            graph
                .nodes
                .iter()
                .enumerate()
                .filter(|&(id, _)| is_needed[id])
        };
        let inputs = graph
            .nodes
            .iter()
            .take_while(|node| **node == Node::Input)
            .count();
        let (mut registers, mut constants, mut instructions): (Vec<usize>, _, _) =
            ((0..graph.nodes.len()).collect(), Vec::new(), Vec::new());
        for (id, node) in needed() {
            if let Node::Constant(bits) = *node {
                registers[id] = inputs + constants.len();
                constants.push(f64::from_bits(bits));
            }
        }
        for (id, node) in needed() {
            if let Node::Apply(operation, a, b) = *node {
                registers[id] = inputs + constants.len() + instructions.len();
                instructions.push((operation, registers[a], registers[b]));
            }
        }
        let outputs = outputs.iter().map(|&id| registers[id]).collect();
        Self {
            inputs,
            constants,
            instructions,
            outputs,
        }
    }

    fn first_result(&self) -> usize {
        self.inputs + self.constants.len()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numbers {
    Lanes(usize),
    /// In this many directions.
    Jets(usize),
}

impl Numbers {
    pub const PLAIN: Self = Self::Lanes(1);

    /// The doubles in a register.
    pub fn width(self) -> usize {
        match self {
            Self::Lanes(lanes) => lanes,
            Self::Jets(directions) => (directions + 1) * (directions + 2) / 2,
        }
    }

    /// How many of them, from the first, are values and not derivatives.
    pub fn values(self) -> usize {
        match self {
            Self::Lanes(lanes) => lanes,
            Self::Jets(_) => 1,
        }
    }
}

#[derive(Debug)]
pub struct Machine {
    tape: Arc<Tape>,
    pub numbers: Numbers,
    width: usize,
    registers: Vec<f64>,
}

impl Machine {
    pub fn new(tape: &Arc<Tape>, numbers: Numbers) -> Self {
        let width = numbers.width();
        let registers = vec![0.0; (tape.first_result() + tape.instructions.len()) * width];
        let mut machine = Self {
            tape: tape.clone(),
            numbers,
            width,
            registers,
        };
        for (i, &constant) in tape.constants.iter().enumerate() {
            machine.register(tape.inputs + i)[..numbers.values()].fill(constant);
        }
        machine
    }

    pub fn register(&mut self, index: usize) -> &mut [f64] {
        &mut self.registers[index * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn output(&self, index: usize) -> &[f64] {
        &self.registers[self.tape.outputs[index] * self.width..][..self.width]
    }

    /// About how many steps of a meter sixteen runs take.
    pub fn cost(&self) -> usize {
        let per_instruction = match self.numbers {
            Numbers::PLAIN => 3,
            Numbers::Lanes(lanes) => 5 + lanes / 2,
            Numbers::Jets(_) => 10 + self.width,
        };
        (self.tape.instructions.len() + 3 * self.tape.outputs.len()) * per_instruction / 2
    }

    /// Runs the tape at `time`, which is the last input, from `states`, which are the first.
    pub fn run(&mut self, time: f64, states: &[f64]) {
        let (tape, width) = (&*self.tape, self.width);
        let (first, registers) = (tape.first_result(), &mut self.registers[..]);
        if self.numbers == Numbers::PLAIN {
            registers
                .iter_mut()
                .zip(states)
                .for_each(|(register, &state)| *register = state);
            registers[tape.inputs - 1] = time;
            for (i, &(operation, a, b)) in tape.instructions.iter().enumerate() {
                let (a, b) = (registers[a], registers[b]);
                // Tests in a row are predicted better than one jump among all operations.
                registers[first + i] = if operation == Operation::Multiply {
                    a * b
                } else if operation == Operation::Subtract {
                    a - b
                } else if operation == Operation::Add {
                    a + b
                } else {
                    operation.apply(a, b)
                };
            }
            return;
        }
        registers[..states.len()].copy_from_slice(states);
        registers[(tape.inputs - 1) * width..][..self.numbers.values()].fill(time);
        for (i, &(operation, a, b)) in tape.instructions.iter().enumerate() {
            let (earlier, rest) = registers.split_at_mut((first + i) * width);
            let (a, b, result) = (
                &earlier[a * width..][..width],
                &earlier[b * width..][..width],
                &mut rest[..width],
            );
            match (self.numbers, operation) {
                (_, Operation::Add) => each(result, a, b, |a, b| a + b),
                (_, Operation::Subtract) => each(result, a, b, |a, b| a - b),
                (Numbers::Jets(directions), _) => chain(operation, directions, result, a, b),
                (_, Operation::Multiply) => each(result, a, b, |a, b| a * b),
                (_, Operation::Sqrt) => each(result, a, b, |a, _| a.sqrt()),
                _ => each(result, a, b, |a, b| operation.apply(a, b)),
            }
        }
    }

    /// The first instruction of the last run on plain numbers that gave no finite result.
    pub fn first_failure(&self) -> Option<Operation> {
        let mut results = self
            .tape
            .instructions
            .iter()
            .zip(&self.registers[self.tape.first_result()..]);
        results
            .find(|(_, result)| !result.is_finite())
            .map(|(instruction, _)| instruction.0)
    }
}

/// Sets each of `results` from the same place in `a` and `b`. It is spelt out four at a time, since
/// a build for size would not vectorise the plain loop.
#[inline(always)]
pub fn each(results: &mut [f64], a: &[f64], b: &[f64], combine: impl Fn(f64, f64) -> f64) {
    let (a, b) = (
        a[..results.len()].as_chunks::<4>(),
        b[..results.len()].as_chunks::<4>(),
    );
    let (fours, rest) = results.as_chunks_mut::<4>();
    for (i, four) in fours.iter_mut().enumerate() {
        let (a, b) = (a.0[i], b.0[i]);
        *four = [
            combine(a[0], b[0]),
            combine(a[1], b[1]),
            combine(a[2], b[2]),
            combine(a[3], b[3]),
        ];
    }
    for (i, one) in rest.iter_mut().enumerate() {
        *one = combine(a.1[i], b.1[i]);
    }
}

/// Adds a multiple of `terms` to `sums`, in the same way.
#[inline(always)]
pub fn add(sums: &mut [f64], factor: f64, terms: &[f64]) {
    let terms = terms[..sums.len()].as_chunks::<4>();
    let (fours, rest) = sums.as_chunks_mut::<4>();
    for (i, four) in fours.iter_mut().enumerate() {
        let (a, b) = (*four, terms.0[i]);
        *four = [
            a[0] + factor * b[0],
            a[1] + factor * b[1],
            a[2] + factor * b[2],
            a[3] + factor * b[3],
        ];
    }
    for (i, one) in rest.iter_mut().enumerate() {
        *one += factor * terms.1[i];
    }
}

/// The chain rule to second order.
fn chain(operation: Operation, directions: usize, result: &mut [f64], a: &[f64], b: &[f64]) {
    let value = operation.apply(a[0], b[0]);
    let ([mut by_a, by_b], [mut by_aa, mut by_ab, by_bb]) =
        operation.derivatives(a[0], b[0], value);
    // A root may be taken of a zero that does not move, as of a tank that starts empty.
    if !(by_a + by_aa).is_finite() && a[1..].iter().all(|&slope| slope == 0.0) {
        (by_a, by_aa, by_ab) = (0.0, 0.0, 0.0);
    }
    each(result, a, b, |a, b| by_a * a + by_b * b);
    result[0] = value;
    let mut second = result[1 + directions..].iter_mut();
    for i in 1..=directions {
        let (with_a, with_b) = (by_aa * a[i] + by_ab * b[i], by_ab * a[i] + by_bb * b[i]);
        for (j, entry) in (1..=i).zip(&mut second) {
            *entry += with_a * a[j] + with_b * b[j];
        }
    }
}
