//! Removes the gateways and flows that decide nothing. The sequences of tasks stay the same.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::flow::{Element, Flow, Gate, Role};
use crate::graph::{Adjacency, NodeIndex, Side};

/// The search for needless parallel flows visits at most this many elements for each one there is.
const SEARCH_EFFORT: usize = 64;
/// Fusing gateways can bare a loop without work, whose removal lets more gateways fuse.
const MOST_ROUNDS: usize = 16;

pub(super) fn simplify(mut flow: Flow<'_>) -> Flow<'_> {
    for round in 0..MOST_ROUNDS {
        flow.flows.sort_unstable();
        if !remove_idle_loops(&mut flow) && (round > 0 || is_plain(&flow)) {
            break;
        }
        let mut graph = Editable::new(&flow);
        graph.fuse_gateways();
        graph.remove_implied_flows();
        graph.fuse_gateways();
        flow = graph.finish();
    }
    flow
}

/// Whether there is clearly nothing to fuse or to remove, as in most blocks. The flows must be sorted.
fn is_plain(flow: &Flow<'_>) -> bool {
    let doubtful = |&(from, to): &_| match [from, to].map(|end| flow.role(end)) {
        [Role::Split(Gate::Parallel), Role::Join(Gate::Parallel)] => true,
        [from, to] => from == to && from.gate().is_some(),
    };
    !flow.flows.iter().any(doubtful) && flow.flows.windows(2).all(|pair| pair[0] != pair[1])
}

/// Exclusive gateways that all lead to one another are a single state: one join and one split.
///
/// Returns whether there were any.
fn remove_idle_loops(flow: &mut Flow<'_>) -> bool {
    let exclusive = |index| flow.role(index).gate() == Some(Gate::Exclusive);
    let idle = flow.flows.iter().copied().filter(|&(from, to)| exclusive(from) && exclusive(to));
    let idle = Adjacency::new(flow.elements.len(), idle);
    if idle.topological_order().is_some() {
        return false;
    }
    let mut states = vec![None; flow.elements.len()];
    let mut flows = Vec::with_capacity(flow.flows.len());
    for component in idle.components() {
        let first =
            |side| component.iter().copied().find(|&index| flow.role(index).wide_side() == Some(side));
        if let (Some(join), Some(split)) = (first(Side::In), first(Side::Out)) {
            component.iter().for_each(|&index| states[index as usize] = Some((join, split)));
            flows.push((join, split));
        }
    }
    for &(from, to) in &flow.flows {
        let (left, entered) = (states[from as usize], states[to as usize]);
        if left.is_none() || left != entered {
            flows.push((left.map_or(from, |(_, split)| split), entered.map_or(to, |(join, _)| join)));
        }
    }
    flow.flows = flows;
    true
}

/// An element with its neighbours. One without any is gone.
struct Slot<'net> {
    element: Element<'net>,
    /// Where the element stood at first.
    position: NodeIndex,
    // Sets, because a second flow between two gateways adds nothing.
    before: BTreeSet<NodeIndex>,
    after: BTreeSet<NodeIndex>,
}

impl Slot<'_> {
    fn degree(&self) -> usize {
        self.before.len() + self.after.len()
    }
}

struct Editable<'net> {
    slots: Vec<Slot<'net>>,
    /// Slots to look at again.
    pending: Vec<NodeIndex>,
}

impl<'net> Editable<'net> {
    fn new(flow: &Flow<'net>) -> Self {
        let slot = |(position, &element)| Slot {
            element,
            position,
            before: BTreeSet::new(),
            after: BTreeSet::new(),
        };
        let mut graph = Editable {
            slots: (0..).zip(&flow.elements).map(slot).collect(),
            pending: flow.indices().collect(),
        };
        flow.flows.iter().for_each(|&(from, to)| graph.link(from, to));
        graph
    }

