//! Finds the unstructured regions of a net: the smallest subnets that substitution could have put there, and that
//! are no base nets.
//!
//! They are akin to the rigid fragments of Vanhatalo, Völzer and Koehler ("The Refined Process Structure Tree",
//! 2008), but may have several inputs and outputs, so the search is our own. It runs on a graph of *gates*. Nodes
//! with the same predecessors share a gate before them, and nodes with the same successors a gate after them. A
//! subnet is what two gates cut off. So for each gate in turn, the others that complete a cut are the cut vertices
//! of the graph without it.
//!
//! ```text
//! (s) -> [a] -> (l), (r)      (l) -> [c] -> (m)
//! (s) -> [b] -> (m), (r)      (m), (r) -> [j] -> (e)
//! ```
//!
//! `[a]` and `[b]` share the gate before them. Without it, the gate after `[j]` cuts off all between `(s)` and `(e)`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cuts::{Cuts, OUTSIDE};
use crate::graph::{Adjacency, Graph, NodeIndex, PetriNet, Side};

/// What it costs to set up a search, and to contract afterwards.
const SETUP_STEPS_PER_ARC: usize = 20;

/// Disjoint regions, at least one: the whole net is the last resort.
///
/// It looks at `reach` gates after each, and further only when no region is that near. The search is quadratic at
/// worst, so `may_go_on` is told of the steps as they are taken.
pub(crate) fn smallest_regions(
    net: &PetriNet,
    mut reach: usize,
    passed_over: &FxHashSet<Vec<NodeIndex>>,
    mut may_go_on: impl FnMut(usize) -> bool,
) -> Vec<Vec<NodeIndex>> {
    let (graph, mut search) = (&net.graph, GateGraph::new(net));
    let mut regions = Vec::new();
    let mut goes_on = may_go_on(std::mem::take(&mut search.steps));
    loop {
        for entry in 1..search.gate_count() {
            if goes_on {
                regions.extend(search.smallest_region_after(entry, reach, passed_over));
                goes_on = may_go_on(std::mem::take(&mut search.steps));
            }
        }
        if !regions.is_empty() || reach >= search.gate_count() as usize || !goes_on {
            break;
        }
        reach *= 8;
    }
    regions.push(graph.nodes().collect());
    regions.sort_by_cached_key(Vec::len);
    let mut taken = vec![false; graph.kinds.len()];
    regions.retain(|region| {
        let is_free = region.iter().all(|&node| !taken[node as usize]);
        // A region around one that lost to a third is not the smallest either, so all are marked.
        region.iter().for_each(|&node| taken[node as usize] = true);
        is_free
    });
    regions
}

struct GateGraph<'net> {
    graph: &'net Graph,
    /// For each node, those that an arc with a weight joins it to.
    weighted: Adjacency,
    /// Each node's predecessors and successors, sorted. The border is one more node, the last.
    neighbours: [Adjacency; 2],
    /// The gates that each gate is led to from, and leads to. The border is the gate [`OUTSIDE`].
    gates: [Adjacency; 2],
    /// The nodes that each gate stands before or after.
    nodes_at: Adjacency,
    /// For each gate in reach of the current entry, its number there.
    vertices: Vec<u32>,
    is_inside: Vec<bool>,
    steps: usize,
}

impl<'net> GateGraph<'net> {
    fn new(net: &'net PetriNet) -> Self {
        let graph = &net.graph;
        let weighted: Vec<_> =
            net.weighted_arcs().flat_map(|arc| [(arc.from, arc.to), (arc.to, arc.from)]).collect();
        let border = graph.nodes().end;
        let mut arcs = graph.arcs_between(border, border);
        arcs.sort_unstable();
        let neighbours = both_ways(border + 1, &arcs);
        let mut numbers = FxHashMap::default();
        let [before, after] = Side::BOTH.map(|side| {
            let gate = |node| {
                let next = numbers.len() as u32 + 1;
                *numbers.entry((side, neighbours[side as usize].of(node))).or_insert(next)
            };
            graph.nodes().map(gate).chain([OUTSIDE]).collect::<Vec<u32>>()
        });
        let count = numbers.len() as u32 + 1;
        let mut edges: Vec<(u32, u32)> = (arcs.iter())
            .map(|&(from, to)| (after[from as usize], before[to as usize]))
            .chain(graph.nodes().map(|node| (before[node as usize], after[node as usize])))
            .collect();
        edges.sort_unstable();
        edges.dedup();
        let nodes_at =
            graph.nodes().flat_map(|node| [(before[node as usize], node), (after[node as usize], node)]);
        GateGraph {
            graph,
            weighted: Adjacency::new(graph.kinds.len(), weighted.into_iter()),
            gates: both_ways(count, &edges),
            nodes_at: Adjacency::new(count as usize, nodes_at),
            neighbours,
            vertices: vec![OUTSIDE; count as usize],
            is_inside: vec![false; border as usize + 1],
            steps: SETUP_STEPS_PER_ARC * arcs.len(),
        }
    }

    fn gate_count(&self) -> u32 {
        self.nodes_at.node_count() as u32
    }

