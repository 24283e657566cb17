//! Runs a tape.

use std::sync::Arc;

use super::number::Number;
use super::operation::Operation::{self, *};
use super::tape::Tape;

#[derive(Debug)]
pub struct Machine<N> {
    tape: Arc<Tape>,
    /// The inputs are the first.
    pub registers: Vec<N>,
}

impl<N: Number> Machine<N> {
    pub fn new(tape: &Arc<Tape>) -> Self {
        let mut registers = vec![N::all(0.0); tape.first_result() + tape.instructions.len()];
        for (register, &constant) in registers[tape.inputs..].iter_mut().zip(&tape.constants) {
            *register = N::all(constant);
        }
        let tape = tape.clone();
        Self { tape, registers }
    }

    #[inline(always)]
    pub fn output(&self, index: usize) -> N {
        self.registers[self.tape.outputs[index]]
    }

    /// About how many steps of a meter sixteen runs take.
    pub fn cost(&self) -> usize {
        let lanes = self.registers[0].lanes().len();
        (self.tape.instructions.len() + 3 * self.tape.outputs.len()) * (3 + lanes / 4) / 2
    }

    /// Runs the tape from `states`, which are its first inputs, at `time`, which is the next.
    pub fn run(&mut self, time: N, states: &[N]) {
        let (first, registers) = (self.tape.first_result(), &mut self.registers[..]);
        for (register, state) in registers.iter_mut().zip(states) {
            *register = state.copied();
        }
        registers[states.len()] = time;
        for (i, &(operation, a, b)) in self.tape.instructions.iter().enumerate() {
            let (earlier, later) = registers.split_at_mut(first + i);
            let (a, b, result) = (&earlier[a], &earlier[b], &mut later[0]);
            // Tests in a row are predicted better than one jump among all operations.
            if operation == Multiply {
                *result = *a * *b;
            } else if operation == Add {
                *result = *a + *b;
            } else if operation == Subtract {
                *result = *a - *b;
            } else if operation == Divide {
                *result = *a / *b;
            } else if operation == Sqrt {
                *result = a.sqrt();
            } else {
                apply_in_turn(operation, result.lanes_mut(), a.lanes(), b.lanes());
            }
        }
    }

    /// The operation to blame for the first output that is not finite in the first lane.
    pub fn first_failure(&self) -> Option<Operation> {
        let is_bad = |&register: &usize| !self.registers[register].lanes()[0].is_finite();
        let mut register = self.tape.outputs.iter().copied().find(is_bad)?;
        loop {
            let (operation, a, b) =
                self.tape.instructions[register.checked_sub(self.tape.first_result())?];
            match [a, b].into_iter().find(is_bad) {
                Some(argument) => register = argument,
                None => return Some(operation),
            }
        }
    }
}

#[inline(never)]
fn apply_in_turn(operation: Operation, results: &mut [f64], a: &[f64], b: &[f64]) {
    for ((result, &a), &b) in results.iter_mut().zip(a).zip(b) {
        *result = operation.apply(a, b);
    }
}
