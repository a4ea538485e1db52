//! One free-choice block as elements and flows.
//!
//! Transitions with the same input places form a cluster, which first waits for all of those places
//! and then chooses. A choice made at each place could send the tokens different ways, and deadlock.

use super::flow::{Element, Flow, Gate, Origin, Role};
use crate::graph::{Adjacency, Graph, Kind, NodeIndex};

/// What a node of a block brings with it.
#[derive(Clone, Copy, Default)]
pub(super) struct Content<'net> {
    /// The work that is done there, if any.
    pub body: Option<Element<'net>>,
    /// What a join before the node is named after.
    pub entry: Option<Origin<'net>>,
    /// What a split after the node is named after.
    pub exit: Option<Origin<'net>>,
}

/// A place, a cluster or a transition. Each becomes a join, a body and a split, as far as it needs them.
struct Station<'net> {
    join: Gate,
    content: Content<'net>,
    split: Gate,
}

/// Translates a sound workflow net that is free-choice once it is completed.
pub(super) fn translate<'net>(graph: &Graph, contents: &[Content<'net>]) -> Flow<'net> {
    let completions = completions(graph);
    let graph = graph.completed(completions);
    let content = |node: NodeIndex| {
        let event = |role| Content { body: Some(Element::new(role, None)), ..Content::default() };
        match node {
            0 => event(Role::Start),
            _ if node == graph.outputs[0] => event(Role::End),
            _ => {
                let written = node.checked_sub(completions).and_then(|node| contents.get(node as usize));
                written.copied().unwrap_or_default()
            }
        }
    };
    // Node `n` is station `2n`, and the cluster whose first place is `n` is station `2n + 1`.
    let station = |index: NodeIndex| {
        let content = content(index / 2);
        match index % 2 {
            0 => Station { join: Gate::Exclusive, content, split: Gate::Parallel },
            _ => Station {
                join: Gate::Parallel,
                content: Content { body: None, entry: None, exit: content.exit },
                split: Gate::Exclusive,
            },
        }
    };
    connect(2 * graph.kinds.len(), &links(&graph), station)
}

/// How many completions give the net a source place and a sink place of its own.
pub(super) fn completions(graph: &Graph) -> u32 {
    if graph.border() == Kind::Place { 2 } else { 1 }
}

/// The arcs between stations: from a place to its cluster, on to a transition, and on to a place.
fn links(graph: &Graph) -> Vec<(NodeIndex, NodeIndex)> {
    let (successors, predecessors) = (graph.successors(), graph.predecessors());
    let first_place: Vec<NodeIndex> =
        graph.nodes().map(|node| predecessors.of(node).iter().copied().min().unwrap_or(node)).collect();
    let cluster = |transition: NodeIndex| 2 * first_place[transition as usize] + 1;
    let mut links = Vec::with_capacity(2 * graph.kinds.len());
    for node in graph.nodes() {
        let next = successors.of(node);
        match graph.kind(node) {
            Kind::Place => links.extend(next.first().map(|&transition| (2 * node, cluster(transition)))),
            Kind::Transition => {
                links.push((cluster(node), 2 * node));
                links.extend(next.iter().map(|place| (2 * node, 2 * place)));
            }
        }
    }
    links
}

fn connect<'net>(
    count: usize,
    links: &[(NodeIndex, NodeIndex)],
    station: impl Fn(NodeIndex) -> Station<'net>,
) -> Flow<'net> {
    let onward = Adjacency::new(count, links.iter().copied());
    let back = Adjacency::new(count, links.iter().map(|&(from, to)| (to, from)));
    let mut flow = Flow::default();
    let mut spans = Vec::with_capacity(count);
    for index in 0..count as NodeIndex {
        let Station { join, content, split } = station(index);
        let join = (back.of(index).len() > 1).then(|| Element::new(Role::Join(join), content.entry));
        let split = (onward.of(index).len() > 1).then(|| Element::new(Role::Split(split), content.exit));
        let first = flow.indices().end;
        flow.elements.extend([join, content.body, split].into_iter().flatten());
        let span = first..flow.indices().end;
        flow.flows.extend(span.clone().zip(span.clone().skip(1)));
        spans.push(span);
    }
    for &(from, mut to) in links {
        let Some(source) = spans[from as usize].clone().next_back() else { continue };
        // A station without elements has one way in and one way out.
        while spans[to as usize].is_empty() {
            to = onward.of(to)[0];
        }
        flow.flows.push((source, spans[to as usize].start));
    }
    flow
}
