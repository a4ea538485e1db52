//! Semantic tokens: colours that follow what a name stands for.

use gen_lsp_types::{Range, SemanticToken, SemanticTokens};

use crate::graph::Kind;
use crate::lsp::symbols::{self, OccurrenceKind, Symbol};
use crate::lsp::view::FileView;
use crate::source::Span;
use crate::syntax::{Term, TokenKind};

/// The protocol's names, in the order of [`SemanticType`].
pub(in crate::lsp) const TYPES: [&str; 9] =
    ["keyword", "comment", "string", "namespace", "type", "variable", "function", "decorator", "enumMember"];

#[derive(Clone, Copy)]
enum SemanticType {
    Keyword,
    Comment,
    Text,
    Alias,
    Net,
    State,
    Step,
    Role,
    Answer,
}

pub(in crate::lsp) fn tokens(view: &FileView<'_>) -> SemanticTokens {
    let (file, tree) = (view.file(), &view.file().tree);
    let nodes = tree.expressions.iter().flat_map(|expression| expression.form.terms()).filter_map(Term::node);
    let strings = nodes.filter_map(|node| node.label).chain(tree.imports.iter().map(|import| import.path));
    let mut all: Vec<(Span, SemanticType, bool)> =
        strings.map(|span| (span, SemanticType::Text, false)).collect();
    all.extend(tree.tokens.iter().filter_map(|token| match token.kind {
        TokenKind::BareLabel => Some((token.span, SemanticType::Answer, false)),
        TokenKind::Condition => Some((token.span, SemanticType::Text, false)),
        TokenKind::Keyword | TokenKind::Event | TokenKind::StepKind => {
            Some((token.span, SemanticType::Keyword, false))
        }
        TokenKind::Comment => Some((token.span, SemanticType::Comment, false)),
        _ => None,
    }));
    all.extend(symbols::occurrences(&view.program, view.id()).into_iter().map(|found| {
        let kind = match found.symbol {
            Symbol::Net(..) => SemanticType::Net,
            Symbol::Role(..) => SemanticType::Role,
            Symbol::Alias(..) => SemanticType::Alias,
            Symbol::Node(node) if node.kind == Kind::Place => SemanticType::State,
            Symbol::Node(_) => SemanticType::Step,
        };
        (found.span, kind, found.kind == OccurrenceKind::Declaration)
    }));
    all.sort_by_cached_key(|(span, ..)| span.start);

    let lines = file.source.lines();
    let (mut data, mut last) = (Vec::new(), Range::default());
    for (span, kind, declares) in all {
        // Few editors take tokens that overlap, or that cross a line end.
        for line in (lines.line_of(span.start)..=lines.line_of(span.end)).filter_map(|line| lines.span(line))
        {
            let range = view.range(Span { start: span.start.max(line.start), end: span.end.min(line.end) });
            let Range { start, end } = range;
            if start < end && last.end <= start {
                data.push(SemanticToken {
                    delta_line: start.line - last.start.line,
                    delta_start: start.character
                        - if start.line == last.start.line { last.start.character } else { 0 },
                    length: end.character - start.character,
                    token_type: kind as u32,
                    token_modifiers_bitset: declares.into(),
                });
                last = range;
            }
        }
    }
    SemanticTokens { result_id: None, data }
}
