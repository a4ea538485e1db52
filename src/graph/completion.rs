//! One new node before all inputs of a net, and one after all its outputs.
//!
//! With nodes of the other kind than the border, this is the place or transition completion of Sroka and
//! Hidders, "On Generating *-Sound Nets with Substitution" (arXiv 1208.2654). The net `in -> [a], [b] -> out`
//! becomes `in -> () -> [a], [b] -> () -> out`.

use super::{Graph, NodeIndex};

impl Graph {
    /// The arcs, then one from `entry` to each input, and then one from each output to `exit`.
    pub fn arcs_between(&self, entry: NodeIndex, exit: NodeIndex) -> Vec<(NodeIndex, NodeIndex)> {
        self.arcs.iter().copied().chain(border_arcs(entry, &self.inputs, &self.outputs, exit)).collect()
    }

    /// Completes the net once. The new input and then the new output come last, and so do their arcs.
    pub fn complete(&mut self) {
        let (entry, exit) = (self.nodes().end, self.nodes().end + 1);
        self.kinds.extend([self.border().other(); 2]);
        self.arcs.extend(border_arcs(entry, &self.inputs, &self.outputs, exit));
        (self.inputs, self.outputs) = (vec![entry], vec![exit]);
    }

    /// The net after `times` completions, each of the other kind than the border before it.
    ///
    /// The new inputs come first and the new outputs last, so node `n` becomes `n + times`.
    pub fn completed(&self, times: u32) -> Graph {
        let mut graph = self.clone();
        if times == 0 {
            return graph;
        }
        (0..times).for_each(|_| graph.complete());
        let count = self.nodes().end;
        let first_output = times + count;
        let renumbered = |node: NodeIndex| match node.checked_sub(count) {
            None => times + node,
            Some(added) if added.is_multiple_of(2) => times - 1 - added / 2,
            Some(added) => first_output + added / 2,
        };
        for (node, kind) in (0..).zip(graph.kinds.clone()) {
            graph.kinds[renumbered(node) as usize] = kind;
        }
        let arc_ends = graph.arcs.iter_mut().flat_map(|(from, to)| [from, to]);
        arc_ends
            .chain(&mut graph.inputs)
            .chain(&mut graph.outputs)
            .for_each(|node| *node = renumbered(*node));
        // The new arcs stand where their new nodes do, and the old ones keep their order in between.
        graph.arcs.sort_by_cached_key(|&(from, to)| if to >= first_output { to } else { from.min(times) });
        graph
    }
}

fn border_arcs(
    entry: NodeIndex,
    inputs: &[NodeIndex],
    outputs: &[NodeIndex],
    exit: NodeIndex,
) -> impl Iterator<Item = (NodeIndex, NodeIndex)> {
    inputs.iter().map(move |&input| (entry, input)).chain(outputs.iter().map(move |&output| (output, exit)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Kind::{Place, Transition};

    #[test]
    fn completions_stand_around_the_nodes_and_arcs_of_the_net() {
        let kinds = vec![Place, Place, Transition, Place];
        let net = Graph { kinds, arcs: vec![(2, 3), (1, 2), (0, 2)], inputs: vec![1, 0], outputs: vec![3] };
        let expected = Graph {
            kinds: vec![Place, Transition, Place, Place, Transition, Place, Transition, Place],
            arcs: vec![(0, 1), (1, 3), (1, 2), (4, 5), (3, 4), (2, 4), (5, 6), (6, 7)],
            inputs: vec![0],
            outputs: vec![7],
        };
        assert_eq!(net.completed(2), expected);
        assert_eq!(net.completed(3), expected.completed(1));
    }
}
