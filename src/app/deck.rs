//! A lecturer's own slides, as a link or a file holds them. `docs/formats.md` has the format.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::editing::Document;
use super::saved::{self, Record};
use super::words;
use crate::formats::data::Data;
use crate::formats::numbers::Numbers;
use crate::formats::{deserializer, json, link};
use crate::problem::{Error, quoted, within};

const FORMAT: &str = "switchback-deck";
const VERSION: u32 = 1;
const MOST_SLIDES: usize = 60;
/// The field in `www/dialogs.html` takes no more.
const LONGEST_CAPTION: usize = 300;
/// A deck that is on show stands in the address, whole.
const LONGEST_PACKED: usize = 400_000;
/// Well under what a link may unpack to.
const LONGEST_JSON: usize = 4_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Slide {
    pub caption: String,
    /// The page that it was taken from.
    pub page: String,
    /// How that was shown, as the parameters of a link.
    pub view: String,
    pub document: Document,
}

#[derive(Debug, Default)]
struct Contents {
    slides: Vec<Slide>,
    json: String,
    packed: String,
}

/// It is within the limits, and cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Deck(Arc<Contents>);

impl PartialEq for Deck {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.packed == other.0.packed
    }
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct DeckFile<W> {
    format: String,
    version: u32,
    slides: Vec<SlideFile<W>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct SlideFile<W> {
    caption: String,
    view: String,
    work: W,
}

impl Deck {
    pub fn new(slides: Vec<Slide>) -> Result<Self, Error> {
        within("The deck", slides.len(), MOST_SLIDES, "slides")?;
        for (i, slide) in slides.iter().enumerate() {
            let place = format!("The caption of slide {}", i + 1);
            let length = slide.caption.chars().count();
            within(&place, length, LONGEST_CAPTION, "characters")?;
        }
        let save = |slide: &Slide| SlideFile {
            caption: slide.caption.clone(),
            view: slide.view.clone(),
            work: Record::of(
                &vec![(slide.page.clone(), slide.document.clone())],
                Numbers::of,
            ),
        };
        let json = json::print(&DeckFile {
            format: FORMAT.into(),
            version: VERSION,
            slides: slides.iter().map(save).collect(),
        });
        let packed = (json.len() <= LONGEST_JSON).then(|| link::pack(&json));
        let how = "holds more numbers than a deck can. Use fewer cells, or fewer slides";
        let packed = (packed.filter(|packed| packed.len() <= LONGEST_PACKED))
            .ok_or_else(|| Error::malformed("The deck", how))?;
        Ok(Self(Arc::new(Contents {
            slides,
            json,
            packed,
        })))
    }

    pub fn slides(&self) -> &[Slide] {
        &self.0.slides
    }

    pub fn json(&self) -> &str {
        &self.0.json
    }

    pub fn packed(&self) -> &str {
        &self.0.packed
    }

    /// What slide `i` is called in a list.
    pub fn title(&self, i: usize) -> String {
        match self.slides()[i].caption.trim() {
            "" => format!("Slide {}", i + 1),
            caption => words::cut(caption, 60),
        }
    }

    pub fn unpack(text: &str) -> Result<Self, Error> {
        Self::read(link::unpack(text)?)
    }

    /// The deck in a file, unless that is not meant to be one.
    pub fn in_file(bytes: &[u8]) -> Option<Result<Self, Error>> {
        let start = String::from_utf8_lossy(bytes.get(..500).unwrap_or(bytes));
        let start: String = start.split_whitespace().collect();
        let is_deck = start.trim_start_matches('\u{feff}').starts_with('{')
            && start.contains(&format!("\"format\":\"{FORMAT}\""));
        is_deck.then(|| {
            // A file may be indented, as the page's own are not.
            within("The deck", bytes.len(), 4 * LONGEST_JSON, "bytes")?;
            let text = String::from_utf8_lossy(bytes);
            json::parse(text.trim_start_matches('\u{feff}')).and_then(Self::read)
        })
    }

    fn read(data: Data) -> Result<Self, Error> {
        if let Data::Record(fields) = &data
            && let Some((_, Data::Number(version))) = fields.iter().find(|f| f.0 == "version")
            && *version > f64::from(VERSION)
        {
            let how = format!("is of version {version}, which is newer than this Switchback reads");
            return Err(Error::malformed("The deck", how));
        }
        let file: DeckFile<Data> = deserializer::read("deck", data)?;
        if file.format != FORMAT {
            let (found, expected) = (quoted(&file.format), quoted(FORMAT));
            return Err(Error::invalid("deck.format", found, expected));
        }
        let restore = |(i, slide): (usize, SlideFile<Data>)| {
            let place = format!("deck.slides[{i}].work");
            let in_slide =
                |error: Error| Error::new(format!("{place}: {}", error.place), error.cause);
            let work = saved::read_work(slide.work).map_err(in_slide)?;
            let [(page, document)] = <[_; 1]>::try_from(work)
                .map_err(|_| Error::malformed(&place, "must have the work of one page"))?;
            Ok(Slide {
                caption: slide.caption,
                page,
                view: slide.view,
                document,
            })
        };
        let slides = file.slides.into_iter().enumerate().map(restore);
        Self::new(slides.collect::<Result<_, _>>()?)
    }
}
