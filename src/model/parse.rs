//! From the text of an expression to nodes of a graph.
//!
//! ```text
//! sum     = product { (+ | -) product }
//! product = signed { (* | /) signed }
//! signed  = (+ | - | √) signed | atom [ ^ signed ]
//! atom    = number | name | name ( sum { , sum } ) | ( sum )
//! ```

use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{alt, opt, preceded};
use winnow::error::ParserError;
use winnow::prelude::*;
use winnow::token::{one_of, take_while};

use super::graph::{Graph, Id};
use super::operation::{FUNCTIONS, Operation};
use crate::problem::{Cause, Error, quoted, within};

const LONGEST: usize = 2000;
/// Keeps the parser's recursion far from the end of the stack.
const DEEPEST: usize = 100;

/// What is wrong, how many bytes before the end of the text it begins, and its length in characters.
#[derive(Debug, Default)]
struct Fault {
    how: String,
    from_end: usize,
    length: usize,
}

impl ParserError<&str> for Fault {
    type Inner = Self;

    fn from_input(_: &&str) -> Self {
        Self::default()
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

type Parsed<T> = Result<T, Fault>;

/// Adds `text` to `graph`, whose inputs have the given `names`. `place` names it in errors.
pub fn parse(text: &str, place: &str, names: &[&str], graph: &mut Graph) -> Result<Id, Error> {
    within(place, text.chars().count(), LONGEST, "characters")?;
    let (mut rest, mut builder) = (
        text,
        Builder {
            names,
            graph,
            depth: 0,
        },
    );
    let parsed = builder
        .sum(&mut rest)
        .and_then(|root| match rest.trim_start() {
            "" => Ok(root),
            rest if rest.starts_with(')') => Err(unexpected(rest, "no bracket is open")),
            rest => Err(unexpected(rest, "an operator such as * is expected")),
        });
    parsed.map_err(
        |Fault {
             how,
             from_end,
             length,
         }| {
            let at = text[..text.len() - from_end].chars().count();
            Error::new(place, Cause::Syntax { how, at, length })
        },
    )
}

pub fn is_name(text: &str) -> bool {
    name.parse(text).is_ok()
}

fn unexpected(rest: &str, expected: &str) -> Fault {
    let rest = rest.trim_start();
    let found = name(&mut &*rest)
        .or_else(|_| number(&mut &*rest))
        .ok()
        .or_else(|| rest.get(..rest.chars().next()?.len_utf8()));
    Fault {
        how: found.map_or(format!("ends where {expected}"), |found| {
            format!("has {} where {expected}", quoted(found))
        }),
        from_end: rest.len(),
        length: found.map_or(0, |found| found.chars().count()),
    }
}

fn name<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let first = one_of(|c: char| c.is_alphabetic() || c == '_');
    (
        first,
        take_while(0.., |c: char| c.is_alphanumeric() || c == '_'),
    )
        .take()
        .parse_next(input)
}

fn number<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let digits = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    (
        digits,
        opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1)),
    )
        .take()
        .parse_next(input)
}

/// What `parser` reads after any blanks. The input stays as it was if there is no such thing.
fn next<'a, T>(input: &mut &'a str, parser: impl Parser<&'a str, T, Fault>) -> Option<T> {
    opt(preceded(multispace0, parser))
        .parse_next(input)
        .ok()
        .flatten()
}

fn minus(input: &mut &str) -> Parsed<char> {
    one_of(['-', '−']).parse_next(input)
}

struct Builder<'a> {
    names: &'a [&'a str],
    graph: &'a mut Graph,
    depth: usize,
}

