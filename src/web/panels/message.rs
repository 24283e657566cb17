//! The one place where the page tells the user that something went wrong, or went well.

use crate::problem::Error;
use crate::web::dom;

pub fn error(error: &Error) {
    say(
        "error",
        &format!("{}.", error.to_string().trim_end_matches('.')).replace("?.", "?"),
    );
}

pub fn clear_error() {
    if dom::by_id("message").get_attribute("data-kind").as_deref() == Some("error") {
        clear();
    }
}

pub fn clear() {
    say("none", "");
}

fn say(kind: &str, text: &str) {
    dom::set_attribute(&dom::by_id("message"), "data-kind", kind);
    dom::set_text(&dom::by_id("message-text"), text);
}
