//! What the page says of the work that it keeps.

use crate::app::keeping::{Entry, Fault, Room};
use crate::app::recent::Recent;
use crate::app::words::counted;
use crate::problem::{Error, grouped};

fn size(bytes: f64) -> String {
    match bytes {
        ..1e6 => format!("{:.0} kB", (bytes / 1e3).ceil()),
        ..1e7 => format!("{:.1} MB", bytes / 1e6),
        ..1e9 => format!("{:.0} MB", bytes / 1e6),
        _ => format!("{:.0} GB", bytes / 1e9),
    }
}

fn age(milliseconds: f64) -> String {
    let minutes = (milliseconds / 60e3) as usize;
    let span = match minutes {
        0 => return "Just now".into(),
        1..60 => counted(minutes, "minute", "minutes"),
        60..1440 => counted(minutes / 60, "hour", "hours"),
        _ => counted(minutes / 1440, "day", "days"),
    };
    format!("{span} ago")
}

/// The line under an entry's name, at `date`.
pub fn details(entry: &Entry, date: f64) -> String {
    let bytes = size(entry.bytes as f64);
    let stored = match entry.versions {
        0 => String::new(),
        1 => format!(" · {bytes}"),
        versions => format!(" · {}\u{a0}versions, {bytes}", grouped(versions)),
    };
    format!("{} · {}{stored}", age(date - entry.date), entry.summary)
}

/// What stands in place of the list, if anything.
pub fn absence(recent: &Recent) -> &'static str {
    match &recent.listing {
        Some(Ok(listing)) if listing.entries.is_empty() => {
            "Nothing yet. What you draw or open in the explorer is listed here."
        }
        Some(Err(_)) => "This browser gives the page no storage here. Export your work to keep it.",
        _ => "",
    }
}

/// How safe the list is.
pub fn safety(recent: &Recent) -> String {
    let room = recent.room;
    let used = room.map_or(String::new(), |room| {
        format!("{} of {} used. ", size(room.used), size(room.quota))
    });
    let promise = match room {
        Some(room) if room.is_persistent => {
            "The browser has promised to keep this until you delete it or clear the site’s data."
        }
        _ if recent.is_turned_down => {
            "The browser has been asked to keep this, and has not promised to. It may clear it when \
             its disk is full, or in Safari after seven days without a visit. Export what you must not lose."
        }
        _ => {
            "Switchback deletes nothing by itself, but the browser may: when its disk is full, or in \
             Safari after seven days without a visit. Export what you must not lose."
        }
    };
    format!("{used}{promise}")
}

pub fn running_out(room: Room) -> String {
    format!(
        "This site has used {} of the {} that the browser allows it. Nothing is deleted unless you \
         do so, under Recent.",
        size(room.used),
        size(room.quota)
    )
}

pub fn not_kept(fault: Fault, is_large: bool) -> Error {
    let how = match (fault, is_large) {
        (Fault::Full, true) => {
            "is too large for a link, and the browser’s storage is full, so it is not saved. Export \
             it, or delete other work under Recent"
        }
        (Fault::Unavailable, true) => {
            "is too large for a link, and the browser would not store it. Export it to keep it"
        }
        (_, false) => {
            "is safe in the address, but the browser’s storage is full, so it is not listed under \
             Recent. Delete other work there"
        }
    };
    Error::malformed("This work", how)
}

pub fn not_changed(fault: Fault) -> Error {
    let how = match fault {
        Fault::Full => "could not be changed, since the browser’s storage is full",
        Fault::Unavailable => "could not be changed, since the browser has refused",
    };
    Error::malformed("The list of recent work", how)
}
