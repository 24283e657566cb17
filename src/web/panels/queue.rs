//! The queue of Algorithm 1, from which the user can pick.

use std::cell::Cell;
use std::rc::Rc;

use web_sys::HtmlElement;

use super::panel::{Built, Panel};
use crate::app::text::steps;
use crate::app::update::player::Play;
use crate::app::update::pointer::Pointer;
use crate::app::{Action, Scene, words};
use crate::problem::grouped;
use crate::web::markup::{find, several};
use crate::web::widgets::Rows;
use crate::web::{dom, events};

/// The front of the queue that is listed, and the same while the user picks.
const LISTED: (usize, usize) = (6, 60);

struct Row {
    element: HtmlElement,
    /// The first is a button.
    cells: [HtmlElement; 3],
    node: Rc<Cell<usize>>,
}

struct Queue {
    rows: Rows<Row>,
    rest: HtmlElement,
}

pub fn build() -> Built {
    let table = find("#queue")?;
    events::on(&table, "pointerleave", || {
        Action::Pointer(Pointer::OverNode(None))
    });
    let rows = Rows::new(table, "#queue-row", |row, _| {
        let node = Rc::<Cell<usize>>::default();
        for name in ["pointerover", "focusin"] {
            let shown = node.clone();
            events::on(row, name, move || {
                Action::Pointer(Pointer::OverNode(Some(shown.get())))
            });
        }
        let shown = node.clone();
        events::on(row, "click", move || Action::Play(Play::Pick(shown.get())));
        Ok(Row {
            element: row.clone(),
            cells: several(row, "button, td + td")?,
            node,
        })
    })?;
    Ok(Box::new(Queue {
        rows,
        rest: find("#queue-rest")?,
    }))
}

impl Panel for Queue {
    fn write(&mut self, scene: Scene) {
        let Some(moment) = scene.moment() else { return };
        let (trace, queue) = (moment.trace, moment.queue());
        let is_picking = trace.picks.is_some();
        let listed = queue
            .len()
            .min(if is_picking { LISTED.1 } else { LISTED.0 });
        for (row, &id) in self.rows.fit(listed).iter().zip(&queue) {
            let node = &trace.nodes[id];
            let texts = [
                steps::short_name(trace, id),
                words::figure(node.bound, 3),
                node.switches.to_string(),
            ];
            (row.cells.iter().zip(texts)).for_each(|(cell, text)| dom::set_text(cell, &text));
            row.node.set(id);
            dom::set_flag(&row.cells[0], "disabled", !is_picking);
            dom::set_flag(
                &row.element,
                "data-hovered",
                scene.state.hovered_node == Some(id),
            );
        }
        let rest = match queue.len() - listed {
            0 => String::new(),
            more => format!("and {} more; ", grouped(more)),
        };
        let made = words::counted(moment.made(), "node", "nodes");
        dom::set_text(&self.rest, &format!("{rest}{made} made"));
    }
}
