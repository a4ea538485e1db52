//! A `mixed` block, which need not be free-choice.
//!
//! Its proof says that contraction leaves a free-choice net. So the subnets that contraction finds
//! are translated as if the author had written them as blocks. That also rids the model of places
//! that only repeat what others say.

use super::block::{Content, completions};
use super::flow::{Element, Origin, Role};
use super::model::Parts;
use crate::analysis::contract::contract;
use crate::analysis::petri::PetriNet;
use crate::emit::EmitError;
use crate::graph::{Graph, Keyword, Kind, NodeIndex, Side};

/// A node of the block, or a subnet that contraction found.
#[derive(Clone, Copy)]
struct Piece<'net> {
    content: Content<'net>,
    /// Where it is first mentioned.
    position: NodeIndex,
    /// For a transition, the place before it and the place after it.
    around: [Option<Origin<'net>>; 2],
}

/// Like [`Parts::add`], for any block that was proved sub-sound.
pub(super) fn add<'net>(
    parts: &mut Parts<'net>,
    graph: &Graph,
    contents: &[Content<'net>],
) -> Result<Option<usize>, EmitError> {
    let rings = completions(graph);
    let completed = graph.completed(rings);
    let contraction = contract(&PetriNet::from(&completed));
    let rest = contraction.net.shape();
    if !rest.is_free_choice() {
        let reason = "a `mixed` block has a choice that BPMN's gateways cannot express".to_owned();
        return Err(EmitError::Unsupported { reason });
    }
    let ring = vec![Content::default(); rings as usize];
    let mut pieces = single_nodes(&completed, &[&ring, contents, &ring].concat());
    let select = |pieces: &[Piece<'net>], members: &[u32]| -> Vec<Piece<'net>> {
        members.iter().map(|&member| pieces[member as usize]).collect()
    };
    let history = &contraction.history;
    for step in (0..history.part_count()).filter_map(|part| history.step(part)) {
        let members = select(&pieces, step.members);
        let [input, output] = Side::BOTH.map(|side| members[step.ends(side)[0] as usize]);
        let around = [input.around[0], output.around[1]];
        let mut work = members.iter().filter_map(|member| member.content.body);
        let body = match (work.next(), work.next()) {
            (None, _) => None,
            // Every member of parallel work or of a chain is visited exactly once.
            (Some(body), None) if step.keyword == Keyword::And || step.is_chain() => Some(body),
            _ => add_subnet(parts, history.graph(step), &members, around)
                .map(|part| Element::new(Role::Part(part), None)),
        };
        pieces.push(Piece {
            content: Content { body, entry: input.content.entry, exit: output.content.exit },
            position: members.iter().map(|member| member.position).min().unwrap_or_default(),
            around,
        });
    }
    Ok(add_subnet(parts, rest, &select(&pieces, &contraction.parts), [None; 2]))
}

fn single_nodes<'net>(graph: &Graph, contents: &[Content<'net>]) -> Vec<Piece<'net>> {
    let neighbours = [graph.predecessors(), graph.successors()];
    let piece = |node: NodeIndex| Piece {
        content: contents[node as usize],
        position: node,
        around: neighbours.each_ref().map(|side| contents[*side.of(node).iter().min()? as usize].entry),
    };
    graph.nodes().map(piece).collect()
}

/// Translates a subnet with its members in the author's order, which is that of the branches.
///
/// A choice between its input transitions is made at a place outside it, and takes that name.
fn add_subnet<'net>(
    parts: &mut Parts<'net>,
    mut graph: Graph,
    members: &[Piece<'net>],
    [before, after]: [Option<Origin<'net>>; 2],
) -> Option<usize> {
    let mut order: Vec<NodeIndex> = graph.nodes().collect();
    order.sort_unstable_by_key(|&node| members[node as usize].position);
    let mut renumbered = vec![0; order.len()];
    (0..).zip(&order).for_each(|(new, &old)| renumbered[old as usize] = new);
    graph.kinds = order.iter().map(|&node| graph.kind(node)).collect();
    let arc_ends = graph.arcs.iter_mut().flat_map(|(from, to)| [from, to]);
    for node in arc_ends.chain(&mut graph.inputs).chain(&mut graph.outputs) {
        *node = renumbered[*node as usize];
    }
    let mut contents: Vec<Content<'net>> = order.iter().map(|&node| members[node as usize].content).collect();
    if graph.border() == Kind::Transition && graph.inputs.len() + graph.outputs.len() > 2 {
        graph = graph.completed(1);
        contents.insert(0, Content { exit: before, ..Content::default() });
        contents.push(Content { entry: after, ..Content::default() });
    }
    parts.add(&graph, &contents)
}
