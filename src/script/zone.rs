//! The user's time zone.

use js_sys::{Intl, Reflect};

use crate::problem::time::Zone;

/// Its IANA name. Servers, and browsers that hide where they are, say UTC, which tells nothing.
pub fn local_zone() -> Option<String> {
    let options = Intl::DateTimeFormat::default().resolved_options();
    let name = Reflect::get(&options, &"timeZone".into())
        .ok()?
        .as_string()?;
    Zone::named(&name)
        .filter(|_| !name.ends_with("UTC"))
        .map(|_| name)
}
