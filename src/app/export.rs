//! Everything that can be saved. The Export dialog lists what is offered here.

use strum::EnumIter;

use super::effect::{Effect, Figure, Ticket};
use super::jobs::{Answers, Shown};
use super::site::{Rival, Wanted};
use crate::formats::{csv, lp, to_json};
use crate::problem::{Error, Problem, Rounded};
use crate::work::Task;

#[derive(Clone, Copy, Debug, PartialEq, EnumIter)]
pub enum Export {
    Schedule,
    /// The third schedule that the page shows, whichever that is.
    Rival,
    Switches,
    Plots,
    Chart,
    Problem,
    Lp,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Csv,
    Json,
    Lp,
    Svg,
    Png,
}

impl Format {
    /// Its extension and its media type.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Csv => ("csv", "text/csv"),
            Self::Json => ("json", "application/json"),
            Self::Lp => ("lp", "text/plain"),
            Self::Svg => ("svg", "image/svg+xml"),
            Self::Png => ("png", "image/png"),
        }
    }
}

pub struct Offer {
    pub title: &'static str,
    pub note: &'static str,
    /// The file's name, between "switchback-" and the extension.
    file: &'static str,
    contents: Contents,
}

type Writing = Task<Result<String, Error>>;
type Writer = fn(Problem, Vec<Rounded>) -> Writing;

enum Contents {
    /// Text about the problem and this schedule of it.
    OfSchedule(fn(&Answers) -> Option<&Shown>, Writer),
    OfProblem(Writer),
    Figure(Figure),
}

impl Export {
    pub fn formats(self) -> &'static [Format] {
        match self {
            Self::Schedule | Self::Rival | Self::Switches => &[Format::Csv],
            Self::Plots | Self::Chart => &[Format::Svg, Format::Png],
            Self::Problem => &[Format::Json],
            Self::Lp => &[Format::Lp],
        }
    }

    /// What this export is on a page that shows what is `wanted`, if it is anything there. Its title
    /// and its contents are settled together, so that a file holds what its button says.
    pub fn offer(self, wanted: Wanted) -> Option<Offer> {
        Some(match self {
            Self::Schedule => Offer {
                title: "Schedule",
                note: match wanted.best {
                    true => "Time, q, p and deviation for every cell",
                    false => {
                        "Time, q, p and deviation of the optimum, which this page does not show"
                    }
                },
                file: "schedule",
                contents: Contents::OfSchedule(|answers| Some(&answers.rounding.best), cells),
            },
            Self::Rival => {
                let (title, note) = match wanted.rival? {
                    Rival::Refined => ("Refined schedule", "The same, for the least Φ found"),
                    Rival::Own => ("Your schedule", "The same, as you painted it"),
                    Rival::Nearest => ("Each cell rounded", "The same, for rounding cell by cell"),
                    Rival::Latest => ("As late as possible", "The same, for switching late"),
                };
                Offer {
                    title,
                    note,
                    file: "schedule",
                    contents: Contents::OfSchedule(|answers| answers.rival.as_ref(), cells),
                }
            }
            Self::Switches => Offer {
                title: "Switching times",
                note: "When each control goes on and off",
                file: "switching-times",
                contents: Contents::OfSchedule(|answers| Some(&answers.rounding.best), switches),
            },
            Self::Plots => Offer {
                title: "Figure",
                note: "The plots over the time in view",
                file: "figure",
                contents: Contents::Figure(Figure::Plots),
            },
            Self::Chart if !wanted.chart => return None,
            Self::Chart => Offer {
                title: "Trade-off chart",
                note: "Against the switch limit",
                file: "tradeoff",
                contents: Contents::Figure(Figure::Chart),
            },
            Self::Problem => Offer {
                title: "Problem",
                note: "With its rules, to open again",
                file: "problem",
                contents: Contents::OfProblem(|problem, _| {
                    Task::new(|_| async move { Ok(to_json(&problem)) })
                }),
            },
            Self::Lp => Offer {
                title: "MILP",
                note: "For HiGHS, CPLEX or Gurobi",
                file: "problem",
                contents: Contents::OfProblem(|problem, _| {
                    Task::new(|meter| async move { lp::write(&problem, meter).await })
                }),
            },
        })
    }
}

fn cells(problem: Problem, schedule: Vec<Rounded>) -> Writing {
    Task::new(|meter| async move { Ok(csv::schedule(&problem, &schedule, &meter).await) })
}

fn switches(problem: Problem, schedule: Vec<Rounded>) -> Writing {
    Task::new(|meter| async move { Ok(csv::switching_times(&problem, &schedule, &meter).await) })
}

/// A file to be written, from the work as it was when the user asked.
#[derive(Debug)]
pub struct Order {
    pub(super) ticket: Ticket,
    name: String,
    format: Format,
    problem: Problem,
    schedule: Vec<Rounded>,
    writer: Writer,
}

pub(super) enum Saving {
    AtOnce(Effect),
    Ordered(Box<Order>),
}

impl Offer {
    pub(super) fn save(
        &self,
        format: Format,
        answers: &Answers,
        ticket: Ticket,
    ) -> Result<Saving, Error> {
        let name = format!("switchback-{}.{}", self.file, format.names().0);
        let (schedule, writer) = match self.contents {
            Contents::Figure(figure) => {
                let is_png = format == Format::Png;
                return Ok(Saving::AtOnce(Effect::SaveFigure {
                    name,
                    figure,
                    is_png,
                }));
            }
            Contents::OfProblem(writer) => (Vec::new(), writer),
            Contents::OfSchedule(shown, writer) => match Shown::schedule(shown(answers)) {
                [] => return Err(Error::malformed("There", "is no schedule to export")),
                schedule => (schedule.to_vec(), writer),
            },
        };
        let problem = answers.problem.clone();
        Ok(Saving::Ordered(Box::new(Order {
            ticket,
            name,
            format,
            problem,
            schedule,
            writer,
        })))
    }
}

impl Order {
    pub(super) fn start(&self) -> Writing {
        (self.writer)(self.problem.clone(), self.schedule.clone())
    }

    pub(super) fn download(self, text: String) -> Effect {
        Effect::Download {
            name: self.name,
            media_type: self.format.names().1,
            text,
        }
    }
}
