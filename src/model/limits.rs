//! The conditions of a model as lines that can be drawn beside its states.

use super::dynamics::Dynamics;
use super::expression::{Machine, Tape};
use super::simulate::Trajectory;

/// The state that a condition bounds: the only one that it is affine in.
pub fn subject(dynamics: &Dynamics, condition: usize) -> Option<usize> {
    let (graph, excess) = (&dynamics.graph, dynamics.conditions[condition].excess);
    let is_needed = graph.needed_by(&[excess]);
    let mut affine = (0..dynamics.states())
        .filter(|&state| is_needed[state] && graph.is_affine(excess, &[state]));
    affine.next().filter(|_| affine.next().is_none())
}

/// Whether the rates or the cost use the given series with this index.
pub fn drives(dynamics: &Dynamics, series: usize) -> bool {
    dynamics.graph.needed_by(&dynamics.rates)[dynamics.first_series() + series]
}

/// At each time of `path`: the excess of a condition, and how much that rises with its `subject`.
pub fn excesses(
    dynamics: &Dynamics,
    condition: usize,
    subject: Option<usize>,
    path: &Trajectory,
) -> Vec<(f64, f64)> {
    let tape = Tape::new(&dynamics.graph, &[dynamics.conditions[condition].excess]);
    let (mut machine, mut states) = (Machine::<f64>::new(&tape.into()), dynamics.initial.clone());
    let at = |i: usize| {
        // At the horizon, a series has the value that it had before.
        let time = path.time[i.min(path.time.len() - 2)];
        let registers = machine.registers[dynamics.first_series()..].iter_mut();
        (registers.zip(&dynamics.model.inputs))
            .for_each(|(register, input)| *register = input.after(time));
        (states.iter_mut().zip(&path.states)).for_each(|(state, values)| *state = values[i]);
        machine.run(path.time[i], &states);
        let excess = machine.output(0);
        subject.inspect(|&state| states[state] += 1.0);
        machine.run(path.time[i], &states);
        (excess, machine.output(0) - excess)
    };
    (0..path.time.len()).map(at).collect()
}
