//! Puts a sheet on a canvas, through plotters-canvas, at the screen's own resolution.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlElement};

use crate::web::plots::{FINE, Sheet, Theme};

/// The most pixels that WebKit gives a canvas on iOS (`maxCanvasArea` in its `CanvasBase.cpp`; newer
/// releases allow four times as many). Past that it draws nothing.
const LARGEST_AREA: f64 = 4096.0 * 4096.0;
/// WebKit's limit on a side of a canvas's surface on iOS (`IOSurface::maximumSize`).
const LONGEST_SIDE: f64 = 8192.0;

pub struct Canvas {
    pub element: HtmlCanvasElement,
    /// In CSS pixels, as of the last call to [`measure`](Self::measure).
    pub size: (f64, f64),
    /// Whether it runs along the time axis that the plots share.
    pub is_timed: bool,
    shown: Option<Sheet>,
}

impl Canvas {
    pub fn new(element: HtmlElement) -> Self {
        Self {
            element: element.unchecked_into(),
            size: (0.0, 0.0),
            is_timed: false,
            shown: None,
        }
    }

    fn is_visible(&self) -> bool {
        self.size.0 >= 1.0 && self.size.1 >= 1.0
    }

    pub fn measure(&mut self) {
        let rect = self.element.get_bounding_client_rect();
        self.size = (rect.width(), rect.height());
    }

    /// Shows what `plot` puts on a blank sheet, unless the canvas is hidden or shows that already.
    pub fn show(&mut self, theme: &Theme, plot: impl FnOnce(&mut Sheet)) {
        if !self.is_visible() {
            return;
        }
        let mut sheet = Sheet::new(theme, self.size);
        plot(&mut sheet);
        if self.shown.as_ref() != Some(&sheet) {
            self.paint(&sheet);
            self.shown = Some(sheet);
        }
    }

    /// Makes the next [`show`](Self::show) paint, whatever the canvas has shown before.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// Gives its pixels back, of which iOS allows a page only so many.
    pub fn release(self) {
        self.element.set_width(0);
    }

    /// A sheet that would be too large for a phone gets fewer pixels.
    pub fn paint(&self, sheet: &Sheet) -> Option<()> {
        // With room for each side to be rounded up.
        let (across, down) = (sheet.width + 1.0, sheet.height + 1.0);
        let most = (LARGEST_AREA / (across * down)).sqrt();
        let ratio = (sheet.theme.ratio.min(most)).min(LONGEST_SIDE / across.max(down));
        let canvas = &self.element;
        let [width, height] = [sheet.width, sheet.height].map(|css| (css * ratio).round() as u32);
        if (canvas.width(), canvas.height()) != (width, height) {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        context.reset_transform().ok()?;
        context.clear_rect(0.0, 0.0, width.into(), height.into());
        context.scale(ratio / FINE, ratio / FINE).ok()?;
        context.set_line_join("round");
        sheet.draw(&mut CanvasBackend::with_canvas_object(canvas.clone())?, 1.0);
        Some(())
    }
}
