//! Tables as JSON: each of pandas' orientations, a record on each line, and lists by name.
//!
//! Values stay the text that they are in the file, so that they are read like any table's cells.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::variables::Variable;
use crate::formats::json::unreadable;
use crate::formats::table::cells::{Cells, Naming};
use crate::formats::table::shape::MOST_COLUMNS;
use crate::formats::table::value::is_value;
use crate::problem::{Error, MAX_CELLS, grouped, quoted, within};
use crate::work::Meter;

/// Lists are looked for in objects this far within each other.
const DEEPEST: usize = 4;

pub enum Json {
    /// Under a row of names.
    Rows(Cells),
    Variables(Vec<Variable>),
}

type Raw<'a> = &'a RawValue;

/// The fields of an object, in their order.
#[derive(Default)]
struct Fields<'a>(Vec<(String, Raw<'a>)>);

impl<'de> Deserialize<'de> for Fields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Fields<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(field) = entries.next_entry()? {
            self.0.push(field);
            within("it", self.0.len() - 1, MAX_CELLS, "fields")
                .map_err(serde::de::Error::custom)?;
        }
        Ok(self)
    }
}

impl<'a> Fields<'a> {
    fn of(text: &'a str) -> Result<Self, Error> {
        serde_json::from_str(text).map_err(unreadable)
    }

    fn get(&self, name: &str) -> Option<Raw<'a>> {
        self.0
            .iter()
            .find(|field| field.0 == name)
            .map(|field| field.1)
    }

    /// Whether its keys are numbers or times, as those of an index are.
    fn is_index(&self) -> bool {
        !self.0.is_empty() && self.0.iter().take(20).all(|field| is_value(&field.0))
    }

    /// Some programs sort keys as text, which puts 10 before 2.
    fn sorted(mut self) -> Self {
        if self.0.iter().all(|field| field.0.parse::<u64>().is_ok()) {
            self.0
                .sort_unstable_by_key(|field| field.0.parse::<u64>().ok());
        }
        self
    }
}

fn items(text: &str) -> Result<Vec<Raw<'_>>, Error> {
    serde_json::from_str(text).map_err(unreadable)
}

/// Whether `text` opens with these marks, apart from blanks.
fn opens(text: &str, marks: &str) -> bool {
    let own = text.chars().filter(|c| !c.is_whitespace());
    own.take(marks.len()).eq(marks.chars())
}

