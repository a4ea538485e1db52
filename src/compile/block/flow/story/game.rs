//! Plays one case on the net of a flow that has no proof.

use super::{SHOWN_CHOICES, StoryTeller};
use crate::flow::{NetOrigin, VertexIndex};
use crate::graph::{Adjacency, DominatorTree, Kind, NodeIndex};

/// A case after some run.
pub(super) struct Case {
    pub run: Vec<NodeIndex>,
    pub tokens: Vec<u32>,
    /// For each place, the transition whose work lies there.
    pub senders: Vec<Option<NodeIndex>>,
    /// The first place that held the work of two.
    pub doubled: Option<NodeIndex>,
}

impl StoryTeller<'_> {
    pub(super) fn is_choice(&self, transition: NodeIndex) -> bool {
        self.before.of(transition).iter().any(|&place| self.after.of(place).len() > 1)
    }

    pub(super) fn play(&self, run: Vec<NodeIndex>) -> Case {
        let count = self.net.kinds.len();
        let mut case =
            Case { run: Vec::new(), tokens: vec![0; count], senders: vec![None; count], doubled: None };
        case.tokens[self.net.inputs[0] as usize] = 1;
        // For each transition, how many of its places are empty.
        let mut lacking: Vec<usize> = self.net.nodes().map(|node| self.before.of(node).len()).collect();
        self.after.of(self.net.inputs[0]).iter().for_each(|&next| lacking[next as usize] -= 1);
        let (mut given, mut may_fire) = (run.into_iter(), vec![true; count]);
        let mut pending: Vec<NodeIndex> =
            self.net.nodes().filter(|&node| self.net.kind(node) == Kind::Transition).collect();
        loop {
            let is_due = |&next: &NodeIndex| {
                lacking[next as usize] == 0
                    && !self.is_choice(next)
                    && std::mem::take(&mut may_fire[next as usize])
            };
            let Some(transition) = given.next().or_else(|| std::iter::from_fn(|| pending.pop()).find(is_due))
            else {
                return case;
            };
            for &place in self.before.of(transition) {
                case.tokens[place as usize] -= 1;
                if case.tokens[place as usize] == 0 {
                    case.senders[place as usize] = None;
                    self.after.of(place).iter().for_each(|&next| lacking[next as usize] += 1);
                }
            }
            for &place in self.after.of(transition) {
                case.tokens[place as usize] += 1;
                if case.tokens[place as usize] == 1 {
                    self.after.of(place).iter().for_each(|&next| lacking[next as usize] -= 1);
                    pending.extend(self.after.of(place).first());
                } else {
                    case.doubled.get_or_insert(place);
                }
            }
            self.really_after
                .of(transition)
                .iter()
                .for_each(|&place| case.senders[place as usize] = Some(transition));
            case.run.push(transition);
        }
    }

    /// The first few joins that wait, each with a place that it has and one that it lacks.
    pub(super) fn waits(
        &self,
        case: &Case,
        dominators: &DominatorTree,
    ) -> Vec<(NodeIndex, NodeIndex, NodeIndex)> {
        let wait = |&join: &NodeIndex| {
            let places =
                self.before.of(join).iter().copied().filter(|_| self.net.kind(join) == Kind::Transition);
            let has = places.clone().find(|&place| case.senders[place as usize].is_some())?;
            Some((join, has, places.clone().find(|&place| case.tokens[place as usize] == 0)?))
        };
        let mut waits: Vec<_> = dominators.order().iter().filter_map(wait).collect();
        // A join may only be waiting for an earlier one.
        let may_come = self.really_after.reachable(&waits.iter().map(|&(join, ..)| join).collect::<Vec<_>>());
        waits.sort_by_cached_key(|&(_, _, lacks)| may_come[lacks as usize]);
        waits.truncate(SHOWN_CHOICES);
        waits
    }

    /// The vertex that a node of the net is, or leads to.
    pub(super) fn vertex_of(&self, node: NodeIndex) -> VertexIndex {
        let control = &self.flow.control;
        match self.flow.origins.get(node as usize) {
            Some(&NetOrigin::Vertex(vertex)) => vertex,
            Some(&(NetOrigin::EdgeStep(part) | NetOrigin::Arrived(part) | NetOrigin::Join(part))) => {
                control.edge(self.first_edges[part as usize].0).to
            }
            None if self.net.inputs == [node] => control.entry,
            None => control.exit,
        }
    }
}

/// For each node, whether a path from `start` leads to it that passes no border.
pub(super) fn reached(
    onward: &Adjacency,
    start: NodeIndex,
    is_border: impl Fn(NodeIndex) -> bool,
) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; onward.node_count()], vec![start]);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reached[node as usize], true) && !is_border(node) {
            pending.extend(onward.of(node));
        }
    }
    reached
}
