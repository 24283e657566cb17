//! The words of each sentence, around its blanks.

use super::blanks::{Blank, Part};
use super::list::Line;
use super::sentence::{Clause, Limit, Span, Subject};
use crate::app::{loads, terms, words};
use crate::problem::time::{DAY, Moment};
use crate::problem::{Problem, RuleKind, Value};

struct Writer<'a> {
    problem: &'a Problem,
    parts: Vec<Part>,
}

impl Writer<'_> {
    fn words(&mut self, text: &str) -> &mut Self {
        self.parts.push(Part::Words(text.into()));
        self
    }

    fn field(&mut self, blank: Blank, label: &str, text: String, has_unit: bool) -> &mut Self {
        // A phone's number pad has no colon, no unit and no minus.
        let has_letters =
            has_unit && terms::unit(self.problem).is_some() || matches!(blank, Blank::Weight(_));
        self.parts.push(Part::Field {
            blank,
            label: label.into(),
            text,
            has_letters,
        });
        self
    }

    fn number(&mut self, label: &str, amount: f64) -> &mut Self {
        self.field(Blank::Amount, label, words::editable(amount), false)
    }

    fn duration(&mut self, label: &str, amount: f64) -> &mut Self {
        self.field(
            Blank::Amount,
            label,
            terms::duration_in_full(self.problem, amount),
            true,
        )
    }

    fn either(
        &mut self,
        blank: Blank,
        label: &'static str,
        options: [&str; 2],
        is_first: bool,
    ) -> &mut Self {
        let (options, chosen) = (options.map(String::from).into(), usize::from(!is_first));
        self.parts.push(Part::Choice {
            blank,
            label,
            options,
            chosen,
        });
        self
    }

    fn control(&mut self, blank: Blank, label: &'static str, chosen: usize) -> &mut Self {
        let names = (0..self.problem.controls().len()).map(|k| self.name(k));
        let each = if self.problem.is_sos1() {
            "Each mode"
        } else {
            "Each control"
        };
        let options = names
            .chain((blank == Blank::Subject).then(|| each.into()))
            .collect();
        self.parts.push(Part::Choice {
            blank,
            label,
            options,
            chosen,
        });
        self
    }

    fn name(&self, k: usize) -> String {
        words::shortened(&words::control_name(self.problem, k))
    }

    fn span(&mut self, span: Span) -> &mut Self {
        let (is_once, [from, to]) = match span {
            Span::Once { from, to } => (
                true,
                [from, to].map(|time| terms::time_in_full(self.problem, time)),
            ),
            Span::Daily { from, to } => (
                false,
                [from, to].map(|seconds| match seconds {
                    DAY => "24:00".into(),
                    _ => Moment::default().after(seconds).time_of_day(false),
                }),
            ),
        };
        self.either(Blank::Repeat, "Which days", ["from", "every day"], is_once);
        self.field(Blank::From, "Window start", from, true)
            .words("to")
            .field(Blank::To, "Window end", to, true)
    }

    fn amount(&mut self, kind: RuleKind, amount: f64) -> &mut Self {
        let (before, after) = match kind {
            RuleKind::MinUp => ("stays on for at least", ""),
            RuleKind::MinDown => ("stays off for at least", ""),
            RuleKind::MaxUp => ("is never on for more than", ""),
            RuleKind::MaxDown => ("is never off for more than", ""),
            RuleKind::TotalUp => ("is on for at most", "in all"),
            RuleKind::MaxModeChanges => ("The mode changes at most", times(amount)),
            _ => ("switches at most", times(amount)),
        };
        let declared = kind.declaration();
        match declared.value {
            Value::Count(..) => self.words(before).number(declared.label, amount),
            _ => self.words(before).duration(declared.label, amount),
        };
        self.words(after)
    }

    fn together(&mut self, weights: &[f64], is_most: bool, amount: f64) -> &mut Self {
        let unit = loads::unit(self.problem.controls(), weights);
        self.words(if unit.is_some() {
            "Together they draw"
        } else {
            "Those that are on add up to"
        });
        self.either(
            Blank::Value,
            "Kind of limit",
            ["at most", "at least"],
            is_most,
        );
        self.field(
            Blank::Amount,
            "Limit of the sum",
            words::editable(amount),
            true,
        );
        self.words(&format!(
            "{}:",
            unit.map_or(String::new(), words::shortened)
        ));
        for (k, &weight) in weights.iter().enumerate() {
            let name = self.name(k);
            self.parts.push(Part::LineBreak);
            self.words(&if k > 0 {
                format!("+ {name}")
            } else {
                name.clone()
            });
            self.field(
                Blank::Weight(k),
                &format!("Weight of {name}"),
                words::editable(weight),
                false,
            );
        }
        self
    }

    fn clause(&mut self, clause: &Clause) -> &mut Self {
        match *clause {
            Clause::Amount(kind, amount) => self.amount(kind, amount),
            Clause::Flag(RuleKind::Cyclic) => {
                self.words("The schedule repeats: its end joins its beginning")
            }
            Clause::Flag(RuleKind::Vanishing) => self.words("Nothing is on where its curve is 0"),
            Clause::Flag(_) => self.words("The last run meets its minimum too"),
            Clause::Quota(Limit::Starts, most, span) => self
                .words("starts at most")
                .number("Most starts", most)
                .words(times(most))
                .span(span),
            Clause::Quota(Limit::Least, least, span) => self
                .words("is on for at least")
                .duration("Least on-time", least)
                .span(span),
            Clause::Quota(Limit::Most, most, span) => self
                .words("is on for at most")
                .duration("Most on-time", most)
                .span(span),
            Clause::Fixed(on, span) => self
                .words("is")
                .either(Blank::Value, "Window value", ["on", "off"], on)
                .span(span),
            Clause::Previous(run) => {
                self.words("has been").either(
                    Blank::Value,
                    "Before the horizon",
                    ["on", "off"],
                    run.on,
                );
                self.words("for")
                    .duration("Held so far for", run.held_for)
                    .words("and is");
                let size = terms::duration_in_full(
                    self.problem,
                    terms::rounded(self.problem, run.deviation.abs(), 3),
                );
                self.field(Blank::Deviation, "Deviation carried in", size, true);
                match run.deviation {
                    0.0 => self.words("behind"),
                    own => self.either(
                        Blank::Side,
                        "Behind or ahead",
                        ["behind", "ahead"],
                        own > 0.0,
                    ),
                }
            }
            Clause::StartCost(cost) => self
                .words("costs")
                .number("Cost of a start", cost)
                .words("for each start"),
            Clause::Together {
                ref weights,
                is_most,
                amount,
            } => self.together(weights, is_most, amount),
            Clause::Needs(first, second) => {
                self.control(Blank::First, "Control that needs another", first)
                    .words("is on only while");
                self.control(Blank::Second, "Control that is needed", second)
                    .words("is")
            }
            Clause::Forbidden(from, to) => {
                self.control(Blank::First, "Mode before", from)
                    .words("is never followed by");
                self.control(Blank::Second, "Mode after", to)
            }
            Clause::ChangeCost(from, to, cost) => {
                self.words("A change from")
                    .control(Blank::First, "Mode before", from)
                    .words("to");
                self.control(Blank::Second, "Mode after", to)
                    .words("costs")
                    .number("Cost of the change", cost)
            }
        }
    }
}

