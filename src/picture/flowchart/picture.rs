//! The scene of a flowchart with every part open.

use super::description::describe;
use super::headers::{LANE_INSET, LaneHeader, Title};
use super::symbols::{Symbol, badge};
use super::{ChartLayout, FlowchartLayout, theme};
use crate::graph::NodeIndex;
use crate::layout::engine::{AxisPair, BAR_OVERHANG, Extent};
use crate::layout::frame::{FrameRoom, FramedBlock, Pose};
use crate::layout::scene::{Classes, EdgeSet, Layer, Mark, Polyline, Scene};
use crate::layout::{Point, Px, Rect};
use crate::recursion::{HeapStack, on_heap};

const FRAME_RADIUS: u16 = 8;

struct Painter<'a> {
    layout: &'a FlowchartLayout,
    frames: Vec<Mark<'a>>,
    arrows: EdgeSet,
    interruptions: EdgeSet,
    nodes: Vec<Mark<'a>>,
}

impl FlowchartLayout {
    pub fn scene(&self) -> Scene<'_> {
        let mut painter = Painter {
            layout: self,
            frames: Vec::new(),
            arrows: EdgeSet::new(&["arrow"], &["arrowhead"]),
            interruptions: EdgeSet::new(&["interruption"], &["alarm"]),
            nodes: Vec::new(),
        };
        let extent = self.extent();
        let middle =
            self.direction.point(AxisPair { main: extent.main_length / 2, cross: extent.cross_before });
        let pose = Pose { middle, mirrored: false };
        on_heap(async |stack| {
            painter.chart(stack, self.top(), (&self.title, self.room(), &["page"]), pose).await
        });
        let Painter { frames, arrows, interruptions, nodes, .. } = painter;
        Scene {
            size: self.picture_size(),
            title: self.name.as_deref(),
            description: describe(&self.charts),
            theme: theme(),
            layers: vec![
                Layer::Marks(frames),
                Layer::Edges(interruptions),
                Layer::Edges(arrows),
                Layer::Marks(nodes),
            ],
        }
    }

    /// Whether an edge of `chart` that ends at `node` has an arrowhead, with every part open.
    pub fn has_head(&self, chart: &ChartLayout, node: NodeIndex, is_from_side: bool) -> bool {
        let node = &chart.nodes[node as usize];
        match &node.part {
            Some(part) => !self.layouts[part.chart].is_passed(),
            None => !node.symbol.is_point() || is_from_side && matches!(node.symbol, Symbol::Merge),
        }
    }
}

impl<'a> Painter<'a> {
    async fn chart(
        &mut self,
        stack: &mut HeapStack,
        index: usize,
        (title, room, classes): (&'a Title, FrameRoom, Classes),
        pose: Pose,
    ) {
        let (chart, direction) = (&self.layout.layouts[index], self.layout.direction);
        let framed = FramedBlock::new(&chart.grid, |node| chart.nodes[node as usize].extent, room, pose);
        self.frames.push(Mark::Rectangle { classes, bounds: framed.bounds, corner_radius: FRAME_RADIUS });
        title.draw(Point { x: framed.bounds.left, y: framed.bounds.top }, &mut self.frames);
        self.lanes(chart, &framed, room, pose);
        for ((node, own), position) in (0..).zip(&chart.nodes).zip(&chart.grid.positions) {
            let pose = framed.pose_of(node);
            if let Some(part) = &own.part {
                stack
                    .run(|stack| self.chart(stack, part.chart, (&part.title, part.room, &["part"]), pose))
                    .await;
                continue;
            }
            let mut extent = direction.extent(own.symbol.size(direction));
            for offset in
                position.span.iter().flatten().map(|&row| framed.row(row) - framed.row(position.row))
            {
                extent.cross_before = extent.cross_before.max(BAR_OVERHANG - offset);
                extent.cross_after = extent.cross_after.max(BAR_OVERHANG + offset);
            }
            own.symbol.draw(direction.bounds(extent, pose.middle), position.caption, &mut self.nodes);
        }
        self.edges(index, &framed);
    }

    fn edges(&mut self, index: usize, framed: &FramedBlock<'_, impl Fn(NodeIndex) -> Extent>) {
        let (chart, arrows) = (&self.layout.layouts[index], &self.layout.charts[index].arrows);
        for (edge, route) in chart.edges.iter().zip(&chart.grid.routes) {
            let (points, arrow) = (framed.route(route), &arrows[edge.arrow as usize]);
            let has_head = self.layout.has_head(chart, edge.to, route.arrives_at_side());
            let set = if arrow.interruption.is_some() { &mut self.interruptions } else { &mut self.arrows };
            set.push(Polyline { points: &points, has_head });
            if let Some(kind) = arrow.interruption.filter(|_| edge.from == arrow.from) {
                self.nodes.extend(badge(kind, points[0]));
            }
        }
        for route in &chart.grid.routes[chart.edges.len() + usize::from(!chart.is_passed())..] {
            self.arrows.push(Polyline { points: &framed.route(route), has_head: false });
        }
    }

    fn lanes(
        &mut self,
        chart: &'a ChartLayout,
        framed: &FramedBlock<'_, impl Fn(NodeIndex) -> Extent>,
        room: FrameRoom,
        pose: Pose,
    ) {
        let direction = self.layout.direction;
        let half = direction.lengths(framed.bounds.size()).main / 2;
        let header_end = room.lead - half;
        let start = header_end - LaneHeader::length(&chart.lanes, direction);
        for (header, rows) in chart.lanes.iter().zip(chart.grid.dividers.windows(2)) {
            let up_to = |end: Px| {
                let corner =
                    |main, row| pose.middle + direction.point(AxisPair { main, cross: framed.row(row) });
                let (first, last) = (corner(start, rows[0]), corner(end, rows[1]));
                Rect { left: first.x, top: first.y, width: last.x - first.x, height: last.y - first.y }
            };
            self.frames.extend([
                Mark::Rectangle { classes: &header.tint.header, bounds: up_to(header_end), corner_radius: 0 },
                Mark::Rectangle { classes: &["lane"], bounds: up_to(half - LANE_INSET), corner_radius: 0 },
            ]);
            header.draw(up_to(header_end).centre(), &mut self.frames);
        }
    }
}
