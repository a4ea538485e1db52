//! The size and the border of the flat net, worked out from the hierarchy.

use super::Net;
use super::hierarchy::Body;
use crate::graph::{Kind, NodeIndex, Side};

/// How large a flat net is. A count that does not fit is `u128::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The number of places.
    pub places: u128,
    /// The number of transitions.
    pub transitions: u128,
    /// The number of arcs.
    pub arcs: u128,
}

impl Size {
    /// Places plus transitions.
    pub fn nodes(&self) -> u128 {
        self.places.saturating_add(self.transitions)
    }

    fn add_nodes(&mut self, kind: Kind, count: u128) {
        add(if kind == Kind::Place { &mut self.places } else { &mut self.transitions }, count);
    }
}

fn add(total: &mut u128, more: u128) {
    *total = total.saturating_add(more);
}

/// Takes `old` from a count and adds `new`. One that has overflowed stays so.
fn change(total: &mut u128, old: u128, new: u128) {
    if *total != u128::MAX {
        *total = total.saturating_sub(old).saturating_add(new);
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measure {
    pub size: Size,
    pub inputs: u128,
    pub outputs: u128,
    /// Open blocks, the top one included.
    pub blocks: u128,
    /// Whether an arc of the top block links several nodes to several others, all to all.
    pub(super) many_to_many: bool,
    arc_into_input: bool,
    arc_out_of_output: bool,
}

impl Measure {
    /// A node that nothing has replaced.
    fn single(kind: Kind) -> Measure {
        let mut single = Measure { inputs: 1, outputs: 1, ..Measure::default() };
        single.size.add_nodes(kind, 1);
        single
    }

    fn ends(&self, side: Side) -> u128 {
        side.pick(self.inputs, self.outputs)
    }
}

impl Net {
    /// The size of the flat net, without flattening.
    pub fn size(&self) -> Size {
        self.measure().size
    }

    /// Whether the flat net has one input with no arc into it, and one output with none out of it.
    pub(crate) fn has_plain_border(&self) -> bool {
        let measure = self.measure();
        measure.inputs == 1 && measure.outputs == 1 && !measure.arc_into_input && !measure.arc_out_of_output
    }

    /// The net, completed where need be to one source place and one sink place.
    pub(crate) fn with_source_and_sink(&self) -> Net {
        match self.border() {
            Kind::Place if !self.has_plain_border() => {
                self.clone().completed(Kind::Transition).completed(Kind::Place)
            }
            _ => self.clone().completed(Kind::Place),
        }
    }

    pub(crate) fn measure(&self) -> Measure {
        let inner = self.body.measure();
        if self.completions == 0 {
            return inner;
        }
        let times = u128::from(self.completions);
        let border = self.body.block.graph().border();
        let mut size = inner.size;
        size.add_nodes(border.other(), 2 * times.div_ceil(2));
        size.add_nodes(border, 2 * (times / 2));
        add(&mut size.arcs, inner.inputs.saturating_add(inner.outputs).saturating_add(2 * (times - 1)));
        Measure { size, inputs: 1, outputs: 1, arc_into_input: false, arc_out_of_output: false, ..inner }
    }

    /// What the net adds to the one that it stands in: its measure, less all that its link bypasses in both.
    fn linked_measure(&self) -> Measure {
        let mut total = self.measure();
        let Some(link) = &self.link else { return total };
        let (size, pairs) = (&mut total.size, link.pairs.len() as u128);
        let exits = link.pairs.iter().filter(|(outcome, _)| outcome.exit.is_some()).count() as u128;
        // The arcs out of an outcome only change their target. Each linked arrow loses the arc that it had.
        change(&mut size.transitions, exits, 0);
        change(&mut size.arcs, pairs, 0);
        // What follows the exits alternates between the two kinds, and ends in a transition.
        let tail = u128::from(self.completions) + u128::from(self.exit_place().is_some());
        change(if tail == 0 { &mut total.outputs } else { &mut size.arcs }, exits, 0);
        if link.unused_place.is_some() {
            change(&mut size.places, 1 + tail / 2, 0);
            change(&mut size.transitions, tail.div_ceil(2), 0);
            change(&mut size.arcs, tail.saturating_sub(1), 0);
            total.outputs = 0;
        }
        total
    }
}

impl Body {
    fn measure(&self) -> Measure {
        self.bottom_up(|body| &body.measure, |body| if body.closed { closed(body) } else { measure(body) })
    }

    /// The measure with `child` at `node`, where it stands for a plain node or for a smaller variant of itself.
    pub(super) fn measure_with(&self, node: NodeIndex, child: &Net) -> Measure {
        let neighbours = self.block.neighbours();
        let old =
            self.child(node).map_or(Measure::single(self.block.graph().kind(node)), Net::linked_measure);
        let (mut total, new) = (self.measure(), child.linked_measure());
        change(&mut total.size.places, old.size.places, new.size.places);
        change(&mut total.size.transitions, old.size.transitions, new.size.transitions);
        change(&mut total.size.arcs, old.size.arcs, new.size.arcs);
        change(&mut total.blocks, old.blocks, new.blocks);
        for side in Side::BOTH {
            let (before, after) = (old.ends(side), new.ends(side));
            if before != after {
                let facing = self.facing(node, side);
                change(&mut total.size.arcs, before.saturating_mul(facing), after.saturating_mul(facing));
                total.many_to_many |= after > 1 && facing > neighbours.on(side, node).len() as u128;
            }
            if neighbours.is_end(side, node) {
                change(side.pick(&mut total.inputs, &mut total.outputs), before, after);
                total.arc_into_input |= side == Side::In && new.arc_into_input;
                total.arc_out_of_output |= side == Side::Out && new.arc_out_of_output;
            }
        }
        total
    }

    /// How many flat nodes each input, or each output, of `node` has an arc with.
    fn facing(&self, node: NodeIndex, side: Side) -> u128 {
        let adjacent = self.block.neighbours().on(side, node);
        let mut count = adjacent.len() as u128;
        let mut widen = |child: &Net| add(&mut count, child.linked_measure().ends(side.other()).max(1) - 1);
        // A node may have very many neighbours, or a block very many children: go through the fewer.
        if adjacent.len() <= self.children.size() {
            adjacent.iter().filter_map(|&other| self.child(other)).for_each(widen);
        } else {
            let touching = self.open_children().filter(|(other, _)| adjacent.binary_search(other).is_ok());
            touching.for_each(|(_, child)| widen(child));
        }
        count
    }
}

/// The measure of the block alone, in constant time, since many variants of it may be closed.
fn closed(body: &Body) -> Measure {
    let (graph, neighbours) = (body.block.graph(), body.block.neighbours());
    let count = |number: usize| number as u128;
    Measure {
        size: Size {
            places: count(neighbours.places),
            transitions: count(graph.kinds.len() - neighbours.places),
            arcs: count(graph.arcs.len()),
        },
        inputs: count(graph.inputs.len()),
        outputs: count(graph.outputs.len()),
        blocks: 1,
        many_to_many: false,
        arc_into_input: neighbours.arc_into_input,
        arc_out_of_output: neighbours.arc_out_of_output,
    }
}

fn measure(body: &Body) -> Measure {
    let graph = body.block.graph();
    #[cfg(test)]
    super::VISITED_NODES.set(super::VISITED_NODES.get() + graph.kinds.len());
    let children: Vec<(NodeIndex, Measure)> =
        body.open_children().map(|(node, child)| (node, child.linked_measure())).collect();
    let child =
        |node: NodeIndex| Some(&children[children.binary_search_by_key(&node, |child| child.0).ok()?].1);
    let inputs = |node: NodeIndex| child(node).map_or(1, |child| child.inputs);
    let outputs = |node: NodeIndex| child(node).map_or(1, |child| child.outputs);
    let mut total = Measure { blocks: 1, ..Measure::default() };
    for node in graph.nodes() {
        let Some(child) = child(node) else {
            total.size.add_nodes(graph.kind(node), 1);
            continue;
        };
        total.size.add_nodes(Kind::Place, child.size.places);
        total.size.add_nodes(Kind::Transition, child.size.transitions);
        add(&mut total.size.arcs, child.size.arcs);
        add(&mut total.blocks, child.blocks);
    }
    let (is_input, is_output) = (graph.membership(&graph.inputs), graph.membership(&graph.outputs));
    for &(from, to) in &graph.arcs {
        add(&mut total.size.arcs, outputs(from).saturating_mul(inputs(to)));
        total.many_to_many |= outputs(from) > 1 && inputs(to) > 1;
        total.arc_into_input |= is_input[to as usize];
        total.arc_out_of_output |= is_output[from as usize];
    }
    for &input in &graph.inputs {
        add(&mut total.inputs, inputs(input));
        total.arc_into_input |= child(input).is_some_and(|child| child.arc_into_input);
    }
    for &output in &graph.outputs {
        add(&mut total.outputs, outputs(output));
        total.arc_out_of_output |= child(output).is_some_and(|child| child.arc_out_of_output);
    }
    total
}