impl Builder<'_> {
    fn sum(&mut self, input: &mut &str) -> Parsed<Id> {
        let mut sum = self.product(input)?;
        while let Some(operation) = next(
            input,
            alt(('+'.value(Operation::Add), minus.value(Operation::Subtract))),
        ) {
            let term = self.product(input)?;
            sum = self.graph.apply(operation, sum, term);
        }
        Ok(sum)
    }

    fn product(&mut self, input: &mut &str) -> Parsed<Id> {
        let mut product = self.signed(input)?;
        let operator = || {
            alt((
                one_of(['*', '·', '×']).value(Operation::Multiply),
                '/'.value(Operation::Divide),
            ))
        };
        while let Some(operation) = next(input, operator()) {
            let factor = self.signed(input)?;
            product = self.graph.apply(operation, product, factor);
        }
        Ok(product)
    }

    fn signed(&mut self, input: &mut &str) -> Parsed<Id> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(unexpected(input, "it is nested too deeply"));
        }
        let value = match next(input, alt((minus.value('-'), '+', '√'))) {
            Some(sign) => {
                let (operand, zero) = (self.signed(input)?, self.graph.constant(0.0));
                match sign {
                    '-' => self.graph.apply(Operation::Subtract, zero, operand),
                    '√' => self.graph.apply(Operation::Sqrt, operand, operand),
                    _ => operand,
                }
            }
            None => {
                let base = self.atom(input)?;
                let exponent = next(input, alt(("^", "**")))
                    .map(|_| self.signed(input))
                    .transpose()?;
                exponent.map_or(base, |exponent| {
                    self.graph.apply(Operation::Power, base, exponent)
                })
            }
        };
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self, input: &mut &str) -> Parsed<Id> {
        let start = input.trim_start();
        if let Some(digits) = next(input, number) {
            let value = digits.parse().ok().filter(|value: &f64| value.is_finite());
            return Ok(self.graph.constant(
                value.ok_or_else(|| unexpected(start, "a smaller number is expected"))?,
            ));
        } else if next(input, '(').is_some() {
            let inner = self.sum(input)?;
            return next(input, ')')
                .map(|_| inner)
                .ok_or_else(|| unexpected(input, "an operator or ) is expected"));
        }
        let name = next(input, name)
            .ok_or_else(|| unexpected(start, "a number, a name or ( is expected"))?;
        let fault = |how: String| Fault {
            how,
            from_end: start.len(),
            length: name.chars().count(),
        };
        match self.names.iter().position(|&known| known == name) {
            Some(input) => Ok(input),
            None if next(input, '(').is_some() => {
                let mut arguments = vec![self.sum(input)?];
                while next(input, ',').is_some() {
                    arguments.push(self.sum(input)?);
                }
                next(input, ')')
                    .ok_or_else(|| unexpected(input, "an operator or ) is expected"))?;
                self.call(name, &arguments).map_err(fault)
            }
            None if matches!(name, "pi" | "π") => Ok(self.graph.constant(std::f64::consts::PI)),
            None => {
                let known: Vec<&str> = self
                    .names
                    .iter()
                    .copied()
                    .filter(|name| !name.is_empty())
                    .collect();
                Err(fault(format!(
                    "has the unknown name {}; the names here are {}",
                    quoted(name),
                    known.join(", ")
                )))
            }
        }
    }

    fn call(&mut self, name: &str, arguments: &[Id]) -> Result<Id, String> {
        let graph = &mut *self.graph;
        match (
            name,
            arguments,
            FUNCTIONS.iter().find(|function| function.0 == name),
        ) {
            (_, _, Some(&(_, operation, count))) if count == arguments.len() => {
                Ok(graph.apply(operation, arguments[0], arguments[count - 1]))
            }
            ("log10", &[x], _) => {
                let (log, ten) = (
                    graph.apply(Operation::Log, x, x),
                    graph.constant(std::f64::consts::LN_10),
                );
                Ok(graph.apply(Operation::Divide, log, ten))
            }
            ("sinh" | "cosh", &[x], _) => {
                let (up, half) = (graph.apply(Operation::Exp, x, x), graph.constant(0.5));
                let (up, down) = (
                    graph.apply(Operation::Multiply, half, up),
                    graph.apply(Operation::Divide, half, up),
                );
                Ok(graph.apply(
                    if name == "sinh" {
                        Operation::Subtract
                    } else {
                        Operation::Add
                    },
                    up,
                    down,
                ))
            }
            (_, _, Some((.., 2))) => Err(format!("calls {name}, which takes two arguments")),
            ("log10" | "sinh" | "cosh", ..) | (_, _, Some(_)) => {
                Err(format!("calls {name}, which takes one argument"))
            }
            _ => {
                let known = FUNCTIONS.map(|function| function.0).join(", ");
                Err(format!(
                    "has the unknown function {}; the functions are {known}, log10, sinh, cosh",
                    quoted(name)
                ))
            }
        }
    }
}
