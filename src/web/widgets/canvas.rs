//! Puts a sheet on a canvas, through plotters-canvas, at the screen's own resolution.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlElement};

use crate::web::plots::{FINE, Sheet, Theme};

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

    pub fn paint(&self, sheet: &Sheet) -> Option<()> {
        let (canvas, ratio) = (&self.element, sheet.theme.ratio);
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
