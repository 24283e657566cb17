//! The view as the parameters of a link.

use super::deck::Deck;
use super::editing::Tool;
use super::pin::Pin;
use super::view::{DECK, EXPLORER, Extra, METHODS, MOST_PICKS, View};
use super::zoom::Zoom;
use crate::formats::data::choice;
use crate::formats::link::{Parameters, scalar};
use crate::problem::{Error, quoted, within};
use crate::rounding::Method;
use crate::rounding::textbook::hull::Solid;
use crate::rounding::textbook::moment::CHILDREN;

/// Several times as many as there are.
const MOST_EMBEDDED: usize = 100;

impl View {
    pub const KEYS: [&str; 20] = [
        "view",
        "embed",
        "projector",
        "theme",
        "method",
        "control",
        "zoom",
        "tool",
        "show",
        "step",
        "facets",
        "pending",
        "rows",
        "picks",
        "cuts",
        "max",
        "stack",
        "pin",
        "slide",
        "deck",
    ];

    /// The keys that a slide keeps of it.
    pub fn write_for_slide(&self) -> String {
        let bare = Self {
            page: EXPLORER.into(),
            deck: None,
            slide: 0,
            ..self.clone().in_the_manner_of(&Self::default())
        };
        bare.write().trim_end_matches('&').into()
    }

    /// Slide `i` of `deck`, as it was made.
    pub fn of_slide(deck: &Deck, i: usize) -> Result<Self, Error> {
        let in_slide =
            |error: Error| Error::new(format!("In slide {}, {}", i + 1, error.place), error.cause);
        let mut parameters = Parameters::new(&deck.slides()[i].view);
        let view = Self::read(&mut parameters).map_err(in_slide)?;
        parameters.finish(&Self::KEYS).map_err(in_slide)?;
        Ok(Self {
            page: DECK.into(),
            deck: Some(deck.clone()),
            slide: i,
            ..view
        })
    }

    /// The parameters of a link for all that is not as usual, each followed by `&`.
    pub fn write(&self) -> String {
        let tool = Tool::NAMED
            .iter()
            .skip(1)
            .find(|named| named.1 == self.tool);
        let extras: Vec<&str> = Extra::NAMED
            .iter()
            .filter(|named| self.has(named.1))
            .map(|named| named.0)
            .collect();
        let part =
            |zoom: Zoom| (zoom != Zoom::WHOLE).then(|| format!("{},{}", zoom.start(), zoom.span()));
        let list = |counts: &[u32]| Vec::from_iter(counts.iter().map(u32::to_string)).join(",");
        let values = [
            (self.page != EXPLORER).then(|| self.page.clone()),
            self.embed.as_ref().map(|panels| panels.join(",")),
            self.is_projected.then(|| "1".into()),
            self.is_dark
                .map(|is_dark| if is_dark { "dark" } else { "light" }.into()),
            (self.method != Method::Exact).then(|| "bestFirst".into()),
            (self.selected > 0).then(|| self.selected.to_string()),
            part(self.zoom),
            tool.map(|named| named.0.into()),
            (!extras.is_empty()).then(|| extras.join(",")),
            (self.step > 0).then(|| {
                if self.step == usize::MAX {
                    "last".into()
                } else {
                    self.step.to_string()
                }
            }),
            (self.facets != Self::default().facets)
                .then(|| format!("{},{}", self.facets.0, f64::from(self.facets.1) / 100.0)),
            (self.pending > 0).then(|| self.pending.to_string()),
            part(self.rows),
            self.picks.as_deref().map(list),
            (self.cuts != [0; 2]).then(|| list(&self.cuts)),
            self.maximised.clone(),
            self.is_stacked.map(|is_on| u8::from(is_on).to_string()),
            self.pin.as_ref().and_then(|pin| pin.0.packed.clone()),
            (self.slide > 0).then(|| (self.slide + 1).to_string()),
            self.deck.as_ref().map(|deck| deck.packed().into()),
        ];
        let pairs = Self::KEYS
            .iter()
            .zip(values)
            .filter_map(|(key, value)| Some(format!("{key}={}&", value?)));
        pairs.collect()
    }

