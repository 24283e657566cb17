//! Algorithm 1's nodes, as a tree and as partial deviation curves. Both run along time, and both
//! draw the same edges in the same style, at different heights.

use std::collections::HashSet;

use super::sheet::{Align, Position, Scale, Sheet};
use super::theme::faded;
use super::timeline::Timeline;
use super::{axes, deviation};
use crate::app::words;
use crate::problem::Grid;
use crate::rounding::textbook::trace::{Node, Trace};

/// With more nodes than this, only the lines are drawn.
const MOST_DOTS: usize = 250;

/// The search after some steps.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub trace: &'a Trace,
    pub step: usize,
    /// The node under the pointer.
    pub hovered: Option<usize>,
}

/// Where each node of a plot is, and the distance between neighbouring leaves.
#[derive(Default)]
pub struct Places {
    pub nodes: Vec<Position>,
    spacing: f64,
}

impl Places {
    /// The whole tree is laid out from the start, so nothing moves as it grows. Off goes up, as
    /// the deviation does. A child that a rule forbids gets a row too.
    pub fn in_tree(
        trace: &Trace,
        grid: &Grid,
        timeline: &Timeline,
        height: f64,
        zoom: f64,
    ) -> Self {
        let (nodes, mut rows) = (&trace.nodes, vec![1.0; trace.nodes.len()]);
        for (id, node) in nodes
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, node)| node.children != [None; 2])
        {
            rows[id] = node
                .children
                .iter()
                .map(|child| child.map_or(0.5, |child| rows[child]))
                .sum();
        }
        let (mut tops, mut middles) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
        for (id, node) in nodes.iter().enumerate().skip(1) {
            let above = nodes[node.parent].children[0].map_or(0.5, |sibling| rows[sibling]);
            tops[id] = tops[node.parent] + if node.on { above } else { 0.0 };
        }
        for (id, node) in nodes.iter().enumerate().rev() {
            let children = node.children.iter().flatten().map(|&child| middles[child]);
            middles[id] = children.reduce(f64::midpoint).unwrap_or(tops[id] + 0.5);
        }
        let spacing = (height - 16.0 * zoom) / rows[0];
        let place = |(node, middle): (&Node, f64)| {
            (
                timeline.scale.clamped(grid.points()[node.depth]),
                8.0 * zoom + middle * spacing,
            )
        };
        Self {
            nodes: nodes.iter().zip(middles).map(place).collect(),
            spacing,
        }
    }

    pub fn in_corridor(trace: &Trace, grid: &Grid, timeline: &Timeline, y: &Scale) -> Self {
        let nodes = trace.nodes.iter().map(|node| {
            (
                timeline.scale.clamped(grid.points()[node.depth]),
                y.clamped(node.deviation),
            )
        });
        Self {
            nodes: nodes.collect(),
            spacing: 0.0,
        }
    }

    /// The newest of the first `count` nodes that is nearest to a pointer, if any is near.
    pub fn nearest(&self, count: usize, (x, y): Position) -> Option<usize> {
        let distances = self
            .nodes
            .iter()
            .take(count)
            .map(|at| (at.0 - x).hypot(at.1 - y))
            .enumerate()
            .rev();
        distances
            .filter(|&(_, distance)| distance < 24.0)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(id, _)| id)
    }
}

pub fn corridor_scale(trace: &Trace, height: f64, zoom: f64) -> Scale {
    let reach = trace
        .nodes
        .iter()
        .map(|node| node.bound)
        .fold(0.0, f64::max);
    deviation::value_scale(
        if reach > 0.0 { 1.08 * reach } else { 1.0 },
        height - 7.0 * zoom,
        zoom,
    )
}

pub fn draw_tree(sheet: &mut Sheet, timeline: &Timeline, moment: Moment, places: &Places) {
    let (theme, Moment { trace, step, .. }) = (sheet.theme.clone(), moment);
    timeline.draw_grid(sheet, (0.0, sheet.height));

    let radius = (0.42 * places.spacing / theme.zoom).clamp(2.0, 5.5);
    let reach =
        (0.4 * (timeline.span().1 - timeline.span().0) / trace.cells as f64).min(26.0 * theme.zoom);
    let expanded = trace.order[..step]
        .iter()
        .filter(|&&id| trace.nodes[id].depth < trace.cells && trace.nodes.len() <= MOST_DOTS);
    for &id in expanded {
        for (on, _) in trace.nodes[id]
            .children
            .iter()
            .enumerate()
            .filter(|(_, child)| child.is_none())
        {
            let (from, drop) = (
                places.nodes[id],
                0.62 * places.spacing.min(22.0) * if on == 1 { 1.0 } else { -1.0 },
            );
            sheet.line(
                vec![from, (from.0 + 0.8 * reach, from.1 + 0.8 * drop)],
                faded(theme.bad, 0.6),
                1.0,
            );
            sheet.label(
                "×",
                (from.0 + reach, from.1 + drop),
                Align::Centre,
                theme.bad,
            );
        }
    }
    draw_nodes(sheet, moment, places, radius);
    // The front of the queue is labelled first, and the rest where there is room.
    let complete = trace
        .taken_at(step)
        .filter(|&id| trace.nodes[id].depth == trace.cells);
    let mut labelled: Vec<Position> = Vec::new();
    for id in complete
        .into_iter()
        .chain(trace.queue(step))
        .filter(|&id| id > 0 && trace.nodes.len() <= MOST_DOTS)
    {
        let (at, text, gap) = (
            places.nodes[id],
            words::figure(trace.nodes[id].bound, 2),
            (radius + 4.0) * theme.zoom,
        );
        if labelled.iter().all(|other| {
            (other.0 - at.0).abs() > sheet.text_width(&text) + gap
                || (other.1 - at.1).abs() > 9.5 * theme.zoom
        }) {
            labelled.push(at);
            match at.0 + gap + sheet.text_width(&text) < sheet.width {
                true => sheet.label(text, (at.0 + gap, at.1), Align::Left, theme.ink),
                false => sheet.label(
                    text,
                    (
                        at.0 - gap,
                        at.1 + if trace.nodes[id].on { 8.0 } else { -8.0 },
                    ),
                    Align::Right,
                    theme.ink,
                ),
            }
        }
    }
}

