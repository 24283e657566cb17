//! Algorithm 1's nodes, as a tree and as partial deviation curves. Both run along time, and both
//! draw the same edges in the same style, at different heights.

use std::collections::HashSet;

use super::crowd::Crowd;
use super::sheet::{Position, Scale, Sheet};
use super::theme::faded;
use super::timeline::Timeline;
use super::{axes, deviation};
use crate::app::{Zoom, words};
use crate::problem::Grid;
use crate::rounding::textbook::moment::Moment;
use crate::rounding::textbook::trace::{Node, Trace};

/// With more nodes than this in view, only the lines are drawn.
const MOST_DOTS: usize = 400;
/// Between rows that are closer, in pixels, a label could belong to either.
const CLOSEST_LABELLED: f64 = 6.0;
/// How near a pointer must be to a node, in pixels.
const REACH: f64 = 24.0;

/// Where each node of a plot is. Some may lie far outside it.
#[derive(Default)]
pub struct Places {
    nodes: Vec<Position>,
    /// Between neighbouring leaves.
    spacing: f64,
    span: (f64, f64),
}

impl Places {
    /// The whole tree is laid out from the start, so nothing moves as it grows.
    pub fn in_tree(trace: &Trace, grid: &Grid, timeline: &Timeline, y: &Scale) -> Self {
        Self {
            spacing: y.position(1.0) - y.position(0.0),
            ..Self::at_heights(trace, grid, timeline, |node| y.position(node.row))
        }
    }

    pub fn in_corridor(trace: &Trace, grid: &Grid, timeline: &Timeline, y: &Scale) -> Self {
        Self::at_heights(trace, grid, timeline, |node| y.clamped(node.deviation))
    }

    fn at_heights(
        trace: &Trace,
        grid: &Grid,
        timeline: &Timeline,
        height: impl Fn(&Node) -> f64,
    ) -> Self {
        let place = |node: &Node| {
            (
                timeline.scale.position(grid.points()[node.depth]),
                height(node),
            )
        };
        Self {
            nodes: trace.nodes.iter().map(place).collect(),
            spacing: 0.0,
            span: (timeline.span().0 - 0.5, timeline.span().1 + 0.5),
        }
    }

    /// The one of `among` that is nearest to a pointer, if any is near. Of equals it is the last.
    pub fn nearest(
        &self,
        among: impl DoubleEndedIterator<Item = usize>,
        (x, y): Position,
    ) -> Option<usize> {
        let distances = among
            .rev()
            .map(|id| (id, (self.nodes[id].0 - x).hypot(self.nodes[id].1 - y)));
        let near = distances.filter(|&(_, distance)| distance < REACH);
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
    }

    fn is_in_view(&self, id: usize, sheet: &Sheet) -> bool {
        let (x, y) = self.nodes[id];
        (self.span.0..=self.span.1).contains(&x) && (4.0..=sheet.height - 4.0).contains(&y)
    }

    /// The first `made` nodes that are in view, unless there are too many to be told apart.
    fn dotted(&self, made: usize, sheet: &Sheet) -> Option<Vec<usize>> {
        let seen = (0..self.nodes.len()).filter(|&id| self.is_in_view(id, sheet));
        let mut seen = Vec::from_iter(seen.take(MOST_DOTS + 1));
        (seen.len() <= MOST_DOTS).then(|| {
            seen.retain(|&id| id < made);
            seen
        })
    }
}

