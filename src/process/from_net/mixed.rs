//! Translates a `mixed` block, which need not be free-choice. The method is our own.
//!
//! The block's proof says that contraction leaves a free-choice net. So the subnets that contraction
//! finds are translated as if the author had written them as blocks. That also rids the model of places
//! that only repeat what others say.
//!
//! ```text
//! [Start] -> (draft), (waiting) -> [Send]
//! (draft) -> [Edit] -> (draft)
//! ```
//!
//! This is not free-choice: `Edit` and `Send` share `draft`, and only `Send` needs `waiting`. Contraction
//! makes one place of `draft` and `Edit`, whose fragment is the loop. `Send` then has no rival.

use std::sync::Arc;

use super::NotFreeChoice;
use super::annotated::{AnnotatedNet, Annotation, questions_of};
use super::fragments::{FragmentIndex, Fragments};
use crate::analysis::contract::contract;
use crate::graph::{Graph, Keyword, Kind, NodeIndex, PetriNet, Side};
use crate::process::FlowNode;

/// A node of the block, or a subnet that contraction found.
struct Contracted {
    annotation: Annotation,
    /// Where it is first mentioned.
    position: NodeIndex,
    /// For a transition, the first place of the block before it and the first after it.
    places_around: [Option<NodeIndex>; 2],
    /// For a transition, the questions of the places before it.
    questions_before: Vec<Arc<str>>,
}

/// Like [`Fragments::add_free_choice`], for any block that was proved sub-sound.
pub(super) fn translate(
    block: AnnotatedNet,
    fragments: &mut Fragments,
) -> Result<Option<FragmentIndex>, NotFreeChoice> {
    let block = block.with_source_and_sink();
    let contraction = contract(&PetriNet::from(&block.graph));
    let rest = contraction.net.graph.clone();
    if !rest.is_free_choice() {
        return Err(NotFreeChoice::default());
    }
    let history = &contraction.history;
    // Numbered as the history numbers them: the nodes of the block, and then one for each step.
    let mut all = single_nodes(block);
    for step in (0..history.part_count()).filter_map(|part| history.step(part)) {
        let members = || step.members.iter().map(|&member| &all[member as usize]);
        let [input, output] = Side::BOTH.map(|side| &all[step.members[step.ends(side)[0] as usize] as usize]);
        let places_around = [input.places_around[0], output.places_around[1]];
        let mut work = members().filter_map(|member| member.annotation.activity.as_ref());
        // Every member of parallel work or of a chain is visited exactly once.
        let has_choices = step.keyword == Keyword::Or && !step.is_chain();
        let activity = match (work.next(), work.next()) {
            (only, None) if !has_choices => only.cloned(),
            _ => {
                let subnet = subnet(history.graph(step), step.members, &all);
                let subnet = between_outer_places(subnet, &all, places_around, &input.questions_before);
                fragments.add_free_choice(subnet).map(|fragment| FlowNode::new(fragment.placeholder()))
            }
        };
        let outputs =
            step.outputs.iter().map(|&output| &all[step.members[output as usize] as usize].annotation);
        let annotation = Annotation {
            activity,
            entry: input.annotation.entry.clone(),
            exit: output.annotation.exit.clone(),
            questions: questions_of(outputs),
            role: output.annotation.role.clone(),
            note: output.annotation.note.clone(),
        };
        let questions_before = input.questions_before.clone();
        let position = members().map(|member| member.position).min().unwrap_or_default();
        all.push(Contracted { annotation, position, places_around, questions_before });
    }
    Ok(fragments.add_free_choice(subnet(rest, &contraction.parts, &all)))
}

fn single_nodes(AnnotatedNet { graph, annotations }: AnnotatedNet) -> Vec<Contracted> {
    let neighbours = [graph.predecessors(), graph.successors()];
    let single = |node: NodeIndex| Contracted {
        annotation: annotations[node as usize].clone(),
        position: node,
        places_around: neighbours.each_ref().map(|side| side.of(node).iter().copied().min()),
        questions_before: questions_of(
            neighbours[0].of(node).iter().map(|&place| &annotations[place as usize]),
        ),
    };
    graph.nodes().map(single).collect()
}

/// `graph`, whose node `n` is `all[members[n]]`, in the author's order, which is that of the branches.
fn subnet(mut graph: Graph, members: &[u32], all: &[Contracted]) -> AnnotatedNet {
    let member = |node: NodeIndex| &all[members[node as usize] as usize];
    let mut order: Vec<NodeIndex> = graph.nodes().collect();
    order.sort_unstable_by_key(|&node| member(node).position);
    let mut renumbered = vec![0; order.len()];
    (0..).zip(&order).for_each(|(new, &old)| renumbered[old as usize] = new);
    graph.kinds = order.iter().map(|&node| graph.kind(node)).collect();
    let arc_ends = graph.arcs.iter_mut().flat_map(|(from, to)| [from, to]);
    for node in arc_ends.chain(&mut graph.inputs).chain(&mut graph.outputs) {
        *node = renumbered[*node as usize];
    }
    let annotations = order.iter().map(|&node| member(node).annotation.clone()).collect();
    AnnotatedNet { graph, annotations }
}

/// Alternative first or last transitions part and meet at places outside, and the gateways come from those.
fn between_outer_places(
    subnet: AnnotatedNet,
    all: &[Contracted],
    places: [Option<NodeIndex>; 2],
    questions: &[Arc<str>],
) -> AnnotatedNet {
    if subnet.graph.border() == Kind::Place || subnet.graph.inputs.len() + subnet.graph.outputs.len() == 2 {
        return subnet;
    }
    let mut subnet = subnet.with_source_and_sink();
    for (side, place) in Side::BOTH.into_iter().zip(places) {
        let outside = place.map(|place| all[place as usize].annotation.clone()).unwrap_or_default();
        let questions = side.pick(questions, &[]).to_vec();
        subnet.annotations[subnet.graph.ends(side)[0] as usize] =
            Annotation { activity: None, questions, ..outside };
    }
    subnet
}
