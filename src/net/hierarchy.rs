//! The hierarchy, as a graph of shared definitions.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use rpds::RedBlackTreeMapSync;
use rustc_hash::{FxHashMap, FxHashSet};

use super::link::OutcomeLink;
use super::properties::Survey;
use super::size::Measure;
use super::{Block, Names, NetError, NodeName};
use crate::flow::Flow;
use crate::graph::{Graph, Keyword, Kind, NodeIndex, Side};
use crate::limits;
use crate::name;
use crate::recursion::{HeapStack, drop_in_turn, on_heap};
use crate::wording::excerpt;

/// Up to this many nodes, a variant of a block is measured afresh, and only on demand.
const SMALL_BLOCK: usize = 32;

/// A sub-sound workflow net: one block, with other nets in place of some of its nodes.
///
/// Get one from a [`Compilation`](crate::Compilation) or a [`BlockBuilder`](super::BlockBuilder).
/// Cloning is cheap, and a net that is used many times is stored once.
#[derive(Clone)]
pub struct Net {
    pub(super) body: Arc<Body>,
    /// Completions alternate between `pc` and `tc`, so their number says everything.
    pub(super) completions: u32,
    /// Only for a net that stands in another, in place of a step with answers.
    pub(super) link: Option<Arc<OutcomeLink>>,
    title: Option<Arc<Title>>,
}

struct Title {
    name: Box<str>,
    documentation: Option<Arc<str>>,
}

pub(super) struct Body {
    pub block: Arc<Block>,
    /// Persistent, so that substituting into a large block does not copy it.
    pub children: RedBlackTreeMapSync<NodeIndex, Net>,
    /// Whether the children stay closed, each standing as the node that it replaced.
    pub closed: bool,
    depth: u32,
    pub measure: OnceLock<Measure>,
    pub survey: OnceLock<Survey>,
}

impl Drop for Body {
    fn drop(&mut self) {
        if !self.children.is_empty() {
            let children = std::mem::replace(&mut self.children, RedBlackTreeMapSync::new_sync());
            drop_in_turn(children);
        }
    }
}

/// Equal for two uses of one definition, while both are alive. The key for work done once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NetKey(usize, u32);

impl Net {
    pub(crate) fn new(block: Block) -> Net {
        let body = Body {
            block: Arc::new(block),
            children: RedBlackTreeMapSync::new_sync(),
            closed: false,
            depth: 0,
            measure: OnceLock::new(),
            survey: OnceLock::new(),
        };
        Net { body: Arc::new(body), completions: 0, link: None, title: None }
    }

    /// The outermost name that the net was given, if any.
    pub fn name(&self) -> Option<&str> {
        self.title.as_ref().map(|title| &*title.name)
    }

    /// The name as messages show it.
    pub(crate) fn quoted_name(&self) -> String {
        format!("`{}`", excerpt(self.name().unwrap_or_default()))
    }

    /// The same net under a name, which titles its pictures.
    #[must_use]
    pub fn named(self, name: &str) -> Net {
        self.titled(name, None)
    }

    /// Whether the inputs and outputs are places or transitions.
    pub fn border(&self) -> Kind {
        let border = self.body.block.graph().border();
        if self.completions.is_multiple_of(2) { border } else { border.other() }
    }

    /// The place or transition completion: `pc` or `tc`. It changes nothing if the net already
    /// has that kind of border.
    #[must_use]
    pub fn completed(mut self, border: Kind) -> Net {
        self.completions += u32::from(self.border() != border);
        self
    }

    /// This net with `replacement` in place of the node that `path` names, from the top block down.
    ///
    /// The replacement is completed if its border is not of the node's kind. If the node is a step of a flow, its
    /// answers are linked to the outcomes of the replacement.
    ///
    /// # Errors
    ///
    /// If there is no such node, it is already refined, its answers do not fit, or the result is nested too deeply.
    pub fn substitute(&self, path: &[impl AsRef<str>], replacement: &Net) -> Result<Net, NetError> {
        let shown = || path.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(".");
        let way = self.way_to(path).unwrap_or_default();
        match way.last() {
            None => Err(NetError::NoSuchNode { path: shown() }),
            Some((net, node)) if net.body.children.contains_key(node) => {
                Err(NetError::AlreadyRefined { path: shown() })
            }
            Some(_) => {
                way.iter().rev().try_fold(replacement.clone(), |child, &(net, node)| net.variant(node, child))
            }
        }
    }

    /// For each name of `path`, the net that has that node, and its index in the [`Block`].
    pub(crate) fn way_to(&self, path: &[impl AsRef<str>]) -> Option<Vec<(&Net, NodeIndex)>> {
        let mut way: Vec<(&Net, NodeIndex)> = Vec::with_capacity(path.len());
        for segment in path {
            let net = way.last().map_or(Some(self), |&(outer, node)| outer.body.child(node))?;
            way.push((net, net.body.block.find(&name::normalised(segment.as_ref().into()))?));
        }
        Some(way)
    }

