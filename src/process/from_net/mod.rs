//! Translates a hierarchy of nets to a process model, once for each definition.
//!
//! Every block is translated alone ([`free_choice`], [`mixed`]), to a fragment with one way in and one
//! way out. A refined transition then becomes a sub-process. A flowchart has no node for a place, so
//! the fragment of a refined place is copied into the process around it ([`fragments`]). This way of
//! putting the blocks together is our own. The answers and events of a flow are nodes until the end
//! ([`assemble`]), so that simplification keeps them.
//!
//! ```text
//! and Order { in -> [Pay = Payment] -> (paid = Checks) -> [Ship] -> out }
//! or Checks { in -> (due) -> [Audit], [Sample] -> (done) -> out }
//!
//!                                ┌─▶ Audit ──┐
//! start ─▶ sub-process Pay ─▶ split due     join ─▶ Ship ─▶ end
//!                                └─▶ Sample ─┘
//! ```

mod annotated;
mod answers;
mod assemble;
mod fragments;
mod free_choice;
mod lanes;
mod mixed;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use lanes::NO_ROLE;

use super::simplify::simplify;
use super::{FlowNode, FlowNodeKind, Note, Origin, Process, ProcessIndex, ProcessModel};
use crate::graph::{Graph, Keyword, Kind, NodeIndex, Side};
use crate::net::{Net, NetKey, NodeName};
use crate::recursion::{HeapStack, on_heap};
use annotated::{AnnotatedNet, Annotation};
use fragments::{FragmentIndex, Fragments};

/// A `mixed` block is not free-choice even after contraction, so gateways cannot express its choices.
#[derive(Clone, Debug, Default)]
pub(crate) struct NotFreeChoice {
    /// The innermost net with a name that holds the block.
    pub net: Option<String>,
}

impl NotFreeChoice {
    fn within(self, net: &Net) -> NotFreeChoice {
        NotFreeChoice { net: self.net.or_else(|| net.name().map(str::to_owned)) }
    }
}

impl ProcessModel {
    /// A model with the same sequences of tasks as `net`. It has only the labels that the author wrote.
    pub fn from_net(net: &Net) -> Result<ProcessModel, NotFreeChoice> {
        Translator::default().model(net)
    }

    /// The same, with what only a reader needs: the labelled states of flows, and every closed block.
    pub fn for_picture(net: &Net) -> Result<ProcessModel, NotFreeChoice> {
        Translator { is_for_picture: true, ..Translator::default() }.model(net)
    }
}

/// What the translation of a net depends on, from outside it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Setting {
    /// Whether it is a process of its own, whose outcomes are then end events.
    is_process: bool,
    role: Option<Arc<str>>,
    /// The places of the outcomes that are linked to `error:` arrows. Sorted.
    errors: Vec<NodeIndex>,
}

#[derive(Default)]
struct Translator {
    is_for_picture: bool,
    fragments: Fragments,
    fragment_of: FxHashMap<(NetKey, Setting), Option<FragmentIndex>>,
    processes: Vec<Process>,
    process_of: FxHashMap<(NetKey, Setting), ProcessIndex>,
    /// The copies of the net's texts, by the address of the original.
    texts: FxHashMap<*const str, Arc<str>>,
}

impl Translator {
    fn model(mut self, net: &Net) -> Result<ProcessModel, NotFreeChoice> {
        let setting = Setting { is_process: true, ..Setting::default() };
        on_heap(async |stack| self.process(stack, net, &setting).await)?;
        let [name, documentation] = [net.name(), net.documentation()].map(|text| self.share_some(text));
        Ok(ProcessModel { name, documentation, processes: self.processes })
    }

    async fn process(
        &mut self,
        stack: &mut HeapStack,
        net: &Net,
        setting: &Setting,
    ) -> Result<ProcessIndex, NotFreeChoice> {
        let key = (net.key(), setting.clone());
        if let Some(&known) = self.process_of.get(&key) {
            return Ok(known);
        }
        let fragment = self.fragment(stack, net, setting).await?;
        let graph = net.graph();
        let shows_states = self.is_for_picture && net.flow().is_some();
        let events = Side::BOTH.map(|side| FlowNode {
            label: self.share_some(event_label(net, &graph, side).filter(|_| !shows_states)),
            ..FlowNode::new(side.pick(FlowNodeKind::Start, FlowNodeKind::End))
        });
        let (whole, refined_states) = self.fragments.expand(stack, fragment, events).await;
        let mut process =
            Process { refined_states, notes: self.notes(net), ..assemble::process(simplify(whole)) };
        process.lanes = lanes::of(&process, setting.role.as_deref());
        self.processes.push(process);
        self.process_of.insert(key, self.processes.len() - 1);
        Ok(self.processes.len() - 1)
    }

    /// `None` if the block has nothing to show.
    async fn fragment(
        &mut self,
        stack: &mut HeapStack,
        net: &Net,
        setting: &Setting,
    ) -> Result<Option<FragmentIndex>, NotFreeChoice> {
        let key = (net.key(), setting.clone());
        if let Some(&known) = self.fragment_of.get(&key) {
            return Ok(known);
        }
        let graph = net.graph().into_owned();
        let ways_out = graph.ways(Side::Out);
        let mut annotations = Vec::with_capacity(ways_out.len());
        for node in graph.nodes() {
            let annotation =
                self.annotation(stack, net, setting, node, graph.kind(node), ways_out[node as usize]);
            annotations.push(annotation.await.map_err(|error| error.within(net))?);
        }
        let mut block = AnnotatedNet { annotations, graph };
        self.add_answers(net, setting, &mut block);
        let fragment = match net.keyword() {
            Keyword::And | Keyword::Or | Keyword::Flow => self.fragments.add_free_choice(block),
            Keyword::Mixed => {
                mixed::translate(block, &mut self.fragments).map_err(|error| error.within(net))?
            }
        };
        self.fragment_of.insert(key, fragment);
        Ok(fragment)
    }

