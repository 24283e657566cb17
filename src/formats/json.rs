//! The problem format: what scripts pass, and what saved files hold.

use super::data::{Data, Field};
use super::model::{self, COUPLINGS};
use crate::problem::{Control, Error, Objective, Previous, Problem, Spec, Window, number};

/// The version that is written, and the newest that is read.
pub const VERSION: u32 = 1;

/// Reads a problem.
///
/// # Errors
/// Names the line and column of bad JSON, or the field that is unknown or invalid.
pub fn from_json(text: &str) -> Result<Problem, Error> {
    read_problem(parse(text)?)
}

/// Writes a problem so that [`from_json`] gives it back exactly.
pub fn to_json(problem: &Problem) -> String {
    print(&write_problem(problem))
}

pub fn parse(text: &str) -> Result<Data, Error> {
    serde_json::from_str(text)
        .map_err(|error| Error::malformed("The JSON", format!("cannot be read: {error}")))
}

pub fn print(data: &Data) -> String {
    serde_json::to_string(data).expect("every key is text")
}

/// Refuses a newer version. This comes first, as a newer version may have fields unknown here.
pub fn check_version(data: &Data) -> Result<(), Error> {
    let Data::Record(fields) = data else {
        return Ok(());
    };
    match fields.iter().find(|(name, _)| name == "version") {
        None | Some((_, Data::Null)) => Ok(()),
        Some((_, Data::Number(version))) if *version == f64::from(VERSION) => Ok(()),
        Some((_, Data::Number(version))) if *version > f64::from(VERSION) => {
            let found = number(*version);
            let how = format!("is {found}, which is newer than this Switchback reads ({VERSION})");
            Err(Error::malformed("version", how))
        }
        Some((_, other)) => Err(Field::new("version", other.clone()).invalid("1")),
    }
}

pub fn read_problem(data: Data) -> Result<Problem, Error> {
    check_version(&data)?;
    let known = [
        "version",
        "time",
        "controls",
        "coupling",
        "maxModeChanges",
        "forbiddenTransitions",
        "finishLastRun",
        "objective",
        "model",
    ];
    let mut fields = Field::new("The problem", data).fields_under(String::new(), &known)?;
    Problem::new(Spec {
        time: fields.optional("time", Field::series)?,
        controls: fields.required("controls", |list| list.items()?.map(read_control).collect())?,
        coupling: fields
            .optional("coupling", |f| f.choice(&COUPLINGS))?
            .unwrap_or_default(),
        max_mode_changes: fields.optional("maxModeChanges", Field::count)?,
        forbidden_transitions: fields.each("forbiddenTransitions", read_transition)?,
        finish_last_run: fields
            .optional("finishLastRun", Field::flag)?
            .unwrap_or(false),
        objective: fields
            .optional("objective", read_objective)?
            .unwrap_or_default(),
        model: fields.optional("model", model::read)?,
    })
}

fn read_control(field: Field) -> Result<Control, Error> {
    let mut fields = field.fields(&[
        "name",
        "relaxed",
        "maxSwitches",
        "minUp",
        "minDown",
        "maxUp",
        "totalUp",
        "fixed",
        "previous",
    ])?;
    Ok(Control {
        name: fields.optional("name", Field::text)?,
        relaxed: fields.required("relaxed", Field::series)?,
        max_switches: fields.optional("maxSwitches", Field::count)?,
        min_up: fields.optional("minUp", Field::number)?,
        min_down: fields.optional("minDown", Field::number)?,
        max_up: fields.optional("maxUp", Field::number)?,
        total_up: fields.optional("totalUp", Field::number)?,
        fixed: fields.each("fixed", read_window)?,
        previous: fields.optional("previous", read_previous)?,
    })
}

fn read_window(field: Field) -> Result<Window, Error> {
    let mut fields = field.fields(&["from", "to", "on"])?;
    Ok(Window {
        from: fields.required("from", Field::number)?,
        to: fields.required("to", Field::number)?,
        on: fields.required("on", Field::flag)?,
    })
}

