//! Gathers the steps of a contraction into blocks, from the top down.
//!
//! A block opens the sequences in it, and the parts of its own keyword while it has room. What stays
//! closed becomes a block below it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::fold::{Folded, Subnet, fold};
use super::parts::{Form, Parts};
use super::runs;
use crate::analysis::contract::Part;
use crate::graph::{Graph, Keyword, NodeIndex, Side};
use crate::limits;

/// The written nodes that a reader takes in as one block.
pub(super) const ROOM: u32 = 36;
/// With fewer written nodes than this, a block is not worth a name if it can be avoided.
const FEW: u32 = 10;
/// The most transitions of a part that stays in a `mixed` block, where it reads as a comma or two.
const FEW_TRANSITIONS: u32 = 3;
/// Below this depth no block is split for its size, so that the limit on depth stays far away.
const DEEPEST_SPLIT: u32 = 50;

#[derive(Clone, Copy)]
pub(super) enum Member {
    /// A node of the flat net.
    Node(NodeIndex),
    /// The position of a later block.
    Block(usize),
}

pub(super) struct Block {
    pub keyword: Keyword,
    pub graph: Graph,
    pub members: Vec<Member>,
}

/// The blocks of the part `whole`, the top one first. Read backwards, each follows those inside it.
pub(super) fn gather(parts: &Parts, whole: Part) -> Vec<Block> {
    let mut opener = Opener { parts, slots: vec![Slot::Closed(0); parts.history.part_count() as usize] };
    let graph =
        Graph { kinds: vec![parts.history.kind(whole)], arcs: vec![], inputs: vec![0], outputs: vec![0] };
    let top = Subnet { graph, members: vec![whole] };
    let top =
        opener.opened(&top, &steps_within(parts, &top.members, |part| parts.form(part) == Form::Sequence));
    let mut blocks: Vec<Block> = Vec::new();
    let mut pending = vec![(top_keyword(parts, &top.members), top, 0, None::<(usize, usize)>)];
    while let Some((mut keyword, subnet, depth, parent)) = pending.pop() {
        if let Some((block, node)) = parent {
            blocks[block].members[node] = Member::Block(blocks.len());
        }
        let mut open = match keyword {
            Keyword::Mixed => steps_of_mixed(parts, &subnet.members),
            _ => steps_that_fit(
                parts,
                &subnet.members,
                keyword,
                if depth < DEEPEST_SPLIT { ROOM } else { u32::MAX },
            ),
        };
        if depth == limits::DEPTH {
            // No block may lie deeper, but a `mixed` one can hold all that is left.
            let all = steps_within(parts, &subnet.members, |_| true);
            if all.len() > open.len() {
                (keyword, open) = (Keyword::Mixed, all);
            }
        }
        let opened = opener.opened(&subnet, &open);
        let (keywords, groups) = runs::find(parts, &opened, keyword);
        let Subnet { graph, members } = fold(&opened.graph, &opened.members, &groups);
        let member = |(node, member)| match member {
            Folded::Kept(part) => Member::Node(part),
            Folded::Group(number, inner) => {
                pending.push((keywords[number], inner, depth + 1, Some((blocks.len(), node))));
                Member::Block(0)
            }
        };
        let members = members.into_iter().enumerate().map(member).collect();
        blocks.push(Block { keyword, graph, members });
    }
    blocks
}

/// The keyword under which the most of the top sequence stands in the top block.
fn top_keyword(parts: &Parts, sequence: &[Part]) -> Keyword {
    let with = |keyword| sequence.iter().filter(move |&&part| parts.form(part) == Form::Branching(keyword));
    let score =
        |keyword| (with(keyword).count(), with(keyword).map(|&part| parts.transitions(part)).sum::<u32>());
    let (and, or) = (score(Keyword::And), score(Keyword::Or));
    if and.0 + or.0 == 0 && with(Keyword::Mixed).count() == 1 && sequence.len() < FEW as usize {
        Keyword::Mixed
    } else if and > or {
        Keyword::And
    } else {
        Keyword::Or
    }
}

/// The steps at and below `members` that `opens` accepts, as it does all above them. Parents come first.
fn steps_within(parts: &Parts, members: &[Part], opens: impl Fn(Part) -> bool) -> Vec<Part> {
    let (mut pending, mut open) = (members.to_vec(), Vec::new());
    while let Some(part) = pending.pop() {
        if let Some(step) = parts.history.step(part).filter(|_| opens(part)) {
            open.push(part);
            pending.extend(step.members);
        }
    }
    open
}