    async fn annotation(
        &mut self,
        stack: &mut HeapStack,
        net: &Net,
        setting: &Setting,
        node: NodeIndex,
        kind: Kind,
        ways_out: u32,
    ) -> Result<Annotation, NotFreeChoice> {
        let role = net.role(node, setting.role.as_deref());
        // The role from outside is a copy already, and lives no longer than its setting.
        let role = if role == setting.role.as_deref() { setting.role.clone() } else { self.share_some(role) };
        let NodeName::Written(name) = net.node_name(node) else {
            return Ok(Annotation { role, ..Annotation::default() });
        };
        let origin = Some(Origin { within: None, name: self.share(name) });
        let label = self.share_some(net.label(node));
        let documentation = match (
            net.note(node).filter(|_| kind == Kind::Transition),
            net.refinement(node).and_then(Net::documentation),
        ) {
            (Some(own), Some(inner)) => Some(format!("{own}\n\n{inner}").into()),
            (own, inner) => self.share_some(own.or(inner)),
        };
        let (step_kind, inner) = (net.step_kind(node), Setting { role: role.clone(), ..Setting::default() });
        let activity = |kind, label| FlowNode {
            label,
            documentation,
            origin: origin.clone(),
            role: role.clone(),
            step_kind,
            ..FlowNode::new(kind)
        };
        let closed = net.refinement(node).filter(|_| self.is_for_picture);
        let activity = match (kind, net.child(node)) {
            (_, None) if closed.is_some() => {
                let label = label.clone().or_else(|| self.share_some(closed.and_then(Net::name)));
                Some(FlowNode { is_closed: true, ..activity(FlowNodeKind::Task, label) })
            }
            (Kind::Place, None) => None,
            (Kind::Place, Some(child)) => stack
                .run(|stack| self.fragment(stack, child, &inner))
                .await?
                .map(|fragment| activity(fragment.placeholder(), None)),
            (Kind::Transition, None) => label.is_some().then(|| activity(FlowNodeKind::Task, label.clone())),
            (Kind::Transition, Some(child)) => {
                let is_error = |&(_, arrow): &_| {
                    net.arrow_label(arrow).is_some_and(|label| label.event_kind().is_some())
                };
                let mut errors: Vec<NodeIndex> =
                    child.linked_outcomes(net).filter(is_error).map(|(place, _)| place).collect();
                errors.sort_unstable();
                let setting = Setting { is_process: true, errors, ..inner };
                let process = stack.run(|stack| self.process(stack, child, &setting)).await?;
                let label = label.clone().or_else(|| self.share_some(child.name()));
                let mut part = activity(self.fragments.add_sub_process(process).placeholder(), label);
                if let ([only], true) = (&self.processes[process].lanes[..], self.is_for_picture) {
                    part.role = Some(only.label.clone());
                }
                Some(part)
            }
        };
        let question = label.filter(|label| kind == Kind::Place && ways_out > 1 && !label.trim().is_empty());
        Ok(Annotation {
            activity,
            entry: origin.clone(),
            exit: origin,
            questions: Vec::from_iter(question),
            note: self.share_some(net.note(node).filter(|_| kind == Kind::Place && self.is_for_picture)),
            role,
        })
    }

    /// The notes on the states of the process, and the documentation of the nets that refine them, each text once.
    fn notes(&mut self, net: &Net) -> Vec<Note> {
        let mut notes = Vec::new();
        let (mut visited, mut noted) = (FxHashSet::default(), FxHashSet::default());
        let mut blocks = vec![net];
        while let Some(block) = blocks.pop() {
            for (node, text) in block.notes_on_states().filter(|(_, text)| noted.insert(text.as_ptr())) {
                notes.push(Note { title: self.share_some(block.label(node)), text: self.share(text) });
            }
            for (node, child) in block.children().filter(|(_, child)| child.border() == Kind::Place) {
                if let Some(text) = child.documentation().filter(|text| noted.insert(text.as_ptr())) {
                    let title = self.share_some(block.label(node).or(child.name()));
                    notes.push(Note { title, text: self.share(text) });
                }
                if visited.insert(child.key()) {
                    blocks.push(child);
                }
            }
        }
        notes
    }

    /// Copies a text of the net once, however many definitions have it.
    fn share(&mut self, text: &str) -> Arc<str> {
        self.texts.entry(text).or_insert_with(|| text.into()).clone()
    }

    fn share_some(&mut self, text: Option<&str>) -> Option<Arc<str>> {
        text.map(|text| self.share(text))
    }
}

/// The label of the one place where a case starts or ends, unless a choice there will show it.
fn event_label<'net>(net: &'net Net, graph: &Graph, side: Side) -> Option<&'net str> {
    let only = |nodes: &[NodeIndex]| nodes.first().copied().filter(|_| nodes.len() == 1);
    let (successors, predecessors) = (graph.successors(), graph.predecessors());
    let mut node = only(graph.ends(side))?;
    while matches!(net.node_name(node), NodeName::Completion(at, _) if at == side) {
        node = only(side.pick(&successors, &predecessors).of(node))?;
    }
    let ways_out = successors.of(node).len() + usize::from(graph.outputs.contains(&node));
    net.label(node)
        .filter(|label| graph.kind(node) == Kind::Place && ways_out == 1 && !label.trim().is_empty())
}
