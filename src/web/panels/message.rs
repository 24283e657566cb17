//! The one place where the page tells the user that something went wrong, or went well.

use crate::problem::Error;
use crate::web::{dom, words};

pub fn error(error: &Error) {
    say("error", &words::sentence(error));
}

pub fn note(text: &str) {
    say("note", text);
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
