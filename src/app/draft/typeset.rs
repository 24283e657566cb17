//! The equations of a draft as they were understood, in MathML. It holds nothing of the user's but
//! numbers, and names that are known to be letters and digits.

use super::fields::Draft;
use super::part::{List, Part};
use crate::model::expression::{Comparison, Function, Operation, Relation, Term, greek, plain};
use crate::model::texts::Texts;
use crate::problem::number;

impl Draft {
    /// Each field that has an equation which can be read, whatever is wrong with the others.
    pub fn typeset(&self) -> Vec<(Part, String)> {
        let model = self.read(&|_| Ok(Some(1.0)));
        let Some(texts) = model.as_ref().ok().and_then(|model| Texts::new(model).ok()) else {
            return Vec::new();
        };
        let (setter, states) = (Setter(&texts.scope.names), texts.model.states.len());
        let mut all = Vec::new();
        for row in 0..states {
            let left = format!(
                "<mfrac><mrow>{D}{THIN}{}</mrow><mrow>{D}{THIN}<mi>t</mi></mrow></mfrac><mo>=</mo>",
                name(&texts.scope.names[row])
            );
            all.extend(
                texts
                    .rate(row)
                    .map(|rate| (Part::rate(row), left + &setter.term(&rate, Place::Free))),
            );
        }
        let integral = |cost: Term| {
            format!(
                "<mo largeop=\"false\">∫</mo>{}{THIN}{D}<mi>t</mi>",
                setter.term(&cost, Place::Factor)
            )
        };
        all.extend(texts.rate(states).map(|cost| (Part::Cost, integral(cost))));
        let last = texts
            .final_cost()
            .ok()
            .filter(|_| texts.model.final_cost.is_some());
        all.extend(last.map(|cost| (Part::FinalCost, setter.term(&cost, Place::Free))));
        for (list, is_final) in [(List::Constraints, false), (List::FinalConstraints, true)] {
            for (row, (place, text)) in texts.constraints(is_final).enumerate() {
                let comparisons = texts.constraint(text, &place, is_final);
                all.extend(
                    comparisons.map(|own| (Part::Cell(list, row, 0), setter.comparisons(&own))),
                );
            }
        }
        all
    }
}

const D: &str = "<mi mathvariant=\"normal\">d</mi>";
const THIN: &str = "<mspace width=\"0.17em\"/>";

/// Where a term stands, from the place that needs the fewest brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    /// After a plus or a minus.
    Summand,
    Factor,
    Base,
}

fn fenced(open: char, inner: &str, close: char) -> String {
    format!("<mrow><mo>{open}</mo>{inner}<mo>{close}</mo></mrow>")
}

/// Digits at its end, or what follows a _, go below the line.
fn name(name: &str) -> String {
    let name = String::from_iter(name.chars().map(plain));
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let (stem, index) = (name.split_once('_').filter(|(stem, _)| !stem.is_empty()))
        .unwrap_or((stem, &name[stem.len()..]));
    let stem = format!("<mi>{}</mi>", greek(stem).map_or(stem.into(), String::from));
    if index.is_empty() {
        stem
    } else {
        format!("<msub>{stem}<mtext>{index}</mtext></msub>")
    }
}

/// What a factor begins with, its sign aside.
fn leader(term: &Term) -> &Term {
    match term {
        Term::Negative(inner) => leader(inner),
        Term::Product(factors) => leader(&factors[0].1),
        Term::Call(Function::Plain(Operation::Power), arguments) => leader(&arguments[0]),
        _ => term,
    }
}

struct Setter<'a>(&'a [String]);

