//! Bad input: where it is, and what is wrong with it.

/// Input that cannot be used. Rules that no schedule meets are not an error but an answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{place} {cause}")]
#[non_exhaustive]
pub struct Error {
    /// A field such as `controls[0].relaxed[3]`, or a line and column of a file.
    pub place: String,
    /// What is wrong there.
    pub cause: Cause,
}

/// What is wrong with a piece of input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// Something required is absent.
    #[error("is missing")]
    Missing,
    /// A value has the wrong type or lies outside its range.
    #[error("is {found}, but must be {expected}")]
    #[non_exhaustive]
    Invalid {
        /// The value, as text.
        found: String,
        /// What would be accepted.
        expected: String,
    },
    /// A field that the format does not have.
    #[error("is an unknown field; {hint}")]
    #[non_exhaustive]
    Unknown {
        /// The nearest known field, or all of them.
        hint: String,
    },
    /// More of something than Switchback takes.
    #[error("has {} {unit}, past the limit of {} {unit}", grouped(*.count), grouped(*.limit))]
    #[non_exhaustive]
    TooLarge {
        /// How many there are.
        count: usize,
        /// How many there may be.
        limit: usize,
        /// What is counted.
        unit: &'static str,
    },
    /// An equation that cannot be read.
    #[error("{how} (at character {})", at + 1)]
    #[non_exhaustive]
    Syntax {
        /// What is wrong.
        how: String,
        /// How many characters come before the fault.
        at: usize,
        /// How many belong to it.
        length: usize,
    },
    /// The [`Budget`](crate::Budget) was spent before there was anything to return.
    #[error("was stopped before it had a result")]
    Stopped,
    /// Input that is at odds with itself or with its format; the text says how.
    #[error("{0}")]
    Malformed(String),
}

impl Error {
    pub(crate) fn new(place: impl Into<String>, cause: Cause) -> Self {
        let place = place.into();
        Self { place, cause }
    }

    #[cold]
    pub(crate) fn invalid(
        place: impl Into<String>,
        found: impl Into<String>,
        expected: impl Into<String>,
    ) -> Self {
        let (found, expected) = (found.into(), expected.into());
        Self::new(place, Cause::Invalid { found, expected })
    }

    #[cold]
    pub(crate) fn malformed(place: impl Into<String>, how: impl Into<String>) -> Self {
        Self::new(place, Cause::Malformed(how.into()))
    }
}

/// The shortest text that reads back as `value`, with an exponent where that is easier to read.
pub(crate) fn number(value: f64) -> String {
    if value.is_infinite() {
        format!("{}Infinity", if value < 0.0 { "-" } else { "" })
    } else if value != 0.0 && !(1e-5..1e16).contains(&value.abs()) {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}

/// A user's text in quotes, cut short so that a message stays readable.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(40).collect();
    let cut = if shown.len() < text.len() { "…" } else { "" };
    format!("\"{shown}{cut}\"")
}

/// A count with commas between its thousands.
pub(crate) fn grouped(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
