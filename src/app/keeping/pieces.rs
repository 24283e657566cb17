//! Large work in pieces that are named by their contents. Versions share the pieces that they have in
//! common, so a new limit on a million cells stores a few kilobytes, and a stroke what it has touched.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use twox_hash::XxHash3_128;

use crate::app::editing::Work;
use crate::app::saved::{self, Record};
use crate::formats::data::Data;
use crate::formats::json;
use crate::problem::{Error, Series};

/// Just under 64 KiB, above which Chromium moves a value to a file of its own.
const PIECE_VALUES: usize = 8000;
/// A few milliseconds' worth, to hash or to hand to the browser.
pub const PIECES_PER_TURN: usize = 32;
const LIST: &str = "$list";

/// 96 bits, in hexadecimal.
pub fn digest(bytes: &[u8]) -> String {
    format!("{:024x}", XxHash3_128::oneshot(bytes) >> 32)
}

/// All of some work but its numbers.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Outline {
    /// The JSON that a link holds, with `{"$list": i}` in place of each long list.
    record: String,
    /// The names of the pieces of each list.
    lists: Vec<Vec<String>>,
}

impl Outline {
    pub fn pieces(&self) -> impl Iterator<Item = &String> {
        self.lists.iter().flatten()
    }

    /// `None` if a piece is missing.
    pub fn fill(&self, pieces: &HashMap<String, Vec<u8>>) -> Option<Result<Work, Error>> {
        let join = |names: &Vec<String>| {
            let mut values = Vec::with_capacity(names.len() * PIECE_VALUES);
            for name in names {
                let (numbers, _) = pieces.get(name)?.as_chunks();
                values.extend(numbers.iter().map(|&bytes| f64::from_le_bytes(bytes)));
            }
            values.shrink_to_fit();
            Some(values)
        };
        let mut lists: Vec<_> = self.lists.iter().map(join).collect::<Option<_>>()?;
        Some(json::parse(&self.record).and_then(|mut data| {
            put_back(&mut data, &mut lists);
            saved::read_work(data)
        }))
    }
}

fn put_back(data: &mut Data, lists: &mut [Vec<f64>]) {
    match data {
        Data::Record(fields) => match &fields[..] {
            [(name, Data::Number(i))] if name == LIST => {
                *data = (lists.get_mut(*i as usize).map(std::mem::take))
                    .map_or(Data::Null, Data::Numbers);
            }
            _ => (fields.iter_mut()).for_each(|(_, field)| put_back(field, lists)),
        },
        Data::List(items) => items.iter_mut().for_each(|item| put_back(item, lists)),
        _ => {}
    }
}

pub struct Piece {
    pub name: String,
    series: Series,
    range: Range<usize>,
}

impl Piece {
    pub fn bytes(&self) -> Vec<u8> {
        let values = &self.series[self.range.clone()];
        Vec::from_iter(values.iter().map(|value| value.to_le_bytes())).into_flattened()
    }
}

/// Work that is being cut into pieces.
pub struct Cut {
    pub outline: Outline,
    pub pieces: Vec<Piece>,
    /// The pieces that have no name yet, last first, each with the index of its list.
    left: Vec<(usize, Piece)>,
}

impl Cut {
    pub fn begin(work: &Work) -> Self {
        let lists = RefCell::new(Vec::new());
        let record = json::print(&Record::of(work, |series| {
            let mut lists = lists.borrow_mut();
            lists.push(series.clone());
            HashMap::from([(LIST, lists.len() - 1)])
        }));
        let (lists, mut left) = (lists.into_inner(), Vec::new());
        for (i, series) in lists.iter().enumerate().rev() {
            for start in (0..series.len()).step_by(PIECE_VALUES).rev() {
                let piece = Piece {
                    name: String::new(),
                    series: series.clone(),
                    range: start..series.len().min(start + PIECE_VALUES),
                };
                left.push((i, piece));
            }
        }
        let lists = vec![Vec::new(); lists.len()];
        Self {
            outline: Outline { record, lists },
            pieces: Vec::new(),
            left,
        }
    }

    /// Names a turn's worth of pieces. Returns whether all have their names.
    pub fn advance(&mut self) -> bool {
        let stay = self.left.len().saturating_sub(PIECES_PER_TURN);
        for (list, mut piece) in self.left.drain(stay..).rev() {
            piece.name = digest(&piece.bytes());
            self.outline.lists[list].push(piece.name.clone());
            self.pieces.push(piece);
        }
        self.left.is_empty()
    }

    pub fn at_once(work: &Work) -> Self {
        let mut cut = Self::begin(work);
        while !cut.advance() {}
        cut
    }
}
