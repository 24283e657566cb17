//! The state as links and the browser's storage hold it. `docs/formats.md` has the format.

use super::document::{Document, Source, Spacing};
use super::edit::{Edit, MOST_SLIDER_CELLS};
use super::examples::{EXAMPLES, Example};
use super::view::{EXPLORER, View};
use crate::formats::data::{Data, Field};
use crate::formats::json;
use crate::formats::link::{self, Parameters};
use crate::model::{self, library::MODELS};
use crate::problem::{Control, Error, Grid, MAX_CELLS, Problem, Series, Spec, quoted, within};

/// Browsers and mail programs begin to cut addresses at about this length.
const LONGEST_LINK: usize = 32_000;
/// More values than this are not worth packing.
const MOST_VALUES: usize = 100_000;

/// The user's work on each page, by the page's name.
pub type Work = Vec<(String, Document)>;

/// What a fragment asks for.
#[derive(Debug, PartialEq)]
pub struct Link {
    pub work: Work,
    /// The key of work that is kept in the browser's storage.
    pub local: Option<String>,
    pub view: View,
}

impl Link {
    pub fn read(fragment: &str) -> Result<Self, Error> {
        let mut parameters = Parameters::new(fragment);
        let is_newer = |key: &&str| {
            key.strip_prefix('v')
                .and_then(|n| n.parse().ok())
                .is_some_and(|n: u32| n > json::VERSION)
        };
        if let Some(key) = parameters.keys().find(is_newer) {
            return Err(Error::malformed(
                "The link",
                format!(
                    "is of version {}, which is newer than this Switchback reads",
                    &key[1..]
                ),
            ));
        }
        let view = View::read(&mut parameters)?;
        let mut work = match parameters.take("v1") {
            Some(packed) => read_work(link::unpack(&packed)?)?,
            None => Work::new(),
        };
        let own = work
            .iter()
            .position(|(page, _)| *page == view.page)
            .map(|i| work.remove(i).1);
        let base = parameters
            .take("example")
            .map(|id| example(&id))
            .transpose()?
            .or(own);
        let problem = parameters.take_problem(base.as_ref().map(|base| &base.problem))?;
        let document = match (problem, base) {
            (Some(problem), Some(base)) if base.has_curves_of(&problem) => {
                Some(Document { problem, ..base })
            }
            (problem, _) => problem.map(Document::new),
        };
        if let Some(mut document) = document {
            if let Some(cells) = parameters.take("cells") {
                let count = cells
                    .parse()
                    .ok()
                    .filter(|count| (2..=MOST_SLIDER_CELLS).contains(count));
                let count = count.ok_or_else(|| {
                    Error::invalid("cells", quoted(&cells), "a whole number from 2 to 10,000")
                })?;
                document = document.edited(Edit::Cells(count))?;
            }
            if let Some(name) = parameters.take("spacing") {
                let spacing = Spacing::named(&name).ok_or_else(|| {
                    Error::invalid("spacing", quoted(&name), "even, growing or irregular")
                })?;
                document = document.edited(Edit::Spacing(spacing))?;
            }
            if let Some(id) = parameters.take("model") {
                let entry = Field::new("model", Data::Text(id))
                    .choice(&MODELS.each_ref().map(|entry| (entry.id, entry)))?;
                document = document.edited(Edit::Model(Some((entry.build)())))?;
            }
            work.push((view.page.clone(), document));
        }
        let local = parameters.take("local");
        parameters.finish(
            &[
                &View::KEYS[..],
                &["v1", "example", "cells", "spacing", "model"],
            ]
            .concat(),
        )?;
        Ok(Self { work, local, view })
    }
}

fn example(id: &str) -> Result<Document, Error> {
    let known = EXAMPLES.each_ref().map(|example| (example.id, example));
    Ok(Field::new("example", Data::Text(id.into()))
        .choice(&known)?
        .document())
}

/// `work` as the first parameter of a link, unless it is too large for one.
pub fn packed(work: &Work) -> Option<String> {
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
            c.fixed.len() > 2000
                || c.name
                    .as_ref()
                    .is_some_and(|name| name.len() > LONGEST_LINK)
        })
    };
    let text = (!work.iter().any(|(_, document)| is_wordy(document)))
        .then(|| link::pack(&write_work(work)))?;
    (text.len() <= LONGEST_LINK).then(|| format!("v1={text}"))
}

pub fn write_work(work: &Work) -> Data {
    Data::Record(
        work.iter()
            .map(|(page, document)| (page.clone(), write_document(document)))
            .collect(),
    )
}

pub fn read_work(data: Data) -> Result<Work, Error> {
    let Data::Record(pages) = data else {
        return Err(Field::new("The link", data).invalid("an object"));
    };
    within("The link", pages.len(), 100, "pages")?;
    let read = |(page, data): (String, Data)| {
        let document = read_document(Field::new(
            if page == EXPLORER { "link" } else { &page },
            data,
        ))?;
        Ok((page, document))
    };
    pages.into_iter().map(read).collect()
}