fn cell(raw: Raw<'_>) -> Cow<'_, str> {
    match raw.get() {
        text if !text.starts_with('"') => text.into(),
        text => serde_json::from_str::<String>(text)
            .ok()
            .filter(|own| !own.is_empty())
            .map_or(text.into(), Cow::from),
    }
}

/// Whether `text` is meant as a saved problem, whatever is wrong with it.
pub fn is_saved_problem(text: &str) -> bool {
    let has_field = |name: &str| {
        let after = |(at, _): (usize, &str)| &text[at + name.len()..];
        text.match_indices(name)
            .map(after)
            .any(|rest| opens(rest, ":[{") || opens(rest, ":[]"))
    };
    let has_values = || {
        text.contains(['[', '('])
            || text[1..].contains('{')
            || Fields::of(text).is_ok_and(|fields| fields.is_index())
    };
    let is_one_object = || !text.contains("}\n{");
    opens(text, "{")
        && (has_field("\"controls\"")
            || text.contains("\"relaxed\"") && has_field("\"control\"")
            || text.is_char_boundary(1) && is_one_object() && !has_values())
}

/// `None` unless `text` is JSON with more than numbers in it.
pub async fn read(text: &str, meter: &Meter) -> Result<Option<Json>, Error> {
    if !["{", "[{", "[[{", "[[\"", "[\""]
        .iter()
        .any(|marks| opens(text, marks))
    {
        return Ok(None);
    }
    // Python prints these, and even saves NaN so.
    let mut text = Cow::from(text);
    let quote = (opens(&text, "{'") || opens(&text, "[{'")).then_some(("'", "\""));
    for (own, proper) in [
        (": NaN", ": null"),
        (", NaN", ", null"),
        ("[NaN", "[null"),
        ("  NaN", "  null"),
    ]
    .into_iter()
    .chain(quote)
    {
        if text.contains(own) {
            text = text.replace(own, proper).into();
        }
        meter.spend(text.len() / 200).await;
    }
    let values = serde_json::Deserializer::from_str(&text).into_iter();
    let values: Vec<Raw> = values
        .take(MAX_CELLS + 2)
        .collect::<Result<_, _>>()
        .map_err(unreadable)?;
    meter.spend(text.len() / 20).await;
    let mut rows = Rows::new(meter);
    match values[..] {
        [only] if opens(only.get(), "{") => {
            return of_object(Fields::of(only.get())?, rows).await.map(Some);
        }
        [only] if opens(only.get(), "[[{") => {
            for part in items(only.get())? {
                rows.add_all(&items(part.get())?, &[]).await?;
            }
        }
        [only] => rows.add_all(&items(only.get())?, &[]).await?,
        _ => rows.add_all(&values, &[]).await?,
    }
    rows.finish().await.map(Some)
}

async fn of_object(object: Fields<'_>, mut rows: Rows<'_>) -> Result<Json, Error> {
    let values = || object.0.iter().map(|field| field.1.get());
    let listed = |name: &str| {
        object
            .get(name)
            .map_or(Ok(Vec::new()), |list| items(list.get()))
    };
    let first = values()
        .next()
        .filter(|_| values().all(|value| opens(value, "{")));
    let first = first.map(Fields::of).transpose()?.filter(Fields::is_index);
    if object.get("columns").is_some()
        && object
            .get("data")
            .is_some_and(|data| opens(data.get(), "[["))
    {
        let index = listed("index")?;
        rows.names.extend(index.first().map(|_| String::new()));
        rows.names
            .extend(listed("columns")?.into_iter().map(|name| cell(name).into()));
        rows.add_all(
            &listed("data")?,
            &index.into_iter().map(cell).collect::<Vec<_>>(),
        )
        .await?;
    } else if let Some(records) = values()
        .filter(|value| opens(value, "[{"))
        .max_by_key(|list| list.len())
    {
        rows.add_all(&items(records)?, &[]).await?;
    } else if first.is_some_and(|first| !object.is_index() || first.0.len() >= object.0.len()) {
        return by_columns(&object, rows.meter).await;
    } else if object.is_index() && !values().any(|value| opens(value, "[")) {
        let (index, records): (Vec<_>, Vec<_>) = object
            .sorted()
            .0
            .into_iter()
            .map(|(key, record)| (key.into(), record))
            .unzip();
        rows.names.push(String::new());
        rows.add_all(&records, &index).await?;
    } else {
        return by_names(object, rows.meter).await;
    }
    rows.finish().await
}

/// `{"u": {"0": 0.2, "1": 0.9}}`, which is what pandas writes unless told otherwise.
async fn by_columns(object: &Fields<'_>, meter: &Meter) -> Result<Json, Error> {
    within("The table", object.0.len(), MOST_COLUMNS, "columns")?;
    let (mut variables, mut index) = (vec![Variable::new("")], Vec::new());
    for (name, column) in &object.0 {
        let (mut variable, is_first) = (Variable::new(name), index.is_empty());
        for (i, (key, value)) in Fields::of(column.get())?.sorted().0.into_iter().enumerate() {
            if is_first {
                variables[0].cells.push(&key);
                index.push(key);
            } else if index.get(i) != Some(&key) {
                let how = format!(
                    "has the key {}, which the first column has not there",
                    quoted(&key)
                );
                return Err(Error::malformed(
                    format!("Value {} of {}", grouped(i + 1), quoted(name)),
                    how,
                ));
            }
            variable.cells.push(&cell(value));
            meter.spend(8).await;
        }
        variable.cells.end_row(1)?;
        variables.push(variable);
    }
    variables[0].cells.end_row(1)?;
    Ok(Json::Variables(variables))
}

/// `{"t": [0, 1, 2], "u": [0.2, 0.9]}`, with any matrices and single numbers beside them.
async fn by_names(object: Fields<'_>, meter: &Meter) -> Result<Json, Error> {
    let mut variables = Vec::new();
    let mut left: Vec<_> = object.0.into_iter().rev().map(|field| (field, 0)).collect();
    while let Some(((name, value), depth)) = left.pop() {
        within(
            "The JSON",
            variables.len() + left.len(),
            4 * MOST_COLUMNS,
            "fields",
        )?;
        let rows = match value.get() {
            text if opens(text, "{") && depth < DEEPEST => {
                let own =
                    |(key, value): (String, _)| ((format!("{key} ({name})"), value), depth + 1);
                left.extend(Fields::of(text)?.0.into_iter().rev().map(own));
                continue;
            }
            text if opens(text, "[[") => items(text)?,
            _ => vec![value],
        };
        let mut variable = Variable::new(&name);
        for row in rows {
            let values = if opens(row.get(), "[") {
                items(row.get())?
            } else {
                vec![row]
            };
            for value in values {
                variable.cells.push(&cell(value));
                meter.spend(3).await;
            }
            variable.cells.end_row(1)?;
        }
        variables.push(variable);
    }
    Ok(Json::Variables(variables))
}

/// Rows as they are gathered, before all their names are known.
struct Rows<'a> {
    names: Vec<String>,
    cells: Cells,
    meter: &'a Meter,
}

