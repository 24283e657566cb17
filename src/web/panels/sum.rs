//! The running sum of sum-up rounding, as far as the player has got.

use super::panel::{Built, Panel};
use crate::app::Scene;
use crate::web::markup::find;
use crate::web::plots::running_sum;
use crate::web::widgets::{Canvas, Frame, Timed};

struct Sum {
    plot: Timed,
    axis: Timed,
}

pub fn build() -> Built {
    Ok(Box::new(Sum {
        plot: Timed::new(find("#sum")?, None),
        axis: Timed::new(find("#sum-axis")?, None),
    }))
}

impl Panel for Sum {
    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![&mut self.plot.canvas, &mut self.axis.canvas]
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        self.plot.show(frame, |sheet| {
            running_sum::draw(sheet, frame.timeline, scene.answers, scene.step())
        });
        self.axis.show_axis(frame);
    }
}
