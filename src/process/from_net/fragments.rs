//! Translated blocks, which refer to one another until a process is put together from them.

use super::annotated::AnnotatedNet;
use super::free_choice;
use crate::graph::NodeIndex;
use crate::process::simplify::simplify;
use crate::process::workflow_graph::WorkflowGraph;
use crate::process::{FlowNode, FlowNodeKind, Origin, ProcessIndex};
use crate::recursion::HeapStack;

#[derive(Default)]
pub(super) struct Fragments(Vec<Fragment>);

enum Fragment {
    /// What lies between its start and its end takes the place of the placeholder. It is never empty.
    Inline(WorkflowGraph),
    /// The placeholder becomes a sub-process.
    SubProcess(ProcessIndex),
}

#[derive(Clone, Copy)]
pub(super) struct FragmentIndex(usize);

impl FragmentIndex {
    /// Inside a fragment, a sub-process stands for another fragment, since both are entered and left once.
    pub fn placeholder(self) -> FlowNodeKind {
        FlowNodeKind::SubProcess(self.0)
    }
}

impl Fragments {
    /// `None` if the block holds neither work nor a question.
    pub fn add_free_choice(&mut self, block: AnnotatedNet) -> Option<FragmentIndex> {
        let has_work = block.annotations.iter().any(|annotation| annotation.activity.is_some());
        if !has_work && block.annotations.iter().all(|annotation| annotation.questions.is_empty()) {
            return None;
        }
        let graph = simplify(free_choice::translate(block));
        (has_work || graph.nodes.iter().any(|node| node.is_question))
            .then(|| self.add(Fragment::Inline(graph)))
    }

    pub fn add_sub_process(&mut self, process: ProcessIndex) -> FragmentIndex {
        self.add(Fragment::SubProcess(process))
    }

    fn add(&mut self, fragment: Fragment) -> FragmentIndex {
        self.0.push(fragment);
        FragmentIndex(self.0.len() - 1)
    }

    /// `fragment` between two events and with no placeholder left, and the refined states in it.
    pub async fn expand(
        &self,
        stack: &mut HeapStack,
        fragment: Option<FragmentIndex>,
        [start, end]: [FlowNode; 2],
    ) -> (WorkflowGraph, Vec<Origin>) {
        let mut inliner =
            Inliner { fragments: &self.0, whole: WorkflowGraph::default(), refined_states: Vec::new() };
        let mut last = inliner.whole.add(start);
        if let Some(fragment) = fragment {
            let (entry, exit) = inliner.copy_node(stack, FlowNode::new(fragment.placeholder()), None).await;
            inliner.whole.edges.push((last, entry));
            last = exit;
        }
        let end = inliner.whole.add(end);
        inliner.whole.edges.push((last, end));
        (inliner.whole, inliner.refined_states)
    }
}

/// Each of its methods returns the entry and the exit of the copy that it makes.
struct Inliner<'a> {
    fragments: &'a [Fragment],
    whole: WorkflowGraph,
    refined_states: Vec<Origin>,
}

impl Inliner<'_> {
    async fn copy_node(
        &mut self,
        stack: &mut HeapStack,
        mut node: FlowNode,
        mut within: Option<usize>,
    ) -> (NodeIndex, NodeIndex) {
        node.origin = node.origin.map(|origin| Origin { within, ..origin });
        match node.kind.sub_process().map(|fragment| &self.fragments[fragment]) {
            None => {}
            Some(&Fragment::SubProcess(process)) => node.kind = FlowNodeKind::SubProcess(process),
            Some(Fragment::Inline(graph)) => {
                // A subnet of a `mixed` block has no origin: its names are those of the block.
                if let Some(state) = node.origin {
                    within = Some(self.refined_states.len());
                    self.refined_states.push(state);
                }
                return stack.run(|stack| self.copy_graph(stack, graph, within)).await;
            }
        }
        let index = self.whole.add(node);
        (index, index)
    }

    async fn copy_graph(
        &mut self,
        stack: &mut HeapStack,
        graph: &WorkflowGraph,
        within: Option<usize>,
    ) -> (NodeIndex, NodeIndex) {
        let end = graph.indices().end - 1;
        let inner = &graph.nodes[1..end as usize];
        let mut copies = Vec::with_capacity(inner.len());
        for node in inner {
            copies.push(self.copy_node(stack, node.clone(), within).await);
        }
        let entry_of = |index: NodeIndex| copies[index as usize - 1].0;
        let exit_of = |index: NodeIndex| copies[index as usize - 1].1;
        let (mut entry, mut exit) = (0, 0);
        for &(from, to) in &graph.edges {
            match (from == 0, to == end) {
                (true, _) => entry = entry_of(to),
                (_, true) => exit = exit_of(from),
                _ => self.whole.edges.push((exit_of(from), entry_of(to))),
            }
        }
        (entry, exit)
    }
}
