//! Takes all panels through the phases of a frame.

use super::markup::Found;
use super::panels::{PANELS, Panel};
use super::plots::{Theme, Timeline};
use super::widgets::{Frame, abandon_typing};
use super::{dom, events};
use crate::app::editing::Spacing;
use crate::app::site::Wanted;
use crate::app::view::View;
use crate::app::{Scene, State, Zoom};
use crate::problem::{Series, Spec};

/// All that the forms show. A stroke leaves this the same, and so costs them nothing.
#[derive(PartialEq)]
struct Forms {
    rules: Spec,
    spacing: Spacing,
    example: Option<&'static str>,
    view: View,
    wanted: Wanted,
    can_undo_and_redo: (bool, bool),
    openings: u64,
}

impl Forms {
    fn of(Scene { state, answers, .. }: Scene) -> Self {
        let mut rules = state.problem().spec().clone();
        rules
            .controls
            .iter_mut()
            .for_each(|c| c.relaxed = Series::default());
        Self {
            rules,
            spacing: state.document().spacing.clone(),
            example: state.document().example,
            view: View {
                step: 0,
                pending: 0,
                ..state.view.clone()
            },
            wanted: answers.wanted,
            can_undo_and_redo: (state.history.can_undo(), state.history.can_redo()),
            openings: state.openings,
        }
    }
}

pub struct Screen {
    panels: Vec<Box<dyn Panel>>,
    forms: Option<Forms>,
    theme: Theme,
    /// Which scheme `theme` was read under.
    is_dark: Option<bool>,
    /// Of the plots that run along time.
    width: f64,
    timeline: Timeline,
}

impl Screen {
    pub fn new() -> Found<Self> {
        Ok(Self {
            panels: PANELS.iter().map(|build| build()).collect::<Found<_>>()?,
            forms: None,
            theme: Theme::default(),
            is_dark: None,
            width: 0.0,
            timeline: Timeline::default(),
        })
    }

    pub fn respond(&mut self, state: &State) {
        self.panels
            .iter_mut()
            .for_each(|panel| panel.respond(state));
    }

    /// Fills in the forms if they may be out of date, and returns whether it did.
    pub fn arrange(&mut self, scene: Scene) -> bool {
        let last = self.forms.replace(Forms::of(scene));
        if !events::are_forms_touched() && last == self.forms {
            return false;
        }
        if last.is_some_and(|last| last.openings != scene.state.openings) {
            abandon_typing();
        }
        self.panels
            .iter_mut()
            .for_each(|panel| panel.arrange(scene));
        true
    }

    pub fn draw(&mut self, scene: Scene, needs_measuring: bool) {
        let (view, ratio) = (&scene.state.view, dom::window().device_pixel_ratio());
        if needs_measuring || ratio != self.theme.ratio {
            self.measure(view, ratio);
        }
        self.timeline = Timeline::new(scene.problem(), view.zoom, &self.theme, self.width);
        let frame = Frame {
            theme: &self.theme,
            timeline: &self.timeline,
            is_zoomed: view.zoom != Zoom::WHOLE,
        };
        self.panels
            .iter_mut()
            .for_each(|panel| panel.draw(scene, frame));
    }

    pub fn forget_pictures(&mut self) {
        let canvases = self.panels.iter_mut().flat_map(|panel| panel.canvases());
        canvases.for_each(|canvas| canvas.forget());
    }

    pub fn write(&mut self, scene: Scene) {
        self.panels.iter_mut().for_each(|panel| panel.write(scene));
        self.panels.iter_mut().for_each(|panel| panel.settle());
    }

    fn measure(&mut self, view: &View, ratio: f64) {
        // Reading the colours makes the browser work out its styles many times over.
        let is_dark = Some(view.is_dark.unwrap_or_else(dom::is_system_dark));
        if std::mem::replace(&mut self.is_dark, is_dark) != is_dark {
            self.theme = Theme::read("inherit");
        }
        let zoom = dom::computed(&dom::root(), "--zoom").and_then(|text| text.trim().parse().ok());
        self.theme.zoom = zoom.unwrap_or(1.0);
        (self.theme.ratio, self.width) = (ratio, 0.0);
        for canvas in self.panels.iter_mut().flat_map(|panel| panel.canvases()) {
            canvas.measure();
            if canvas.is_timed {
                self.width = self.width.max(canvas.size.0);
            }
        }
    }
}