impl<'a> Rows<'a> {
    fn new(meter: &'a Meter) -> Self {
        Self {
            names: Vec::new(),
            cells: Cells::default(),
            meter,
        }
    }

    /// Adds objects, lists or single values, each after its entry of `index` if that has one.
    async fn add_all(&mut self, records: &[Raw<'_>], index: &[Cow<'_, str>]) -> Result<(), Error> {
        within(
            "The table",
            (self.cells.len() + records.len()).saturating_sub(1),
            MAX_CELLS,
            "rows",
        )?;
        for (i, &record) in records.iter().enumerate() {
            let mut row = Vec::from_iter(index.get(i).cloned());
            match record.get() {
                text if opens(text, "{") => {
                    for (name, value) in Fields::of(text)?.0 {
                        let column = self.names.iter().position(|other| *other == name);
                        let column = column.unwrap_or(self.names.len());
                        self.names
                            .extend((column == self.names.len()).then_some(name));
                        within("The table", self.names.len(), MOST_COLUMNS, "columns")?;
                        row.resize(row.len().max(column + 1), "".into());
                        row[column] = cell(value);
                    }
                }
                text if opens(text, "[") => row.extend(items(text)?.into_iter().map(cell)),
                _ => row.push(cell(record)),
            }
            within("The table", row.len(), MOST_COLUMNS, "columns")?;
            // An empty record must not vanish as an empty line does.
            row.resize(row.len().max(1), "\"\"".into());
            row.iter().for_each(|cell| self.cells.push(cell));
            self.cells.end_row(1)?;
            self.meter.spend(10 * row.len()).await;
        }
        Ok(())
    }

    async fn finish(mut self) -> Result<Json, Error> {
        let (rows, mut table) = (&self.cells, Cells::default());
        let is_named = self.names.is_empty()
            && rows.len() > 1
            && rows.width(0) > 1
            && !rows.row(0).any(is_value);
        if is_named {
            self.names = rows.row(0).map(String::from).collect();
        }
        for column in 0..(0..rows.len())
            .map(|row| rows.width(row))
            .max()
            .unwrap_or(0)
            .max(self.names.len())
        {
            table.push(
                self.names
                    .get(column)
                    .map_or(&column.to_string(), |name| name),
            );
        }
        table.end_row(1)?;
        for row in usize::from(is_named)..rows.len() {
            rows.row(row).for_each(|cell| table.push(cell));
            table.end_row(row as u32 + 1)?;
            self.meter.spend(2 * rows.width(row)).await;
        }
        table.naming = Naming::Series;
        Ok(Json::Rows(table))
    }
}
