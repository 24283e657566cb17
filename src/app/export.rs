//! Everything that can be saved. The Export dialog lists what is offered here.

use strum::EnumIter;

use super::effect::{Effect, Figure, Ticket};
use super::jobs::{Answers, Shown, Written};
use super::site::{Rival, Wanted};
use crate::formats::packed::Worksheet;
use crate::formats::results::{self, Dialect};
use crate::formats::{lp, to_json};
use crate::problem::{Error, Problem, Rounded};
use crate::work::Task;

#[derive(Clone, Copy, Debug, PartialEq, EnumIter)]
pub enum Export {
    Schedule,
    /// The third schedule that the page shows, whichever that is.
    Rival,
    Switches,
    Runs,
    Calendar,
    Plots,
    Chart,
    Problem,
    Lp,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Csv,
    Xlsx,
    Ics,
    /// No file, but a table for the clipboard.
    Copied,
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
            Self::Xlsx => (
                "xlsx",
                "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            ),
            Self::Ics => ("ics", "text/calendar"),
            Self::Copied => ("txt", "text/plain"),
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

type Writing = Task<Result<Written, Error>>;
type Writer = fn(Subject) -> Writing;

/// What a file is of: the work as it was when the user asked.
#[derive(Clone, Debug)]
struct Subject {
    problem: Problem,
    schedule: Vec<Rounded>,
    format: Format,
    /// In seconds since 1970.
    date: i64,
}

enum Contents {
    /// Text about the problem and this schedule of it.
    OfSchedule(fn(&Answers) -> Option<&Shown>, Writer),
    OfProblem(Writer),
    Figure(Figure),
}

impl Export {
    pub fn formats(self) -> &'static [Format] {
        match self {
            Self::Schedule | Self::Rival => &[Format::Csv, Format::Xlsx],
            Self::Switches | Self::Runs => &[Format::Csv],
            Self::Calendar => &[Format::Ics],
            Self::Plots | Self::Chart => &[Format::Svg, Format::Png],
            Self::Problem => &[Format::Json],
            Self::Lp => &[Format::Lp],
        }
    }

    /// What this export is on a page that shows what is `wanted`, if it is anything there. Its title
    /// and its contents are settled together, so that a file holds what its button says.
    pub fn offer(self, wanted: Wanted, problem: &Problem) -> Option<Offer> {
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
            Self::Runs => Offer {
                title: "Runs",
                note: "The start, end and duration of each",
                file: "runs",
                contents: Contents::OfSchedule(|answers| Some(&answers.rounding.best), runs),
            },
            Self::Calendar if !problem.calendar().is_some_and(|own| own.has_date) => return None,
            Self::Calendar => Offer {
                title: "Calendar",
                note: "An event for each run",
                file: "schedule",
                contents: Contents::OfSchedule(|answers| Some(&answers.rounding.best), calendar),
            },
            Self::Plots => Offer {
                title: "Figure",
                note: match wanted.trace {
                    true => "The search tree, at this step and this zoom",
                    false => "The plots over the time in view",
                },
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
                contents: Contents::OfProblem(|Subject { problem, .. }| {
                    Task::new(|_| async move { Ok(Written::Text(to_json(&problem))) })
                }),
            },
            Self::Lp => Offer {
                title: "MILP",
                note: "For HiGHS, CPLEX or Gurobi",
                file: "problem",
                contents: Contents::OfProblem(|Subject { problem, .. }| {
                    Task::new(
                        |meter| async move { lp::write(&problem, meter).await.map(Written::Text) },
                    )
                }),
            },
        })
    }
}

fn cells(subject: Subject) -> Writing {
    Task::new(|meter| async move {
        let (problem, schedule) = (&subject.problem, &subject.schedule);
        if subject.format != Format::Xlsx {
            return results::schedule(problem, schedule, Dialect::Csv, &meter)
                .await
                .map(Written::Text);
        }
        let cells = results::schedule(problem, schedule, Dialect::Typed, &meter).await?;
        let runs = results::runs(problem, schedule, Dialect::Typed, &meter).await;
        let sheets = [("Schedule", cells), ("Runs", runs)];
        Ok(Written::Sheets(
            sheets
                .map(|(name, text)| Worksheet {
                    name: name.into(),
                    text,
                })
                .into(),
        ))
    })
}

fn switches(subject: Subject) -> Writing {
    Task::new(|meter| async move {
        Ok(Written::Text(
            results::switching_times(&subject.problem, &subject.schedule, &meter).await,
        ))
    })
}

fn runs(subject: Subject) -> Writing {
    let dialect = if subject.format == Format::Copied {
        Dialect::Tabs
    } else {
        Dialect::Csv
    };
    Task::new(|meter| async move {
        Ok(Written::Text(
            results::runs(&subject.problem, &subject.schedule, dialect, &meter).await,
        ))
    })
}

fn calendar(subject: Subject) -> Writing {
    Task::new(|meter| async move {
        results::calendar(&subject.problem, &subject.schedule, subject.date, &meter)
            .await
            .map(Written::Text)
    })
}

/// A file to be written.
#[derive(Debug)]
pub struct Order {
    pub(super) ticket: Ticket,
    name: String,
    subject: Subject,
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
        date: i64,
    ) -> Result<Saving, Error> {
        let name = format!("switchback-{}.{}", self.file, format.names().0);
        let mut problem = &answers.problem;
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
                schedule => {
                    problem = shown(answers).map_or(problem, |shown| shown.setting(problem));
                    (schedule.to_vec(), writer)
                }
            },
        };
        let problem = problem.clone();
        Ok(Saving::Ordered(Box::new(Order {
            ticket,
            name,
            subject: Subject {
                problem,
                schedule,
                format,
                date,
            },
            writer,
        })))
    }
}

impl Order {
    pub(super) fn start(&self) -> Writing {
        (self.writer)(self.subject.clone())
    }

    pub(super) fn deliver(self, written: Written) -> Effect {
        let (name, media_type) = (self.name, self.subject.format.names().1);
        match written {
            Written::Text(text) if self.subject.format == Format::Copied => Effect::Copy(text),
            Written::Text(text) => Effect::Download {
                name,
                media_type,
                text,
            },
            Written::Sheets(sheets) => Effect::SaveWorkbook { name, sheets },
        }
    }
}
