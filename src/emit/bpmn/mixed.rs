//! A `mixed` block, which need not be free-choice.
//!
//! Its proof says that contraction leaves a free-choice net. So the subnets that contraction finds
//! are translated as if the author had written them as blocks.

use super::block::{Content, completions};
use super::flow::{Element, Role};
use super::model::Parts;
use crate::analysis::contract::{Step, contract};
use crate::analysis::petri::PetriNet;
use crate::emit::EmitError;
use crate::graph::{Graph, Keyword, NodeIndex};

/// Like [`Parts::add`], for any block that was proved sub-sound.
pub(super) fn add<'net>(
    parts: &mut Parts<'net>,
    graph: &Graph,
    contents: &[Content<'net>],
) -> Result<Option<usize>, EmitError> {
    let rings = completions(graph);
    let completed = graph.completed(rings);
    if completed.is_free_choice() {
        // This keeps the author's order of branches. Only contraction can tell that an empty
        // parallel branch is needless because a choice or a loop runs beside it.
        let part = parts.add(graph, contents);
        if !part.is_some_and(|part| parts.flow(part).has_empty_parallel_branch()) {
            return Ok(part);
        }
    }
    let contraction = contract(&PetriNet::from(&completed));
    let rest = contraction.net.shape();
    if !rest.is_free_choice() {
        let reason = "a `mixed` block has a choice that BPMN's gateways cannot express".to_owned();
        return Err(EmitError::Unsupported { reason });
    }
    let ring = vec![Content::default(); rings as usize];
    let mut all = [&ring, contents, &ring].concat();
    let select = |all: &[Content<'net>], members: &[u32]| -> Vec<Content<'net>> {
        members.iter().map(|&member| all[member as usize]).collect()
    };
    let history = &contraction.history;
    for step in (0..history.part_count()).filter_map(|part| history.step(part)) {
        let members = select(&all, step.members);
        let only = |ends: &[NodeIndex]| (ends.len() == 1).then(|| members[ends[0] as usize]);
        let mut work = members.iter().filter_map(|member| member.body);
        let body = match (work.next(), work.next()) {
            (None, _) => None,
            (Some(body), None) if visits_all_once(step) => Some(body),
            _ => parts.add(&history.graph(step), &members).map(|part| Element::new(Role::Part(part), None)),
        };
        all.push(Content {
            body,
            entry: only(step.inputs).and_then(|input| input.entry),
            exit: only(step.outputs).and_then(|output| output.exit),
        });
    }
    Ok(parts.add(&rest, &select(&all, &contraction.parts)))
}

/// Whether the subnet is parallel work or a plain chain.
fn visits_all_once(step: Step<'_>) -> bool {
    step.keyword == Keyword::And
        || (step.inputs.len(), step.outputs.len(), step.arcs.len() + 1) == (1, 1, step.members.len())
}
