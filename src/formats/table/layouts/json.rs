//! The tables in JSON, however deep they lie: lists of records, each of pandas' orientations, a record
//! on each line, and lists of values by name.

use std::borrow::Cow;

use super::raw_json::{self, Fields, Raw, items, opens};
use super::records::Records;
use crate::formats::cells::{Cells, Structure, Variable};
use crate::formats::json::unreadable;
use crate::formats::packed::MOST_PARTS;
use crate::formats::table::shape::{MOST_COLUMNS, no_table};
use crate::problem::{Error, MAX_CELLS, grouped, quoted, within};
use crate::work::Meter;

/// Lists are looked for this far within others.
const DEEPEST: usize = 12;
/// A list of no more objects than this may be one of devices or series, each with lists of its own.
const MOST_OWNERS: usize = 64;

pub struct List {
    /// Such as `data.homes[0].nodes`.
    pub path: String,
    /// What a field `unit` around it says.
    pub unit: Option<String>,
    pub structure: Structure,
}

/// A value that is still to be looked at.
#[derive(Clone)]
struct Node<'a> {
    value: Raw<'a>,
    path: String,
    /// What to call it as a column, and the path of the object that has it.
    name: String,
    owner: String,
    unit: Option<String>,
    depth: usize,
}

struct Search<'a> {
    left: Vec<Node<'a>>,
    found: Vec<List>,
    /// The lists of values, each with its node.
    series: Vec<(Node<'a>, Variable)>,
    meter: &'a Meter,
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
pub async fn read(text: &str, meter: &Meter) -> Result<Option<Vec<List>>, Error> {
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
    let mut search = Search {
        left: Vec::new(),
        found: Vec::new(),
        series: Vec::new(),
        meter,
    };
    let root = |&value| Node {
        value,
        path: String::new(),
        name: String::new(),
        owner: String::new(),
        unit: None,
        depth: 0,
    };
    let first = values.first().map(root).ok_or_else(no_table)?;
    match values.len() {
        1 => search.left.push(first),
        _ => {
            search
                .add_records(&first, Vec::new(), &values, None)
                .await?
        }
    }
    while let Some(node) = search.left.pop() {
        within(
            "The JSON",
            search.left.len() + search.series.len(),
            4 * MOST_COLUMNS,
            "lists and objects",
        )?;
        within("The JSON", search.found.len(), MOST_PARTS, "tables")?;
        meter.spend(10 + node.value.get().len() / 20).await;
        match opens(node.value.get(), "{") {
            true => search.look_at_object(node).await?,
            false => search.look_at_list(node).await?,
        }
    }
    Ok(Some(search.finish()))
}

impl<'a> Node<'a> {
    fn list(&self, structure: Structure) -> List {
        List {
            path: self.path.clone(),
            unit: self.unit.clone(),
            structure,
        }
    }

    fn field(&self, (key, value): (String, Raw<'a>)) -> Self {
        Self {
            value,
            path: format!(
                "{}{}{key}",
                self.path,
                if self.path.is_empty() { "" } else { "." }
            ),
            name: if self.name.is_empty() {
                key
            } else {
                format!("{key} ({})", self.name)
            },
            owner: self.path.clone(),
            unit: self.unit.clone(),
            depth: self.depth + 1,
        }
    }
}

impl<'a> Search<'a> {
    fn look_later(&mut self, nodes: impl DoubleEndedIterator<Item = Node<'a>>) {
        let may_hold_lists =
            |node: &Node| node.depth <= DEEPEST && node.value.get().starts_with(['{', '[']);
        self.left.extend(nodes.rev().filter(may_hold_lists));
    }

    async fn add_records(
        &mut self,
        node: &Node<'_>,
        names: Vec<String>,
        rows: &[Raw<'_>],
        index: Option<&Cells>,
    ) -> Result<(), Error> {
        let mut records = Records::new(self.meter);
        records.names = names;
        records.add_all(rows, index).await?;
        self.found.push(node.list(records.finish().await?));
        Ok(())
    }

    async fn look_at_object(&mut self, mut node: Node<'a>) -> Result<(), Error> {
        let object = Fields::of(node.value.get())?;
        let unit = ["unit", "units", "unit_of_measurement"]
            .into_iter()
            .find_map(|name| object.get(name));
        node.unit = unit
            .filter(|own| own.get().starts_with('"'))
            .map(raw_json::text)
            .or(node.unit);
        let values = || object.0.iter().map(|field| field.1.get());
        let rows = ["data", "values", "rows"]
            .into_iter()
            .filter_map(|name| object.get(name));
        let first = values()
            .next()
            .filter(|_| values().all(|value| opens(value, "{")));
        let first = first.map(Fields::of).transpose()?.filter(Fields::is_index);
        let mut index = Cells::default();
        if let Some((names, rows)) = object
            .get("columns")
            .zip({ rows }.find(|own| opens(own.get(), "[[")))
        {
            for entry in object
                .get("index")
                .map_or(Ok(Vec::new()), |list| items(list.get()))?
            {
                raw_json::push(&mut index, entry);
            }
            index.end_row(1)?;
            let index = Some(&index).filter(|index| index.len() > 0);
            let names = index
                .map(|_| String::new())
                .into_iter()
                .chain(items(names.get())?.into_iter().map(raw_json::text));
            return self
                .add_records(&node, names.collect(), &items(rows.get())?, index)
                .await;
        } else if first.is_some_and(|first| !object.is_index() || first.0.len() >= object.0.len()) {
            match by_columns(&object, self.meter).await {
                Ok(structure) => self.found.push(node.list(structure)),
                // Deeper down, these may as well be series that have nothing to do with each other.
                Err(_) if node.depth > 0 => {
                    self.look_later(object.0.into_iter().map(|field| node.field(field)))
                }
                Err(error) => return Err(error),
            }
        } else if object.is_index() && !values().any(|value| opens(value, "[")) {
            let is_series = !node.name.is_empty() && !values().any(|value| opens(value, "{"));
            let names = [String::new()]
                .into_iter()
                .chain(is_series.then(|| node.name.clone()))
                .collect();
            let (keys, rows): (Vec<_>, Vec<_>) = object.sorted().0.into_iter().unzip();
            keys.iter().for_each(|key| index.push(key));
            index.end_row(1)?;
            self.add_records(&node, names, &rows, Some(&index)).await?;
        } else {
            self.look_later(object.0.into_iter().map(|field| node.field(field)));
        }
        Ok(())
    }

    async fn look_at_list(&mut self, node: Node<'a>) -> Result<(), Error> {
        let (text, all) = (node.value.get(), items(node.value.get())?);
        if opens(text, "[[{") {
            let lists: Vec<_> = all
                .iter()
                .map(|list| items(list.get()))
                .collect::<Result<_, _>>()?;
            return self
                .add_records(&node, Vec::new(), &lists.concat(), None)
                .await;
        } else if !opens(text, "[{") && node.depth > 0 {
            let mut variable = Variable::new(&node.name);
            let rows = if opens(text, "[[") {
                all
            } else {
                vec![node.value]
            };
            for row in rows {
                for value in items(row.get()).unwrap_or_else(|_| vec![row]) {
                    raw_json::push(&mut variable.cells, value);
                    self.meter.spend(3).await;
                }
                variable.cells.end_row(1)?;
            }
            self.series.push((node, variable));
            return Ok(());
        }
        let has_owners = opens(text, "[{") && all.len() <= MOST_OWNERS && text[1..].contains('[');
        if has_owners {
            let item = |(i, &value): (usize, &Raw<'a>)| {
                let own = Fields::of(value.get()).ok();
                let named = own.and_then(|own| {
                    ["name", "id", "label"]
                        .into_iter()
                        .find_map(|key| own.get(key))
                });
                let name =
                    (all.len() > 1).then(|| format!("{} {}", node.name, i + 1).trim().into());
                Node {
                    value,
                    path: format!("{}[{i}]", node.path),
                    name: named.map(raw_json::text).or(name).unwrap_or_default(),
                    depth: node.depth + 1,
                    ..node.clone()
                }
            };
            self.look_later(all.iter().enumerate().map(item));
        }
        match has_owners && all.len() == 1 {
            true => Ok(()),
            false => self.add_records(&node, Vec::new(), &all, None).await,
        }
    }

    /// Lists of values are one table. But an object whose lists are all shorter than the others has its own.
    fn finish(mut self) -> Vec<List> {
        self.series.retain(|own| own.1.longest() > 0);
        while let Some(longest) = self.series.iter().map(|own| own.1.longest()).max() {
            let is_long = |own: &&(Node, Variable)| own.1.longest() + 1 >= longest;
            let owners = Vec::from_iter(
                self.series
                    .iter()
                    .filter(is_long)
                    .map(|own| own.0.owner.clone()),
            );
            let (nodes, variables): (Vec<_>, Vec<_>) = self
                .series
                .extract_if(.., |own| owners.contains(&own.0.owner))
                .unzip();
            let is_one_object =
                !owners[0].is_empty() && owners.iter().all(|owner| *owner == owners[0]);
            self.found.push(List {
                path: if is_one_object {
                    owners[0].clone()
                } else {
                    "the lists of values".into()
                },
                unit: nodes[0]
                    .unit
                    .clone()
                    .filter(|_| nodes.iter().all(|own| own.unit == nodes[0].unit)),
                structure: Structure::Variables(variables),
            });
        }
        self.found
    }
}

/// `{"u": {"0": 0.2, "1": 0.9}}`, which is what pandas writes unless told otherwise.
async fn by_columns(object: &Fields<'_>, meter: &Meter) -> Result<Structure, Error> {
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
            raw_json::push(&mut variable.cells, value);
            meter.spend(8).await;
        }
        variable.cells.end_row(1)?;
        variables.push(variable);
    }
    variables[0].cells.end_row(1)?;
    Ok(Structure::Variables(variables))
}
