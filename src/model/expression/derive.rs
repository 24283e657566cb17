//! Derivatives, as further nodes of the graph. One that is zero everywhere folds to the constant,
//! which is how sparsity is found.

use super::graph::{Graph, Id, Node};
use super::operation::Operation::{self, *};

impl Graph {
    /// The derivative of each of `roots` by `input`, in one pass forward.
    pub fn slopes(&mut self, roots: &[Id], input: Id) -> Vec<Id> {
        let (zero, times) = (self.constant(0.0), self.product_of_slopes());
        let is_needed = self.needed_by(roots);
        let mut slopes = vec![zero; is_needed.len()];
        slopes[input] = self.constant(1.0);
        for id in (0..is_needed.len()).filter(|&id| is_needed[id]) {
            for (side, argument) in self.arguments(id) {
                if slopes[argument] != zero {
                    let term = self.chained(id, side, slopes[argument], times);
                    slopes[id] = self.apply(Add, slopes[id], term);
                }
            }
        }
        roots.iter().map(|&root| slopes[root]).collect()
    }

    /// The derivative by each of `inputs` of the sum of `roots` times their `weights`, in one pass back.
    pub fn gradient(&mut self, roots: &[Id], weights: &[Id], inputs: &[Id]) -> Vec<Id> {
        let (zero, times) = (self.constant(0.0), self.product_of_slopes());
        let moves = self.depending_on(inputs);
        let mut sums = vec![zero; moves.len()];
        for (&root, &weight) in roots.iter().zip(weights) {
            sums[root] = self.apply(Add, sums[root], weight);
        }
        for id in (0..moves.len()).rev() {
            for (side, argument) in self.arguments(id) {
                if sums[id] != zero && moves[argument] {
                    let term = self.chained(id, side, sums[id], times);
                    sums[argument] = self.apply(Add, sums[argument], term);
                }
            }
        }
        inputs.iter().map(|&input| sums[input]).collect()
    }

    /// A branch that is not taken may have no derivative. A gate keeps that from the result.
    fn product_of_slopes(&self) -> Operation {
        let is_guard = |node: &Node| matches!(node, Node::Apply(Guard, ..));
        if self.nodes.iter().any(is_guard) {
            Gate
        } else {
            Multiply
        }
    }

    /// Each with its side: 0 for the first.
    fn arguments(&self, id: Id) -> impl Iterator<Item = (usize, Id)> + use<> {
        let (count, arguments) = match self.nodes[id] {
            Node::Apply(Add | Subtract | Multiply | Divide | Power | Min | Max | Gate, a, b) => {
                (2, [a, b])
            }
            Node::Apply(Sign | Step | Guard, ..) | Node::Input | Node::Constant(_) => (0, [id, id]),
            Node::Apply(_, a, b) => (1, [a, b]),
        };
        arguments.into_iter().take(count).enumerate()
    }

    /// `factor` times the derivative of node `id` by the argument on one `side`.
    fn chained(&mut self, id: Id, side: usize, factor: Id, times: Operation) -> Id {
        let Node::Apply(operation, a, b) = self.nodes[id] else {
            return factor;
        };
        let one = self.constant(1.0);
        let partial = match (operation, side) {
            (Subtract, 1) => return self.negative(factor),
            (Gate, 1) => return self.apply(Gate, a, factor),
            (Add | Subtract, _) => one,
            (Multiply | Gate, _) => [b, a][side],
            (Divide, 0) => self.apply(Divide, one, b),
            (Divide, _) => {
                let inverse = self.apply(Divide, one, b);
                let product = self.apply(Multiply, id, inverse);
                self.negative(product)
            }
            (Power, 0) => {
                let less = self.apply(Subtract, b, one);
                let lower = self.apply(Power, a, less);
                self.apply(Multiply, b, lower)
            }
            (Power, _) => {
                let log = self.apply(Log, a, a);
                self.apply(Gate, id, log)
            }
            (Min | Max, _) => {
                let lead = self.apply(Subtract, a, b);
                let is_first_greater = self.apply(Step, lead, lead);
                match (operation == Max) == (side == 0) {
                    true => is_first_greater,
                    false => self.complement(is_first_greater),
                }
            }
            (Sqrt, _) => {
                let half = self.constant(0.5);
                self.apply(Divide, half, id)
            }
            (Exp, _) => id,
            (Log, _) => self.apply(Divide, one, a),
            (Sin, _) => self.apply(Cos, a, a),
            (Cos, _) => {
                let sine = self.apply(Sin, a, a);
                self.negative(sine)
            }
            (Tan | Tanh, _) => {
                let square = self.apply(Multiply, id, id);
                self.apply(if operation == Tan { Add } else { Subtract }, one, square)
            }
            (Asin | Acos, _) => {
                let square = self.apply(Multiply, a, a);
                let rest = self.complement(square);
                let root = self.apply(Sqrt, rest, rest);
                let sign = self.constant(if operation == Asin { 1.0 } else { -1.0 });
                self.apply(Divide, sign, root)
            }
            (Atan, _) => {
                let square = self.apply(Multiply, a, a);
                let sum = self.apply(Add, one, square);
                self.apply(Divide, one, sum)
            }
            (Abs, _) => self.apply(Sign, a, a),
            (Sign | Step | Guard, _) => self.constant(0.0),
        };
        self.apply(times, factor, partial)
    }
}
