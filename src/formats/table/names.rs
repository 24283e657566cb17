//! What the name of a column hints at.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hint {
    Time,
    /// The end of the cell that the time column begins.
    End,
    /// The length of a cell.
    Length,
    Index,
    Control,
    State,
    None,
}

const WORDS: [(Hint, &str); 6] = [
    (Hint::End, "end ende stop until to"),
    (Hint::Length, "dt δt duration dauer length"),
    (
        Hint::Time,
        "t start begin from time times timestamp datetime date clock tgrid grid zeit uhrzeit datum temps tiempo tempo \
                  s sec seconds minute minutes hour hours day days",
    ),
    (
        Hint::Index,
        "index idx unnamed row i k n no nr id step cell",
    ),
    (
        Hint::Control,
        "q u w b alpha α omega ω control relaxed duty mode pump valve ramp share",
    ),
    (Hint::State, "x y z state temperature temp"),
];

/// The hint of the first word, so that "time [s]" and "w1" have one.
pub fn hint(name: &str) -> Hint {
    let name = name.to_lowercase();
    // "t_end" is no start.
    let words = || name.split(|c: char| !c.is_alphabetic());
    if words().any(|word| word == "end") {
        return Hint::End;
    }
    let word = words().find(|word| !word.is_empty()).unwrap_or("");
    let found = WORDS
        .iter()
        .find(|(_, words)| words.split_whitespace().any(|known| known == word));
    found.map_or(Hint::None, |(hint, _)| *hint)
}

/// The three columns that an exported table has for each control.
pub const EXPORTED: [&str; 3] = ["q", "p", "deviation"];

/// The controls' names, if `header` is that of an exported table.
pub fn exported_controls(header: &[&str]) -> Option<Vec<Option<String>>> {
    let ("time", rest) = header.split_first().map(|(first, rest)| (*first, rest))? else {
        return None;
    };
    let control = |triple: &[&str]| {
        let suffix = triple[0].strip_prefix(EXPORTED[0])?;
        let is_exported = triple.len() == 3
            && triple
                .iter()
                .zip(EXPORTED)
                .all(|(name, role)| name.strip_prefix(role) == Some(suffix));
        is_exported.then(|| {
            suffix
                .strip_prefix(" (")?
                .strip_suffix(')')
                .map(String::from)
        })
    };
    rest.chunks(3)
        .map(control)
        .collect::<Option<Vec<_>>>()
        .filter(|names| !names.is_empty())
}
