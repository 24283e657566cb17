//! The text fields of a draft, and their names.

use crate::problem::Error;

/// What a draft has any number of rows of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum List {
    States,
    Parameters,
    Continuous,
    Inputs,
    Constraints,
    FinalConstraints,
}

/// A field of the JSON format, and what the user knows it as.
type Naming = (&'static str, &'static str);

impl List {
    pub const ALL: [Self; 6] = [
        Self::States,
        Self::Parameters,
        Self::Continuous,
        Self::Inputs,
        Self::Constraints,
        Self::FinalConstraints,
    ];

    /// The list, and one of its rows.
    pub fn naming(self) -> Naming {
        match self {
            Self::States => ("states", "state"),
            Self::Parameters => ("parameters", "parameter"),
            Self::Continuous => ("continuous", "continuous control"),
            Self::Inputs => ("inputs", "input"),
            Self::Constraints => ("constraints", "constraint"),
            Self::FinalConstraints => ("finalConstraints", "final constraint"),
        }
    }

    /// The fields of a row, in their order on the page.
    pub fn columns(self) -> &'static [Naming] {
        const NAME: Naming = (".name", "Name of ");
        const LOWER: Naming = (".lower", "Lower bound of ");
        const UPPER: Naming = (".upper", "Upper bound of ");
        match self {
            Self::States => &[
                NAME,
                (".rate", "Rate of "),
                (".initial", "Initial value of "),
                LOWER,
                UPPER,
                (".final", "Final value of "),
            ],
            Self::Parameters => &[NAME, (".value", "Value of ")],
            Self::Continuous => &[NAME, LOWER, UPPER],
            Self::Inputs => &[NAME],
            Self::Constraints | Self::FinalConstraints => &[("", "")],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    /// With its row and its column.
    Cell(List, usize, usize),
    Controls,
    Cost,
    FinalCost,
    Horizon,
    Shortest,
    Longest,
    Steps,
}

impl Part {
    pub const OF_MODEL: [Self; 7] = [
        Self::Controls,
        Self::Cost,
        Self::FinalCost,
        Self::Horizon,
        Self::Shortest,
        Self::Longest,
        Self::Steps,
    ];

    pub fn rate(state: usize) -> Self {
        Self::Cell(List::States, state, 1)
    }

    fn naming(self) -> (String, String) {
        let (field, label) = match self {
            Self::Cell(list, row, column) => {
                let ((list, noun), (field, label)) = (list.naming(), list.columns()[column]);
                let label = format!("{label}{noun} {}", row + 1);
                return (
                    format!("model.{list}[{row}]{field}"),
                    label[..1].to_uppercase() + &label[1..],
                );
            }
            Self::Controls => ("controls", "Names of the controls"),
            Self::Cost => ("cost", "Cost"),
            Self::FinalCost => ("finalCost", "Final cost"),
            Self::Horizon => ("horizon", "Horizon of the model"),
            Self::Shortest => ("freeHorizon.lower", "Shortest horizon"),
            Self::Longest => ("freeHorizon.upper", "Longest horizon"),
            Self::Steps => ("integrator.steps", "Steps"),
        };
        (format!("model.{field}"), label.into())
    }

    /// Its place in the JSON format, which is how errors name it.
    pub fn place(self) -> String {
        self.naming().0
    }

    pub fn label(self) -> String {
        self.naming().1
    }

    /// The field that an error's `place` is about.
    pub fn at(place: &str) -> Option<Self> {
        let row = place
            .split(['[', ']'])
            .nth(1)
            .and_then(|row| row.parse().ok());
        let cells = row.into_iter().flat_map(|row| {
            (List::ALL.into_iter()).flat_map(move |list| {
                (0..list.columns().len()).map(move |column| Self::Cell(list, row, column))
            })
        });
        // The names of all controls share one field, and the series of an input has none.
        let place = match place.split_once('[') {
            Some(("model.controls", _)) => Self::Controls.place(),
            Some(("model.inputs", _)) => Self::Cell(List::Inputs, row?, 0).place(),
            _ if place == "model.freeHorizon" => Self::Shortest.place(),
            _ => place.into(),
        };
        cells
            .chain(Self::OF_MODEL)
            .find(|part| part.place() == place)
    }
}

/// `error` with the name that the page has for its place, if that is in a model.
pub fn labelled(error: Error) -> Error {
    let label = match Part::at(&error.place) {
        _ if error.place == "model.freeHorizon" => "A free horizon".into(),
        Some(Part::Cell(List::Inputs, row, _)) if !error.place.ends_with(".name") => {
            format!("Input {}", row + 1)
        }
        Some(part) => part.label(),
        None => return error,
    };
    Error::new(label, error.cause)
}
