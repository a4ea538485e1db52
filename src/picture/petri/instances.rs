//! Every use of every definition, on the page.

use super::{BlockLayout, ClosedBlock, FrameHeader, NetLayout, NodeLayout, PlainNode};
use crate::layout::engine::AxisPair;
use crate::layout::frame::{FramedBlock, Pose};
use crate::layout::scene::Polyline;
use crate::layout::{Dimensions, Point, Rect};
use crate::recursion::{HeapStack, on_heap};

/// Around the top frame: room for the words `in` and `out` and their edges, and a little at the sides.
const PAGE_MARGIN: AxisPair = AxisPair { main: 48, cross: 8 };

pub(super) enum Instance<'layout, 'edge> {
    Frame {
        header: &'layout FrameHeader,
        bounds: Rect,
    },
    /// An edge of one block. An arc of the flat net is a run of these, joined end to end on frames.
    Edge(Polyline<'edge>),
    Plain {
        node: &'layout PlainNode,
        centre: Point,
        caption: Point,
    },
    Closed {
        block: &'layout ClosedBlock,
        centre: Point,
    },
}

impl NetLayout<'_> {
    /// The size of the picture, known before it is made.
    pub fn picture_size(&self) -> Dimensions {
        let (frame, margin) =
            (self.direction.bounds(self.extent(), Point::default()), self.direction.point(PAGE_MARGIN));
        Dimensions { width: frame.width + 2 * margin.x, height: frame.height + 2 * margin.y }
    }

    /// Halfway between the entry and the exit of the top block.
    pub(super) fn middle(&self) -> Point {
        let (extent, AxisPair { main, cross }) = (self.extent(), PAGE_MARGIN);
        self.direction
            .point(AxisPair { main: main + extent.main_length / 2, cross: cross + extent.cross_before })
    }

    /// A frame comes before what is in it, and nodes come in the order of the flat net.
    pub(super) fn for_each_instance<'a>(&'a self, mut visit: impl FnMut(Instance<'a, '_>)) {
        let pose = Pose { middle: self.middle(), mirrored: false };
        on_heap(async |stack| self.visit_block(stack, self.top(), &self.header, pose, &mut visit).await);
    }

    async fn visit_block<'a>(
        &'a self,
        stack: &mut HeapStack,
        block: &'a BlockLayout<'_>,
        header: &'a FrameHeader,
        pose: Pose,
        visit: &mut impl FnMut(Instance<'a, '_>),
    ) {
        let extent = |node| block.nodes[node as usize].extent(self.direction);
        let framed = FramedBlock::new(&block.grid, extent, header.room(self.direction), pose);
        visit(Instance::Frame { header, bounds: framed.bounds });
        for (route, &has_head) in block.grid.routes.iter().zip(&block.has_head) {
            visit(Instance::Edge(Polyline { points: &framed.route(route), has_head }));
        }
        for ((index, node), position) in (0..).zip(&block.nodes).zip(&block.grid.positions) {
            let pose = framed.pose_of(index);
            match node {
                NodeLayout::Plain(node) => visit(Instance::Plain {
                    node,
                    centre: pose.middle,
                    caption: framed.turned(position.caption),
                }),
                NodeLayout::Closed(block) => visit(Instance::Closed { block, centre: pose.middle }),
                NodeLayout::Open(open) => {
                    stack
                        .run(|stack| {
                            self.visit_block(stack, &self.blocks[open.block], &open.header, pose, visit)
                        })
                        .await;
                }
            }
        }
    }
}
