//! From the text of an expression to a [`Term`].
//!
//! ```text
//! sum     = product { (+ | -) product }
//! product = signed { (* | /) signed | power }
//! signed  = (+ | - | √) signed | power
//! power   = atom [ ^ signed | ² ]
//! atom    = number | name [ (t) ] | name ( sum { , sum } ) | ( sum ) | "|" sum "|"
//!         | if ( sum relation sum , sum , sum )
//! ```
//!
//! Where people read one text in two ways, as they do `1/2x` and `x(t-1)`, it is refused.

use std::f64::consts::{E, PI};
use std::ops::Range;

use super::operation::Operation;
use super::spelling::{essence, lowered};
use super::term::{Comparison, Function, Relation, Term};
use super::tokens::{self, MINUS, OVER, TIMES, next, next_of, trimmed};
use crate::problem::{Cause, Error, quoted, within};

/// How the message for one begins.
pub const UNKNOWN_NAME: &str = "has the unknown name";
const LONGEST: usize = 2000;
/// Keeps the parser's recursion far from the end of the stack.
const DEEPEST: usize = 100;
/// Of `min` and `max`. Each nests the term once more.
const MOST_ARGUMENTS: usize = 8;

/// The names of a model: its states, `t`, its controls, its inputs and its parameters.
#[derive(Clone, Debug)]
pub struct Scope {
    pub names: Vec<String>,
    pub time: usize,
    /// Binary and continuous.
    pub controls: Range<usize>,
    pub first_parameter: usize,
}

impl Scope {
    /// The name that `word` is, or else the one that it is another spelling of.
    fn find(&self, word: &str) -> Option<usize> {
        self.names.iter().position(|name| name == word).or_else(|| {
            let word = essence(word);
            let mut alike = (0..self.names.len()).filter(|&i| essence(&self.names[i]) == word);
            alike.next().filter(|_| alike.next().is_none())
        })
    }

    fn term(&self, word: &str) -> Option<Term> {
        (self.find(word).map(Term::Name)).or_else(|| match &*essence(word) {
            "π" => Some(Term::Constant("π", PI)),
            "e" => Some(Term::Constant("e", E)),
            _ => None,
        })
    }

    /// The first factor of a word such as `xy` or `k1x2`, if all its letters are names. The constant e
    /// does not count, since it is in too many words. A small Greek letter at the start does, known or not,
    /// so that `αx` asks for α. But δx is one name.
    fn first_factor<'a>(&self, word: &'a str) -> Option<&'a str> {
        let starts = word.match_indices(char::is_alphabetic).map(|found| found.0);
        let ends = Vec::from_iter(starts.skip(1).chain([word.len()]));
        let mut from = 0;
        let is_known = |&to: &usize| {
            let is_coefficient =
                from == 0 && word.starts_with(|c| matches!(c, 'α'..='γ' | 'ε'..='ω'));
            let factor = &word[std::mem::replace(&mut from, to)..to];
            is_coefficient
                || self
                    .term(factor)
                    .is_some_and(|term| !matches!(term, Term::Constant("e", _)))
        };
        ends.iter().all(is_known).then(|| &word[..ends[0]])
    }
}

/// A text of a model, and its place there.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub place: &'a str,
    pub scope: &'a Scope,
    pub may_use_controls: bool,
    /// Whether it is about the horizon, so that `x(T)` is x, and `=` is a relation.
    pub is_final: bool,
}