/// The ends of `time` if they and its length give back every point exactly, or else all of it.
fn write_time(time: &[f64]) -> Data {
    let (start, end, cells) = (time[0], time[time.len() - 1], time.len() - 1);
    if *Grid::even_points(start, end, cells) != *time {
        return Data::Numbers(time.to_vec().into());
    }
    Data::record([
        ("from", Data::Number(start)),
        ("to", Data::Number(end)),
        ("cells", Data::Number(cells as f64)),
    ])
}

fn read_time(field: Field) -> Result<Series, Error> {
    if !field.is_record() {
        return field.series();
    }
    let mut fields = field.fields(&["from", "to", "cells"])?;
    let cells = fields.required("cells", Field::count)? as usize;
    within("time", cells, MAX_CELLS, "cells")?;
    Ok(Grid::even_points(
        fields.required("from", Field::number)?,
        fields.required("to", Field::number)?,
        cells,
    ))
}

fn write_document(document: &Document) -> Data {
    let mut problem = json::write_problem(&document.problem);
    problem.set("time", Data::Null);
    let source = |source: &Source| {
        let relaxed = source.relaxed.iter().cloned().map(Data::Numbers);
        Data::record([
            ("time", write_time(&source.time)),
            ("relaxed", Data::list(relaxed)),
        ])
    };
    let spacing = match &document.spacing {
        Spacing::Own(own) if **own != *document.problem.grid().points() => {
            Data::Numbers(own.clone())
        }
        spacing => Data::Text(spacing.name().into()),
    };
    let digits = |binary: &Vec<bool>| {
        Data::Text(
            binary
                .iter()
                .map(|&on| if on { '1' } else { '0' })
                .collect(),
        )
    };
    Data::record([
        ("problem", problem),
        ("time", write_time(document.problem.grid().points())),
        ("spacing", spacing),
        (
            "source",
            document.source.as_ref().map_or(Data::Null, source),
        ),
        (
            "example",
            document
                .example
                .map_or(Data::Null, |id| Data::Text(id.into())),
        ),
        ("attempt", Data::list(document.attempt.iter().map(digits))),
    ])
}

fn read_document(field: Field) -> Result<Document, Error> {
    let mut fields =
        field.fields(&["problem", "time", "spacing", "source", "example", "attempt"])?;
    let mut problem = fields.required("problem", |field| Ok(field.into_data()))?;
    fields
        .optional("time", read_time)?
        .inspect(|time| problem.set("time", Data::Numbers(time.clone())));
    let mut document = Document::new(json::read_problem(problem)?);
    model::check(&document.problem)?;
    let (grid, count) = (
        document.problem.grid().clone(),
        document.problem.controls().len(),
    );

    // Times and values from a link get the checks of any others.
    let checked = |time: Series, relaxed: Vec<Series>| {
        let controls: Vec<Control> = relaxed.into_iter().map(Control::new).collect();
        let problem = Problem::new(Spec {
            time: Some(time.clone()),
            ..Spec::new(controls)
        })?;
        let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * grid.horizon();
        if !is_near(problem.grid().start(), grid.start())
            || !is_near(problem.grid().end(), grid.end())
        {
            return Err(Error::malformed(
                "The link",
                "has grids with different ends",
            ));
        }
        let relaxed = problem
            .controls()
            .iter()
            .map(|control| control.relaxed.clone())
            .collect();
        Ok(Source { time, relaxed })
    };
    let spacing = fields.optional("spacing", |field| match field.into_data() {
        Data::Text(name) => Ok(
            Spacing::named(&name).unwrap_or_else(|| Spacing::Own(grid.points().to_vec().into()))
        ),
        data => {
            let own = Field::new("spacing", data).series()?;
            let flat = vec![0.0; own.len().saturating_sub(1)];
            Ok(Spacing::Own(checked(own, vec![flat.into()])?.time))
        }
    })?;
    document.spacing = spacing.unwrap_or(document.spacing);
    document.source = fields.optional("source", |field| {
        let wrong_count = field.invalid("one curve for each control");
        let mut fields = field.fields(&["time", "relaxed"])?;
        let source = checked(
            fields.required("time", read_time)?,
            fields.each("relaxed", Field::series)?,
        )?;
        Some(source)
            .filter(|source| source.relaxed.len() == count)
            .ok_or(wrong_count)
    })?;
    document.example = fields
        .optional("example", Field::text)?
        .and_then(|id| Some(Example::with_id(&id)?.id));
    document.attempt = fields.each("attempt", |field| {
        Ok(field.text()?.chars().map(|digit| digit == '1').collect())
    })?;
    document.fit_attempt();
    Ok(document)
}
