//! Follows paths such as `[Fulfil.Pack]`, for the compiler and the editor alike.

use std::borrow::Cow;

use super::{NodeInfo, Outline, Refinement};
use crate::compile::{File, FileId, Program};
use crate::source::Span;
use crate::syntax::{Replacement, Substitute, literal};

/// A path, as far as it leads.
pub(crate) struct ResolvedPath {
    /// One for each name, up to the first that is not found.
    pub segments: Vec<ResolvedSegment>,
    /// The block inside the last of them, or the top block if there are none.
    pub inside: Option<Outline>,
}

pub(crate) struct ResolvedSegment {
    /// The block that the node is in.
    pub outline: Outline,
    pub node: NodeInfo,
    pub refinement: Option<Refinement>,
}

impl ResolvedPath {
    /// Follows normalised names down from `top`, which an error may have hidden.
    pub fn new(program: &Program, top: Option<Outline>, names: &[Cow<'_, str>]) -> ResolvedPath {
        let mut path = ResolvedPath { segments: Vec::new(), inside: top };
        for name in names {
            let Some(outline) = &path.inside else { break };
            let Some(&node) = outline.nodes(program).get(&**name) else { break };
            let segment = ResolvedSegment {
                outline: outline.clone(),
                node,
                refinement: outline.refinement(program, &node),
            };
            path.inside = segment.refinement.as_ref().and_then(|refinement| refinement.outline.clone());
            path.segments.push(segment);
        }
        path
    }

    /// The block inside the last node, if the whole path leads there.
    pub fn block_at(program: &Program, top: Option<Outline>, names: &[Cow<'_, str>]) -> Option<Outline> {
        let path = ResolvedPath::new(program, top, names);
        path.inside.filter(|_| path.segments.len() == names.len())
    }

    /// The node that `replacement` replaces: the end of its whole path, if that is not yet refined.
    pub fn target(&self, replacement: &Replacement) -> Option<&ResolvedSegment> {
        self.segments.get(replacement.path.len() - 1).filter(|last| last.refinement.is_none())
    }

    /// The top block, with `new` in place of the last node.
    fn replace(self, new: Refinement) -> Option<Outline> {
        let (file, span) = (new.file, new.span);
        self.segments.into_iter().rev().fold(new.outline, |inner, segment| {
            let (file, span) = segment.refinement.map_or((file, span), |old| (old.file, old.span));
            Some(segment.outline.with(&segment.node, Refinement { file, span, outline: inner }))
        })
    }
}

/// The outline of a `substitute` in `file`. It shows each replacement to `visit`, with its path as that
/// resolves at its turn, and then puts it in, if there is a target and `visit` returns `true`.
pub(crate) fn substituted(
    program: &Program,
    file: FileId,
    substitute: &Substitute,
    mut visit: impl FnMut(&Replacement, &ResolvedPath) -> bool,
) -> Option<Outline> {
    let mut replacements: Vec<&Replacement> = substitute.replacements.iter().collect();
    // A target may lie inside a net that a shorter path puts in.
    replacements.sort_by_cached_key(|replacement| replacement.path.len());
    let mut top = program[file].outline(substitute.base).cloned();
    for replacement in replacements {
        let path = ResolvedPath::new(program, top.clone(), &program[file].names(&replacement.path));
        if visit(replacement, &path) && path.target(replacement).is_some() {
            let outline = program[file].outline(replacement.value).cloned();
            top = path.replace(Refinement { file, span: replacement.target, outline });
        }
    }
    top
}

impl File {
    /// The normalised names of a written path.
    pub fn names(&self, path: &[Span]) -> Vec<Cow<'_, str>> {
        path.iter().map(|name| literal::name(name.of(self.text()))).collect()
    }
}
