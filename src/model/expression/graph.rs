//! Expressions as one graph, in which equal parts are shared. A node only refers to earlier ones,
//! so every pass over it is a loop.

use std::collections::HashMap;

use super::operation::Operation::{self, *};

pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The inputs are the first nodes, so the id of one is its index.
    Input,
    /// The bits of a double.
    Constant(u64),
    Apply(Operation, Id, Id),
}

#[derive(Clone, Debug)]
pub struct Graph {
    pub nodes: Vec<Node>,
    known: HashMap<Node, Id>,
}

impl Graph {
    pub fn new(inputs: usize) -> Self {
        Self {
            nodes: vec![Node::Input; inputs],
            known: HashMap::new(),
        }
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.insert(Node::Constant(value.to_bits()))
    }

    /// A function of one argument takes it twice.
    pub fn apply(&mut self, operation: Operation, a: Id, b: Id) -> Id {
        match (operation, self.value(a), self.value(b)) {
            // What is not finite stays an operation, so that a run can tell which one failed.
            (_, Some(a), Some(b)) if operation.apply(a, b).is_finite() => {
                self.constant(operation.apply(a, b))
            }
            (Add | Subtract, _, Some(0.0))
            | (Multiply | Gate | Divide | Power, _, Some(1.0))
            | (Multiply | Gate, Some(0.0), _) => a,
            (Add, Some(0.0), _)
            | (Multiply | Gate, Some(1.0), _)
            | (Multiply | Gate, _, Some(0.0)) => b,
            (Power, _, Some(0.0)) => self.constant(1.0),
            (Power, _, Some(exponent))
                if exponent.fract() == 0.0 && (2.0..=16.0).contains(&exponent) =>
            {
                let half = self.constant((exponent / 2.0).floor());
                let root = self.apply(Power, a, half);
                let square = self.apply(Multiply, root, root);
                if exponent % 2.0 == 0.0 {
                    square
                } else {
                    self.apply(Multiply, square, a)
                }
            }
            (Add | Multiply, ..) => self.insert(Node::Apply(operation, a.min(b), a.max(b))),
            _ => self.insert(Node::Apply(operation, a, b)),
        }
    }

    pub fn negative(&mut self, id: Id) -> Id {
        let zero = self.constant(0.0);
        self.apply(Subtract, zero, id)
    }

    /// One less `id`.
    pub fn complement(&mut self, id: Id) -> Id {
        let one = self.constant(1.0);
        self.apply(Subtract, one, id)
    }

    /// `offset` plus `id` times `factor`.
    pub fn scaled(&mut self, id: Id, factor: f64, offset: f64) -> Id {
        let (factor, offset) = (self.constant(factor), self.constant(offset));
        let product = self.apply(Multiply, id, factor);
        self.apply(Add, product, offset)
    }

    /// Which nodes change with any of `inputs`.
    pub fn depending_on(&self, inputs: &[Id]) -> Vec<bool> {
        let mut depends = vec![false; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate() {
            depends[id] = match *node {
                Node::Apply(_, a, b) => depends[a] || depends[b],
                Node::Input => inputs.contains(&id),
                Node::Constant(_) => false,
            };
        }
        depends
    }

    /// Whether any of `roots` takes an operation that is undefined somewhere.
    pub fn may_fail(&self, roots: &[Id]) -> bool {
        let may_fail = |node: &Node| match *node {
            Node::Apply(Divide, _, b) => self.value(b).is_none_or(|divisor| divisor == 0.0),
            Node::Apply(operation, ..) => operation.complaint().is_some(),
            _ => false,
        };
        (self.nodes.iter().zip(self.needed_by(roots)))
            .any(|(node, is_needed)| is_needed && may_fail(node))
    }

    /// Which nodes any of `roots` needs.
    pub fn needed_by(&self, roots: &[Id]) -> Vec<bool> {
        let mut is_needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|&root| is_needed[root] = true);
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if let (true, &Node::Apply(_, a, b)) = (is_needed[id], node) {
                (is_needed[a], is_needed[b]) = (true, true);
            }
        }
        is_needed
    }

    /// Whether `root` is a constant plus a multiple of each of `inputs`, for any other inputs.
    pub fn is_affine(&self, root: Id, inputs: &[Id]) -> bool {
        let mut degrees: Vec<u8> = Vec::with_capacity(root + 1);
        for (id, node) in self.nodes[..=root].iter().enumerate() {
            degrees.push(match *node {
                Node::Apply(Add | Subtract, a, b) => degrees[a].max(degrees[b]),
                Node::Apply(Multiply | Gate, a, b) => (degrees[a] + degrees[b]).min(2),
                Node::Apply(Divide, a, b) if degrees[b] == 0 => degrees[a],
                Node::Apply(_, a, b) => 2 * degrees[a].max(degrees[b]).min(1),
                _ => inputs.contains(&id).into(),
            });
        }
        degrees[root] <= 1
    }

    /// `root` with some inputs given values.
    pub fn with_values(&mut self, root: Id, values: &[(Id, f64)]) -> Id {
        let is_needed = self.needed_by(&[root]);
        let mut new: Vec<Id> = (0..=root).collect();
        for id in (0..=root).filter(|&id| is_needed[id]) {
            new[id] = match (self.nodes[id], values.iter().find(|given| given.0 == id)) {
                (Node::Apply(operation, a, b), _) => self.apply(operation, new[a], new[b]),
                (_, Some(&(_, value))) => self.constant(value),
                _ => id,
            };
        }
        new[root]
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    fn insert(&mut self, node: Node) -> Id {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }
}
