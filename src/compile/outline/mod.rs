//! Where the nodes of a net were written, for paths such as `[Fulfil.Pack]`.
//!
//! An outline exists even if the net's blocks have errors, so paths can always be followed.

mod path;

use std::sync::{Arc, OnceLock};

use rpds::RedBlackTreeMapSync;
use rustc_hash::FxHashMap;

pub(crate) use path::{ResolvedPath, substituted};

use super::{File, FileId, Program};
use crate::graph::Kind;
use crate::recursion::drop_in_turn;
use crate::source::Span;
use crate::syntax::{ExpressionId, Form, literal};

/// A block in the source, with whatever `substitute` put into it.
#[derive(Clone)]
pub(crate) struct Outline {
    pub file: FileId,
    /// A block or a single node.
    pub block: ExpressionId,
    nodes: Arc<OnceLock<FxHashMap<String, NodeInfo>>>,
    replaced: RedBlackTreeMapSync<u32, Refinement>,
}

impl Drop for Outline {
    fn drop(&mut self) {
        if !self.replaced.is_empty() {
            let replaced = std::mem::replace(&mut self.replaced, RedBlackTreeMapSync::new_sync());
            drop_in_turn(replaced);
        }
    }
}

/// A named node of a block.
#[derive(Clone, Copy)]
pub(crate) struct NodeInfo {
    pub kind: Kind,
    /// Its first mention, with the brackets.
    pub mention: Span,
    /// The mention that refines it, and the expression there.
    refined: Option<(Span, ExpressionId)>,
}

/// What stands in place of a node.
#[derive(Clone)]
pub(crate) struct Refinement {
    /// Where the node was refined: a mention, or the target of a `substitute`.
    pub file: FileId,
    pub span: Span,
    /// `None` after an error, such as an unknown net.
    pub outline: Option<Outline>,
}

impl Outline {
    pub(super) fn new(file: FileId, block: ExpressionId) -> Outline {
        Outline { file, block, nodes: Arc::default(), replaced: RedBlackTreeMapSync::new_sync() }
    }

    /// The block's nodes by their normalised names.
    pub fn nodes(&self, program: &Program) -> &FxHashMap<String, NodeInfo> {
        self.nodes.get_or_init(|| {
            let file = &program[self.file];
            let mut nodes = FxHashMap::default();
            for term in file.tree[self.block].form.terms() {
                let Some((node, name)) = term.node().and_then(|node| Some((node, node.name?))) else {
                    continue;
                };
                let first = NodeInfo { kind: node.kind, mention: term.span, refined: None };
                let info = nodes.entry(literal::name(name.of(file.text())).into_owned()).or_insert(first);
                info.refined = info.refined.or(node.refinement.map(|value| (term.span, value)));
            }
            nodes
        })
    }

    /// What was put in place of `node`, in the block itself or by a `substitute`.
    pub fn refinement(&self, program: &Program, node: &NodeInfo) -> Option<Refinement> {
        self.replaced.get(&node.mention.start).cloned().or_else(|| {
            let (span, value) = node.refined?;
            Some(Refinement { file: self.file, span, outline: program[self.file].outline(value).cloned() })
        })
    }

    /// Whether a syntax error may have hidden some of its nodes.
    pub(super) fn is_damaged(&self, program: &Program) -> bool {
        let file = &program[self.file];
        match &file.tree[self.block].form {
            Form::Block(block) => block.damaged,
            Form::Node(term) => {
                file.tree.tags_of(term).is_empty() && !term.span.of(file.text()).ends_with([']', ')'])
            }
            _ => false,
        }
    }

    fn with(mut self, node: &NodeInfo, refinement: Refinement) -> Outline {
        self.replaced.insert_mut(node.mention.start, refinement);
        self
    }
}

impl File {
    /// The outline of an expression, unless an error hides what it is.
    pub fn outline(&self, expression: ExpressionId) -> Option<&Outline> {
        self.values.get(expression.0 as usize)?.outline.as_ref()
    }
}