    pub fn read(parameters: &mut Parameters) -> Result<Self, Error> {
        let mut view = Self::default();
        for name in parameters
            .take("show")
            .unwrap_or_default()
            .split_terminator(',')
        {
            view.set(choice("show", name, Extra::NAMED)?, true);
        }
        let flags = [
            ("1", true),
            ("0", false),
            ("true", true),
            ("false", false),
            ("", true),
        ];
        let panels = |text: String| {
            let names = text
                .split(',')
                .filter(|name| !matches!(*name, "" | "1" | "true"));
            let names: Vec<String> = names.map(String::from).collect();
            within("embed", names.len(), MOST_EMBEDDED, "panels").map(|()| names)
        };
        let step = |text: String| match text == "last" {
            true => Ok(usize::MAX),
            false => scalar::<u32>("step", &text).map(|step| step as usize),
        };
        let control = parameters
            .take("control")
            .map(|text| scalar::<u32>("control", &text));
        let (page, deck, slide) = read_place(parameters)?;
        let pending = (0..=CHILDREN)
            .zip(["0", "1", "2"])
            .map(|(count, name)| (name, count));
        Ok(Self {
            page,
            deck,
            slide,
            pending: parameters.take_choice("pending", pending)?.unwrap_or(0),
            rows: (parameters.take("rows"))
                .map_or(Ok(view.rows), |text| read_zoom("rows", &text))?,
            picks: (parameters.take("picks").map(|text| read_picks(&text))).transpose()?,
            cuts: (parameters.take("cuts")).map_or(Ok(view.cuts), |text| read_cuts(&text))?,
            maximised: parameters.take("max"),
            is_stacked: parameters.take_choice("stack", flags)?,
            pin: (parameters.take("pin").map(|text| Pin::unpack(&text))).transpose()?,
            embed: parameters.take("embed").map(panels).transpose()?,
            is_projected: parameters.take_choice("projector", flags)?.unwrap_or(false),
            is_dark: parameters.take_choice("theme", [("light", false), ("dark", true)])?,
            method: parameters
                .take_choice("method", METHODS)?
                .unwrap_or(view.method),
            selected: control.transpose()?.unwrap_or(0) as usize,
            zoom: parameters
                .take("zoom")
                .map_or(Ok(view.zoom), |text| read_zoom("zoom", &text))?,
            tool: parameters
                .take_choice("tool", Tool::NAMED)?
                .unwrap_or(view.tool),
            step: parameters.take("step").map_or(Ok(0), step)?,
            facets: parameters
                .take("facets")
                .map_or(Ok(view.facets), |text| read_facets(&text))?,
            extras: view.extras,
        })
    }
}

/// The page, and on that of a deck, the deck and the index of its slide.
fn read_place(parameters: &mut Parameters) -> Result<(String, Option<Deck>, usize), Error> {
    let (page, slide) = (parameters.take("view"), parameters.take("slide"));
    let Some(packed) = parameters.take("deck") else {
        return match (page.as_deref(), slide) {
            (Some(DECK), _) => Err(Error::malformed(
                "view",
                "is \"deck\", but no deck is given",
            )),
            (_, Some(_)) => Err(Error::malformed("slide", "needs a deck")),
            _ => Ok((page.unwrap_or(EXPLORER.into()), None, 0)),
        };
    };
    if let Some(page) = page.filter(|page| page != DECK) {
        return Err(Error::invalid(
            "view",
            quoted(&page),
            "\"deck\" beside a deck",
        ));
    }
    let deck = Deck::unpack(&packed).map_err(|error| match error.place.starts_with("deck") {
        true => error,
        false => Error::new("deck", error.cause),
    })?;
    let (number, count) = (slide.unwrap_or("1".into()), deck.slides().len());
    match number.parse::<usize>() {
        _ if count == 0 => Err(Error::malformed("deck", "has no slides")),
        Ok(number) if (1..=count).contains(&number) => Ok((DECK.into(), Some(deck), number - 1)),
        _ => Err(Error::invalid(
            "slide",
            quoted(&number),
            format!("from 1 to {count}"),
        )),
    }
}

fn read_counts(key: &str, text: &str) -> Result<Vec<u32>, Error> {
    text.split_terminator(',')
        .map(|item| scalar(key, item))
        .collect()
}

fn read_picks(text: &str) -> Result<Vec<u32>, Error> {
    let picks = read_counts("picks", text)?;
    within("picks", picks.len(), MOST_PICKS, "nodes").map(|()| picks)
}

fn read_cuts(text: &str) -> Result<[u32; 2], Error> {
    let most = Solid::ALL.map(|solid| 10 * solid.cut_count() as u32);
    let cuts = <[u32; 2]>::try_from(read_counts("cuts", text)?).ok();
    let expected = format!("two numbers, up to {} and {}", most[0], most[1]);
    (cuts.filter(|cuts| cuts[0] <= most[0] && cuts[1] <= most[1]))
        .ok_or_else(|| Error::invalid("cuts", quoted(text), expected))
}

fn read_zoom(key: &str, text: &str) -> Result<Zoom, Error> {
    let zoom = |(from, span): (&str, &str)| Some(Zoom::new(from.parse().ok()?, span.parse().ok()?));
    let expected = "a start and a span, as shares of the whole";
    text.split_once(',')
        .and_then(zoom)
        .ok_or_else(|| Error::invalid(key, quoted(text), expected))
}

fn read_facets(text: &str) -> Result<(usize, u32), Error> {
    let pair = |(cells, q): (&str, &str)| {
        Some((
            cells.parse().ok()?,
            (q.parse::<f64>().ok()? * 100.0).round() as u32,
        ))
    };
    let pair = text.split_once(',').and_then(pair);
    pair.filter(|&(cells, q)| (1..=6).contains(&cells) && q <= 100)
        .ok_or_else(|| {
            Error::invalid(
                "facets",
                quoted(text),
                "1 to 6 cells and a q, such as 5,0.35",
            )
        })
}
