//! Kinks and jumps, rounded off over a width that the solver shrinks as it goes.
//!
//! With r = √(a² + width²), |a| becomes r and sign a becomes a / r. For a kink in the cost, that is
//! much what a slack variable with two constraints comes to under a barrier.

use super::scales::Scales;
use crate::model::dynamics::Dynamics;
use crate::model::expression::Operation::{self, *};
use crate::model::expression::{Graph, Id, Node};
use crate::problem::Grid;

/// The inputs of a graph that hold the two widths, each as a share of its argument's size.
#[derive(Clone, Copy)]
pub struct Widths {
    pub of_kinks: Id,
    pub of_jumps: Id,
}

/// Copies the graph of `dynamics` into `graph`, with these nodes for its `inputs`, and returns the
/// copy of each node. Only what changes with the inputs that are `free` is smoothed.
pub fn copy(
    dynamics: &Dynamics,
    grid: &Grid,
    scales: &Scales,
    (inputs, free): (&[Id], &[Id]),
    widths: Widths,
    graph: &mut Graph,
) -> Vec<Id> {
    let (nodes, moves) = (&dynamics.graph.nodes, dynamics.graph.depending_on(free));
    let is_rough = |id: usize| {
        moves[id] && matches!(nodes[id], Node::Apply(Abs | Min | Max | Sign | Step, ..))
    };
    let arguments = (0..nodes.len())
        .filter(|&id| is_rough(id))
        .flat_map(|id| match nodes[id] {
            Node::Apply(_, a, b) => [a, b],
            _ => [id, id],
        });
    let arguments = Vec::from_iter(arguments);
    let (sizes, mut copies) = (scales.of_nodes(dynamics, grid, &arguments), inputs.to_vec());
    let mut sizes = arguments
        .chunks(2)
        .zip(sizes.chunks(2))
        .map(|(ids, sizes)| {
            let moving = (0..2).filter(|&side| moves[ids[side]]);
            moving.map(|side| sizes[side]).fold(0.0, f64::max)
        });
    for (id, &node) in nodes.iter().enumerate().skip(inputs.len()) {
        copies.push(match node {
            Node::Apply(operation, a, b) if is_rough(id) => {
                let share = if matches!(operation, Sign | Step) {
                    widths.of_jumps
                } else {
                    widths.of_kinks
                };
                let width = graph.scaled(share, sizes.next().unwrap_or(1.0), 0.0);
                smoothed(graph, operation, copies[a], copies[b], width)
            }
            Node::Apply(operation, a, b) => graph.apply(operation, copies[a], copies[b]),
            _ => graph.constant(dynamics.graph.value(id).unwrap_or(0.0)),
        });
    }
    copies
}

fn smoothed(graph: &mut Graph, operation: Operation, a: Id, b: Id, width: Id) -> Id {
    let lead = if matches!(operation, Min | Max) {
        graph.apply(Subtract, a, b)
    } else {
        a
    };
    let [square, least] = [lead, width].map(|id| graph.apply(Multiply, id, id));
    let sum = graph.apply(Add, square, least);
    let size = graph.apply(Sqrt, sum, sum);
    match operation {
        Min | Max => {
            let both = graph.apply(Add, a, b);
            let twice = graph.apply(if operation == Max { Add } else { Subtract }, both, size);
            graph.scaled(twice, 0.5, 0.0)
        }
        Sign => graph.apply(Divide, a, size),
        Step => {
            let sign = graph.apply(Divide, a, size);
            graph.scaled(sign, 0.5, 0.5)
        }
        _ => size,
    }
}