/// From the rows of the tree to heights, with the part `rows` in view.
pub fn row_scale(trace: &Trace, rows: Zoom, height: f64, zoom: f64) -> Scale {
    Scale {
        values: (
            rows.start() * trace.rows,
            (rows.start() + rows.span()) * trace.rows,
        ),
        positions: (8.0 * zoom, height - 8.0 * zoom),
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

pub fn draw_tree(
    sheet: &mut Sheet,
    timeline: &Timeline,
    moment: Moment,
    hovered: Option<usize>,
    places: &Places,
) {
    let (theme, trace) = (sheet.theme.clone(), moment.trace);
    timeline.draw_grid(sheet, (0.0, sheet.height));
    let cell = places
        .nodes
        .get(1)
        .map_or(f64::INFINITY, |first| first.0 - places.nodes[0].0);
    let radius = (0.42 * places.spacing.min(cell) / theme.zoom).clamp(1.6, 5.5);
    let dotted = places.dotted(moment.made(), sheet);
    draw_nodes(sheet, moment, hovered, places, dotted.as_deref(), radius);

    let (mut crowd, radius) = (Crowd::default(), radius * theme.zoom);
    let Some(dotted) = dotted else { return };
    dotted
        .iter()
        .for_each(|&id| crowd.add(places.nodes[id], radius));
    let (reach, arm) = ((0.45 * cell).min(26.0 * theme.zoom), 2.6 * theme.zoom);
    let children = dotted.iter().flat_map(|&id| [(id, false), (id, true)]);
    let is_ruled_out = |&(id, on): &(usize, bool)| {
        moment.has_tried(id, on) && trace.nodes[id].children[usize::from(on)].is_none()
    };
    for (id, on) in children.filter(is_ruled_out) {
        let (from, drop) = (
            places.nodes[id],
            0.62 * places.spacing.min(22.0 * theme.zoom),
        );
        let (x, y) = (from.0 + reach, from.1 + if on { drop } else { -drop });
        if drop > 1.5 * arm && x < sheet.width - arm && crowd.admit((x, y), (arm, arm)) {
            let end = (from.0 + 0.75 * reach, from.1 + 0.75 * (y - from.1));
            let start = (from.0.midpoint(end.0), from.1.midpoint(end.1));
            sheet.line(vec![start, end], faded(theme.bad, 0.6), 1.0);
            for slope in [arm, -arm] {
                sheet.line(
                    vec![(x - arm, y - slope), (x + arm, y + slope)],
                    theme.bad,
                    1.3,
                );
            }
        }
    }
    if places.spacing < CLOSEST_LABELLED * theme.zoom {
        return;
    }
    // The front of the queue is labelled first, and the rest where there is room.
    let whole = moment
        .taken()
        .filter(|&id| trace.nodes[id].depth == trace.cells || moment.pending > 0);
    for id in whole.into_iter().chain(moment.queue()) {
        if id > 0 && places.is_in_view(id, sheet) {
            let text = words::figure(trace.nodes[id].bound, 3);
            crowd.label(sheet, text, places.nodes[id], radius + 4.0 * theme.zoom);
        }
    }
}

/// The curves, in the corridor of the bound of the node last taken.
pub fn draw_curves(
    sheet: &mut Sheet,
    timeline: &Timeline,
    moment: Moment,
    hovered: Option<usize>,
    places: &Places,
    y: &Scale,
) {
    let (theme, span) = (sheet.theme.clone(), timeline.span());
    timeline.draw_grid(sheet, (y.positions.1, sheet.height));
    axes::draw_left(sheet, y, span, axes::linear(y, 34.0 * theme.zoom), false);
    sheet.level([span], y.position(0.0), faded(theme.muted, 0.55), 0.8);
    sheet.level([span], sheet.height - 1.0, theme.line, 0.8);
    let bound = moment
        .taken()
        .map_or(0.0, |id| moment.trace.nodes[id].bound);
    sheet.bars(
        [span],
        (y.position(bound), y.position(-bound)),
        faded(theme.series(0), 0.08),
    );
    for edge in [bound, -bound] {
        sheet.dashed_level(span, y.position(edge), faded(theme.series(0), 0.85), 1.2);
    }
    let dotted = places.dotted(moment.made(), sheet);
    draw_nodes(sheet, moment, hovered, places, dotted.as_deref(), 3.6);
}

fn draw_nodes(
    sheet: &mut Sheet,
    moment: Moment,
    hovered: Option<usize>,
    places: &Places,
    dotted: Option<&[usize]>,
    radius: f64,
) {
    let (theme, trace, ys) = (sheet.theme.clone(), moment.trace, (0.0, sheet.height));
    let width = if dotted.is_some() {
        1.2
    } else {
        0.7 / theme.ratio / theme.zoom
    };
    for part in axes::boxed(
        &tour(trace, moment.made(), places, sheet.height),
        places.span,
        ys,
    ) {
        sheet.line(part, theme.sum_up, width);
    }
    let current = moment.taken();
    for (id, colour) in [(current, theme.series(0)), (hovered, theme.rival)] {
        let Some(id) = id else { continue };
        let path = Vec::from_iter(trace.lineage(id).map(|id| places.nodes[id]));
        (axes::boxed(&path, places.span, ys).into_iter())
            .for_each(|part| sheet.line(part, colour, 2.6));
        if places.is_in_view(id, sheet) {
            sheet.dot(places.nodes[id], radius + 4.5, faded(colour, 0.3));
        }
    }
    let lineage: HashSet<usize> = current.iter().flat_map(|&id| trace.lineage(id)).collect();
    let alone = Vec::from_iter(current.filter(|&id| places.is_in_view(id, sheet)));
    for &id in dotted.unwrap_or(&alone) {
        let colour = match (moment.is_open(id), lineage.contains(&id)) {
            (true, _) => theme.relaxed,
            (_, true) => theme.series(0),
            _ => theme.sum_up,
        };
        match trace.nodes[id].on {
            true => sheet.dot(places.nodes[id], radius, colour),
            false => sheet.ring(places.nodes[id], radius, colour),
        }
    }
}

/// One line that goes down and back up the edges among the first `count` nodes. It leaves out the
/// branches that would only cover pixels that others cover, or none.
fn tour(trace: &Trace, count: usize, places: &Places, height: f64) -> Vec<Position> {
    let (mut seen, mut is_needed) = (HashSet::new(), vec![false; count]);
    let row = |id: usize| ((places.nodes[id].1.clamp(-1.5, height + 1.5) + 1.5) / 1.5) as u64;
    for (id, node) in trace.nodes[..count].iter().enumerate().skip(1) {
        is_needed[id] = seen.insert((node.depth as u64) << 40 | row(node.parent) << 20 | row(id));
    }
    (1..count)
        .rev()
        .for_each(|id| is_needed[trace.nodes[id].parent] |= is_needed[id]);
    let (mut line, mut here) = (vec![places.nodes[0]], 0);
    loop {
        let next = (trace.nodes[here].children.into_iter().flatten())
            .find(|&child| child < count && std::mem::take(&mut is_needed[child]));
        here = match next {
            Some(child) => child,
            None if here == 0 => return line,
            None => trace.nodes[here].parent,
        };
        line.push(places.nodes[here]);
    }
}