/// The steps that a `mixed` block opens: its knot, the sequences in that, and the tiniest parts.
fn steps_of_mixed(parts: &Parts, members: &[Part]) -> Vec<Part> {
    let mut open = Vec::new();
    for &knot in members {
        let Some(step) = parts.history.step(knot) else { continue };
        open.push(knot);
        for &member in step.members {
            let is_tiny = parts.transitions(member) <= FEW_TRANSITIONS;
            open.extend(steps_within(parts, &[member], |part| match parts.form(part) {
                Form::Branching(keyword) => is_tiny && keyword != Keyword::Mixed,
                _ => true,
            }));
        }
    }
    open
}

/// The steps that an `and` or `or` block opens: the smallest first, so that the large ones get names.
fn steps_that_fit(parts: &Parts, members: &[Part], keyword: Keyword, room: u32) -> Vec<Part> {
    let own = Form::Branching(keyword);
    // Each with whether it is opened in any case.
    let mut pending: Vec<(Part, bool)> = members.iter().map(|&part| (part, false)).collect();
    let (mut open, mut candidates, mut size, mut branches) = (Vec::new(), BinaryHeap::new(), 0, false);
    loop {
        while let Some((part, is_due)) = pending.pop() {
            let form = parts.form(part);
            match parts.history.step(part) {
                Some(step) if form == Form::Sequence || (form == own && is_due) => {
                    open.push(part);
                    // Twins and self-loops are contracted two at a time, but are one choice or fork.
                    let is_one_of_many = form == own && step.members.len() == 2;
                    pending.extend(step.members.iter().map(|&member| (member, is_one_of_many)));
                }
                Some(_) if form == own => {
                    candidates.push(Reverse((parts.weight(part, keyword), part)));
                    size += 1;
                }
                _ => size += parts.weight(part, keyword),
            }
        }
        match candidates.pop() {
            Some(Reverse((weight, part)))
                if !branches || weight < FEW || size < FEW || size + weight <= room =>
            {
                pending.push((part, true));
                (size, branches) = (size - 1, true);
            }
            _ => return open,
        }
    }
}

/// What became of a part in the block at hand.
#[derive(Clone, Copy)]
enum Slot {
    Closed(NodeIndex),
    /// For each side, the innermost part that has the same ends there.
    Open([Part; 2]),
}

struct Opener<'a> {
    parts: &'a Parts,
    slots: Vec<Slot>,
}

impl Opener<'_> {
    /// `subnet` with the steps `open` substituted back. Its nodes are in the order of the file.
    fn opened(&mut self, subnet: &Subnet<Part>, open: &[Part]) -> Subnet<Part> {
        let history = &self.parts.history;
        let steps = || open.iter().filter_map(|&part| Some((part, history.step(part)?)));
        let mut members: Vec<Part> =
            subnet.members.iter().chain(steps().flat_map(|(_, step)| step.members)).copied().collect();
        members.iter().for_each(|&part| self.slots[part as usize] = Slot::Closed(0));
        for (part, step) in steps().rev() {
            let innermost = Side::BOTH.map(|side| match step.ends(side) {
                &[only] => self.innermost(step.members[only as usize], side),
                _ => part,
            });
            self.slots[part as usize] = Slot::Open(innermost);
        }
        members.retain(|&part| matches!(self.slots[part as usize], Slot::Closed(_)));
        members.sort_unstable_by_key(|&part| (self.parts.first_label(part), part));
        (0..).zip(&members).for_each(|(node, &part)| self.slots[part as usize] = Slot::Closed(node));
        let mut graph =
            Graph { kinds: members.iter().map(|&part| history.kind(part)).collect(), ..Graph::default() };
        let nets = steps().map(|(_, step)| (step.members, step.arcs));
        for (members, arcs) in nets.chain([(&subnet.members[..], &subnet.graph.arcs[..])]) {
            for &(from, to) in arcs {
                let targets = self.ends(vec![members[to as usize]], Side::In);
                for source in self.ends(vec![members[from as usize]], Side::Out) {
                    graph.arcs.extend(targets.iter().map(|&target| (source, target)));
                }
            }
        }
        [graph.inputs, graph.outputs] = Side::BOTH.map(|side| {
            self.ends(subnet.graph.ends(side).iter().map(|&end| subnet.members[end as usize]).collect(), side)
        });
        Subnet { graph, members }
    }

    fn innermost(&self, part: Part, side: Side) -> Part {
        match self.slots[part as usize] {
            Slot::Closed(_) => part,
            Slot::Open(innermost) => innermost[side as usize],
        }
    }

    /// The nodes that are the inputs, or the outputs, of the parts `pending`.
    fn ends(&self, mut pending: Vec<Part>, side: Side) -> Vec<NodeIndex> {
        let mut nodes = Vec::new();
        while let Some(part) = pending.pop() {
            let part = self.innermost(part, side);
            if let Slot::Closed(node) = self.slots[part as usize] {
                nodes.push(node);
            } else if let Some(step) = self.parts.history.step(part) {
                pending.extend(step.ends(side).iter().map(|&end| step.members[end as usize]));
            }
        }
        nodes
    }
}