    fn slot(&self, index: NodeIndex) -> &Slot<'net> {
        &self.slots[index as usize]
    }

    fn link(&mut self, from: NodeIndex, to: NodeIndex) {
        self.slots[from as usize].after.insert(to);
        self.slots[to as usize].before.insert(from);
    }

    fn unlink(&mut self, from: NodeIndex, to: NodeIndex) {
        self.slots[from as usize].after.remove(&to);
        self.slots[to as usize].before.remove(&from);
        self.pending.extend([from, to]);
    }

    /// Fuses a gateway with its neighbour if it has no branches, or if both do the same thing.
    fn fuse_gateways(&mut self) {
        while let Some(index) = self.pending.pop() {
            let slot = self.slot(index);
            let Some(wide) = slot.element.role.wide_side() else { continue };
            let Some(&neighbour) = wide.pick(&slot.after, &slot.before).first() else { continue };
            let mut kept = self.slot(neighbour).element;
            if kept.role == slot.element.role {
                kept.origin = kept.origin.or(slot.element.origin);
                kept.name = kept.name.or(slot.element.name);
            } else if slot.degree() > 2 {
                continue;
            }
            let (from, to) = wide.pick((index, neighbour), (neighbour, index));
            self.unlink(from, to);
            self.fuse(index, neighbour, kept);
        }
    }

    /// Makes one slot of two, which holds `element` and stands where `neighbour` did.
    fn fuse(&mut self, gateway: NodeIndex, neighbour: NodeIndex, element: Element<'net>) {
        // Moving the fewer flows keeps a long row of gateways from taking quadratic time.
        let (small, large) = match self.slot(gateway).degree() > self.slot(neighbour).degree() {
            true => (neighbour, gateway),
            false => (gateway, neighbour),
        };
        self.slots[large as usize].position = self.slot(neighbour).position;
        self.slots[large as usize].element = element;
        while let Some(&from) = self.slot(small).before.first() {
            self.unlink(from, small);
            self.link(from, large);
        }
        while let Some(&to) = self.slot(small).after.first() {
            self.unlink(small, to);
            self.link(large, to);
        }
    }

    /// Removes each flow from a parallel split to a parallel join that waits for that split anyway.
    fn remove_implied_flows(&mut self) {
        let mut effort = SEARCH_EFFORT * self.slots.len();
        let ranks = self.ranks();
        for split in 0..self.slots.len() as NodeIndex {
            if self.slot(split).element.role != Role::Split(Gate::Parallel) {
                continue;
            }
            let waits = |&next: &NodeIndex| self.slot(next).element.role == Role::Join(Gate::Parallel);
            let joins: Vec<NodeIndex> = self.slot(split).after.iter().copied().filter(waits).collect();
            for join in joins {
                if self.has_detour(split, join, &ranks, &mut effort) {
                    self.unlink(split, join);
                }
            }
        }
    }

    /// For each slot, a number that grows along every way without an exclusive gateway.
    fn ranks(&self) -> Vec<u32> {
        let certain =
            (0..).zip(&self.slots).filter(|(_, slot)| slot.element.role.gate() != Some(Gate::Exclusive));
        let flows: Vec<_> =
            certain.flat_map(|(from, slot)| slot.after.iter().map(move |&to| (from, to))).collect();
        // In a sound model, every cycle has an exclusive gateway.
        let order =
            Adjacency::new(self.slots.len(), flows.into_iter()).topological_order().unwrap_or_default();
        let mut ranks = vec![0; self.slots.len()];
        (0..).zip(order).for_each(|(rank, index)| ranks[index as usize] = rank);
        ranks
    }

    /// Whether a longer way, without any exclusive gateway, was found from `split` to `join`.
    fn has_detour(&self, split: NodeIndex, join: NodeIndex, ranks: &[u32], effort: &mut usize) -> bool {
        let mut seen = FxHashSet::from_iter([split]);
        let mut way = vec![self.slot(split).after.iter()];
        while let Some(branches) = way.last_mut().filter(|_| *effort > 0) {
            *effort -= 1;
            match branches.next() {
                None => drop(way.pop()),
                Some(&next) if next == join => {
                    if way.len() > 1 {
                        return true;
                    }
                }
                Some(&next) => {
                    let certain = self.slot(next).element.role.gate() != Some(Gate::Exclusive);
                    if certain && ranks[next as usize] < ranks[join as usize] && seen.insert(next) {
                        way.push(self.slot(next).after.iter());
                    }
                }
            }
        }
        false
    }

    fn finish(self) -> Flow<'net> {
        let mut order: Vec<NodeIndex> =
            (0..self.slots.len() as NodeIndex).filter(|&index| self.slot(index).degree() > 0).collect();
        order.sort_by_key(|&index| self.slot(index).position);
        let mut flow = Flow::default();
        let mut renumbered = vec![0; self.slots.len()];
        for &index in &order {
            renumbered[index as usize] = flow.add(self.slot(index).element);
        }
        for (from, &index) in (0..).zip(&order) {
            flow.flows.extend(self.slot(index).after.iter().map(|&to| (from, renumbered[to as usize])));
        }
        flow.flows.sort_unstable();
        flow
    }
}
