//! The everyday settings: example, switch limits, grid, method, tools and zoom.

use web_sys::HtmlElement;

use super::Scene;
use crate::rounding::Method;
use crate::web::plots::Theme;
use crate::web::state::examples::{EXAMPLES, Example};
use crate::web::state::{Extra, MOST_SLIDER_CELLS, Spacing, Tool, Zoom};
use crate::web::{dom, words};

/// The slider for a switch limit ends here, unless a larger limit has been typed.
const MOST_SLIDER_LIMIT: u32 = 30;

/// The number of cells at a share of the way along their slider, which is logarithmic: two
/// significant digits are as fine as a pointer can choose.
pub fn cells_at(share: f64) -> usize {
    let cells = 2.0 * (MOST_SLIDER_CELLS as f64 / 2.0).powf(share.clamp(0.0, 1.0));
    let step = 10_f64.powf((cells.log10().floor() - 1.0).max(0.0));
    ((cells / step).round() * step) as usize
}

fn share_of(cells: usize) -> f64 {
    (cells as f64 / 2.0).log(MOST_SLIDER_CELLS as f64 / 2.0)
}

pub(super) fn list_examples() {
    EXAMPLES
        .iter()
        .for_each(|example| dom::add_option("example", example.id, example.title));
}

pub(super) fn show(scene: &Scene) {
    let (document, grid, view) = (scene.document(), scene.problem().grid(), scene.view);
    let example = document.example.and_then(Example::with_id);
    dom::set_value(
        &dom::by_id("example"),
        example.map_or("", |example| example.id),
    );
    dom::set_text(
        &dom::by_id("example-note"),
        example.map_or("", |example| example.note),
    );
    show_limits(scene);

    let cells = grid.cells().to_string();
    set_slider(&dom::by_id("cells-slider"), &cells, share_of(grid.cells()));
    dom::set_value(&dom::by_id("cells"), &cells);
    dom::set_value(&dom::by_id("horizon"), &words::editable(grid.horizon()));
    dom::show(
        &dom::by_id("own-spacing"),
        matches!(document.spacing, Spacing::Own(_)),
    );
    dom::set_value(&dom::by_id("spacing"), document.spacing.name());
    let which = if grid.is_even() {
        "Every cell is"
    } else {
        "The largest cell is"
    };
    let note = format!(
        "{which} Δt = {} long.",
        words::figure(grid.largest_cell(), 3)
    );
    dom::set_text(&dom::by_id("grid-note"), &note);
    dom::set_value(
        &dom::by_id("method"),
        if view.method == Method::Exact {
            "exact"
        } else {
            "bestFirst"
        },
    );

    for (name, tool) in Tool::NAMED {
        let button = dom::find(&dom::root(), &format!("[data-tool={name}]"));
        dom::set_attribute(&button, "aria-pressed", &(tool == view.tool).to_string());
    }
    dom::set_attribute(
        &dom::by_id("projector"),
        "aria-pressed",
        &view.is_projected.to_string(),
    );
    for (name, extra) in Extra::NAMED {
        dom::set_flag(&dom::root(), &format!("data-{name}"), view.has(extra));
        for toggle in dom::find_all(&dom::root(), &format!("[data-extra={name}]")) {
            // A button with `data-not` stands for the extra being off.
            dom::set_attribute(
                &toggle,
                "aria-pressed",
                &(view.has(extra) != toggle.has_attribute("data-not")).to_string(),
            );
        }
    }
    dom::set_flag(&dom::by_id("undo"), "disabled", !scene.history.can_undo());
    dom::set_flag(&dom::by_id("redo"), "disabled", !scene.history.can_redo());
    show_zoom(view.zoom);
}

fn show_limits(scene: &Scene) {
    let (problem, count) = (scene.problem(), scene.problem().controls().len());
    let rows = dom::repeat(&dom::by_id("limits"), "limit-row", "data-control", count);
    for (k, row) in rows.iter().enumerate() {
        let limit = problem.controls()[k].max_switches;
        let [slider, number, free] =
            ["range", "number", "checkbox"].map(|kind| dom::find(row, &format!("[type={kind}]")));
        for (input, label) in [
            (&slider, "Switch limit"),
            (&number, "Most switches"),
            (&free, "No limit"),
        ] {
            dom::set_attribute(input, "aria-label", &words::label_for(label, problem, k));
        }
        dom::set_text(&dom::find(row, ".owner"), &words::control_name(problem, k));
        dom::set_style(row, "--series", &Theme::series_in_css(k));

        // The end of the slider stays put while it is dragged.
        let shown_end = slider.get_attribute("max").and_then(|max| max.parse().ok());
        let least_end = shown_end
            .filter(|_| scene.is_pointer_down)
            .unwrap_or(MOST_SLIDER_LIMIT);
        let end = limit.unwrap_or(0).max(least_end);
        let value = limit.unwrap_or(end);
        dom::set_attribute(&slider, "max", &end.to_string());
        dom::set_attribute(
            &slider,
            "aria-valuetext",
            &limit.map_or("no limit".into(), words::switches),
        );
        set_slider(
            &slider,
            &value.to_string(),
            f64::from(value) / f64::from(end),
        );
        dom::set_value(
            &number,
            &limit.map_or(String::new(), |limit| limit.to_string()),
        );
        dom::input(&free).set_checked(limit.is_none());
        dom::set_flag(row, "data-unlimited", limit.is_none());
    }
    let owner = words::control_name(problem, scene.view.selected);
    dom::set_text(&dom::by_id("chart-owner"), &owner);
}

/// The thumb is drawn by the style sheet, at `share` of the track.
pub(super) fn set_slider(input: &HtmlElement, value: &str, share: f64) {
    dom::set_value(input, value);
    if let Some(track) = input.parent_element() {
        dom::set_attribute(
            &track,
            "style",
            &format!("--at: {:.4}", share.clamp(0.0, 1.0)),
        );
    }
}

fn show_zoom(zoom: Zoom) {
    let (pan, is_zoomed) = (dom::by_id("pan"), zoom != Zoom::WHOLE);
    dom::set_flag(&dom::root(), "data-zoomed", is_zoomed);
    for id in ["zoom-out", "zoom-all"] {
        dom::set_flag(&dom::by_id(id), "disabled", !is_zoomed);
    }
    if is_zoomed {
        dom::set_style(&pan, "--span", &format!("{:.4}", zoom.span()));
        dom::set_value(&pan, &format!("{:.4}", zoom.start() / (1.0 - zoom.span())));
    }
}
