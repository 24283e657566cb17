//! The two solids on which the cuts (14) and (15) close in.

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::update::looks::Look;
use crate::app::update::player::Play;
use crate::app::update::pointer::{Grip, Spot};
use crate::app::{Action, Scene, words};
use crate::rounding::textbook::hull::Solid;
use crate::web::markup::{Found, find, within};
use crate::web::plots::hull;
use crate::web::widgets::{Canvas, Frame, Slider, pointing};
use crate::web::{dom, events};

/// A drag of this many pixels turns a solid once round.
const TURN: f64 = 720.0;
const DEGREES_PER_KEY: f64 = 10.0;

struct Figure {
    solid: Solid,
    canvas: Canvas,
    slider: Slider,
    cuts: Vec<HtmlElement>,
    count: HtmlElement,
}

struct Hulls([Figure; 2]);

pub fn build() -> Built {
    Ok(Box::new(Hulls([
        Figure::new(Solid::Switch, "[data-panel=hull]")?,
        Figure::new(Solid::Parity, "[data-panel=parity]")?,
    ])))
}

impl Figure {
    fn new(solid: Solid, selector: &str) -> Found<Self> {
        let panel = find(selector)?;
        let (canvas, cuts) = (
            within(&panel, "canvas")?,
            dom::find_all(&panel, "li button"),
        );
        let locate = |(x, _)| Spot {
            along: x / TURN,
            value: 0.0,
        };
        pointing::drag(&canvas, locate, |_, _| Grip::Solid);
        events::on_key(&canvas, |key, _| {
            let notches = key.on_dial().filter(|notches| notches.abs() == 1)?;
            Some(Action::Look(Look::Spin(
                DEGREES_PER_KEY * f64::from(notches),
            )))
        });
        // On a slide, the keys of the player make the cuts.
        let own = panel.clone();
        events::on_key(&dom::document(), move |key, event| {
            let is_ours =
                own.matches(".slide *") == Ok(true) && dom::target(event, dom::KEYED).is_none();
            let is_back = key.on_slide_player().filter(|_| is_ours)? == Play::Back;
            Some(Action::Look(Look::Cut { solid, is_back }))
        });
        for (i, cut) in (1..).zip(&cuts) {
            events::on_click(cut, Action::Look(Look::Cuts(solid, 10 * i)));
        }
        let slider = Slider::new(within(&panel, "[type=range]")?, move |tenths| {
            Action::Look(Look::Cuts(solid, tenths as u32))
        })?;
        Ok(Self {
            solid,
            canvas: Canvas::new(canvas),
            slider,
            cuts,
            count: within(&panel, "output")?,
        })
    }

    fn tenths(&self, scene: Scene) -> u32 {
        scene.state.view.cuts[self.solid as usize]
    }
}

impl Panel for Hulls {
    fn arrange(&mut self, scene: Scene) {
        for figure in self.0.iter().filter(|_| scene.answers.wanted.hull) {
            let (tenths, solid) = (figure.tenths(scene), figure.solid);
            let cuts = f64::from(tenths) / 10.0;
            figure.slider.show(tenths, cuts / solid.cut_count() as f64);
            for (i, cut) in (0..).zip(&figure.cuts) {
                dom::set_pressed(cut, tenths > 10 * i);
            }
            let corners = solid.after(cuts).corners;
            let text = match corners.iter().filter(|&&at| !solid.is_schedule(at)).count() {
                0 => format!(
                    "All {} corners are schedules: this is the hull.",
                    corners.len()
                ),
                others => format!(
                    "{} to cut off.",
                    words::counted(others, "false corner is left", "false corners are left")
                ),
            };
            dom::set_text(&figure.count, &text);
        }
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        self.0.iter_mut().map(|own| &mut own.canvas).collect()
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        for figure in &mut self.0 {
            let (solid, cuts) = (figure.solid, f64::from(figure.tenths(scene)) / 10.0);
            (figure.canvas).show(frame.theme, |sheet| {
                hull::draw(sheet, solid, cuts, scene.state.bearing)
            });
        }
    }
}
