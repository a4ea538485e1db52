//! The flat net: every substitution carried out.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{IdCursor, Net, NetError, Segments};
use crate::flow::{ArrowLabel, StepKind};
use crate::graph::{Graph, Kind, NodeIndex};
use crate::limits;
use crate::recursion::{HeapStack, on_heap};

/// A net with every substitution carried out.
///
/// Nodes are numbered from 0 in the order of first mention. Ids and labels are not copied: they
/// are read from the hierarchy on demand.
#[derive(Debug)]
pub struct FlatNet<'net> {
    pub(crate) graph: Graph,
    /// For each node, its block and its index in that block's [`Net::graph`].
    pub(crate) origins: Vec<(u32, NodeIndex)>,
    /// In pre-order; the top block is the first.
    pub(crate) blocks: Vec<FlatBlock<'net>>,
    /// For each node of the hierarchy that a link leaves out, how many nodes come before it.
    pub(crate) bypassed: Vec<NodeIndex>,
}

/// One use of a definition.
#[derive(Debug)]
pub(crate) struct FlatBlock<'net> {
    pub net: &'net Net,
    /// The enclosing block and the node there that this one replaced.
    pub parent: Option<(u32, NodeIndex)>,
    pub depth: u32,
    /// The role that it inherits.
    role: Option<&'net str>,
    /// Its nodes and those of all blocks inside it.
    pub nodes: Range<NodeIndex>,
}

/// A place or a transition of a [`FlatNet`].
#[derive(Clone, Copy)]
pub struct FlatNode<'flat> {
    flat: &'flat FlatNet<'flat>,
    index: NodeIndex,
}

impl Net {
    /// Carries out every substitution.
    ///
    /// # Errors
    ///
    /// If the result would have more than 20,000,000 nodes plus arcs, or as many blocks.
    pub fn flatten(&self) -> Result<FlatNet<'_>, NetError> {
        self.flatten_within(limits::FLAT_SIZE)
    }

    /// An error if the flat net has more than `limit` nodes plus arcs, or more than `limit` blocks.
    pub(crate) fn check_size(&self, limit: u64) -> Result<(), NetError> {
        let (size, limit) = (self.size(), limit.min(limits::ADDRESSABLE_SIZE));
        if size.nodes().saturating_add(size.arcs) > limit.into() {
            return Err(NetError::TooLarge { size, limit });
        }
        match self.measure().blocks {
            blocks if blocks > limit.into() => Err(NetError::TooManyBlocks { blocks, limit }),
            _ => Ok(()),
        }
    }

    pub(crate) fn flatten_within(&self, limit: u64) -> Result<FlatNet<'_>, NetError> {
        self.check_size(limit)?;
        let size = self.size();
        let mut flat = FlatNet {
            graph: Graph {
                kinds: Vec::with_capacity(size.nodes() as usize),
                arcs: Vec::with_capacity(size.arcs as usize),
                ..Graph::default()
            },
            origins: Vec::with_capacity(size.nodes() as usize),
            blocks: Vec::new(),
            bypassed: Vec::new(),
        };
        [flat.graph.inputs, flat.graph.outputs] =
            on_heap(async |stack| flat.add(stack, self, None, &mut FxHashMap::default()).await);
        Ok(flat)
    }
}

/// What a node of a block became.
enum Image {
    Node(NodeIndex),
    /// The inputs and the outputs of the net in its place.
    Block(Box<[Vec<NodeIndex>; 2]>),
    Bypassed,
}

impl Image {
    fn ends(&self, side: usize) -> &[NodeIndex] {
        match self {
            Image::Node(node) => std::slice::from_ref(node),
            Image::Block(ends) => &ends[side],
            Image::Bypassed => &[],
        }
    }
}

