//! Numbers and rules as the page words them.

use crate::problem::{Error, Problem, Rule, grouped, number};

/// The field in `www/templates.html` takes no more.
const LONGEST_TITLE: usize = 100;
/// Of a control, where the page speaks of it.
const LONGEST_NAME: usize = 200;
const MOST_RULES_LISTED: usize = 20;

/// `value` to `digits` significant digits, with a true minus sign and commas between thousands.
pub fn figure(value: f64, digits: i32) -> String {
    let size = value.abs();
    let text = if size == 0.0 {
        "0".into()
    } else if !(1e-4..1e9).contains(&size) {
        format!("{size:.*e}", digits as usize - 1).replace('-', "−")
    } else if size >= 999.5 {
        grouped(size.round() as usize)
    } else {
        let decimals = (digits - 1 - size.log10().floor() as i32).max(0);
        format!("{size:.*}", decimals as usize)
    };
    if value < 0.0 {
        format!("−{text}")
    } else {
        text
    }
}

/// `value` with just the decimals that tell it from a number `step` away.
pub fn to_step(value: f64, step: f64) -> String {
    let decimals = -(step.log10() + 1e-9).floor();
    if !(-12.0..=9.0).contains(&decimals) {
        return figure(value, 4);
    }
    let text = format!("{:.*}", decimals.max(0.0) as usize, value.abs());
    match text.trim_matches(['0', '.']) {
        "" => "0".into(),
        _ if value < 0.0 => format!("−{text}"),
        _ => text,
    }
}

/// `value` for a field, without the round-off of arithmetic on it.
pub fn editable(value: f64) -> String {
    number(rounded(value, 13))
}

/// The nearest number with `digits` significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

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
    format!(
        "{controls} on {cells}, from {} to {}",
        editable(grid.start()),
        editable(grid.end())
    )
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

/// A rule of `problem`, with its value.
pub fn rule(problem: &Problem, rule: Rule) -> String {
    let spec = problem.spec();
    let (label, amount) = (
        rule.declaration().label.to_lowercase(),
        rule.amount(spec).unwrap_or(0.0),
    );
    let text = match rule {
        Rule::MaxSwitches(_)
        | Rule::MinUp(_)
        | Rule::MinDown(_)
        | Rule::MaxUp(_)
        | Rule::TotalUp(_) => {
            format!("{label} {}", editable(amount))
        }
        Rule::Coupling | Rule::FinishLastRun => label,
        Rule::Fixed(k, w) => {
            let window = spec.controls[k].fixed[w];
            let value = if window.on { "on" } else { "off" };
            format!(
                "{label} {value} from {} to {}",
                editable(window.from),
                editable(window.to)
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
            editable(spec.objective.max_deviation().unwrap_or(0.0))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_set_for_reading() {
        let figures = [0.11925, -1.987, 1603.33, 0.0, 2.5e-7].map(|value| figure(value, 3));
        assert_eq!(figures, ["0.119", "−1.99", "1,603", "0", "2.50e−7"]);
        assert_eq!(
            [to_step(0.1 + 0.2, 0.1), to_step(-1e-17, 0.05)],
            ["0.3", "0"]
        );
        assert_eq!(editable(0.1 + 0.2), "0.3");
    }
}
