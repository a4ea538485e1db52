//! A workflow net with a place border, indexed for the token game.

use std::collections::VecDeque;

use super::petri::PetriNet;
use crate::graph::{Adjacency, Kind, NodeIndex};

/// Stands for no node, and for no rank.
pub(super) const NONE: u32 = u32::MAX;

/// Transitions in the order in which they fire.
pub(super) type Run = Vec<NodeIndex>;

/// Every transition takes a token and gives one, since it lies between two border places.
pub(super) struct Game<'net> {
    pub net: &'net PetriNet,
    /// Whether no arc leaves an output. Only then is a finished case known to stay finished.
    pub ends_in_sinks: bool,
    /// Positions in `net.arcs`.
    incoming: Adjacency,
    outgoing: Adjacency,
}

impl<'net> Game<'net> {
    pub fn new(net: &'net PetriNet) -> Self {
        let numbered = || net.arcs.iter().enumerate().map(|(number, arc)| (arc, number as u32));
        let incoming = Adjacency::new(net.kinds.len(), numbered().map(|(arc, number)| (arc.to, number)));
        let outgoing = Adjacency::new(net.kinds.len(), numbered().map(|(arc, number)| (arc.from, number)));
        let ends_in_sinks = net.outputs.iter().all(|&output| outgoing.of(output).is_empty());
        Game { net, ends_in_sinks, incoming, outgoing }
    }

    /// The nodes with an arc to `node`, each with that arc's weight.
    pub fn before(&self, node: NodeIndex) -> impl ExactSizeIterator<Item = (NodeIndex, u64)> {
        let arcs = self.incoming.of(node).iter().map(|&arc| self.net.arcs[arc as usize]);
        arcs.map(|arc| (arc.from, arc.weight.into()))
    }

    /// The nodes with an arc from `node`, each with that arc's weight.
    pub fn after(&self, node: NodeIndex) -> impl ExactSizeIterator<Item = (NodeIndex, u64)> {
        let arcs = self.outgoing.of(node).iter().map(|&arc| self.net.arcs[arc as usize]);
        arcs.map(|arc| (arc.to, arc.weight.into()))
    }

    pub fn transitions(&self) -> impl Iterator<Item = NodeIndex> {
        self.net.nodes().filter(|&node| self.net.kind(node) == Kind::Transition)
    }

    /// Nodes plus arcs.
    pub fn size(&self) -> usize {
        self.net.kinds.len() + self.net.arcs.len()
    }

    /// A table with one entry for each node.
    pub fn table<T: Clone>(&self, value: T) -> Vec<T> {
        vec![value; self.net.kinds.len()]
    }

    pub fn enables(&self, tokens: &[u64], transition: NodeIndex) -> bool {
        self.before(transition).all(|(place, weight)| tokens[place as usize] >= weight)
    }

    /// What could fire or get a token, if the tokens on `marked` and all later ones were never used up.
    pub fn may_happen(&self, marked: impl Iterator<Item = NodeIndex>) -> Vec<bool> {
        let mut reached = self.table(false);
        let mut lacking: Vec<usize> = self.net.nodes().map(|node| self.before(node).len()).collect();
        let mut places: Vec<NodeIndex> = marked.collect();
        while let Some(place) = places.pop() {
            if std::mem::replace(&mut reached[place as usize], true) {
                continue;
            }
            for (transition, _) in self.after(place) {
                lacking[transition as usize] -= 1;
                if lacking[transition as usize] == 0 {
                    reached[transition as usize] = true;
                    places.extend(self.after(transition).map(|(next, _)| next));
                }
            }
        }
        reached
    }

    /// Numbers the nodes by their distance to an output, the nearest first.
    pub fn ranks_from_end(&self) -> Vec<u32> {
        let mut ranks = self.table(NONE);
        let mut queue: VecDeque<NodeIndex> = self.net.outputs.iter().copied().collect();
        let mut next = 0;
        while let Some(node) = queue.pop_front() {
            if ranks[node as usize] == NONE {
                ranks[node as usize] = next;
                next += 1;
                queue.extend(self.before(node).map(|(earlier, _)| earlier));
            }
        }
        ranks
    }

    /// Numbers the nodes so that only arcs that close a loop lead back, one branch after another.
    pub fn ranks_from_start(&self) -> Vec<u32> {
        let mut ranks = self.table(NONE);
        let mut entered = self.table(false);
        let mut next = self.net.nodes().end;
        let mut pending: Vec<_> = self.net.inputs.iter().map(|&input| (input, false)).collect();
        while let Some((node, is_done)) = pending.pop() {
            if is_done {
                next -= 1;
                ranks[node as usize] = next;
            } else if !std::mem::replace(&mut entered[node as usize], true) {
                pending.push((node, true));
                pending.extend(self.after(node).map(|(later, _)| (later, false)));
            }
        }
        ranks
    }
}