    /// This net with another child at one node.
    fn variant(&self, node: NodeIndex, child: Net) -> Result<Net, NetError> {
        let variant = self.refined([(node, child)])?;
        // A large block may have as many variants as nodes, so each is worked out from the last.
        if self.body.block.graph().kinds.len() > SMALL_BLOCK
            && let Some(child) = variant.body.child(node)
        {
            let measure = self.body.measure_with(node, child);
            variant.body.survey.get_or_init(|| self.body.survey().with(&self.body.block, node, child));
            variant.body.measure.get_or_init(|| measure);
        }
        Ok(variant)
    }

    /// This net with only the blocks open whose id has at most `depth` segments.
    ///
    /// A block that stays closed is the node that it replaced, so the result is sub-sound too.
    #[must_use]
    pub fn truncated(&self, depth: u32) -> Net {
        on_heap(async |stack| self.truncated_once(stack, depth, &mut FxHashMap::default()).await)
    }

    async fn truncated_once(
        &self,
        stack: &mut HeapStack,
        depth: u32,
        done: &mut FxHashMap<(*const Body, u32), Arc<Body>>,
    ) -> Net {
        if self.depth() <= depth {
            return self.clone();
        }
        let key = (Arc::as_ptr(&self.body), depth);
        if !done.contains_key(&key) {
            let mut children = self.body.children.clone();
            if depth > 0 {
                for (&node, child) in self.body.children.iter().filter(|(_, child)| child.depth() >= depth) {
                    children.insert_mut(
                        node,
                        stack.run(|stack| child.truncated_once(stack, depth - 1, done)).await,
                    );
                }
            }
            done.insert(key, self.body.with(children, depth == 0, depth));
        }
        Net { body: done[&key].clone(), ..self.clone() }
    }

    /// This net with the given children, keyed by their nodes' indices in the [`Block`].
    pub(crate) fn refined(&self, new: impl IntoIterator<Item = (NodeIndex, Net)>) -> Result<Net, NetError> {
        let mut children = self.body.children.clone();
        let mut depth = self.depth();
        for (node, mut child) in new {
            depth = depth.max(child.depth() + 1);
            // A variant of the child that stands there has its link already.
            if !children.contains_key(&node) {
                let link = self.body.block.link(node, &child.body.block).map_err(|mismatch| {
                    let step = format!("`{}`", self.names().written(node).unwrap_or_default());
                    NetError::OutcomeMismatch {
                        reason: mismatch.describe(self, &step, &child, "its replacement"),
                    }
                });
                child.link = link?.map(Arc::new);
            }
            children.insert_mut(node, child.completed(self.body.block.graph().kind(node)));
        }
        if depth > limits::DEPTH {
            return Err(NetError::TooDeep);
        }
        // Blocks that were closed must not spring open, so they become the plain nodes they stand as.
        if self.body.closed {
            for node in self.body.children.keys() {
                children.remove_mut(node);
            }
        }
        Ok(Net { body: self.body.with(children, false, depth), ..self.clone() })
    }

    /// Whether any block in it is a flow, even one that is closed.
    pub(crate) fn holds_flow(&self) -> bool {
        let (mut pending, mut seen) = (vec![self], FxHashSet::default());
        while let Some(net) = pending.pop() {
            if net.flow().is_some() {
                return true;
            }
            pending.extend(net.body.children.values().filter(|child| seen.insert(Arc::as_ptr(&child.body))));
        }
        false
    }

    /// Gives the net a name. Without documentation of its own, it keeps what it had.
    pub(crate) fn titled(mut self, name: &str, documentation: Option<String>) -> Net {
        let inherited = || self.title.as_ref()?.documentation.clone();
        let documentation = documentation.map(Arc::from).or_else(inherited);
        self.title = Some(Arc::new(Title { name: name.into(), documentation }));
        self
    }
}

impl Body {
    /// The open block in place of a node of the [`Block`].
    pub fn child(&self, node: NodeIndex) -> Option<&Net> {
        self.children.get(&node).filter(|_| !self.closed)
    }

    pub fn open_children(&self) -> impl DoubleEndedIterator<Item = (NodeIndex, &Net)> {
        (!self.closed).then(|| self.children.iter()).into_iter().flatten().map(|(&node, child)| (node, child))
    }

