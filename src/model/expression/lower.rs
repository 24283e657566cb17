//! From a [`Term`] to nodes of a graph.

use super::graph::{Graph, Id};
use super::operation::Operation::{self, *};
use super::term::{Comparison, Function, Relation, Term};

impl Graph {
    /// `names` has the node of each name in the term's scope.
    pub fn lower(&mut self, term: &Term, names: &[Id]) -> Id {
        match term {
            Term::Number(value) | Term::Constant(_, value) => self.constant(*value),
            Term::Name(index) => names[*index],
            Term::Negative(inner) => {
                let inner = self.lower(inner, names);
                self.negative(inner)
            }
            Term::Sum(terms) => self.fold(terms, [Add, Subtract], names),
            Term::Product(factors) => self.fold(factors, [Multiply, Divide], names),
            Term::Call(Function::Plain(Power), arguments)
                if matches!(arguments[0], Term::Constant("e", _)) =>
            {
                let exponent = self.lower(&arguments[1], names);
                self.apply(Exp, exponent, exponent)
            }
            Term::Call(function, arguments) => {
                let ids =
                    Vec::from_iter(arguments.iter().map(|argument| self.lower(argument, names)));
                self.call(*function, ids[0], ids[ids.len() - 1])
            }
            Term::If(condition, branches) => {
                let [then, otherwise] = branches.each_ref().map(|branch| self.lower(branch, names));
                let test = if self.may_fail(&[then, otherwise]) {
                    Guard
                } else {
                    Step
                };
                // A strict comparison is the other one, denied.
                let is_strict = matches!(condition.relation, Relation::Less | Relation::Greater);
                let excess = self.excess(condition, names);
                let (margin, passed, failed) = match is_strict {
                    true => (excess, otherwise, then),
                    false => (self.negative(excess), then, otherwise),
                };
                let passes = self.apply(test, margin, margin);
                let fails = self.complement(passes);
                let (passed, failed) = (
                    self.apply(Gate, passes, passed),
                    self.apply(Gate, fails, failed),
                );
                self.apply(Add, passed, failed)
            }
        }
    }

    /// By how much the side that should be the lesser is the greater.
    pub fn excess(&mut self, comparison: &Comparison, names: &[Id]) -> Id {
        let [left, right] =
            [&comparison.left, &comparison.right].map(|side| self.lower(side, names));
        match comparison.relation {
            Relation::AtLeast | Relation::Greater => self.apply(Subtract, right, left),
            _ => self.apply(Subtract, left, right),
        }
    }

    fn fold(&mut self, parts: &[(bool, Term)], operations: [Operation; 2], names: &[Id]) -> Id {
        let first = self.lower(&parts[0].1, names);
        parts[1..].iter().fold(first, |so_far, (is_inverse, part)| {
            let part = self.lower(part, names);
            self.apply(operations[usize::from(*is_inverse)], so_far, part)
        })
    }

    fn call(&mut self, function: Function, a: Id, b: Id) -> Id {
        match function {
            Function::Plain(operation) => self.apply(operation, a, b),
            Function::Log10 => {
                let (log, ten) = (
                    self.apply(Log, a, a),
                    self.constant(std::f64::consts::LN_10),
                );
                self.apply(Divide, log, ten)
            }
            Function::Sinh | Function::Cosh => {
                let (up, half) = (self.apply(Exp, a, a), self.constant(0.5));
                let (up, down) = (self.apply(Multiply, half, up), self.apply(Divide, half, up));
                self.apply(
                    if function == Function::Sinh {
                        Subtract
                    } else {
                        Add
                    },
                    up,
                    down,
                )
            }
        }
    }
}