impl Setter<'_> {
    fn comparisons(&self, all: &[Comparison]) -> String {
        let rest = all.iter().map(
            |Comparison {
                 relation, right, ..
             }| {
                let sign = match relation {
                    Relation::Less => "&lt;",
                    Relation::AtMost => "≤",
                    Relation::Equal => "=",
                    Relation::AtLeast => "≥",
                    Relation::Greater => "&gt;",
                };
                format!("<mo>{sign}</mo>{}", self.term(right, Place::Free))
            },
        );
        self.term(&all[0].left, Place::Free) + &String::from_iter(rest)
    }

    /// One element.
    fn term(&self, term: &Term, place: Place) -> String {
        let (inner, needs_brackets_from) = match term {
            Term::Number(value) => match number(*value).replace('-', "−").split_once('e') {
                Some((digits, power)) => (
                    format!("<mn>{digits}</mn><mo>×</mo><msup><mn>10</mn><mn>{power}</mn></msup>"),
                    Place::Base,
                ),
                None => return format!("<mn>{}</mn>", number(*value).replace('-', "−")),
            },
            Term::Name(index) => return name(&self.0[*index]),
            Term::Constant(letter, _) => {
                return format!("<mi mathvariant=\"normal\">{letter}</mi>");
            }
            Term::Negative(inner) => (
                format!("<mo>−</mo>{}", self.term(inner, Place::Summand)),
                Place::Summand,
            ),
            Term::Sum(terms) => {
                let signed = |(i, (is_subtracted, term)): (usize, &(bool, Term))| match i {
                    0 => self.term(term, Place::Free),
                    _ => format!(
                        "<mo>{}</mo>{}",
                        if *is_subtracted { '−' } else { '+' },
                        self.term(term, Place::Summand)
                    ),
                };
                (
                    terms.iter().enumerate().map(signed).collect(),
                    Place::Summand,
                )
            }
            Term::Product(factors) => {
                let is_signed = matches!(factors[0].1, Term::Negative(_));
                (
                    self.product(factors),
                    if is_signed {
                        Place::Summand
                    } else {
                        Place::Base
                    },
                )
            }
            Term::Call(function, arguments) => match self.call(*function, arguments) {
                power if matches!(function, Function::Plain(Operation::Power | Operation::Exp)) => {
                    (power, Place::Base)
                }
                call => return call,
            },
            Term::If(condition, branches) => {
                let [then, otherwise] = branches
                    .each_ref()
                    .map(|branch| self.term(branch, Place::Free));
                let condition = self.comparisons(std::slice::from_ref(condition));
                let cases = format!(
                    "<mo>{{</mo><mtable><mtr><mtd>{then}</mtd><mtd><mtext>if\u{a0}</mtext>{condition}</mtd></mtr>\
                    <mtr><mtd>{otherwise}</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable>"
                );
                (cases, Place::Summand)
            }
        };
        if place >= needs_brackets_from {
            fenced('(', &inner, ')')
        } else {
            format!("<mrow>{inner}</mrow>")
        }
    }

    /// Each divisor goes under the factors since the last one.
    fn product(&self, factors: &[(bool, Term)]) -> String {
        let runs = factors.chunk_by(|before, next| next.0 || !before.0);
        let fraction = |run: &[(bool, Term)]| {
            let (above, below) = run.split_at(run.iter().take_while(|factor| !factor.0).count());
            match below {
                [] => self.side_by_side(above, Place::Factor),
                _ => format!(
                    "<mfrac>{}{}</mfrac>",
                    self.side_by_side(above, Place::Free),
                    self.side_by_side(below, Place::Free)
                ),
            }
        };
        Vec::from_iter(runs.map(fraction)).join("<mo>⋅</mo>")
    }

    /// A factor that is alone stands in `place`.
    fn side_by_side(&self, factors: &[(bool, Term)], place: Place) -> String {
        let mut row = String::new();
        for (i, (_, factor)) in factors.iter().enumerate() {
            let own = match factor {
                _ if factors.len() == 1 => self.term(factor, place),
                Term::Negative(_) if i == 0 => self.term(factor, Place::Free),
                _ => self.term(factor, Place::Factor),
            };
            if i > 0 {
                // Two numbers, or two words, would run together.
                let needs_dot = matches!(leader(factor), Term::Number(_))
                    || self.is_word(factor)
                    || self.is_word(&factors[i - 1].1);
                row += if needs_dot { "<mo>⋅</mo>" } else { THIN };
            }
            row += &own;
        }
        format!("<mrow>{row}</mrow>")
    }

    fn is_word(&self, term: &Term) -> bool {
        let is_long = |name: &str| {
            let stem = name
                .split(|c: char| !c.is_alphabetic())
                .next()
                .unwrap_or("");
            stem.chars().count() > 1 && greek(stem).is_none()
        };
        matches!(leader(term), Term::Name(index) if is_long(&self.0[*index]))
    }

    fn call(&self, function: Function, arguments: &[Term]) -> String {
        let is_power = function == Function::Plain(Operation::Power);
        let set = |(i, argument)| {
            self.term(
                argument,
                if is_power && i == 0 {
                    Place::Base
                } else {
                    Place::Free
                },
            )
        };
        let free = Vec::from_iter(arguments.iter().enumerate().map(set));
        match function {
            Function::Plain(Operation::Sqrt) => format!("<msqrt>{}</msqrt>", free[0]),
            Function::Plain(Operation::Abs) => fenced('|', &free[0], '|'),
            Function::Plain(Operation::Exp) => {
                format!("<msup><mi mathvariant=\"normal\">e</mi>{}</msup>", free[0])
            }
            Function::Plain(Operation::Power) => format!("<msup>{}{}</msup>", free[0], free[1]),
            _ => {
                let word = Function::ALL
                    .into_iter()
                    .find(|known| known.1 == function)
                    .map_or("", |known| known.0);
                format!(
                    "<mrow><mi>{word}</mi>{}</mrow>",
                    fenced('(', &free.join("<mo>,</mo>"), ')')
                )
            }
        }
    }
}
