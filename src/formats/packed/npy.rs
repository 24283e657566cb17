//! NumPy's own file of one array.

use npyz::{DType, Deserialize, NpyFile, Order, TypeChar};

use super::arrays::{Array, Values};
use super::part::{NPY, damaged};
use crate::problem::Error;
use crate::problem::time::{Moment, duration};

const KIND: &str = "a NumPy array";
/// In bytes. NumPy itself refuses a longer header.
const LONGEST_HEADER: usize = 10_000;
/// The header's parser takes twice as long for each bracket within another.
const DEEPEST: i32 = 6;

/// The array, as the only one of a list. Pickled objects are never loaded.
pub fn read(name: &str, bytes: &[u8]) -> Result<Vec<Array>, Error> {
    check_header(bytes)?;
    let file = NpyFile::new(bytes).map_err(|error| damaged(KIND, error))?;
    let side = |&side: &u64| usize::try_from(side).unwrap_or(usize::MAX);
    let (shape, is_by_columns) = (
        Vec::from_iter(file.shape().iter().map(side)),
        file.order() == Order::Fortran,
    );
    Array::check(&shape)?;
    let DType::Plain(kind) = file.dtype() else {
        return Ok(vec![Array::unread(
            name,
            "an array of records; save each field as an array",
        )]);
    };
    let values = match (kind.type_char(), kind.size_field()) {
        (TypeChar::Float, 4) => Values::Singles(all(file, |value: f32| value)?),
        (TypeChar::Float, 8) => Values::Doubles(all(file, |value: f64| value)?),
        (TypeChar::Bool, _) => Values::Doubles(all(file, |on: bool| f64::from(u8::from(on)))?),
        (TypeChar::Int, 1) => Values::Doubles(all::<i8, _>(file, f64::from)?),
        (TypeChar::Int, 2) => Values::Doubles(all::<i16, _>(file, f64::from)?),
        (TypeChar::Int, 4) => Values::Doubles(all::<i32, _>(file, f64::from)?),
        (TypeChar::Int, 8) => Values::Doubles(all(file, |value: i64| value as f64)?),
        (TypeChar::Uint, 1) => Values::Doubles(all::<u8, _>(file, f64::from)?),
        (TypeChar::Uint, 2) => Values::Doubles(all::<u16, _>(file, f64::from)?),
        (TypeChar::Uint, 4) => Values::Doubles(all::<u32, _>(file, f64::from)?),
        (TypeChar::Uint, 8) => Values::Doubles(all(file, |value: u64| value as f64)?),
        (own @ (TypeChar::DateTime | TypeChar::TimeDelta), _) => {
            let tick = match kind.time_units().map(|unit| unit.to_str()) {
                Some("ns") => Some(1e-9),
                Some("us") => Some(1e-6),
                unit => unit.filter(|&unit| unit != "M").and_then(duration::unit),
            };
            match tick {
                Some(tick) => Values::Texts(all(file, |ticks: i64| spelled(own, ticks, tick))?),
                None => Values::Unread("in months or years"),
            }
        }
        (TypeChar::Object, _) => Values::Unread("of pickled objects, which are not safe to load"),
        _ => Values::Unread("not of real numbers in single or double precision"),
    };
    Ok(vec![Array {
        name: name.into(),
        shape,
        is_by_columns,
        values,
    }])
}

fn all<T: Deserialize, U>(file: NpyFile<&[u8]>, convert: impl Fn(T) -> U) -> Result<Vec<U>, Error> {
    let values = file.data::<T>().map_err(|error| damaged(KIND, error))?;
    let values = values.map(|value| value.map(&convert).map_err(|error| damaged(KIND, error)));
    values.collect()
}

fn spelled(kind: TypeChar, ticks: i64, tick: f64) -> String {
    // Whole seconds are split off as whole numbers, since a double has too few digits for the rest.
    let per_second = (1.0 / tick).round().max(1.0) as i64;
    let (whole, rest) = (
        (ticks / per_second) as f64 * tick.max(1.0),
        (ticks % per_second) as f64 * tick,
    );
    let moment = Moment::default().after(whole).after(rest);
    match kind {
        _ if moment.date().is_none() || ticks == i64::MIN => "NaT".into(),
        TypeChar::DateTime => moment.iso(),
        _ => format!("{:.6} s", whole + rest),
    }
}

fn check_header(bytes: &[u8]) -> Result<(), Error> {
    let (length, rest) = match bytes.strip_prefix(NPY) {
        Some(&[1, _, a, b, ref rest @ ..]) => (u32::from_le_bytes([a, b, 0, 0]), rest),
        Some(&[_, _, a, b, c, d, ref rest @ ..]) => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => (u32::MAX, bytes),
    };
    let mut depth = 0;
    let is_shallow = |byte: &u8| {
        depth += i32::from(b"([{".contains(byte)) - i32::from(depth > 0 && b")]}".contains(byte));
        depth <= DEEPEST
    };
    match rest.get(..length as usize) {
        Some(header) if header.len() <= LONGEST_HEADER && header.iter().all(is_shallow) => Ok(()),
        _ => Err(damaged(KIND, "its header is not sound")),
    }
}
