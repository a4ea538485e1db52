//! The nodes that branch, the chains between them, and their order from left to right.

use std::cmp::Reverse;
use std::ops::Range;

use super::Diagram;
use crate::graph::{Adjacency, NodeIndex};

/// A path between two *hubs*, through nodes that have one way in and one way out.
pub(super) struct Chain {
    pub from: NodeIndex,
    pub to: NodeIndex,
    steps: Range<usize>,
}

/// The entry and the exit are two more hubs, numbered after the nodes.
pub(super) struct Skeleton {
    pub entry: NodeIndex,
    /// The diagram's edges, then those from the entry, then those to the exit.
    pub edges: Vec<(NodeIndex, NodeIndex)>,
    pub chains: Vec<Chain>,
    /// The chains that leave each hub, in the author's order.
    pub leaving: Adjacency,
    /// For each hub, whether its only way on is round a loop, so that it faces left.
    pub returning: Vec<bool>,
    /// For each hub, a key that grows from left to right.
    keys: Vec<(Reverse<u32>, u32)>,
    steps: Vec<u32>,
}

impl Skeleton {
    pub fn new(diagram: Diagram<'_>) -> Skeleton {
        let entry = diagram.nodes.len() as NodeIndex;
        let count = diagram.nodes.len() + 2;
        let mut edges = diagram.edges.to_vec();
        edges.extend(diagram.inputs.iter().map(|&input| (entry, input)));
        edges.extend(diagram.outputs.iter().map(|&output| (output, entry + 1)));
        let onward =
            Adjacency::new(count, edges.iter().enumerate().map(|(edge, ends)| (ends.0, edge as u32)));
        let mut ways_in = vec![0_u32; count];
        edges.iter().for_each(|&(_, to)| ways_in[to as usize] += 1);
        let is_hub = |node: NodeIndex| ways_in[node as usize] != 1 || onward.of(node).len() != 1;

        let (mut chains, mut steps) = (Vec::new(), Vec::with_capacity(edges.len()));
        for (edge, &(from, mut to)) in (0..).zip(&edges).filter(|(_, ends)| is_hub(ends.0)) {
            let first = steps.len();
            steps.push(edge);
            while !is_hub(to) {
                let next = onward.of(to)[0];
                steps.push(next);
                to = edges[next as usize].1;
            }
            chains.push(Chain { from, to, steps: first..steps.len() });
        }
        let leaving =
            Adjacency::new(count, chains.iter().enumerate().map(|(at, chain)| (chain.from, at as u32)));
        let (returning, keys) = (vec![true; count], vec![(Reverse(0), 0); count]);
        let mut skeleton = Skeleton { entry, edges, chains, leaving, returning, keys, steps };
        skeleton.order_hubs();
        skeleton
    }

    /// A depth-first search in the author's order finds the loops. Hubs that reach the exit without
    /// one follow the flow. The others run leftwards from the hub where their return path starts.
    fn order_hubs(&mut self) {
        let count = self.keys.len();
        let mut parents = vec![None; count];
        let mut finished = Vec::new();
        let mut path = vec![(self.entry, 0)];
        let mut leads_out = vec![false; count];
        while let Some((hub, tried)) = path.pop() {
            let leaving = self.leaving.of(hub);
            if let Some(&chain) = leaving.get(tried) {
                path.push((hub, tried + 1));
                let next = self.chains[chain as usize].to;
                if parents[next as usize].is_none() {
                    parents[next as usize] = Some(hub);
                    path.push((next, 0));
                }
            } else {
                let onward = |&chain: &u32| leads_out[self.chains[chain as usize].to as usize];
                leads_out[hub as usize] = hub == self.entry + 1 || leaving.iter().any(onward);
                finished.push(hub as usize);
            }
        }
        for (time, &hub) in finished.iter().enumerate().rev() {
            self.returning[hub] = !leads_out[hub];
            self.keys[hub] = match parents[hub] {
                Some(parent) if !leads_out[hub] => (self.keys[parent as usize].0, time as u32),
                _ => (Reverse(time as u32), u32::MAX),
            };
        }
    }

    /// Whether the chain runs from right to left, as one from a hub to itself does.
    pub fn runs_left(&self, chain: &Chain) -> bool {
        self.keys[chain.to as usize] <= self.keys[chain.from as usize]
    }

    /// Whether the chain runs the way that `hub`, one of its ends, faces.
    pub fn follows(&self, chain: &Chain, hub: NodeIndex) -> bool {
        chain.from != chain.to && self.runs_left(chain) == self.returning[hub as usize]
    }

    /// The edges of a chain, in order.
    pub fn steps(&self, chain: &Chain) -> &[u32] {
        &self.steps[chain.steps.clone()]
    }

    /// The nodes between the ends of a chain, in order.
    pub fn links(&self, chain: &Chain) -> impl Iterator<Item = NodeIndex> {
        self.steps(chain)[1..].iter().map(|&edge| self.edges[edge as usize].0)
    }
}
