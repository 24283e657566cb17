//! "Beat the optimum": how the user's own schedule fares.

use super::Scene;
use crate::problem::Status;
use crate::web::answers::Rival;
use crate::web::{dom, words};

pub(super) fn show(scene: &Scene) {
    let (answers, problem) = (scene.answers, scene.problem());
    let Some(own) = answers
        .rival
        .as_ref()
        .filter(|_| answers.wanted.rival == Some(Rival::Own))
        .map(|shown| &shown.solution)
    else {
        return;
    };
    let (eta, switches) = (
        own.eta.unwrap_or(0.0),
        own.controls.iter().map(|rounded| rounded.switches).sum(),
    );
    let broken: Vec<String> = own
        .violations
        .iter()
        .map(|&rule| format!("breaks the rule: {}", words::rule(problem, rule)))
        .collect();
    dom::set_text(
        &dom::by_id("own-eta"),
        &format!("Your η = {}", words::figure(eta, 3)),
    );
    dom::set_text(&dom::by_id("own-switches"), &words::switches(switches));
    dom::list("own-broken", &broken);

    let best = &answers.best.solution;
    let verdict = match best.eta.filter(|_| best.status == Status::Optimal) {
        _ if !answers.wanted.best => String::new(),
        None => "The optimum is not known: see the rules.".into(),
        Some(least) => {
            let ending = match (broken.is_empty(), eta - least) {
                (false, _) => "Yours does not count while it breaks a rule.".into(),
                (_, excess) if excess <= problem.grid().tie() => {
                    "You have matched it, and nobody can beat it.".into()
                }
                (_, excess) => format!("Yours is {} above it.", words::figure(excess, 2)),
            };
            format!(
                "The proved optimum is η = {}. {ending}",
                words::figure(least, 3)
            )
        }
    };
    dom::set_text(&dom::by_id("own-verdict"), &verdict);
    dom::set_attribute(
        &dom::by_id("game"),
        "aria-live",
        if scene.is_pointer_down {
            "off"
        } else {
            "polite"
        },
    );
}
