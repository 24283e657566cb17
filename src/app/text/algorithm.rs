//! Algorithm 1 line by line, and how a search in the user's own order stands.

use super::steps::{name, short_name};
use crate::app::words;
use crate::problem::grouped;
use crate::rounding::textbook::moment::Moment;

/// The lines of the algorithm, as `www/panels.html` has them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Line {
    Begin,
    Take,
    Finish,
    Branch,
    Drop,
    Queue,
}

/// Each line that has run in this turn of the loop, with what it did. The last is the current one.
pub fn lines(moment: Moment) -> Vec<(Line, String)> {
    let trace = moment.trace;
    let Some(id) = moment.taken() else {
        return vec![(Line::Begin, String::new())];
    };
    let (node, bound) = (&trace.nodes[id], |id: usize| {
        words::figure(trace.nodes[id].bound, 3)
    });
    let taken = short_name(trace, id);
    let mut lines = vec![(Line::Take, format!("{taken}, {}", bound(id)))];
    if node.depth == trace.cells {
        let is_judged = moment.pending == 0;
        lines.extend(is_judged.then(|| (Line::Finish, format!("η = {}", bound(id)))));
        return lines;
    }
    for on in [false, true]
        .into_iter()
        .filter(|&on| moment.has_tried(id, on))
    {
        let value = if on { "on" } else { "off" };
        if !on {
            lines.push((Line::Branch, format!("cell {}", node.depth + 1)));
        }
        lines.push(match node.children[usize::from(on)] {
            Some(child) => (Line::Queue, format!("{value} {}", bound(child))),
            None => (Line::Drop, value.into()),
        });
    }
    lines
}

/// What the user's picks have come to, against best-first search.
pub fn contest(moment: Moment) -> Option<String> {
    let trace = moment.trace;
    let rival = trace.rival?;
    let own = words::counted(trace.order.len(), "node", "nodes");
    let theirs = match rival {
        (count, true) => grouped(count),
        (count, false) => format!("over {}", grouped(count)),
    };
    let eta = |id: usize| words::figure(trace.nodes[id].bound, 3);
    Some(match (trace.incumbent(), trace.is_settled()) {
        (Some(id), true) => {
            let verdict = match trace.order.len().cmp(&rival.0) {
                std::cmp::Ordering::Less => "Fewer: you broke a tie better.",
                std::cmp::Ordering::Equal => "A draw.",
                std::cmp::Ordering::Greater => "The least bound first wastes the least work.",
            };
            format!(
                "Proved: {} is optimal, with η = {}. You took {own}, and best-first takes {theirs}. {verdict}",
                name(trace, id),
                eta(id)
            )
        }
        (None, true) => {
            format!("No schedule obeys the rules. You took {own}, and best-first takes {theirs}.")
        }
        (Some(id), false) => format!(
            "You have taken {own}, and found η = {}. It is not proved while the queue has a lower bound: pick those nodes. Best-first takes {theirs}.",
            eta(id)
        ),
        (None, false) => format!(
            "Pick nodes from the queue, which are orange, until a whole schedule is proved best. You have taken {own}; best-first takes {theirs}."
        ),
    })
}
