//! An expression as it was understood.

use super::operation::Operation::{self, *};

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    /// A name of the model, by its place in the scope.
    Name(usize),
    /// π or e.
    Constant(&'static str, f64),
    Negative(Box<Term>),
    /// Each term with whether it is subtracted. The first is not.
    Sum(Vec<(bool, Term)>),
    /// Each factor with whether it divides. The first does not.
    Product(Vec<(bool, Term)>),
    Call(Function, Vec<Term>),
    If(Box<Comparison>, Box<[Term; 2]>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub left: Term,
    pub relation: Relation,
    pub right: Term,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Plain(Operation),
    Log10,
    Sinh,
    Cosh,
}

impl Function {
    /// By name, with the number of their arguments.
    pub const ALL: [(&str, Self, usize); 20] = [
        ("sqrt", Self::Plain(Sqrt), 1),
        ("exp", Self::Plain(Exp), 1),
        ("ln", Self::Plain(Log), 1),
        ("log", Self::Plain(Log), 1),
        ("log10", Self::Log10, 1),
        ("sin", Self::Plain(Sin), 1),
        ("cos", Self::Plain(Cos), 1),
        ("tan", Self::Plain(Tan), 1),
        ("asin", Self::Plain(Asin), 1),
        ("acos", Self::Plain(Acos), 1),
        ("atan", Self::Plain(Atan), 1),
        ("sinh", Self::Sinh, 1),
        ("cosh", Self::Cosh, 1),
        ("tanh", Self::Plain(Tanh), 1),
        ("abs", Self::Plain(Abs), 1),
        ("min", Self::Plain(Min), 2),
        ("max", Self::Plain(Max), 2),
        ("pow", Self::Plain(Power), 2),
        ("sign", Self::Plain(Sign), 1),
        ("step", Self::Plain(Step), 1),
    ];
}

impl Term {
    pub fn of(operation: Operation, arguments: impl Into<Vec<Self>>) -> Self {
        Self::Call(Function::Plain(operation), arguments.into())
    }
}