impl Source<'_> {
    pub fn expression(self) -> Result<Term, Error> {
        self.read(|reader| reader.sum())
    }

    /// The rate of a state, which may begin as its equation does.
    pub fn rate(self, state: usize) -> Result<Term, Error> {
        self.read(|reader| {
            if let Some((name, rest)) = tokens::left_side(reader.rest) {
                let (own, start) = (&self.scope.names[state], trimmed(reader.rest));
                if self.scope.find(&name) != Some(state) {
                    let how = format!(
                        "is the equation of {}, but its state is {own}",
                        quoted(&name)
                    );
                    return Err(Fault::of(how, start, rest));
                }
                reader.rest = rest;
            }
            reader.sum()
        })
    }

    /// One comparison, or the two of a range such as `0 <= x <= 1`.
    pub fn constraint(self) -> Result<Vec<Comparison>, Error> {
        self.read(|reader| {
            let left = reader.sum()?;
            let first = reader.comparison(left, self.is_final)?;
            let is_range =
                first.relation != Relation::Equal && tokens::relation(&mut &*reader.rest).is_some();
            let second = is_range
                .then(|| reader.comparison(first.right.clone(), false))
                .transpose()?;
            Ok([first].into_iter().chain(second).collect())
        })
    }

    fn read<T>(self, whole: impl FnOnce(&mut Reader) -> Parsed<T>) -> Result<T, Error> {
        within(self.place, self.text.chars().count(), LONGEST, "characters")?;
        let mut reader = Reader {
            source: self,
            rest: self.text,
            depth: 0,
            is_in_bars: false,
        };
        let parsed = whole(&mut reader).and_then(|found| reader.end().map(|()| found));
        parsed.map_err(|fault| {
            let at = self.text[..self.text.len() - fault.from_end]
                .chars()
                .count();
            let (how, length) = (fault.how, fault.length);
            Error::new(self.place, Cause::Syntax { how, at, length })
        })
    }
}

/// What is wrong, how many bytes before the end of the text it begins, and its length in characters.
struct Fault {
    how: String,
    from_end: usize,
    length: usize,
}

type Parsed<T> = Result<T, Fault>;

impl Fault {
    /// In the text from `start` up to `rest`.
    fn of(how: String, start: &str, rest: &str) -> Self {
        Self {
            how,
            from_end: start.len(),
            length: start[..start.len() - rest.len()].chars().count(),
        }
    }

    /// In the first thing of `start`.
    fn unexpected(start: &str, expected: &str) -> Self {
        let start = trimmed(start);
        let mut rest = start;
        if next(&mut rest, tokens::name).is_none() && next(&mut rest, tokens::number).is_none() {
            rest = &start[start.chars().next().map_or(0, char::len_utf8)..];
        }
        let how = match &start[..start.len() - rest.len()] {
            "" => format!("ends where {expected}"),
            found => format!("has {} where {expected}", quoted(found)),
        };
        Self::of(how, start, rest)
    }
}

struct Reader<'a> {
    source: Source<'a>,
    rest: &'a str,
    depth: usize,
    /// Whether the next bar closes an absolute value.
    is_in_bars: bool,
}

impl<'a> Reader<'a> {
    fn skip(&mut self, characters: &str) -> bool {
        next_of(&mut self.rest, characters).is_some()
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        match self.skip(sign) {
            true => Ok(()),
            false => Err(Fault::unexpected(
                self.rest,
                &format!("an operator or {sign} is expected"),
            )),
        }
    }

    fn end(&self) -> Parsed<()> {
        let expected = match trimmed(self.rest).chars().next() {
            None => return Ok(()),
            Some(')' | ']' | '}') => "no bracket is open",
            Some(',') => "an operator is expected; decimals are written with a point",
            Some('\'' | '′' | '’') => {
                "an operator is expected; a derivative needs a state of its own"
            }
            Some(_) => "an operator such as * is expected",
        };
        Err(Fault::unexpected(self.rest, expected))
    }

    fn comparison(&mut self, left: Term, may_be_equal: bool) -> Parsed<Comparison> {
        let start = self.rest;
        let relation = tokens::relation(&mut self.rest)
            .filter(|&found| may_be_equal || found != Relation::Equal);
        let expected = if may_be_equal {
            "<=, >= or = is expected"
        } else {
            "<, <=, > or >= is expected"
        };
        let relation = relation.ok_or_else(|| Fault::unexpected(start, expected))?;
        let right = self.sum()?;
        Ok(Comparison {
            left,
            relation,
            right,
        })
    }

    fn sum(&mut self) -> Parsed<Term> {
        let mut terms = vec![(false, self.product()?)];
        loop {
            let is_subtracted = self.skip(MINUS);
            if !is_subtracted && !self.skip("+") {
                return Ok(joined(terms, Term::Sum));
            }
            terms.push((is_subtracted, self.product()?));
        }
    }