fn times(count: f64) -> &'static str {
    if count == 1.0 { "time" } else { "times" }
}

pub fn parts(problem: &Problem, line: &Line) -> Vec<Part> {
    let (mut writer, count) = (
        Writer {
            problem,
            parts: Vec::new(),
        },
        problem.controls().len(),
    );
    let sentence = &line.sentence;
    writer.words(if line.is_rest {
        "What is left of today:"
    } else {
        ""
    });
    match sentence.subject {
        Subject::Problem => &mut writer,
        _ if count == 1 => writer.words(if line.is_rest { "it" } else { "It" }),
        Subject::Control(k) => writer.control(Blank::Subject, "Rule of", k),
        Subject::EachControl => writer.control(Blank::Subject, "Rule of", count),
    }
    .clause(&sentence.clause);
    writer
        .parts
        .retain(|part| *part != Part::Words(String::new()));
    writer.parts
}

/// A sentence as plain text.
pub fn text(parts: &[Part]) -> String {
    let texts = parts.iter().filter_map(|part| match part {
        Part::Words(text) | Part::Field { text, .. } => Some(text.as_str()),
        Part::Choice {
            options, chosen, ..
        } => Some(&options[*chosen]),
        Part::LineBreak => None,
    });
    Vec::from_iter(texts).join(" ").replace(" :", ":")
}
