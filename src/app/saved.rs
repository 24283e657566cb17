//! The work as links and the browser's storage hold it. `docs/formats.md` has the format.
//!
//! `L` is how a long list of numbers is held, as in the problem format.

use serde::{Deserialize, Serialize, Serializer};

use super::editing::examples::Example;
use super::editing::{Document, Source, Spacing, Work};
use crate::formats::data::Data;
use crate::formats::numbers::Numbers;
use crate::formats::schema::ProblemFile;
use crate::formats::{deserializer, json, link};
use crate::problem::{Control, Error, Grid, MAX_CELLS, Problem, Series, Spec, within};

/// Browsers and mail programs begin to cut addresses at about this length.
pub const LONGEST_LINK: usize = 32_000;
/// More values than this are not worth packing.
const MOST_VALUES: usize = 100_000;

/// The work on each page, under the page's name.
pub struct Record<L>(Vec<(String, Written<L>)>);

type Written<L> = Saved<L, Time<L>, Layout<L>>;

/// `T` is a [`Time`] and `S` a [`Layout`]. Each has two shapes, and is read as [`Data`] to tell which.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Saved<L, T, S> {
    /// Without its times.
    problem: ProblemFile<L>,
    time: Option<T>,
    spacing: Option<S>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<SavedSource<L, T>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    example: Option<String>,
    /// A string of digits for each control.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    attempt: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    measured: Vec<u32>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct SavedSource<L, T> {
    time: T,
    relaxed: Vec<L>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Time<L> {
    Even(EvenTime),
    Points(L),
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct EvenTime {
    from: f64,
    to: f64,
    cells: u32,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Layout<L> {
    Named(&'static str),
    Like(L),
}

impl<L> Record<L> {
    /// `list` makes each long list.
    pub fn of(work: &Work, list: impl Fn(&Series) -> L) -> Self {
        let save = |(page, document): &(String, Document)| (page.clone(), save(document, &list));
        Self(work.iter().map(save).collect())
    }
}

impl<L: Serialize> Serialize for Record<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(page, saved)| (page, saved)))
    }
}

/// `work` as the last parameter of a link, unless it is too large for one.
pub fn packed(work: &Work) -> Option<String> {
    pack(work).map(|text| format!("v1={text}"))
}

/// Whether a `parameter` holds its work, and does not only name it.
pub fn is_packed(parameter: &str) -> bool {
    parameter.starts_with("v1=")
}

/// The value of that parameter.
pub fn pack(work: &Work) -> Option<String> {
    let series = || work.iter().flat_map(|(_, document)| document.series());
    // A value that differs from the one before hardly packs into fewer characters than this.
    let least_length = |pair: &[f64]| match pair[1] {
        value if value == pair[0] => 0,
        value if (value * 1e4).round() / 1e4 == value => 1,
        _ => 4,
    };
    if series().map(<[f64]>::len).sum::<usize>() > MOST_VALUES
        || series()
            .flat_map(|values| values.windows(2))
            .map(least_length)
            .sum::<usize>()
            > LONGEST_LINK
    {
        return None;
    }
    let is_wordy = |document: &Document| {
        document.problem.controls().iter().any(|c| {
            c.fixed.len() + c.quotas.len() > 2000
                || c.name
                    .as_ref()
                    .is_some_and(|name| name.len() > LONGEST_LINK)
        })
    };
    let text = (!work.iter().any(|(_, document)| is_wordy(document)))
        .then(|| link::pack(&json::print(&Record::of(work, Numbers::of))))?;
    (text.len() <= LONGEST_LINK).then_some(text)
}

