//! Algorithm 1 as far as the player has got: the tree, and the same nodes as curves.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use web_sys::{HtmlElement, MouseEvent, PointerEvent};

use super::panel::{Built, Panel};
use crate::app::text::steps;
use crate::app::update::looks::Look;
use crate::app::update::player::Play;
use crate::app::update::pointer::{Grip, Pointer};
use crate::app::{Action, Scene, Zoom, words};
use crate::web::markup::{Found, button, find};
use crate::web::plots::tree::{self, Places};
use crate::web::plots::{Position, Scale};
use crate::web::widgets::{Canvas, Frame, Timed, pointing};
use crate::web::{dom, events};

/// A press that has moved further than this was a pan, and picks nothing. In pixels.
const SLIP: f64 = 6.0;

/// The nodes of a plot as it was last drawn.
#[derive(Default)]
struct Drawn {
    places: Places,
    made: usize,
    /// Those that the user may pick.
    open: Vec<usize>,
}

/// A plot whose nodes can be pointed at, and picked.
struct Nodes {
    plot: Timed,
    drawn: Rc<RefCell<Drawn>>,
}

impl Nodes {
    fn new(selector: &str, grip: Grip) -> Found<Self> {
        let (element, drawn) = (find(selector)?, Rc::<RefCell<Drawn>>::default());
        let known = drawn.clone();
        pointing::hover(&element, move |_, at| {
            let Drawn { places, made, open } = &*known.borrow();
            Pointer::OverNode(
                places
                    .nearest(open.iter().copied(), at)
                    .or(places.nearest(0..*made, at)),
            )
        });
        let (pressed, own) = (Rc::<Cell<Position>>::default(), element.clone());
        let locate =
            move |event: &MouseEvent| pointing::position(event, &own.get_bounding_client_rect());
        let (start, locate_press) = (pressed.clone(), locate.clone());
        events::listen(&element, "pointerdown", move |event: PointerEvent| {
            start.set(locate_press(&event))
        });
        let known = drawn.clone();
        events::listen(&element, "pointerup", move |event: PointerEvent| {
            let (from, at) = (pressed.get(), locate(&event));
            let nearest =
                |Drawn { places, open, .. }: &Drawn| places.nearest(open.iter().copied(), at);
            let picked =
                nearest(&known.borrow()).filter(|_| (from.0 - at.0).hypot(from.1 - at.1) <= SLIP);
            picked.inspect(|&id| events::send(Action::Play(Play::Pick(id))));
        });
        Ok(Self {
            plot: Timed::without_cursor(element, move |_, _| grip),
            drawn,
        })
    }
}

struct Tree {
    tree: Nodes,
    curves: Nodes,
    axis: Timed,
    pointed: HtmlElement,
    zoom_outs: [HtmlElement; 2],
}

pub fn build() -> Built {
    let magnify = |factor: f64| {
        Action::Look(Look::MagnifyTree {
            factor,
            anchor: None,
        })
    };
    button("treeIn", magnify(2.0))?;
    events::on_key(&*find("#tree")?, |key, _| key.on_tree().map(Action::Look));
    let tree = Nodes::new("#tree", Grip::Tree)?;
    tree.plot.zoom_both_ways();
    Ok(Box::new(Tree {
        tree,
        curves: Nodes::new("#curves", Grip::Timeline)?,
        axis: Timed::new(find("#tree-axis")?, None),
        pointed: find("#pointed-node")?,
        zoom_outs: [
            button("treeOut", magnify(0.5))?,
            button("treeAll", Action::Look(Look::WholeHorizon))?,
        ],
    }))
}

impl Panel for Tree {
    fn arrange(&mut self, scene: Scene) {
        let is_whole = [scene.state.view.zoom, scene.state.view.rows] == [Zoom::WHOLE; 2];
        dom::set_flag(&self.tree.plot.canvas.element, "data-roaming", !is_whole);
        (self.zoom_outs.iter()).for_each(|button| dom::set_idle(button, is_whole));
    }

    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![
            &mut self.tree.plot.canvas,
            &mut self.curves.plot.canvas,
            &mut self.axis.canvas,
        ]
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        let Some(moment) = scene.moment() else { return };
        let (trace, grid, timeline) = (moment.trace, scene.problem().grid(), frame.timeline);
        let (zoom, made) = (frame.theme.zoom, moment.made());
        let hovered = scene.state.hovered_node.filter(|&id| id < made);
        let open = trace.picks.as_ref().map_or(Vec::new(), |_| moment.queue());

        let y = tree::row_scale(trace, scene.state.view.rows, self.tree.plot.height(), zoom);
        let places = Places::in_tree(trace, grid, timeline, &y);
        let shares = Scale {
            values: (0.0, 1.0),
            ..y
        };
        self.tree
            .plot
            .show_with_values(frame, Some(shares), |sheet| {
                tree::draw_tree(sheet, timeline, moment, hovered, &places)
            });
        self.tree.drawn.replace(Drawn {
            places,
            made,
            open: open.clone(),
        });

        let y = tree::corridor_scale(trace, self.curves.plot.height(), zoom);
        let places = Places::in_corridor(trace, grid, timeline, &y);
        self.curves.plot.show(frame, |sheet| {
            tree::draw_curves(sheet, timeline, moment, hovered, &places, &y)
        });
        self.curves.drawn.replace(Drawn { places, made, open });
        self.axis.show_axis(frame);
    }

    fn write(&mut self, scene: Scene) {
        let Some(moment) = scene.moment() else { return };
        let text = |id: usize| {
            let node = &moment.trace.nodes[id];
            let (bound, switches) = (words::figure(node.bound, 3), words::switches(node.switches));
            format!(
                "{}: bound {bound}, {switches}",
                steps::name(moment.trace, id)
            )
        };
        let hovered = scene.state.hovered_node.filter(|&id| id < moment.made());
        dom::set_text(&self.pointed, &hovered.map_or(String::new(), text));
    }
}
