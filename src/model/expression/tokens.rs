//! The smallest parts of an expression, in all the spellings that are taken for each.

use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, opt, preceded, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{one_of, take_while};

use super::spelling::{lowered, plain, undotted};
use super::term::Relation;

type Token<T> = Result<T, EmptyError>;

/// Spaces of any width, and the invisible characters that come along with a paste.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2062}' | '\u{feff}')
}

pub fn trimmed(text: &str) -> &str {
    text.trim_start_matches(is_blank)
}

/// What `parser` reads after any blanks. The input stays as it was if there is no such thing.
pub fn next<'a, T>(input: &mut &'a str, parser: impl Parser<&'a str, T, EmptyError>) -> Option<T> {
    opt(preceded(take_while(0.., is_blank), parser))
        .parse_next(input)
        .ok()
        .flatten()
}

/// The same for one of some characters.
pub fn next_of(input: &mut &str, characters: &str) -> Option<char> {
    let rest = trimmed(input);
    let found = rest.chars().next().filter(|&c| characters.contains(c))?;
    *input = &rest[found.len_utf8()..];
    Some(found)
}

pub const MINUS: &str = "-−–‐‑";
pub const TIMES: &str = "*·×⋅∗∙";
pub const OVER: &str = "/÷∕⁄";

pub fn name<'a>(input: &mut &'a str) -> Token<&'a str> {
    let first = one_of(|c: char| c.is_alphabetic() || c == '_');
    let rest = take_while(0.., |c: char| c.is_alphanumeric() || c == '_');
    (first, rest).take().parse_next(input)
}

pub fn is_name(text: &str) -> bool {
    name.parse(text).is_ok()
}

/// Its value, which may be infinite.
pub fn number(input: &mut &str) -> Token<f64> {
    let digits = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-', '−'])), digit1);
    let read = |text: &str| text.replace('−', "-").parse().ok();
    let written = (digits, opt(exponent)).take().verify_map(read);
    alt((written, '½'.value(0.5), '¼'.value(0.25), '¾'.value(0.75))).parse_next(input)
}

/// MATLAB writes `.*`, `./` and `.^`.
pub fn skip_elementwise_dot(input: &mut &str) {
    let rest = trimmed(input).strip_prefix('.');
    *input = (rest.filter(|rest| rest.starts_with(['*', '/', '^']))).unwrap_or(input);
}

/// The exponent of `sin²(` or `sin^2(`, up to the argument. A negative one may mean the inverse, and is
/// not taken.
pub fn power_of_call(input: &mut &str) -> Option<f64> {
    let exponent =
        alt((raised, preceded('^', number))).verify(|value| (1.0..100.0).contains(value));
    next(
        input,
        terminated(exponent, (take_while(0.., is_blank), '(')),
    )
}

/// The value of an exponent such as ⁻¹.
pub fn raised(input: &mut &str) -> Token<f64> {
    let read = |text: &str| {
        text.chars()
            .filter_map(lowered)
            .collect::<String>()
            .parse()
            .ok()
    };
    take_while(1..=20, |c| lowered(c).is_some())
        .verify_map(read)
        .parse_next(input)
}

pub fn relation(input: &mut &str) -> Option<Relation> {
    let signs = [
        (&["<=", "=<", "≤", "⩽"][..], Relation::AtMost),
        (&[">=", "≥", "⩾"], Relation::AtLeast),
        (&["<"], Relation::Less),
        (&[">"], Relation::Greater),
        (&["==", "="], Relation::Equal),
    ];
    signs.into_iter().find_map(|(spellings, relation)| {
        *input = spellings
            .iter()
            .find_map(|sign| trimmed(input).strip_prefix(sign))?;
        Some(relation)
    })
}

/// The state whose derivative `text` begins with, as `dx/dt =` and `x' =` do, and what follows.
pub fn left_side(text: &str) -> Option<(String, &str)> {
    let (left, rest) = text.split_once('=')?;
    let left =
        String::from_iter(left.chars().filter(|&c| !is_blank(c)).map(plain)).replace("(t)", "");
    let forms = [
        ("d/dt(", ")"),
        ("d/dt", ""),
        ("d", "/dt"),
        ("der(", ")"),
        ("", "'"),
        ("", "′"),
        ("", "’"),
        ("", "´"),
        ("", "_dot"),
        ("", "dot"),
    ];
    let marked = forms
        .iter()
        .find_map(|(before, after)| left.strip_prefix(before)?.strip_suffix(after));
    let undotted = || {
        let letters = left.chars().filter(|&c| c != '\u{307}');
        Some(String::from_iter(letters.map(|c| undotted(c).unwrap_or(c))))
            .filter(|state| *state != left)
    };
    let state = marked.map(String::from).or_else(undotted)?;
    is_name(&state).then_some((state, rest))
}