fn read_previous(field: Field) -> Result<Previous, Error> {
    let mut fields = field.fields(&["on", "for"])?;
    Ok(Previous {
        on: fields.required("on", Field::flag)?,
        held_for: fields.required("for", Field::number)?,
    })
}

fn read_transition(field: Field) -> Result<(usize, usize), Error> {
    let not_a_pair = field.invalid("a pair [from, to] of control indices");
    let indices = field.items().map_err(|_| not_a_pair.clone())?;
    match indices.map(Field::count).collect::<Result<Vec<_>, _>>()?[..] {
        [from, to] => Ok((from as usize, to as usize)),
        _ => Err(not_a_pair),
    }
}

fn read_objective(field: Field) -> Result<Objective, Error> {
    let mut fields = field.fields(&["kind", "maxDeviation", "switchCost"])?;
    let kinds = ["deviation", "switches", "weighted"].map(|kind| (kind, kind));
    let kind = fields.required("kind", |f| f.choice(&kinds))?;
    let objective = match kind {
        "switches" => Objective::Switches {
            max_deviation: fields.required("maxDeviation", Field::number)?,
        },
        "weighted" => Objective::Weighted {
            switch_cost: fields.required("switchCost", Field::number)?,
        },
        _ => Objective::Deviation,
    };
    for stray in ["maxDeviation", "switchCost"] {
        let expected = format!("left out when the kind is \"{kind}\"");
        fields.optional::<()>(stray, |f| Err(f.invalid(&expected)))?;
    }
    Ok(objective)
}

/// The problem with every default left out but the version and the times.
pub fn write_problem(problem: &Problem) -> Data {
    let spec = problem.spec();
    let pair = |&(from, to): &(usize, usize)| {
        Data::List(vec![Data::Number(from as f64), Data::Number(to as f64)])
    };
    let if_set = |is_set: bool, data: Data| if is_set { data } else { Data::Null };
    Data::record([
        ("version", Data::Number(VERSION.into())),
        (
            "coupling",
            if_set(problem.is_sos1(), Data::Text("sos1".into())),
        ),
        ("maxModeChanges", Data::optional(spec.max_mode_changes)),
        (
            "forbiddenTransitions",
            Data::list(spec.forbidden_transitions.iter().map(pair)),
        ),
        (
            "finishLastRun",
            if_set(spec.finish_last_run, Data::Flag(true)),
        ),
        ("objective", write_objective(spec.objective)),
        (
            "model",
            spec.model.as_ref().map_or(Data::Null, model::write),
        ),
        (
            "controls",
            Data::list(spec.controls.iter().map(write_control)),
        ),
        ("time", spec.time.clone().map_or(Data::Null, Data::Numbers)),
    ])
}

fn write_objective(objective: Objective) -> Data {
    let (kind, field, value) = match objective {
        Objective::Deviation => return Data::Null,
        Objective::Switches { max_deviation } => ("switches", "maxDeviation", max_deviation),
        Objective::Weighted { switch_cost } => ("weighted", "switchCost", switch_cost),
    };
    Data::record([
        ("kind", Data::Text(kind.into())),
        (field, Data::Number(value)),
    ])
}

fn write_control(control: &Control) -> Data {
    let window = |window: &Window| {
        Data::record([
            ("from", Data::Number(window.from)),
            ("to", Data::Number(window.to)),
            ("on", Data::Flag(window.on)),
        ])
    };
    let previous = |run: Previous| {
        Data::record([
            ("on", Data::Flag(run.on)),
            ("for", Data::Number(run.held_for)),
        ])
    };
    Data::record([
        ("name", control.name.clone().map_or(Data::Null, Data::Text)),
        ("maxSwitches", Data::optional(control.max_switches)),
        ("minUp", Data::optional(control.min_up)),
        ("minDown", Data::optional(control.min_down)),
        ("maxUp", Data::optional(control.max_up)),
        ("totalUp", Data::optional(control.total_up)),
        ("fixed", Data::list(control.fixed.iter().map(window))),
        ("previous", control.previous.map_or(Data::Null, previous)),
        ("relaxed", Data::Numbers(control.relaxed.clone())),
    ])
}
