//! Names, counts and rules as the page words them.

pub use super::figures::{age, editable, figure, power, rounded, to_step};
use super::{loads, terms};
use crate::problem::{Error, Joint, Objective, Problem, Quota, Rule, grouped};

/// The field in `www/templates.html` takes no more.
const LONGEST_TITLE: usize = 100;
/// Of a control, where the page speaks of it.
const LONGEST_NAME: usize = 200;
const MOST_RULES_LISTED: usize = 20;

/// A user's text, cut to fit a label, and without characters that an SVG file cannot hold.
pub fn shortened(text: &str) -> String {
    let is_shown = |c: char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    let kept = text
        .chars()
        .take(28)
        .map(|c| if is_shown(c) { c } else { ' ' });
    kept.chain(text.chars().nth(28).map(|_| '…')).collect()
}

/// The same for the name of an entry in the list of recent work.
pub fn title(text: &str) -> String {
    let kept = text.trim().chars().take(LONGEST_TITLE);
    kept.map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// The first `most` characters of `text`, and a mark if there are more.
pub fn cut(text: &str, most: usize) -> String {
    let mark = text.chars().nth(most).map(|_| '…');
    text.chars().take(most).chain(mark).collect()
}

pub fn sentence(error: &Error) -> String {
    let text = error.to_string();
    if text.ends_with(['.', '?']) {
        text
    } else {
        text + "."
    }
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

pub fn switches(count: u32) -> String {
    counted(count as usize, "switch", "switches")
}

pub fn duration(milliseconds: f64) -> String {
    match milliseconds {
        // Browsers round their clocks to about this.
        ..0.15 => "≤ 0.1 ms".into(),
        ..10.0 => format!("{milliseconds:.1} ms"),
        ..1000.0 => format!("{milliseconds:.0} ms"),
        _ => format!("{:.1} s", milliseconds / 1000.0),
    }
}

pub fn stop_or_resume(is_stopped: bool) -> &'static str {
    if is_stopped { "Resume" } else { "Stop" }
}

/// The controls and the grid of `problem`, in a line.
pub fn summary(problem: &Problem) -> String {
    let (grid, count) = (problem.grid(), problem.controls().len());
    let controls = if problem.is_sos1() {
        counted(count, "mode", "modes")
    } else {
        counted(count, "control", "controls")
    };
    let kind = if grid.is_even() { "even" } else { "uneven" };
    let cells = counted(
        grid.cells(),
        &format!("{kind} cell"),
        &format!("{kind} cells"),
    );
    format!("{controls} on {cells}, {}", terms::extent(problem))
}

pub fn control_name(problem: &Problem, k: usize) -> String {
    let name = problem.controls()[k]
        .name
        .as_ref()
        .filter(|name| !name.trim().is_empty());
    let kind = if problem.is_sos1() { "mode" } else { "control" };
    name.map_or_else(
        || format!("{kind} {}", k + 1),
        |name| cut(name, LONGEST_NAME),
    )
}

/// `label`, followed by the name of control `k` if there are several.
pub fn label_for(label: &str, problem: &Problem, k: usize) -> String {
    match problem.controls().len() {
        1 => label.into(),
        _ => format!("{label} {}", control_name(problem, k)),
    }
}

fn quota(problem: &Problem, quota: Quota) -> String {
    let on = |side: &str, time: f64| {
        format!(
            "on for at {side} {}",
            terms::duration_in_full(problem, time)
        )
    };
    let limits = [
        quota.min_on.map(|least| on("least", least)),
        quota.max_on.map(|most| on("most", most)),
        (quota.max_starts)
            .map(|most| format!("at most {}", counted(most as usize, "start", "starts"))),
    ];
    let [from, to] = [quota.from, quota.to].map(|time| terms::time_in_full(problem, time));
    format!(
        "{} from {from} to {to}",
        Vec::from_iter(limits.into_iter().flatten()).join(" and ")
    )
}

fn joint(problem: &Problem, joint: &Joint) -> String {
    let name = |k: usize| shortened(&control_name(problem, k));
    if let Some((first, second)) = joint.need() {
        return format!("{} only with {}", name(first), name(second));
    }
    let unit = loads::unit(problem.controls(), &joint.weights)
        .map_or(String::new(), |unit| format!(" {}", shortened(unit)));
    let limits = [("least", joint.at_least), ("most", joint.at_most)].into_iter();
    let limits =
        limits.filter_map(|(side, amount)| Some(format!("at {side} {}{unit}", editable(amount?))));
    format!("together {}", Vec::from_iter(limits).join(" and "))
}

/// A value of the objective, with what it is.
pub fn objective(problem: &Problem, value: f64) -> String {
    let duration = terms::eta(problem, value);
    match problem.spec().objective {
        Objective::Deviation => format!("η = {duration}"),
        Objective::Switches { .. } => switches(value as u32),
        Objective::Weighted { switch_cost } => {
            let each = terms::duration(problem, switch_cost);
            format!("{duration} for η and {each} a switch together")
        }
        Objective::Cost { .. } => format!("cost {}", editable(rounded(value, 9))),
    }
}

/// A rule of `problem`, with its value.
pub fn rule(problem: &Problem, rule: Rule) -> String {
    let spec = problem.spec();
    let (label, amount) = (
        rule.declaration().label.to_lowercase(),
        rule.amount(spec).unwrap_or(0.0),
    );
    let text = match rule {
        Rule::MaxSwitches(_) => format!("{label} {}", editable(amount)),
        Rule::MinUp(_)
        | Rule::MinDown(_)
        | Rule::MaxUp(_)
        | Rule::MaxDown(_)
        | Rule::TotalUp(_) => {
            format!("{label} {}", terms::duration_in_full(problem, amount))
        }
        Rule::Coupling | Rule::FinishLastRun | Rule::Vanishing | Rule::Cyclic => label,
        Rule::Quota(k, i) => quota(problem, spec.controls[k].quotas[i]),
        Rule::Joint(i) => joint(problem, &spec.joint[i]),
        Rule::Fixed(k, w) => {
            let window = spec.controls[k].fixed[w];
            let value = if window.on { "on" } else { "off" };
            format!(
                "{label} {value} from {} to {}",
                terms::time_in_full(problem, window.from),
                terms::time_in_full(problem, window.to)
            )
        }
        Rule::MaxModeChanges => format!(
            "at most {}",
            counted(amount as usize, "mode change", "mode changes")
        ),
        Rule::ForbiddenTransition(i) => {
            let (from, to) = spec.forbidden_transitions[i];
            format!(
                "{label} {} → {}",
                control_name(problem, from),
                control_name(problem, to)
            )
        }
        Rule::MaxDeviation => format!(
            "η at most {}",
            terms::bound(problem, spec.objective.max_deviation().unwrap_or(0.0))
        ),
    };
    match rule.control() {
        Some(k) if spec.controls.len() > 1 => format!("{}: {text}", control_name(problem, k)),
        _ => text,
    }
}

/// A line for each of the first `rules`, as `line` makes it of the rule's words, and one for the rest.
pub fn rules(problem: &Problem, rules: &[Rule], line: impl Fn(String) -> String) -> Vec<String> {
    let (listed, rest) = rules.split_at(rules.len().min(MOST_RULES_LISTED));
    let more = (!rest.is_empty()).then(|| format!("and {} more", grouped(rest.len())));
    let lines = listed.iter().map(|&one| line(rule(problem, one)));
    lines.chain(more).collect()
}
