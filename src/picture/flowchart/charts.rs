//! The layout of each chart, made once however often it is used.
//!
//! A label is a node on its arrow, as in Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed
//! Graphs" (1993), so nothing can be drawn over it.

use rustc_hash::FxHashMap;

use super::headers::{LaneHeader, Title};
use super::symbols::{BADGE_RADIUS, STEP_MARGINS, Symbol};
use super::theme::{Tint, tint};
use crate::graph::NodeIndex;
use crate::layout::engine::{
    AxisPair, Extent, Flowchart, Grid, Lanes, LayoutGraph, LayoutNode, Spacing, length_for_side_exits,
};
use crate::layout::frame::FrameRoom;
use crate::layout::{Dimensions, Direction, Point, Px};
use crate::picture::RoleStyle;
use crate::process::ProcessIndex;
use crate::process::chart::{Chart, ChartNode, Form};

const SPACING: Spacing = Spacing { node_main: 11, node_cross: 10, around_edge: 9, inside_border: 14 };

pub(crate) struct ChartLayout {
    /// Those of the chart, then one for each label.
    pub nodes: Vec<NodeLayout>,
    /// The arrows in their order, each with a label in two halves.
    pub edges: Vec<Edge>,
    /// Its routes are the edges, then one from the entry to the start, then one for each of `outputs`.
    pub grid: Grid,
    /// The end whose arrows go on to the frame, if there is one.
    pub outputs: Vec<NodeIndex>,
    pub lanes: Vec<LaneHeader>,
    /// With every part open, and without its frame.
    pub(super) content: Extent,
}

pub(crate) struct NodeLayout {
    pub symbol: Symbol,
    pub part: Option<Box<PartLayout>>,
    /// With every part open.
    pub(super) extent: Extent,
}

/// One use of a chart inside another.
pub(crate) struct PartLayout {
    pub chart: ProcessIndex,
    pub title: Title,
    pub room: FrameRoom,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub from: NodeIndex,
    pub to: NodeIndex,
    /// Its position in [`Chart::arrows`].
    pub arrow: u32,
}

impl ChartLayout {
    /// Whether an arrow into it goes on through its frame to the first node.
    pub fn is_passed(&self) -> bool {
        matches!(self.nodes[0].symbol, Symbol::Passage)
    }
}

/// Lays out charts, each after the parts in it.
pub(super) struct ChartBuilder<'a> {
    direction: Direction,
    roles: RoleStyle,
    /// Where the text in a shape is wrapped.
    line_width: Px,
    tints: FxHashMap<&'a str, usize>,
    layouts: Vec<ChartLayout>,
}

impl<'a> ChartBuilder<'a> {
    pub fn lay_out(
        charts: &'a [Chart],
        direction: Direction,
        (roles, line_width): (RoleStyle, Px),
    ) -> Vec<ChartLayout> {
        let mut tints = FxHashMap::default();
        for chart in charts.iter().rev().filter(|_| roles != RoleStyle::None) {
            for role in chart.nodes.iter().filter_map(|node| node.details.role.as_deref()) {
                let next = tints.len();
                tints.entry(role).or_insert(next);
            }
        }
        let mut builder =
            ChartBuilder { direction, roles, line_width, tints, layouts: Vec::with_capacity(charts.len()) };
        for (index, chart) in charts.iter().enumerate() {
            let layout = builder.chart(chart, index + 1 == charts.len());
            builder.layouts.push(layout);
        }
        builder.layouts
    }