impl<'net> FlatNet<'net> {
    /// Adds a copy of `net`, and returns its inputs and its outputs.
    ///
    /// For each transition of the parent that is linked to an outcome, `outer_links` gets the places that it takes from.
    async fn add(
        &mut self,
        stack: &mut HeapStack,
        net: &'net Net,
        parent: Option<(u32, NodeIndex)>,
        outer_links: &mut FxHashMap<NodeIndex, Vec<NodeIndex>>,
    ) -> [Vec<NodeIndex>; 2] {
        let block = self.blocks.len() as u32;
        let first = self.graph.nodes().end;
        let outer = parent.map(|(outer, node)| (&self.blocks[outer as usize], node));
        let (depth, role) =
            outer.map_or((0, None), |(outer, node)| (outer.depth + 1, outer.net.role(node, outer.role)));
        let outer = outer.map(|(outer, _)| outer.net);
        self.blocks.push(FlatBlock { net, parent, depth, role, nodes: first..first });
        let graph = net.graph();
        let (mut children, mut bypassed) =
            (net.children().peekable(), net.bypassed_nodes().into_iter().peekable());
        let (mut images, mut links) = (Vec::with_capacity(graph.kinds.len()), FxHashMap::default());
        for node in graph.nodes() {
            images.push(if let Some((_, child)) = children.next_if(|&(refined, _)| refined == node) {
                Image::Block(Box::new(
                    stack.run(|stack| self.add(stack, child, Some((block, node)), &mut links)).await,
                ))
            } else if bypassed.next_if_eq(&node).is_some() {
                self.bypassed.push(self.graph.nodes().end);
                Image::Bypassed
            } else {
                self.graph.kinds.push(graph.kind(node));
                self.origins.push((block, node));
                Image::Node(self.graph.nodes().end - 1)
            });
        }
        self.blocks[block as usize].nodes.end = self.graph.nodes().end;
        for &(from, to) in &graph.arcs {
            for &source in links.get(&to).map_or(images[from as usize].ends(1), Vec::as_slice) {
                self.graph.arcs.extend(images[to as usize].ends(0).iter().map(|&target| (source, target)));
            }
        }
        for (outcome, transition) in outer.into_iter().flat_map(|outer| net.linked_outcomes(outer)) {
            outer_links.insert(transition, images[outcome as usize].ends(1).to_vec());
        }
        let gather = |ends: &[NodeIndex], side| {
            ends.iter().flat_map(|&end| images[end as usize].ends(side)).copied().collect()
        };
        [gather(&graph.inputs, 0), gather(&graph.outputs, 1)]
    }

    /// The places and transitions, in the order of their numbers.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = FlatNode<'_>> {
        self.graph.nodes().map(|index| self.node(index))
    }

    /// The arcs, each as its source and its target.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (FlatNode<'_>, FlatNode<'_>)> {
        self.graph.arcs.iter().map(|&(from, to)| (self.node(from), self.node(to)))
    }

    /// The nodes where a case starts.
    pub fn inputs(&self) -> impl ExactSizeIterator<Item = FlatNode<'_>> {
        self.graph.inputs.iter().map(|&index| self.node(index))
    }

    /// The nodes where a case ends.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = FlatNode<'_>> {
        self.graph.outputs.iter().map(|&index| self.node(index))
    }

    pub(crate) fn node(&self, index: NodeIndex) -> FlatNode<'_> {
        FlatNode { flat: self, index }
    }

    /// The net whose top block holds `node`, and the node's index there.
    pub(crate) fn origin(&self, node: NodeIndex) -> (&'net Net, NodeIndex) {
        let (block, local) = self.origins[node as usize];
        (self.blocks[block as usize].net, local)
    }

    pub(crate) fn label(&self, node: NodeIndex) -> Option<&'net str> {
        let (net, local) = self.origin(node);
        net.label(local)
    }

    /// The label of the node that `block` replaced, or the name of the top one.
    pub(crate) fn block_label(&self, block: u32) -> Option<&'net str> {
        let block = &self.blocks[block as usize];
        match block.parent {
            Some((parent, node)) => self.blocks[parent as usize].net.label(node),
            None => block.net.name(),
        }
    }
}

impl<'flat> FlatNode<'flat> {
    /// The node's number: its position in [`FlatNet::nodes`].
    pub fn index(&self) -> usize {
        self.index as usize
    }

    /// Whether it is a place or a transition.
    pub fn kind(&self) -> Kind {
        self.flat.graph.kind(self.index)
    }

    /// Its path of names, such as `Fulfil.Pack`. No two nodes have the same.
    pub fn id(&self) -> String {
        IdCursor::new(&Segments::on_demand(self.flat)).node(self.index).to_owned()
    }

    /// What a picture shows for it. A transition without a label is silent.
    pub fn label(&self) -> Option<&'flat str> {
        self.flat.label(self.index)
    }

    /// The answer or the event of a flow that this transition stands for.
    pub fn arrow_label(&self) -> Option<&'flat ArrowLabel> {
        let (net, local) = self.flat.origin(self.index);
        net.arrow_label(local)
    }

    /// Who does it. A step without a role of its own has the nearest one around it.
    pub fn role(&self) -> Option<&'flat str> {
        let (block, local) = self.flat.origins[self.index as usize];
        let block = &self.flat.blocks[block as usize];
        block.net.role(local, block.role)
    }

    /// How it is done.
    pub fn step_kind(&self) -> Option<StepKind> {
        let (net, local) = self.flat.origin(self.index);
        net.step_kind(local)
    }
}

impl std::fmt::Debug for FlatNode<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("FlatNode").field(&self.kind()).field(&self.id()).finish()
    }
}