    /// The value in `cell`. It is worked out for the definitions below first, so `work_out` never recurses.
    pub fn bottom_up<T: Copy>(
        &self,
        cell: impl Fn(&Body) -> &OnceLock<T>,
        work_out: impl Fn(&Body) -> T,
    ) -> T {
        let mut pending = Vec::new();
        pending.extend(cell(self).get().is_none().then_some((self, false)));
        while let Some((body, has_children_done)) = pending.pop() {
            if has_children_done {
                cell(body).get_or_init(|| work_out(body));
            } else if cell(body).get().is_none() {
                pending.push((body, true));
                pending.extend(body.open_children().map(|(_, child)| (&*child.body, false)));
            }
        }
        *cell(self).get_or_init(|| work_out(self))
    }

    fn with(&self, children: RedBlackTreeMapSync<NodeIndex, Net>, closed: bool, depth: u32) -> Arc<Body> {
        Arc::new(Body {
            block: self.block.clone(),
            children,
            closed,
            depth,
            measure: OnceLock::new(),
            survey: OnceLock::new(),
        })
    }
}

/// The top block as back ends read it. Node indices are those of [`Net::graph`].
impl Net {
    pub(crate) fn key(&self) -> NetKey {
        NetKey(Arc::as_ptr(&self.body) as usize, self.completions)
    }

    /// Equal for a definition and all variants that `substitute` makes of it.
    pub(crate) fn block_key(&self) -> NetKey {
        NetKey(Arc::as_ptr(&self.body.block) as usize, 0)
    }

    pub(crate) fn documentation(&self) -> Option<&str> {
        self.title.as_ref()?.documentation.as_deref()
    }

    pub(crate) fn keyword(&self) -> Keyword {
        self.body.block.keyword()
    }

    pub(crate) fn class(&self) -> &'static str {
        self.keyword().class(self.border())
    }

    /// How many levels of open blocks lie below the top one.
    pub(crate) fn depth(&self) -> u32 {
        self.body.depth
    }

    /// The top block with its completion nodes, in the order of first mention.
    ///
    /// It is copied if the net was completed, so ask once for each definition.
    pub(crate) fn graph(&self) -> Cow<'_, Graph> {
        match self.completions {
            0 => Cow::Borrowed(self.body.block.graph()),
            times => Cow::Owned(self.body.block.graph().completed(times)),
        }
    }

    /// Its indices are those of the [`Block`], and not of [`Net::graph`].
    pub(crate) fn names(&self) -> &Names {
        self.body.block.names()
    }

    /// Likewise.
    pub(crate) fn flow(&self) -> Option<&Flow> {
        self.names().flow()
    }

    /// The index in the [`Block`] of a node that no completion added.
    pub(crate) fn in_block(&self, node: NodeIndex) -> Option<NodeIndex> {
        node.checked_sub(self.completions).filter(|node| self.body.block.graph().nodes().contains(node))
    }

    /// The open block in place of `node`. Its border is of the node's kind.
    pub(crate) fn child(&self, node: NodeIndex) -> Option<&Net> {
        self.refinement(node).filter(|_| !self.body.closed)
    }

    /// The block that [`Net::truncated`] left closed at `node`.
    pub(crate) fn closed_child(&self, node: NodeIndex) -> Option<&Net> {
        self.refinement(node).filter(|_| self.body.closed)
    }

    /// The block in place of `node`, open or closed.
    pub(crate) fn refinement(&self, node: NodeIndex) -> Option<&Net> {
        self.body.children.get(&self.in_block(node)?)
    }

    /// The open blocks, in the order of their nodes.
    pub(crate) fn children(&self) -> impl DoubleEndedIterator<Item = (NodeIndex, &Net)> {
        self.body.open_children().map(|(node, child)| (node + self.completions, child))
    }

    pub(crate) fn label(&self, node: NodeIndex) -> Option<&str> {
        self.body.block.names().label(self.in_block(node)?)
    }

    /// The ends of a [`NodeName::Arrow`] are indices of [`Net::graph`] too.
    pub(crate) fn node_name(&self, node: NodeIndex) -> NodeName<&str> {
        match self.name_in_block(node) {
            NodeName::Arrow(from, to) => NodeName::Arrow(from + self.completions, to + self.completions),
            name => name,
        }
    }

    fn name_in_block(&self, node: NodeIndex) -> NodeName<&str> {
        let block = &self.body.block;
        let first_output = self.completions + block.graph().nodes().end;
        match self.in_block(node) {
            Some(node) => block.names().name(node),
            None if node < self.completions => block.completion_name(Side::In, self.completions - node),
            None => block.completion_name(Side::Out, node - first_output + 1),
        }
    }

    /// Appends the last segment of the node's id.
    pub(crate) fn push_segment(&self, node: NodeIndex, id: &mut String) {
        self.body.block.names().push_segment(self.name_in_block(node), id);
    }
}

impl std::fmt::Debug for Net {
    // Not derived: that would walk every copy of every definition.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Net")
            .field("name", &self.name())
            .field("class", &self.class())
            .finish_non_exhaustive()
    }
}
