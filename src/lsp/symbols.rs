//! What each name in a file stands for.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outcomes::{self, AnswerLink};
use crate::compile::outline::substituted;
use crate::compile::{File, FileId, Program};
use crate::graph::Kind;
use crate::source::Span;
use crate::syntax::{ExpressionId, Form, Mention, Term, TokenKind, literal};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Symbol<'a> {
    /// A position among the file's definitions.
    Net(FileId, usize),
    /// A position among the file's imports.
    Alias(FileId, usize),
    Node(NodeSymbol<'a>),
    /// As one file has it. Files that import one another share their roles.
    Role(FileId, Cow<'a, str>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct NodeSymbol<'a> {
    pub file: FileId,
    pub block: ExpressionId,
    pub kind: Kind,
    pub name: Cow<'a, str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OccurrenceKind {
    /// The name of a definition, or the word after `as`.
    Declaration,
    /// The path of an import without `as`, which declares an alias without spelling it.
    ImportPath,
    Reference,
    /// A segment of a `substitute` target.
    Segment,
    /// The text of an arrow that is linked to an outcome.
    Answer,
}

pub(super) struct Occurrence<'a> {
    pub symbol: Symbol<'a>,
    pub kind: OccurrenceKind,
    pub span: Span,
    /// Where the cursor counts as being on it: for a node, its brackets and label too.
    reach: Span,
}

impl Symbol<'_> {
    pub fn file(&self) -> FileId {
        match *self {
            Symbol::Net(file, _) | Symbol::Alias(file, _) | Symbol::Role(file, _) => file,
            Symbol::Node(NodeSymbol { file, .. }) => file,
        }
    }

    pub fn declaration(&self, program: &Program) -> Span {
        let tree = &program[self.file()].tree;
        match self {
            Symbol::Net(_, index) => tree.definitions[*index].name,
            Symbol::Alias(_, index) => tree.imports[*index].alias.unwrap_or(tree.imports[*index].path),
            Symbol::Role(file, name) => {
                roles(&program[*file]).find(|(own, _)| own == name).map(|(_, span)| span).unwrap_or_default()
            }
            Symbol::Node(node) => {
                // The mention that says most about it.
                let best = node
                    .mentions(program)
                    .min_by_key(|node| (node.refinement.is_none(), node.label.is_none()));
                best.and_then(|node| node.name).unwrap_or_default()
            }
        }
    }
}

impl NodeSymbol<'_> {
    pub fn is(&self, file: &File, node: &Mention) -> bool {
        node.kind == self.kind
            && node.name.is_some_and(|name| literal::name(name.of(file.text())) == self.name)
    }

    pub fn mentions<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = &'a Mention> {
        let file = &program[self.file];
        file.tree[self.block].form.terms().iter().filter_map(Term::node).filter(|node| self.is(file, node))
    }
}

/// Whether a cursor at `offset` is in `span` or right after it.
pub(super) fn touches(span: Span, offset: u32) -> bool {
    (span.start..=span.end).contains(&offset)
}

/// The name under the cursor.
pub(super) fn at(program: &Program, file: FileId, offset: u32) -> Option<Occurrence<'_>> {
    let near = occurrences(program, file).into_iter().filter(|found| touches(found.reach, offset));
    near.min_by_key(|found| (!touches(found.span, offset), offset == found.reach.end)).or_else(|| {
        program[file].tree.labels.iter().find(|label| touches(label.span, offset))?;
        let link = outcomes::links(program)
            .into_iter()
            .find(|link| link.file == file && touches(link.text, offset))?;
        Some(answer(link))
    })
}

fn answer(link: AnswerLink<'_>) -> Occurrence<'_> {
    Occurrence {
        symbol: Symbol::Node(link.outcome),
        kind: OccurrenceKind::Answer,
        span: link.text,
        reach: link.text,
    }
}

/// Each role in a file, with the span of its name, in source order.
pub(super) fn roles(file: &File) -> impl Iterator<Item = (Cow<'_, str>, Span)> {
    let tokens = file.tree.tokens.iter().filter(|token| token.kind == TokenKind::Role);
    tokens.map(|token| {
        (literal::role(token.span.of(file.text())), Span { start: token.span.start + 1, ..token.span })
    })
}

/// `symbol`, and all that must keep the same name: the same role in related files, and outcomes that share an answer.
pub(super) fn namesakes<'a>(program: &'a Program, symbol: &Symbol<'a>) -> Vec<Symbol<'a>> {
    match symbol {
        Symbol::Node(node) => outcomes::tied_to(program, node).into_iter().map(Symbol::Node).collect(),
        Symbol::Role(file, name) => {
            let mut files: Vec<FileId> =
                spread_to_importers(program, vec![(*file, ())]).into_keys().collect();
            let mut known: FxHashSet<FileId> = files.iter().copied().collect();
            while let Some(file) = files.pop() {
                files.extend(
                    program[file].imports.iter().flatten().filter(|&&imported| known.insert(imported)),
                );
            }
            known.into_iter().map(|file| Symbol::Role(file, name.clone())).collect()
        }
        _ => vec![symbol.clone()],
    }
}

/// The occurrences of `symbol` in each file that has any, in source order.
pub(super) fn everywhere<'a>(
    program: &'a Program,
    symbol: &Symbol<'a>,
) -> Vec<(FileId, Vec<Occurrence<'a>>)> {
    let (wanted, mut links) = (namesakes(program, symbol), outcomes::links(program));
    let in_file = |file| {
        let mut found = occurrences(program, file);
        found.extend(links.extract_if(.., |link| link.file == file).map(answer));
        found.retain(|found| wanted.contains(&found.symbol));
        found.sort_by_cached_key(|found| found.span);
        found.dedup_by_key(|found| found.span);
        (!found.is_empty()).then_some((file, found))
    };
    (0..program.files.len()).map(FileId).filter_map(in_file).collect()
}

