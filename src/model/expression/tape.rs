//! The part of a graph that some outputs need, as a list of instructions.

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

    pub fn first_result(&self) -> usize {
        self.inputs + self.constants.len()
    }
}
