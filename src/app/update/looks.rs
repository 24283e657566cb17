//! Changes to how the work is shown. Undo leaves them alone.

use crate::app::editing::Tool;
use crate::app::effect::Effect;
use crate::app::jobs::Answers;
use crate::app::pin::Pin;
use crate::app::state::State;
use crate::app::view::Extra;
use crate::app::zoom::Zoom;
use crate::problem::Error;
use crate::rounding::Method;
use crate::rounding::textbook::hull::Solid;

#[derive(Clone, Debug)]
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
    /// In tenths of a cut.
    Cuts(Solid, u32),
    /// Makes the next whole cut, or takes one back.
    Cut {
        solid: Solid,
        is_back: bool,
    },
    /// Turns the solids by this many degrees.
    Spin(f64),
    /// Zooms the tree in by `factor`, around these shares of its width and height, or else around
    /// the node that was taken last.
    MagnifyTree {
        factor: f64,
        anchor: Option<(f64, f64)>,
    },
    /// Moves down the tree by this many views.
    Scroll(f64),
    /// Maximises the panel of this name, or restores the page.
    Maximise(Option<String>),
    Stack(bool),
}

pub(super) fn apply(state: &mut State, look: Look, answers: &Answers) -> Option<Effect> {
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
        Look::Magnify { .. } | Look::Pan(_) | Look::MagnifyTree { .. } | Look::Scroll(_)
            if state.drag.is_some() => {}
        Look::Magnify { factor, anchor } => view.zoom = view.zoom.magnified(factor, anchor, grid),
        Look::Pan(views) => view.zoom = view.zoom.panned(views),
        Look::PanTo(share) => {
            view.zoom = Zoom::new(share * (1.0 - view.zoom.span()), view.zoom.span())
        }
        Look::WholeHorizon => (view.zoom, view.rows) = (Zoom::WHOLE, Zoom::WHOLE),
        Look::Projector => view.is_projected ^= true,
        Look::Theme { is_system_dark } => {
            view.is_dark = Some(!view.is_dark.unwrap_or(is_system_dark))
        }
        Look::FacetCells(cells) => view.facets.0 = cells.clamp(1, 6),
        Look::FacetValue(hundredths) => view.facets.1 = hundredths.min(100),
        Look::Cuts(solid, tenths) => {
            view.cuts[solid as usize] = tenths.min(10 * solid.cut_count() as u32)
        }
        Look::Cut { solid, is_back } => {
            let tenths = view.cuts[solid as usize];
            let whole = if is_back {
                tenths.saturating_sub(1) / 10
            } else {
                tenths / 10 + 1
            };
            return apply(state, Look::Cuts(solid, 10 * whole), answers);
        }
        Look::Spin(degrees) => state.bearing = (state.bearing + degrees) % 360.0,
        Look::MagnifyTree { factor, anchor } => {
            let trace = answers.trace.as_ref()?;
            let node = &trace.nodes[trace
                .taken_at(view.step.min(trace.order.len()))
                .unwrap_or(0)];
            let time = (*grid.points().get(node.depth)? - grid.start()) / grid.horizon();
            let share = |zoom: Zoom, at: f64| {
                let share = (at - zoom.start()) / zoom.span();
                // A leaf lies on the very edge, give or take round-off.
                (-1e-6..1.0 + 1e-6)
                    .contains(&share)
                    .then(|| share.clamp(0.0, 1.0))
            };
            let own = share(view.zoom, time).zip(share(view.rows, node.row / trace.rows));
            let (along, down) = anchor.or(own).unwrap_or((0.5, 0.5));
            // A tree has far more rows than levels.
            view.zoom = view.zoom.magnified(factor.sqrt(), along, grid);
            view.rows = view.rows.magnified_among(factor, down, trace.rows);
        }
        Look::Scroll(views) => view.rows = view.rows.panned(views),
        Look::Maximise(name) => {
            view.maximised = name.filter(|name| state.site.panels.contains(name))
        }
        Look::Stack(is_stacked) => view.is_stacked = Some(is_stacked),
    }
    None
}

pub(super) fn pin(state: &mut State, answers: &Answers) -> Result<(), Error> {
    if state.view.pin.take().is_some() {
        return Ok(());
    }
    let controls = &answers.rounding.best.solution.controls;
    if controls.is_empty() {
        return Err(Error::malformed("There", "is no schedule to pin"));
    }
    let schedule = controls.iter().map(|rounded| rounded.binary.clone());
    let pin = Pin::new(&answers.problem, schedule.collect());
    if pin.0.packed.is_none() {
        state.note("This result is too large for a link, so it stays pinned only until a reload.");
    }
    state.view.pin = Some(pin);
    Ok(())
}
