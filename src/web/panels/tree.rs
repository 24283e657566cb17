//! Algorithm 1 as far as the player has got: the tree, the same nodes as curves, and the queue.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::text::steps;
use crate::app::update::pointer::{Grip, Pointer};
use crate::app::{Action, Scene, words};
use crate::problem::grouped;
use crate::web::markup::{Found, find, several};
use crate::web::plots::tree::{self, Moment, Places};
use crate::web::widgets::{Canvas, Frame, Rows, Timed, pointing};
use crate::web::{dom, events};

/// The front of the queue that is listed.
const LISTED: usize = 6;

/// A plot whose nodes can be pointed at.
struct Nodes {
    plot: Timed,
    /// Where they were last drawn, and how many of them had been made.
    places: Rc<RefCell<(Places, usize)>>,
}

impl Nodes {
    fn new(selector: &str) -> Found<Self> {
        let (element, places) = (find(selector)?, Rc::<RefCell<(Places, usize)>>::default());
        let drawn = places.clone();
        pointing::hover(&element, move |_, at| {
            let (places, made) = &*drawn.borrow();
            Pointer::OverNode(places.nearest(*made, at))
        });
        Ok(Self {
            plot: Timed::without_cursor(element, |_, _| Grip::Timeline),
            places,
        })
    }
}

struct QueueRow {
    element: HtmlElement,
    cells: [HtmlElement; 3],
    node: Rc<Cell<usize>>,
}

struct Tree {
    tree: Nodes,
    curves: Nodes,
    axis: Timed,
    queue: Rows<QueueRow>,
    rest: HtmlElement,
    pointed: HtmlElement,
}

pub fn build() -> Built {
    let table = find("#queue")?;
    events::on(&table, "pointerleave", || {
        Action::Pointer(Pointer::OverNode(None))
    });
    let queue = Rows::new(table, "#queue-row", |row, _| {
        let node = Rc::<Cell<usize>>::default();
        let shown = node.clone();
        events::on(row, "pointerover", move || {
            Action::Pointer(Pointer::OverNode(Some(shown.get())))
        });
        Ok(QueueRow {
            element: row.clone(),
            cells: several(row, "td")?,
            node,
        })
    })?;
    Ok(Box::new(Tree {
        tree: Nodes::new("#tree")?,
        curves: Nodes::new("#curves")?,
        axis: Timed::new(find("#tree-axis")?, None),
        queue,
        rest: find("#queue-rest")?,
        pointed: find("#pointed-node")?,
    }))
}

fn moment(scene: Scene<'_>) -> Option<Moment<'_>> {
    let (trace, step) = (scene.answers.trace.as_ref()?, scene.step());
    let hovered = scene
        .state
        .hovered_node
        .filter(|&id| id < trace.made_by(step).len());
    Some(Moment {
        trace,
        step,
        hovered,
    })
}

impl Panel for Tree {
    fn canvases(&mut self) -> Vec<&mut Canvas> {
        vec![
            &mut self.tree.plot.canvas,
            &mut self.curves.plot.canvas,
            &mut self.axis.canvas,
        ]
    }

    fn draw(&mut self, scene: Scene, frame: Frame) {
        let Some(moment) = moment(scene) else { return };
        let (trace, grid, timeline, zoom) = (
            moment.trace,
            scene.problem().grid(),
            frame.timeline,
            frame.theme.zoom,
        );
        let made = trace.made_by(moment.step).len();

        let places = Places::in_tree(trace, grid, timeline, self.tree.plot.height(), zoom);
        self.tree.plot.show(frame, |sheet| {
            tree::draw_tree(sheet, timeline, moment, &places)
        });
        self.tree.places.replace((places, made));

        let y = tree::corridor_scale(trace, self.curves.plot.height(), zoom);
        let places = Places::in_corridor(trace, grid, timeline, &y);
        self.curves.plot.show(frame, |sheet| {
            tree::draw_curves(sheet, timeline, moment, &places, &y)
        });
        self.curves.places.replace((places, made));
        self.axis.show_axis(frame);
    }

    fn write(&mut self, scene: Scene) {
        let Some(Moment {
            trace,
            step,
            hovered,
        }) = moment(scene)
        else {
            return;
        };
        let (queue, bound) = (trace.queue(step), |id: usize| {
            words::figure(trace.nodes[id].bound, 3)
        });
        for (row, &id) in self.queue.fit(queue.len().min(LISTED)).iter().zip(&queue) {
            let name = if id == 0 {
                "root".into()
            } else {
                steps::name(trace, id)
            };
            let texts = [name, bound(id), trace.nodes[id].switches.to_string()];
            row.cells
                .iter()
                .zip(texts)
                .for_each(|(cell, text)| dom::set_text(cell, &text));
            row.node.set(id);
            dom::set_flag(&row.element, "data-hovered", hovered == Some(id));
        }
        let rest = match queue.len().saturating_sub(LISTED) {
            0 => String::new(),
            more => format!("and {} more; ", grouped(more)),
        };
        let made = words::counted(trace.made_by(step).len(), "node", "nodes");
        dom::set_text(&self.rest, &format!("{rest}{made} made"));
        let pointed = |id: usize| {
            let switches = words::switches(trace.nodes[id].switches);
            format!(
                "{}: bound {}, {switches}",
                steps::name(trace, id),
                bound(id)
            )
        };
        dom::set_text(&self.pointed, &hovered.map_or(String::new(), pointed));
    }
}