    fn product(&mut self) -> Parsed<Term> {
        let mut factors = vec![(false, self.signed()?)];
        loop {
            let divides = self.skip(OVER);
            if !divides && !self.skip(TIMES) {
                if !self.begins_factor(trimmed(self.rest)) {
                    return Ok(joined(factors, Term::Product));
                } else if self.begins_factor(self.rest) && factors[factors.len() - 1].0 {
                    let expected = "it could be above or below the line; write 1/2*x or 1/(2x)";
                    return Err(Fault::unexpected(self.rest, expected));
                }
            }
            factors.push((divides, self.signed()?));
        }
    }

    /// Whether `text` begins with a factor that needs no sign before it.
    fn begins_factor(&self, text: &str) -> bool {
        text.starts_with(|c: char| {
            c.is_alphabetic() || "_([{√".contains(c) || c == '|' && !self.is_in_bars
        })
    }

    fn signed(&mut self) -> Parsed<Term> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Fault::unexpected(self.rest, "it is nested too deeply"));
        }
        let term = if self.skip(MINUS) {
            Term::Negative(self.signed()?.into())
        } else if self.skip("√") {
            Term::of(Operation::Sqrt, [self.signed()?])
        } else if self.skip("+") {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(term)
    }

    fn power(&mut self) -> Parsed<Term> {
        let base = self.atom()?;
        tokens::skip_elementwise_dot(&mut self.rest);
        let exponent = if let Some(value) = next(&mut self.rest, tokens::raised) {
            Term::Number(value)
        } else if self.skip("^ˆ") || next(&mut self.rest, "**").is_some() {
            let is_bracketed = next_of(&mut &*self.rest, "([{").is_some();
            let exponent = self.signed()?;
            if matches!(base, Term::Constant(..)) && !is_bracketed && self.begins_factor(self.rest)
            {
                let expected = "it could be in the exponent or not; write e^(2x) or e^2*x";
                return Err(Fault::unexpected(self.rest, expected));
            }
            exponent
        } else {
            return Ok(base);
        };
        Ok(Term::of(Operation::Power, [base, exponent]))
    }

    /// What `inner` reads, up to the sign that closes `open`.
    fn enclosed<T>(&mut self, open: char, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let was_in_bars = std::mem::replace(&mut self.is_in_bars, open == '|');
        let found = inner(self)?;
        self.is_in_bars = was_in_bars;
        self.expect(match open {
            '(' => ")",
            '[' => "]",
            '{' => "}",
            _ => "|",
        })?;
        Ok(found)
    }

    fn atom(&mut self) -> Parsed<Term> {
        let start = trimmed(self.rest);
        if let Some(value) = next(&mut self.rest, tokens::number) {
            return match value.is_finite() {
                true => Ok(Term::Number(value)),
                false => Err(Fault::unexpected(start, "a smaller number is expected")),
            };
        } else if let Some(open) = next_of(&mut self.rest, "([{|") {
            let inner = self.enclosed(open, Self::sum)?;
            return Ok(if open == '|' {
                Term::of(Operation::Abs, [inner])
            } else {
                inner
            });
        }
        let whole = next(&mut self.rest, tokens::name)
            .ok_or_else(|| Fault::unexpected(start, "a number, a name or ( is expected"))?;
        let scope = self.source.scope;
        let word = match whole.find(|c| lowered(c).is_some()) {
            Some(exponent) if scope.find(whole).is_none() => &whole[..exponent],
            _ => whole,
        };
        self.rest = &start[word.len()..];
        let function = Function::ALL
            .into_iter()
            .find(|function| function.0 == word);
        if (function.is_some() || word == "if") && self.skip("(") {
            return self.call(function, start, word);
        } else if function.is_some()
            && let Some(exponent) = tokens::power_of_call(&mut self.rest)
        {
            let call = self.call(function, start, word)?;
            return Ok(Term::of(Operation::Power, [call, Term::Number(exponent)]));
        }
        let word = match scope.term(word) {
            None if function.is_none() => scope.first_factor(word).unwrap_or(word),
            _ => word,
        };
        self.rest = &start[word.len()..];
        match scope.term(word) {
            Some(Term::Name(index)) => self.named(index, start),
            Some(constant) => Ok(constant),
            None => Err(Fault::of(
                self.unknown(word, function.is_some()),
                start,
                self.rest,
            )),
        }
    }

    fn unknown(&self, word: &str, is_function: bool) -> String {
        let Source {
            scope,
            may_use_controls,
            ..
        } = self.source;
        if is_function {
            format!("has {word} with no ( after it")
        } else if self.rest.starts_with('(') && !self.rest.starts_with("(t)") {
            let known = Function::ALL.map(|function| function.0).join(", ");
            format!(
                "has the unknown function {}; the functions are {known}, if",
                quoted(word)
            )
        } else {
            let is_usable =
                |&i: &usize| i != scope.time && (may_use_controls || !scope.controls.contains(&i));
            let usable = (0..scope.names.len()).filter(is_usable).chain([scope.time]);
            let known = Vec::from_iter(usable.map(|i| &*scope.names[i])).join(", ");
            format!(
                "{UNKNOWN_NAME} {}; the names here are {known}",
                quoted(word)
            )
        }
    }

    /// A name that has been read from `start`, and the time in brackets after it, if there is one.
    fn named(&mut self, index: usize, start: &'a str) -> Parsed<Term> {
        let Source {
            scope,
            may_use_controls,
            is_final,
            ..
        } = self.source;
        let name = &scope.names[index];
        if !may_use_controls && scope.controls.contains(&index) {
            let how =
                format!("has the control {name}, which only rates and the running cost may use");
            return Err(Fault::of(how, start, self.rest));
        }
        let bracket = self
            .rest
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(')'));
        let Some((inside, rest)) = bracket.filter(|_| index != scope.time) else {
            return Ok(Term::Name(index));
        };
        let (inside, is_varying) = (
            essence(&inside.replace(tokens::is_blank, "")),
            index < scope.first_parameter,
        );
        let is_horizon = is_final
            && matches!(&*inside, "T" | "tf" | "tend" | "end")
            && scope.find(&inside).is_none();
        let mut after = &*inside;
        let is_other_time = next(&mut after, tokens::number).is_some() && after.is_empty()
            || inside
                .strip_prefix('t')
                .is_some_and(|shift| shift.starts_with(|c| c == '+' || MINUS.contains(c)));
        let how = match is_varying {
            true if inside == "t" || is_horizon => {
                self.rest = rest;
                return Ok(Term::Name(index));
            }
            true if is_other_time => format!(
                "has {name} at another time, which a model cannot use; for a product, write *"
            ),
            false if inside == "t" => {
                format!("has {name}(t), but {name} is a parameter; write {name}, or {name}*t")
            }
            _ => return Ok(Term::Name(index)),
        };
        Err(Fault::of(how, start, rest))
    }

    /// The arguments of a function, or else of `if`, whose `word` stands at `start`.
    fn call(
        &mut self,
        function: Option<(&str, Function, usize)>,
        start: &str,
        word: &str,
    ) -> Parsed<Term> {
        let (condition, arguments) = self.enclosed('(', |reader| {
            let (mut condition, mut arguments) = (None, vec![reader.sum()?]);
            if let Some(left) = arguments.pop_if(|_| function.is_none()) {
                condition = Some(reader.comparison(left, false)?);
            }
            while reader.skip(",") {
                arguments.push(reader.sum()?);
            }
            Ok((condition, arguments))
        })?;
        let takes = |what: &str| {
            Fault::of(
                format!("calls {word}, which takes {what}"),
                start,
                &start[word.len()..],
            )
        };
        match (function, condition) {
            (Some((_, function, count)), _) if count == arguments.len() => {
                Ok(Term::Call(function, arguments))
            }
            (Some((_, Function::Plain(extreme @ (Operation::Min | Operation::Max)), _)), _)
                if (3..=MOST_ARGUMENTS).contains(&arguments.len()) =>
            {
                let (first, rest) = (arguments[0].clone(), arguments.into_iter().skip(1));
                Ok(rest.fold(first, |so_far, next| Term::of(extreme, [so_far, next])))
            }
            (Some((.., 1)), _) => Err(takes("one argument")),
            (Some(("min" | "max", ..)), _) => Err(takes("two to eight arguments")),
            (_, None) => Err(takes("two arguments")),
            (_, Some(condition)) => match arguments.try_into() {
                Ok(branches) => Ok(Term::If(condition.into(), branches)),
                Err(_) => Err(takes("a comparison and two values")),
            },
        }
    }
}

fn joined(mut parts: Vec<(bool, Term)>, join: fn(Vec<(bool, Term)>) -> Term) -> Term {
    match parts.len() {
        1 => parts.remove(0).1,
        _ => join(parts),
    }
}