/// The curves, in the corridor of the bound of the node last taken, which only ever widens.
pub fn draw_curves(
    sheet: &mut Sheet,
    timeline: &Timeline,
    moment: Moment,
    places: &Places,
    y: &Scale,
) {
    let (theme, span) = (sheet.theme.clone(), timeline.span());
    timeline.draw_grid(sheet, (y.positions.1, sheet.height));
    axes::draw_left(sheet, y, span, axes::linear(y, 34.0 * theme.zoom), false);
    sheet.level([span], y.position(0.0), faded(theme.muted, 0.55), 0.8);
    sheet.level([span], sheet.height - 1.0, theme.line, 0.8);
    let bound = moment
        .trace
        .taken_at(moment.step)
        .map_or(0.0, |id| moment.trace.nodes[id].bound);
    sheet.bars(
        [span],
        (y.position(bound), y.position(-bound)),
        faded(theme.series(0), 0.08),
    );
    [bound, -bound].into_iter().for_each(|edge| {
        sheet.dashed_level(span, y.position(edge), faded(theme.series(0), 0.85), 1.2)
    });
    draw_nodes(sheet, moment, places, 3.6);
}

fn draw_nodes(
    sheet: &mut Sheet,
    Moment {
        trace,
        step,
        hovered,
    }: Moment,
    places: &Places,
    radius: f64,
) {
    let (theme, made) = (sheet.theme.clone(), trace.made_by(step));
    let is_small = trace.nodes.len() <= MOST_DOTS;
    sheet.line(
        tour(trace, made.len(), places),
        theme.sum_up,
        if is_small {
            1.2
        } else {
            0.7 / theme.ratio / theme.zoom
        },
    );
    let current = trace.taken_at(step);
    for (node, colour) in [
        (current, theme.series(0)),
        (hovered.filter(|&id| id < made.len()), theme.rival),
    ] {
        if let Some(id) = node {
            sheet.line(
                trace.lineage(id).map(|id| places.nodes[id]).collect(),
                colour,
                2.6,
            );
            sheet.dot(places.nodes[id], radius + 4.5, faded(colour, 0.3));
        }
    }
    let lineage: HashSet<usize> = current.iter().flat_map(|&id| trace.lineage(id)).collect();
    for (id, node) in made
        .iter()
        .enumerate()
        .filter(|(id, _)| is_small || Some(*id) == current)
    {
        let is_open = node.taken.is_none_or(|taken| taken > step);
        let colour = if is_open {
            theme.relaxed
        } else if lineage.contains(&id) {
            theme.series(0)
        } else {
            theme.sum_up
        };
        match node.on {
            true => sheet.dot(places.nodes[id], radius, colour),
            false => sheet.ring(places.nodes[id], radius, colour),
        }
    }
}

/// One line that goes down and back up the edges among the first `count` nodes. It leaves out the
/// branches that would only cover pixels that others cover.
fn tour(trace: &Trace, count: usize, places: &Places) -> Vec<Position> {
    let (mut seen, mut is_needed) = (HashSet::new(), vec![false; count]);
    let row = |id: usize| (places.nodes[id].1 / 1.5) as u64;
    for (id, node) in trace.nodes[..count].iter().enumerate().skip(1) {
        is_needed[id] = seen.insert((node.depth as u64) << 40 | row(node.parent) << 20 | row(id));
    }
    (1..count)
        .rev()
        .for_each(|id| is_needed[trace.nodes[id].parent] |= is_needed[id]);
    let (mut line, mut here) = (vec![places.nodes[0]], 0);
    loop {
        let next = trace.nodes[here]
            .children
            .into_iter()
            .flatten()
            .find(|&child| child < count && std::mem::take(&mut is_needed[child]));
        here = match next {
            Some(child) => child,
            None if here == 0 => return line,
            None => trace.nodes[here].parent,
        };
        line.push(places.nodes[here]);
    }
}