    fn tint(&self, role: Option<&str>) -> &'static Tint {
        tint(role.and_then(|role| self.tints.get(role).copied()))
    }

    fn chart(&self, chart: &Chart, is_top: bool) -> ChartLayout {
        let (direction, has_lanes) =
            (self.direction, self.roles == RoleStyle::Lanes && !chart.lanes.is_empty());
        let lane_names = chart.lanes.iter().filter(|_| has_lanes);
        let lanes: Vec<_> = lane_names.map(|role| LaneHeader::new(role, self.tint(Some(role)))).collect();
        let mut symbols = self.symbols(chart, !is_top && !has_lanes);
        let lane_of: Vec<u32> = chart.nodes.iter().map(|node| node.lane).collect();
        let (edges, side_exits) = add_labels(chart, direction, &mut symbols);
        let mut exit_counts = vec![0; symbols.len()];
        side_exits.iter().for_each(|&edge| exit_counts[edges[edge as usize].from as usize] += 1);
        let nodes: Vec<NodeLayout> = (symbols.into_iter().zip(exit_counts).enumerate())
            .map(|(index, (symbol, exits))| {
                self.node(chart.nodes.get(index), symbol, length_for_side_exits(exits))
            })
            .collect();

        let all_ends = (0..chart.nodes.len() as NodeIndex).filter(|&node| chart.node(node).form == Form::End);
        let (outputs, ends): (Vec<_>, Vec<_>) =
            all_ends.partition(|&end| nodes[end as usize].symbol.is_point());
        let sized = |node: &NodeLayout| {
            if node.part.is_some() { LayoutNode::Block } else { node.symbol.for_engine(direction) }
        };
        let extents: Vec<Extent> = nodes.iter().map(|node| node.extent).collect();
        let least_sizes: Vec<Px> = lanes.iter().map(|lane| lane.least_breadth(direction)).collect();
        let in_lanes = has_lanes.then_some(Lanes { of_node: &lane_of, least_sizes: &least_sizes });
        let graph = LayoutGraph {
            nodes: &nodes.iter().map(sized).collect::<Vec<_>>(),
            edges: &edges.iter().map(|edge| (edge.from, edge.to)).collect::<Vec<_>>(),
            inputs: &[0],
            outputs: &outputs,
            flowchart: Some(Flowchart {
                extents: &extents,
                ends: &ends,
                exceptions: &side_exits,
                has_side_exits: true,
                lanes: in_lanes,
            }),
        };
        let grid = graph.arrange(SPACING, direction);
        let content = grid.place(|node| extents[node as usize], 0).extent;
        ChartLayout { nodes, edges, grid, outputs, lanes, content }
    }

    /// If the chart `is_passed`, its arrows cross its frame in place of a plain start and end.
    fn symbols(&self, chart: &Chart, is_passed: bool) -> Vec<Symbol> {
        // A line out of the frame would seem to say that the other ends lead nowhere.
        let has_one_end = chart.nodes.iter().filter(|node| node.form == Form::End).count() == 1;
        let symbol = |node: &ChartNode| {
            let role = node.details.role.as_deref();
            match Symbol::new(
                node,
                role.filter(|_| self.roles == RoleStyle::Tags),
                self.tint(role),
                self.line_width,
            ) {
                Symbol::Start if is_passed => Symbol::Passage,
                Symbol::End if is_passed && has_one_end => Symbol::Passage,
                symbol => symbol,
            }
        };
        let mut symbols: Vec<Symbol> = chart.nodes.iter().map(symbol).collect();
        for arrows in chart.arrows.chunk_by(|a, b| a.from == b.from) {
            let has_badge = arrows.iter().any(|arrow| arrow.interruption.is_some());
            if let Some(step) = symbols[arrows[0].from as usize].step_mut().filter(|_| has_badge) {
                let Point { x, y } = self.direction.point(AxisPair { main: 0, cross: BADGE_RADIUS + 2 });
                step.size = Dimensions { width: step.size.width + x, height: step.size.height + y };
            }
        }
        let widths = symbols.iter_mut().filter_map(Symbol::step_mut).map(|step| step.size.width);
        let widest = widths.filter(|&width| width <= self.line_width + STEP_MARGINS).max().unwrap_or(0);
        // Side by side, equal steps are calm. In a row, they would only be long.
        for step in
            symbols.iter_mut().filter_map(Symbol::step_mut).filter(|_| self.direction == Direction::Down)
        {
            step.size.width = step.size.width.max(widest);
        }
        symbols
    }

    fn node(&self, node: Option<&ChartNode>, mut symbol: Symbol, least_length: Px) -> NodeLayout {
        let direction = self.direction;
        if let Some(step) = symbol.step_mut() {
            step.size = at_least(step.size, direction, least_length);
        }
        let Some((node, Form::Part(chart))) = node.map(|node| (node, node.form)) else {
            let size = if let Symbol::Label(label) = &symbol { label.room } else { symbol.size(direction) };
            return NodeLayout { extent: direction.extent(size), symbol, part: None };
        };
        let (inner, title) = (&self.layouts[chart], Title::of_part(node.text().as_deref()));
        let mut room = title.room(direction, &inner.lanes, inner.is_passed() || !inner.outputs.is_empty());
        room.least_length = room.least_length.max(least_length);
        NodeLayout {
            extent: room.around(inner.content),
            symbol,
            part: Some(Box::new(PartLayout { chart, title, room })),
        }
    }
}

/// Adds a node for each label. Returns the edges, and the positions of those that start an interruption.
fn add_labels(chart: &Chart, direction: Direction, symbols: &mut Vec<Symbol>) -> (Vec<Edge>, Vec<u32>) {
    let (mut edges, mut side_exits) = (Vec::with_capacity(chart.arrows.len()), Vec::new());
    let mut numbers = 0..;
    for siblings in chart.arrows.chunk_by(|a, b| a.from == b.from) {
        let first_label = symbols.len();
        for (own, arrow) in siblings.iter().zip(numbers.by_ref()) {
            side_exits.extend(own.interruption.map(|_| edges.len() as u32));
            let mut from = own.from;
            if let Some(text) = &own.label {
                from = symbols.len() as NodeIndex;
                edges.push(Edge { from: own.from, to: from, arrow });
                symbols.push(Symbol::label(text, own.interruption.is_some()));
            }
            edges.push(Edge { from, to: own.to, arrow });
        }
        // The answers to one question get equal room, so that the steps after them line up.
        let rooms: Vec<&mut Dimensions> = (symbols[first_label..].iter_mut())
            .filter_map(|symbol| if let Symbol::Label(label) = symbol { Some(&mut label.room) } else { None })
            .collect();
        let longest = rooms.iter().map(|room| direction.lengths(**room).main).max().unwrap_or(0);
        rooms.into_iter().for_each(|room| *room = at_least(*room, direction, longest));
    }
    (edges, side_exits)
}

/// `size`, with at least this length along the main axis.
fn at_least(size: Dimensions, direction: Direction, length: Px) -> Dimensions {
    let AxisPair { main, cross } = direction.lengths(size);
    let Point { x, y } = direction.point(AxisPair { main: main.max(length), cross });
    Dimensions { width: x, height: y }
}
