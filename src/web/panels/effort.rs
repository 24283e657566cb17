//! The chart of the work that each switch limit takes.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::{Scene, jobs};
use crate::problem::grouped;
use crate::web::dom;
use crate::web::markup::find;
use crate::web::plots::effort;
use crate::web::widgets::{Canvas, Frame};

struct Effort {
    canvas: Canvas,
    cells: HtmlElement,
}

pub fn build() -> Built {
    Ok(Box::new(Effort {
        canvas: Canvas::new(find("#work")?),
        cells: find("#work-cells")?,
    }))
}

impl Panel for Effort {
    fn arrange(&mut self, scene: Scene) {
        dom::set_text(
            &self.cells,
            &format!("on {} cells", grouped(jobs::effort::cells(scene.problem()))),
        );
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![&mut self.canvas]
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        self.canvas
            .show(frame.theme, |sheet| effort::draw(sheet, scene.answers));
    }
}
