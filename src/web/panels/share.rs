//! The dialog that hands out a link, or the code to embed one.

use crate::web::dom;
use crate::web::state::saved::{self, Work};
use crate::web::state::{EXPLORER, View};

/// About how tall each panel stands in a frame, in pixels. The others take half a row of 130.
const HEIGHTS: [(&str, usize); 4] = [
    ("control", 390),
    ("deviation", 250),
    ("states", 250),
    ("rules", 100),
];

/// Fills the dialog for `work`, which is that of the page in `view` alone.
pub fn show(work: &Work, view: &View) {
    let packed = saved::packed(work);
    dom::show(&dom::by_id("share-small"), packed.is_some());
    dom::show(&dom::by_id("share-large"), packed.is_none());
    dom::show(
        &dom::by_id("share-local"),
        dom::address().starts_with("file:"),
    );
    dom::show(&dom::by_id("embed-panels"), view.page == EXPLORER);
    let Some(packed) = packed else { return };
    let link = |view: &View| format!("{}#{}{packed}", dom::address(), view.write());
    let is_projected = dom::input(&dom::by_id("share-projected")).checked();
    let view = View {
        is_projected,
        embed: None,
        ..view.clone()
    };
    dom::set_value(&dom::by_id("share-link"), &link(&view));

    let chosen = dom::find_all(&dom::by_id("embed-panels"), ":checked");
    let names: Vec<String> = chosen
        .iter()
        .filter(|_| view.page == EXPLORER)
        .map(|input| dom::value(input))
        .collect();
    let tall = HEIGHTS
        .iter()
        .filter(|(name, _)| names.iter().any(|chosen| chosen == name));
    let height = 50
        + tall.clone().map(|(_, height)| height).sum::<usize>()
        + (names.len() - tall.count()).div_ceil(2) * 160;
    let height = if names.is_empty() { 800 } else { height };
    let source = link(&View {
        embed: Some(names),
        ..view
    })
    .replace('&', "&amp;")
    .replace('"', "%22");
    let code = format!(
        "<iframe src=\"{source}\" title=\"Switchback\" width=\"100%\" height=\"{height}\" style=\"border: 0\"></iframe>"
    );
    dom::set_value(&dom::by_id("embed-code"), &code);
}

/// The link from an embedded page to the whole one.
pub(super) fn show_way_out() {
    let fragment = dom::fragment();
    let kept: Vec<&str> = fragment
        .split('&')
        .filter(|pair| pair.split('=').next() != Some("embed"))
        .collect();
    dom::set_attribute(
        &dom::by_id("way-out"),
        "href",
        &format!("{}#{}", dom::address(), kept.join("&")),
    );
}