/// Every name of a file that stands for something, in no particular order.
pub(super) fn occurrences(program: &Program, id: FileId) -> Vec<Occurrence<'_>> {
    let file = &program[id];
    let plain = |symbol, kind, span| Occurrence { symbol, kind, span, reach: span };
    let role = |(name, span): (_, Span)| Occurrence {
        reach: Span { start: span.start - 1, ..span },
        ..plain(Symbol::Role(id, name), OccurrenceKind::Reference, span)
    };
    let mut found: Vec<Occurrence<'_>> = roles(file).map(role).collect();
    for (index, import) in file.tree.imports.iter().enumerate() {
        let (kind, span) = import
            .alias
            .map_or((OccurrenceKind::ImportPath, import.path), |alias| (OccurrenceKind::Declaration, alias));
        found.push(Occurrence { symbol: Symbol::Alias(id, index), kind, span, reach: import.path.to(span) });
    }
    for (index, definition) in file.tree.definitions.iter().enumerate() {
        found.push(plain(Symbol::Net(id, index), OccurrenceKind::Declaration, definition.name));
    }
    for (block, expression) in (0..).map(ExpressionId).zip(&file.tree.expressions) {
        match &expression.form {
            &Form::Reference { alias, name } => {
                let identifier = |span: Span| literal::identifier(span.of(file.text()));
                let home = alias.map_or(Some(id), |alias| {
                    let &import = file.scope.aliases.get(&*identifier(alias))?;
                    found.push(plain(Symbol::Alias(id, import), OccurrenceKind::Reference, alias));
                    file.imports[import]
                });
                let net = home.and_then(|home| {
                    Some(Symbol::Net(home, *program[home].scope.nets.get(&*identifier(name))?))
                });
                found.extend(net.map(|net| plain(net, OccurrenceKind::Reference, name)));
            }
            Form::Substitute(substitute) => {
                substituted(program, id, substitute, |replacement, path| {
                    found.extend(path.segments.iter().zip(&replacement.path).map(|(segment, &span)| {
                        let (outline, name) = (&segment.outline, literal::name(span.of(file.text())));
                        let node = NodeSymbol {
                            file: outline.file,
                            block: outline.block,
                            kind: segment.node.kind,
                            name,
                        };
                        // The bracket or the dot on each side.
                        let reach = Span { start: span.start - 1, end: span.end + 1 };
                        Occurrence { symbol: Symbol::Node(node), kind: OccurrenceKind::Segment, span, reach }
                    }));
                    true
                });
            }
            form => found.extend(form.terms().iter().filter_map(|term| {
                let (node, span) = term.node().and_then(|node| Some((node, node.name?)))?;
                let name = literal::name(span.of(file.text()));
                let reach = if node.refinement.is_some() {
                    term.span.to(node.label.unwrap_or(span))
                } else {
                    term.span
                };
                let symbol = Symbol::Node(NodeSymbol { file: id, block, kind: node.kind, name });
                Some(Occurrence { symbol, kind: OccurrenceKind::Reference, span, reach })
            })),
        }
    }
    found.retain(|found| found.span.start < found.span.end);
    found
}

/// Gives each file that imports a marked one, however indirectly, the mark of one such file.
pub(super) fn spread_to_importers<Mark: Copy>(
    program: &Program,
    marked: Vec<(FileId, Mark)>,
) -> FxHashMap<FileId, Mark> {
    let mut importers = vec![Vec::new(); program.files.len()];
    for (index, file) in program.files.iter().enumerate() {
        file.imports.iter().flatten().for_each(|imported| importers[imported.0].push(FileId(index)));
    }
    let mut marks = FxHashMap::default();
    let mut pending = std::collections::VecDeque::from(marked);
    while let Some((file, mark)) = pending.pop_front() {
        marks.entry(file).or_insert(mark);
        pending.extend(importers[file.0].drain(..).map(|importer| (importer, mark)));
    }
    marks
}