fn save<L>(document: &Document, list: impl Fn(&Series) -> L) -> Written<L> {
    // The ends alone, if they and the length give back every point exactly.
    let time = |time: &Series| {
        let (from, to, cells) = (time[0], time[time.len() - 1], time.len() - 1);
        match Grid::even_points(from, to, cells) == *time {
            true => Time::Even(EvenTime {
                from,
                to,
                cells: cells as u32,
            }),
            false => Time::Points(list(time)),
        }
    };
    let mut spec = document.problem.spec().clone();
    let points = spec.time.take();
    let digits = |binary: &Vec<bool>| {
        binary
            .iter()
            .map(|&on| if on { '1' } else { '0' })
            .collect()
    };
    Saved {
        problem: ProblemFile::of(&spec, &list),
        time: points.as_ref().map(time),
        spacing: Some(match &document.spacing {
            Spacing::Own(own) if Some(own) != points.as_ref() => Layout::Like(list(own)),
            spacing => Layout::Named(spacing.name()),
        }),
        source: document.source.as_ref().map(|source| SavedSource {
            time: time(&source.time),
            relaxed: source.relaxed.iter().map(&list).collect(),
        }),
        example: document.example.map(String::from),
        attempt: document.attempt.iter().map(digits).collect(),
        measured: document.measured.iter().map(|&k| k as u32).collect(),
    }
}

pub fn read_work(data: Data) -> Result<Work, Error> {
    let Data::Record(pages) = data else {
        return Err(Error::invalid("the work", data.described(), "an object"));
    };
    within("the work", pages.len(), 100, "pages")?;
    let read = |(page, data): (String, Data)| {
        let document = restore(deserializer::read(&page, data)?)?;
        Ok((page, document))
    };
    pages.into_iter().map(read).collect()
}

fn restore(saved: Saved<Numbers, Data, Data>) -> Result<Document, Error> {
    let mut spec = saved.problem.into_spec()?;
    spec.time = saved.time.map(read_time).transpose()?.or(spec.time);
    let mut document = Document::new(spec.build()?);
    let (grid, count) = (document.problem.grid(), document.problem.controls().len());
    document.spacing = match saved.spacing {
        None => document.spacing,
        Some(Data::Text(name)) => {
            Spacing::named(&name).unwrap_or_else(|| Spacing::Own(grid.points().into()))
        }
        Some(points) => {
            let Numbers(own) = deserializer::read("spacing", points)?;
            let flat = vec![0.0; own.len().saturating_sub(1)];
            Spacing::Own(checked(own, vec![flat.into()], grid)?.time)
        }
    };
    if let Some(SavedSource { time, relaxed }) = saved.source {
        if relaxed.len() != count {
            return Err(Error::malformed(
                "source",
                "must have one curve for each control",
            ));
        }
        let relaxed = relaxed.into_iter().map(|list| list.0).collect();
        document.source = Some(checked(read_time(time)?, relaxed, grid)?);
    }
    document.example = saved.example.and_then(|id| Some(Example::with_id(&id)?.id));
    let binary = |digits: &String| digits.chars().map(|digit| digit == '1').collect();
    document.attempt = saved.attempt.iter().map(binary).collect();
    document.fit_attempt();
    document.measured =
        Vec::from_iter((0..count).filter(|&k| saved.measured.contains(&(k as u32))));
    Ok(document)
}

fn read_time(data: Data) -> Result<Series, Error> {
    if !matches!(data, Data::Record(_)) {
        return deserializer::read("time", data).map(|Numbers(points)| points);
    }
    let EvenTime { from, to, cells } = deserializer::read("time", data)?;
    within("time", cells as usize, MAX_CELLS, "cells")?;
    Ok(Grid::even_points(from, to, cells as usize))
}

/// Other curves over the horizon of `grid`, which get the checks of any others.
fn checked(time: Series, relaxed: Vec<Series>, grid: &Grid) -> Result<Source, Error> {
    let controls: Vec<Control> = relaxed.into_iter().map(Control::new).collect();
    let problem = Problem::new(Spec::new(controls).time(time.clone()))?;
    let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * grid.horizon();
    if !is_near(problem.grid().start(), grid.start()) || !is_near(problem.grid().end(), grid.end())
    {
        return Err(Error::malformed(
            "the work",
            "has grids with different ends",
        ));
    }
    let relaxed = problem
        .controls()
        .iter()
        .map(|control| control.relaxed.clone())
        .collect();
    Ok(Source { time, relaxed })
}
