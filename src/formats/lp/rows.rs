//! The syntax of an LP file.

use std::fmt::Write;
use std::ops::{Mul, Neg};

use crate::problem::number;
use crate::work::Meter;

/// Some readers take no more than 255 characters to a line.
const TERMS_TO_A_LINE: usize = 6;

/// A multiple of a variable, or a constant.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    factor: f64,
    /// Its letter, control and cell. Control 0 leaves both numbers out.
    variable: Option<(&'static str, usize, usize)>,
}

pub fn variable(letter: &'static str, control: usize, cell: usize) -> Term {
    Term {
        factor: 1.0,
        variable: Some((letter, control, cell)),
    }
}

pub fn constant(factor: f64) -> Term {
    Term {
        factor,
        variable: None,
    }
}

impl Mul<f64> for Term {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.factor *= factor;
        self
    }
}

impl Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

/// The text is set aside in blocks of this size, so that none of it is copied as it grows.
const BLOCK: usize = 1 << 20;

pub struct Rows {
    blocks: Vec<String>,
    text: String,
    /// The rows so far of each kind, which number the next.
    counts: Vec<(&'static str, usize)>,
    /// They follow the last row.
    bounds: Vec<String>,
    meter: Meter,
    /// How much of the text the meter has been told of.
    metered: usize,
}

impl Rows {
    pub fn new(heading: String, meter: Meter) -> Self {
        Self {
            blocks: Vec::new(),
            text: heading,
            counts: Vec::new(),
            bounds: Vec::new(),
            meter,
            metered: 0,
        }
    }

    /// Ends the turn if enough has been written in it.
    pub async fn pause(&mut self) {
        let written = self.text.len() - self.metered;
        if self.text.len() >= BLOCK {
            self.blocks.push(self.text.clone());
            self.text.clear();
        }
        self.metered = self.text.len();
        self.meter.spend(1 + written / 4).await;
    }

    pub fn line(&mut self, line: &str) {
        _ = writeln!(self.text, "{line}");
    }

    pub fn minimise(&mut self, terms: impl IntoIterator<Item = Term>) {
        self.text.push_str("Minimize\n objective:");
        self.sum(&collected(terms.into_iter().collect()).0);
        self.line("\nSubject To");
    }

    pub fn at_most(
        &mut self,
        kind: &'static str,
        terms: impl IntoIterator<Item = Term>,
        most: f64,
    ) {
        let (terms, constant) = collected(terms.into_iter().collect());
        if !terms.is_empty() || constant > most {
            self.row(kind, &terms, "<=", most - constant);
        }
    }

    pub fn equal(&mut self, kind: &'static str, terms: impl IntoIterator<Item = Term>, value: f64) {
        let (terms, constant) = collected(terms.into_iter().collect());
        self.row(kind, &terms, "=", value - constant);
    }

    pub fn bound(&mut self, bound: String) {
        self.bounds.push(bound);
    }

    pub fn binaries(&mut self, variables: impl Iterator<Item = Term>) {
        if !self.bounds.is_empty() {
            _ = writeln!(self.text, "Bounds\n {}", self.bounds.join("\n "));
        }
        self.text.push_str("Binaries");
        for (i, term) in variables.enumerate() {
            self.text.push_str(if i % (2 * TERMS_TO_A_LINE) == 0 {
                "\n"
            } else {
                ""
            });
            self.name(term);
        }
    }

    pub fn finish(mut self) -> String {
        self.blocks.push(self.text + "\nEnd\n");
        self.blocks.concat()
    }

    fn row(&mut self, kind: &'static str, terms: &[Term], relation: &str, side: f64) {
        let known = self.counts.iter().rposition(|count| count.0 == kind);
        let place = known.unwrap_or_else(|| {
            self.counts.push((kind, 0));
            self.counts.len() - 1
        });
        self.counts[place].1 += 1;
        self.word(kind);
        self.text.push('_');
        self.whole(self.counts[place].1);
        self.text.push(':');
        self.sum(terms);
        self.word(relation);
        self.text.push(' ');
        self.amount(side);
        self.text.push('\n');
    }

    /// A file is millions of pieces of a few characters. In WebAssembly, pushing those is several
    /// times as fast as `push_str` or `write!`, which call the host to copy them.
    fn word(&mut self, word: &str) {
        self.text.push(' ');
        word.bytes().for_each(|byte| self.text.push(byte.into()));
    }

    fn whole(&mut self, value: usize) {
        if value >= 10 {
            self.whole(value / 10);
        }
        self.text.push((b'0' + (value % 10) as u8).into());
    }

    fn amount(&mut self, value: f64) {
        match value as u32 {
            whole if f64::from(whole) == value => self.whole(whole as usize),
            _ => self.text.push_str(&number(value)),
        }
    }

    fn sum(&mut self, terms: &[Term]) {
        if terms.is_empty() {
            self.text.push_str(" 0 eta");
        }
        for (i, &term) in terms.iter().enumerate() {
            if i > 0 && i % TERMS_TO_A_LINE == 0 {
                self.text.push_str("\n  ");
            }
            if term.factor < 0.0 || i > 0 {
                self.word(if term.factor < 0.0 { "-" } else { "+" });
            }
            if term.factor.abs() != 1.0 {
                self.text.push(' ');
                self.amount(term.factor.abs());
            }
            self.name(term);
        }
    }

    fn name(&mut self, term: Term) {
        let Some((letter, control, cell)) = term.variable else {
            return;
        };
        self.word(letter);
        if control > 0 {
            self.whole(control);
            self.text.push('_');
            self.whole(cell);
        }
    }
}

/// Each variable once, which readers insist on, and the sum of the constants.
fn collected(mut terms: Vec<Term>) -> (Vec<Term>, f64) {
    terms.sort_by_key(|term| term.variable);
    terms.dedup_by(|next, kept| {
        let is_same = next.variable == kept.variable;
        kept.factor += if is_same { next.factor } else { 0.0 };
        is_same
    });
    let constant = terms
        .iter()
        .find(|term| term.variable.is_none())
        .map_or(0.0, |term| term.factor);
    terms.retain(|term| term.variable.is_some() && term.factor != 0.0);
    (terms, constant)
}