    /// The smallest region that starts at the gate `entry`, among about `reach` gates.
    fn smallest_region_after(
        &mut self,
        entry: u32,
        reach: usize,
        passed_over: &FxHashSet<Vec<NodeIndex>>,
    ) -> Option<Vec<NodeIndex>> {
        let near = self.number_gates_after(entry, reach);
        let cuts = self.cuts_without_entry(&near);
        let mut pieces = self.pieces_after(entry, &cuts, near.len());
        near.iter().for_each(|&gate| self.vertices[gate as usize] = OUTSIDE);
        pieces.sort_by_cached_key(Vec::len);
        pieces.into_iter().find_map(|piece| {
            let at_gates = piece.into_iter().flat_map(|vertex| self.nodes_at.of(near[vertex as usize]));
            let mut nodes: Vec<NodeIndex> = at_gates.copied().collect();
            nodes.sort_unstable();
            nodes.dedup();
            (nodes.len() > 1 && !passed_over.contains(&nodes) && self.is_substitutable(&nodes))
                .then_some(nodes)
        })
    }

    /// `entry` and the gates that follow it, breadth first. Each of the others gets its position as its vertex.
    fn number_gates_after(&mut self, entry: u32, reach: usize) -> Vec<u32> {
        let [_, later] = &self.gates;
        let mut near = vec![entry];
        let mut next = 0;
        while let Some(&gate) = near.get(next).filter(|_| near.len() < reach) {
            next += 1;
            for &onward in later.of(gate) {
                if onward != OUTSIDE && onward != entry && self.vertices[onward as usize] == OUTSIDE {
                    self.vertices[onward as usize] = near.len() as u32;
                    near.push(onward);
                }
            }
        }
        near
    }

    /// The cut vertices among the gates `near`, of which the first is left out. All other gates are the outside.
    fn cuts_without_entry(&mut self, near: &[u32]) -> Cuts {
        let mut edges = Vec::new();
        for (vertex, &gate) in (0..).zip(near).skip(1) {
            let [mut sources, targets] = self.gates.each_ref().map(|gates| {
                self.steps += gates.of(gate).len();
                let others = gates.of(gate).iter().filter(|&&other| other != near[0]);
                others.map(|&other| self.vertices[other as usize])
            });
            edges.extend(targets.map(|target| (vertex, target)));
            if sources.any(|source| source == OUTSIDE) {
                edges.push((OUTSIDE, vertex));
            }
        }
        Cuts::new(near.len() as u32, &edges)
    }

    /// The sets of vertices that `entry` leads into, and that one more gate cuts off.
    fn pieces_after(&mut self, entry: u32, cuts: &Cuts, vertex_count: usize) -> Vec<Vec<u32>> {
        let [_, later] = &self.gates;
        let (mut pieces, mut exits) = (Vec::new(), Vec::new());
        let mut is_seen = vec![false; vertex_count];
        for &first in later.of(entry) {
            let unseen = |&top: &u32| !std::mem::replace(&mut is_seen[top as usize], true);
            for top in cuts.ancestors(self.vertices[first as usize]).take_while(unseen) {
                if let Some(exit) = cuts.cut_of(top) {
                    pieces.push(cuts.piece(top).to_vec());
                    exits.push(exit);
                    self.steps += cuts.piece(top).len();
                }
            }
        }
        // A loop at an exit is a piece of its own, so all pieces of that exit are tried together as well.
        exits.sort_unstable();
        exits.dedup();
        let all_at = |exit| cuts.pieces_at(exit).flat_map(|top| cuts.piece(top)).copied().collect();
        pieces.extend(exits.into_iter().filter(|&exit| cuts.pieces_at(exit).count() > 1).map(all_at));
        pieces
    }

    /// Whether the nodes at the border of `nodes` are of one kind, and share their outside neighbours.
    /// No arc with a weight may cross the border.
    fn is_substitutable(&mut self, nodes: &[NodeIndex]) -> bool {
        nodes.iter().for_each(|&node| self.is_inside[node as usize] = true);
        let mut kind = None;
        let fits = self.neighbours.iter().all(|neighbours| {
            let outside = |node| neighbours.of(node).iter().filter(|&&other| !self.is_inside[other as usize]);
            self.steps += nodes.iter().map(|&node| neighbours.of(node).len()).sum::<usize>();
            let mut first = None;
            nodes.iter().filter(|&&node| outside(node).next().is_some()).all(|&end| {
                let first = *first.get_or_insert(end);
                *kind.get_or_insert(self.graph.kind(end)) == self.graph.kind(end)
                    && outside(end).eq(outside(first))
            })
        });
        let is_closed = nodes
            .iter()
            .flat_map(|&node| self.weighted.of(node))
            .all(|&other| self.is_inside[other as usize]);
        nodes.iter().for_each(|&node| self.is_inside[node as usize] = false);
        fits && is_closed
    }
}

/// The sources and the targets of `arcs` at each of `count` vertices.
fn both_ways(count: u32, arcs: &[(u32, u32)]) -> [Adjacency; 2] {
    Side::BOTH.map(|side| {
        Adjacency::new(count as usize, arcs.iter().map(move |&(from, to)| side.pick((to, from), (from, to))))
    })
}
