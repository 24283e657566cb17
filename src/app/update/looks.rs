//! Changes to how the work is shown. Undo leaves them alone.

use crate::app::editing::Tool;
use crate::app::effect::Effect;
use crate::app::state::State;
use crate::app::view::Extra;
use crate::app::zoom::Zoom;
use crate::rounding::Method;

#[derive(Clone, Copy, Debug)]
pub enum Look {
    /// Takes up a tool, or puts it down if it is in hand.
    Tool(Tool),
    Toggle(Extra),
    Show(Extra, bool),
    Select(usize),
    Method(Method),
    /// Zooms in by `factor`, around this share of the view.
    Magnify {
        factor: f64,
        anchor: f64,
    },
    /// Moves later by this many views.
    Pan(f64),
    /// Moves to this share of the way from the start to the end.
    PanTo(f64),
    WholeHorizon,
    Projector,
    /// Goes from light to dark, or back.
    Theme {
        is_system_dark: bool,
    },
    FacetCells(usize),
    /// In hundredths.
    FacetValue(u32),
}

pub(super) fn apply(state: &mut State, look: Look) -> Option<Effect> {
    let (view, grid) = (&mut state.view, state.history.present().problem.grid());
    match look {
        Look::Tool(tool) if tool == view.tool => view.tool = Tool::Freehand,
        Look::Tool(tool) => view.tool = tool,
        Look::Toggle(extra) => {
            view.set(extra, !view.has(extra));
            return extra
                .panel()
                .filter(|_| view.has(extra))
                .map(Effect::Reveal);
        }
        Look::Show(extra, is_shown) => view.set(extra, is_shown),
        Look::Select(k) => view.selected = k,
        Look::Method(method) => view.method = method,
        // The axes hold still under a pointer that is down.
        Look::Magnify { .. } | Look::Pan(_) if state.drag.is_some() => {}
        Look::Magnify { factor, anchor } => view.zoom = view.zoom.magnified(factor, anchor, grid),
        Look::Pan(views) => view.zoom = view.zoom.panned(views),
        Look::PanTo(share) => {
            view.zoom = Zoom::new(share * (1.0 - view.zoom.span()), view.zoom.span())
        }
        Look::WholeHorizon => view.zoom = Zoom::WHOLE,
        Look::Projector => view.is_projected ^= true,
        Look::Theme { is_system_dark } => {
            view.is_dark = Some(!view.is_dark.unwrap_or(is_system_dark))
        }
        Look::FacetCells(cells) => view.facets.0 = cells.clamp(1, 6),
        Look::FacetValue(hundredths) => view.facets.1 = hundredths.min(100),
    }
    None
}
