//! Builds the tree from the grammar's matches, and reports the mistakes among them.

mod block;
mod cursor;
mod expression;
mod fresh_names;
mod full_width;
mod inner_node;
mod item;
mod label;
mod mermaid;
mod node;
mod quotes;
mod skipped;
mod tag;
#[cfg(test)]
mod tests;
mod tokenise;

use std::sync::Arc;

use super::{Expression, ExpressionId, Form, TokenKind, Tree, literal};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::recursion::with_room;
use crate::source::{SourceFile, Span};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/andor.pest"]
    pub struct Grammar;
}
use grammar::{Grammar, Rule};

/// Enough for the deepest nesting that the grammar allows, in a build without optimisation.
const STACK: usize = 16 << 20;

/// Parses a file. There is always a tree, and it is whole if no diagnostic is an error.
pub(crate) fn parse(file: &Arc<SourceFile>) -> (Tree, Vec<Diagnostic>) {
    let (mut tree, mut diagnostics) = parse_as_written(file);
    if diagnostics.iter().any(Diagnostic::is_error) {
        inner_node::explain(file, &tree, &mut diagnostics);
        full_width::explain(file, &mut tree, &mut diagnostics);
    }
    (tree, diagnostics)
}

fn parse_as_written(file: &Arc<SourceFile>) -> (Tree, Vec<Diagnostic>) {
    with_room(STACK, STACK, || {
        let mut builder = TreeBuilder {
            file,
            text: file.text(),
            cursor: cursor::MatchCursor::new(file.text()),
            tree: Tree::default(),
            diagnostics: Vec::new(),
            mistakes: 0,
            fresh_names: None,
            state_ids: None,
        };
        builder.items();
        builder.finish()
    })
}

struct TreeBuilder<'file> {
    file: &'file Arc<SourceFile>,
    text: &'file str,
    cursor: cursor::MatchCursor<'file>,
    tree: Tree,
    diagnostics: Vec<Diagnostic>,
    /// Counts the mistakes that cost the tree some text, or left a bracket open.
    mistakes: usize,
    fresh_names: Option<fresh_names::FreshNames<'file>>,
    state_ids: Option<rustc_hash::FxHashSet<&'file str>>,
}

impl TreeBuilder<'_> {
    fn diagnostic(&self, code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.file, span, message)
    }

    /// Reports a mistake whose meaning is clear, so that the tree is as good as whole.
    fn mend(&mut self, diagnostic: Diagnostic) {
        if !self.tree.cut_short {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports a mistake that leaves the tree in doubt, unless it merely follows from the last one.
    fn fail(&mut self, diagnostic: Diagnostic) {
        self.mistakes += 1;
        // An arrow that was only misspelt throws no doubt on what follows it.
        let misspelt = |last: &Diagnostic| last.code == Code::WrongArrow && !last.fixes.is_empty();
        let last = self.diagnostics.last().filter(|last| last.is_error() && !misspelt(last));
        let follows = last.is_some_and(|last| {
            let (last, next) = (last.primary.span, diagnostic.primary.span);
            next.start <= last.end
                || last.until(next).of(self.text).trim_start_matches([' ', ']', ')']).is_empty()
        });
        if !follows {
            self.mend(diagnostic);
        }
    }

    fn add(&mut self, span: Span, form: Form) -> ExpressionId {
        self.tree.expressions.push(Expression { span, form });
        ExpressionId(self.tree.expressions.len() as u32 - 1)
    }

    /// Reports the bracket before `rest`, which is one too deep.
    fn too_deep(&mut self, rest: Span) {
        let bracket = Span { start: rest.start - 1, end: rest.start };
        let error = self
            .diagnostic(
                Code::Limit,
                bracket,
                format!("brackets are nested more than {} deep", limits::NESTING),
            )
            .with_help("move an inner block out to a net of its own, and refer to it by name");
        self.mend(error);
        self.mistakes += 1;
        self.tree.cut_short = true;
    }

    fn finish(mut self) -> (Tree, Vec<Diagnostic>) {
        if let Some(comment) = self.cursor.last_comment.filter(|last| literal::never_ends(last.of(self.text)))
        {
            // Whatever else seems unclosed may be closed inside the comment.
            self.diagnostics
                .retain(|earlier| earlier.code != Code::Unclosed && earlier.primary.span.end < comment.start);
            let opener = Span { start: comment.start, end: comment.start + 2 };
            let error = self
                .diagnostic(Code::Unclosed, opener, "this comment never ends")
                .labelled("the rest of the file is inside it")
                .with_help("end it with `*/`");
            self.diagnostics.push(error);
            self.tree.cut_short = true;
        }
        let Some(tokens) = self.cursor.finish() else {
            let mut tree = Tree { cut_short: true, ..Tree::default() };
            tree.tokens.push(TokenKind::Unknown, self.text.len() as u32);
            let message = "the parser ran out of stack space";
            return (tree, vec![Diagnostic::new(Code::Limit, self.file, Span::default(), message)]);
        };
        (Tree { tokens, ..self.tree }, self.diagnostics)
    }
}
