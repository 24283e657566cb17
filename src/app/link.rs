//! What an address's fragment asks for. Each parameter takes effect, is refused, or gets a note.

use super::editing::examples::EXAMPLES;
use super::editing::{Document, Edit, MOST_SLIDER_CELLS, Spacing, Work};
use super::gallery::MODELS;
use super::saved;
use super::view::{DECK, View};
use crate::formats::link::{self, Parameters};
use crate::problem::{Error, Grid, MAX_CELLS, quoted, within};

/// Of the packed form. Each problem in it has a version of its own.
const VERSION: u32 = 1;

const KEYS: [&str; 6] = ["v1", "example", "horizon", "cells", "spacing", "model"];

/// Of each pair, the second overrules the first. Such a link opens, with a note.
const OVERRULED: [(&str, &str); 7] = [
    ("example", "q"),
    ("v1", "q"),
    ("v1", "example"),
    ("maxDeviation", "switchCost"),
    ("q", "local"),
    ("example", "local"),
    ("v1", "local"),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub work: Work,
    /// The key of work that is kept in the browser's storage.
    pub local: Option<String>,
    pub view: View,
    /// What the link asks for and does not get, as sentences.
    pub notes: Vec<String>,
}

/// `error`, which is about one parameter or field of a link, as the user is told of it.
pub fn in_link(error: Error) -> Error {
    Error::new(format!("In the link, {}", error.place), error.cause)
}

impl Link {
    pub fn read(fragment: &str) -> Result<Self, Error> {
        let mut parameters = Parameters::new(fragment);
        let versions = parameters
            .keys()
            .filter_map(|key| key.strip_prefix('v')?.parse::<u32>().ok());
        if let Some(version) = versions.max().filter(|&version| version > VERSION) {
            let how = format!("is of version {version}, which is newer than this Switchback reads");
            return Err(Error::malformed("The link", how));
        }
        let (mut link, given) = (
            Self::default(),
            parameters.keys().map(String::from).collect::<Vec<_>>(),
        );
        if let Some(packed) = parameters.take("v1") {
            link.work = saved::read_work(link::unpack(&packed)?).map_err(in_link)?;
        }
        link.view = View::read(&mut parameters).map_err(in_link)?;
        // Work for other pages is at odds with nothing.
        let has_own = link.work.iter().any(|(page, _)| *page == link.view.page);
        let has = |key: &str| given.iter().any(|other| other == key) && (key != "v1" || has_own);
        let clashes = OVERRULED
            .into_iter()
            .filter(|&(loser, winner)| has(loser) && has(winner));
        link.notes = clashes
            .map(|(loser, winner)| overruled(loser, winner))
            .collect();
        link.take_plain(parameters).map_err(in_link)?;
        link.take_slide()?;
        Ok(link)
    }

    /// A link to a slide that has no work of its own shows the slide as it was made.
    fn take_slide(&mut self) -> Result<(), Error> {
        let has_own = self.local.is_some() || self.work.iter().any(|(page, _)| *page == DECK);
        if let Some(deck) = self.view.deck.clone().filter(|_| !has_own) {
            let i = self.view.slide;
            self.view = View::of_slide(&deck, i)?.in_the_manner_of(&self.view);
            (self.work).push((DECK.into(), deck.slides()[i].document.clone()));
        }
        Ok(())
    }

    fn take_plain(&mut self, mut parameters: Parameters) -> Result<(), Error> {
        self.local = parameters.take("local");
        let own = self
            .work
            .iter()
            .position(|(page, _)| *page == self.view.page);
        let own = own.map(|i| self.work.remove(i).1);
        let example = parameters.take_choice(
            "example",
            EXAMPLES.each_ref().map(|example| (example.id, example)),
        )?;
        let base = example.map(|example| example.document()).or(own);
        if let Some(document) = self.take_document(base, &mut parameters)? {
            self.work.push((self.view.page.clone(), document));
        }
        parameters.finish(&[&View::KEYS[..], &KEYS].concat())
    }

    /// The curves of the link, or else `base`, with all that the link says of them.
    fn take_document(
        &mut self,
        base: Option<Document>,
        parameters: &mut Parameters,
    ) -> Result<Option<Document>, Error> {
        let curves = parameters.take_curves()?;
        let has_curves = curves.is_some();
        let Some(mut spec) = curves.or_else(|| Some(base.as_ref()?.problem.spec().clone())) else {
            return Ok(None);
        };
        let (has_time, has_coupling) = (parameters.has("time"), parameters.has("coupling"));
        let horizon = parameters
            .take("horizon")
            .map(|text| read_horizon(&text, has_time))
            .transpose()?;
        if let (true, Some(end)) = (has_curves, horizon) {
            let cells = spec.controls[0].relaxed.len();
            within("q", cells, MAX_CELLS, "cells")?;
            spec.time = Some(Grid::even_points(0.0, end, cells));
        }
        parameters.take_rules(&mut spec)?;
        let problem = spec.build()?;
        let mut document = match base {
            Some(base) if base.has_curves_of(&problem) => Document { problem, ..base },
            _ => Document::new(problem),
        };

        if let Some(text) = parameters.take("cells") {
            let cells = text
                .parse()
                .ok()
                .filter(|cells| (2..=MOST_SLIDER_CELLS).contains(cells));
            let invalid =
                || Error::invalid("cells", quoted(&text), "a whole number from 2 to 10,000");
            document = document.edited(Edit::Cells(cells.ok_or_else(invalid)?))?;
        }
        let spacings = Spacing::BUILT_IN.map(|spacing| (spacing.name(), spacing));
        if let Some(spacing) = parameters.take_choice("spacing", spacings)? {
            document = document.edited(Edit::Spacing(spacing))?;
        }
        if let Some(entry) =
            parameters.take_choice("model", MODELS.iter().map(|entry| (&*entry.id, entry)))?
        {
            let given = document.problem.clone();
            document = document.edited(Edit::Model(Some(entry.model.clone())))?;
            let adopted = &document.problem;
            let lost = [
                (
                    "time",
                    has_time && given.grid().horizon() != adopted.grid().horizon(),
                ),
                (
                    "coupling",
                    has_coupling && given.is_sos1() != adopted.is_sos1(),
                ),
                (
                    "q",
                    has_curves && given.controls().len() > adopted.controls().len(),
                ),
            ];
            let lost = lost.into_iter().filter(|(_, is_lost)| *is_lost);
            self.notes
                .extend(lost.map(|(key, _)| overruled(key, "model")));
        }
        match horizon.filter(|&horizon| horizon != document.problem.grid().horizon()) {
            Some(horizon) => document.edited(Edit::Horizon(horizon)).map(Some),
            None => Ok(Some(document)),
        }
    }
}

fn read_horizon(text: &str, has_time: bool) -> Result<f64, Error> {
    let horizon = text
        .parse()
        .ok()
        .filter(|&end: &f64| end > 0.0 && !has_time);
    horizon.ok_or_else(|| {
        Error::invalid(
            "horizon",
            quoted(text),
            "a number above 0, in place of time",
        )
    })
}

fn overruled(loser: &str, winner: &str) -> String {
    format!("In the link, {winner} overrules {loser}.")
}
