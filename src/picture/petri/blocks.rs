//! The layout of each definition of a net, made once however often it is used.

use rustc_hash::FxHashMap;

use super::pattern::BlockPattern;
use super::symbols::{ClosedBlock, FrameHeader, PlainNode};
use crate::graph::{Kind, NodeIndex};
use crate::layout::Direction;
use crate::layout::engine::{Extent, Grid, LayoutGraph, LayoutNode, Spacing};
use crate::net::{Net, NetKey};
use crate::recursion::{HeapStack, on_heap};

const SPACING: Spacing = Spacing { node_main: 14, node_cross: 9, around_edge: 9, inside_border: 5 };

pub(crate) struct NetLayout<'net> {
    /// One for each definition. Each comes after all that it uses, so the top block is the last.
    pub blocks: Vec<BlockLayout<'net>>,
    /// The header of the top block.
    pub header: FrameHeader,
    pub direction: Direction,
}

pub(crate) struct BlockLayout<'net> {
    /// Its first use. Other uses may have another name and other documentation.
    pub net: &'net Net,
    pattern: BlockPattern,
    /// One for each node of [`Net::graph`].
    pub nodes: Vec<NodeLayout>,
    /// Its routes are the arcs of [`Net::graph`], then the inputs, then the outputs.
    pub grid: Grid,
    /// For each route, whether it has an arrowhead. One that ends on a frame goes on beyond it, and has none.
    pub(super) has_head: Vec<bool>,
    /// The size with every block open, without the header.
    content: Extent,
}

/// What stands for one node.
pub(crate) enum NodeLayout {
    Plain(PlainNode),
    /// A block that [`Net::truncated`] left closed.
    Closed(ClosedBlock),
    /// An open block, whose size the grid leaves free.
    Open(Box<OpenBlock>),
}

/// One use of a definition inside another.
pub(crate) struct OpenBlock {
    /// Its position in [`NetLayout::blocks`].
    pub block: usize,
    pub header: FrameHeader,
    /// What stands for it when it is folded.
    pub folded: ClosedBlock,
    /// Its frame with every block open.
    extent: Extent,
}

impl<'net> NetLayout<'net> {
    pub fn new(net: &'net Net, direction: Direction) -> NetLayout<'net> {
        let mut builder = LayoutBuilder {
            direction,
            blocks: Vec::new(),
            known: FxHashMap::default(),
            patterns: FxHashMap::default(),
        };
        let top = on_heap(async |stack| builder.block(stack, net).await);
        let header = FrameHeader::new(net.name(), builder.blocks[top].pattern);
        NetLayout { blocks: builder.blocks, header, direction }
    }

    pub fn top(&self) -> &BlockLayout<'net> {
        &self.blocks[self.blocks.len() - 1]
    }

    /// The frame of the top block, with every block open.
    pub(super) fn extent(&self) -> Extent {
        self.header.room(self.direction).around(self.top().content)
    }
}

impl NodeLayout {
    /// With every block open.
    pub(super) fn extent(&self, direction: Direction) -> Extent {
        match self {
            NodeLayout::Plain(plain) => direction.extent(plain.size),
            NodeLayout::Closed(closed) => direction.extent(closed.size),
            NodeLayout::Open(open) => open.extent,
        }
    }

    fn for_engine(&self) -> LayoutNode {
        match self {
            NodeLayout::Plain(plain) => LayoutNode::Shape(plain.shape()),
            NodeLayout::Closed(closed) => LayoutNode::Shape(closed.shape()),
            NodeLayout::Open(_) => LayoutNode::Block,
        }
    }
}

struct LayoutBuilder<'net> {
    direction: Direction,
    blocks: Vec<BlockLayout<'net>>,
    known: FxHashMap<NetKey, usize>,
    /// Of the blocks that stay closed.
    patterns: FxHashMap<NetKey, BlockPattern>,
}

impl<'net> LayoutBuilder<'net> {
    async fn block(&mut self, stack: &mut HeapStack, net: &'net Net) -> usize {
        if let Some(&known) = self.known.get(&net.key()) {
            return known;
        }
        let graph = net.graph();
        let mut nodes = Vec::with_capacity(graph.kinds.len());
        for node in graph.nodes() {
            nodes.push(self.node(stack, net, node, graph.kind(node)).await);
        }
        let sized: Vec<LayoutNode> = nodes.iter().map(NodeLayout::for_engine).collect();
        let grid = LayoutGraph {
            nodes: &sized,
            edges: &graph.arcs,
            inputs: &graph.inputs,
            outputs: &graph.outputs,
            flowchart: None,
        }
        .arrange(SPACING, self.direction);
        let targets = graph.arcs.iter().map(|(_, to)| to).chain(&graph.inputs);
        let has_head = targets.map(|&target| !matches!(nodes[target as usize], NodeLayout::Open(_)));
        let has_head = has_head.chain(graph.outputs.iter().map(|_| false)).collect();
        let content = grid.place(|node| nodes[node as usize].extent(self.direction), 0).extent;
        let pattern = BlockPattern::of(net.keyword(), &graph);
        self.known.insert(net.key(), self.blocks.len());
        self.blocks.push(BlockLayout { net, pattern, nodes, grid, has_head, content });
        self.blocks.len() - 1
    }

    async fn node(
        &mut self,
        stack: &mut HeapStack,
        net: &'net Net,
        node: NodeIndex,
        kind: Kind,
    ) -> NodeLayout {
        let label = net.label(node);
        let Some(child) = net.refinement(node) else {
            let answer =
                net.arrow_label(node).map(|answer| PlainNode::answer(&answer.to_string(), self.direction));
            return NodeLayout::Plain(answer.unwrap_or_else(|| PlainNode::new(kind, label, self.direction)));
        };
        let title = label.or(child.name());
        if net.child(node).is_none() {
            let pattern = self
                .patterns
                .entry(child.key())
                .or_insert_with(|| BlockPattern::of(child.keyword(), &child.graph()));
            return NodeLayout::Closed(ClosedBlock::new(kind, title, *pattern));
        }
        let block = stack.run(|stack| self.block(stack, child)).await;
        let BlockLayout { pattern, content, .. } = self.blocks[block];
        let (header, folded) = (FrameHeader::new(title, pattern), ClosedBlock::new(kind, title, pattern));
        NodeLayout::Open(Box::new(OpenBlock {
            block,
            extent: header.room(self.direction).around(content),
            header,
            folded,
        }))
    }
}
