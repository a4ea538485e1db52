//! Mermaid's spellings, each with ours as its fix.

use super::{Rule, TreeBuilder};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::graph::Kind;
use crate::name::is_bare;
use crate::source::{Span, line_end};
use crate::syntax::{Link, Mention, TermKind, literal};
use crate::wording::excerpt;

impl TreeBuilder<'_> {
    /// `-->|yes|`, `-- no -->`, or a label of ours that needs quotes.
    pub(super) fn wrong_label(&mut self, span: Span) -> Link {
        let written = span.of(self.text);
        let text = match written.strip_suffix('|').and_then(|rest| rest.split_once('|')) {
            Some((_, text)) => text,
            None => {
                let dotted = written.strip_prefix("-.").and_then(|rest| rest.strip_suffix(".->"));
                dotted.unwrap_or_else(|| written[..written.len() - 1].trim_matches(['-', '=']))
            }
        };
        let text = text.trim();
        let text = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        let meant = literal::labelled_arrow(text);
        let error = match text.matches('`').count() {
            1 => self.diagnostic(Code::Unclosed, span, "this condition has no closing backtick"),
            _ if written.starts_with("--") || !written.starts_with('-') || !meant.contains('"') => self
                .diagnostic(Code::WrongArrow, span, format!("`{}` is not an arrow", excerpt(written)))
                .labelled("the label stands inside the arrow")
                .with_edit(format!("Write `{}`", excerpt(&meant)), span, meant),
            _ => self
                .diagnostic(Code::NeedsQuotes, span, "this label needs quotes")
                .with_help("a bare label holds no bracket, no quote and no `--`")
                .with_edit("Quote the label", span, meant),
        };
        // The label is lost, so the arrows cannot be judged. What follows is still read as it stands.
        self.mistakes += 1;
        self.mend(error);
        Link::Arrow
    }

    /// `{Paid?}`, which is read as `(Paid?)`.
    pub(super) fn diamond(&mut self) -> (Span, TermKind) {
        let (span, node) = self.read_diamond();
        let meant = literal::bracketed(Kind::Place, node.name.unwrap_or_default().of(self.text));
        let error = self
            .diagnostic(Code::NeedsBrackets, span, "a question stands in round brackets")
            .with_edit(format!("Write `{}`", excerpt(&meant)), span, meant);
        self.mend(error);
        (span, TermKind::Node(node))
    }

    fn read_diamond(&mut self) -> (Span, Mention) {
        let start = self.cursor.enter();
        let node = Mention { name: self.name(), ..Mention::anonymous(Kind::Place) };
        (self.cursor.leave(start), node)
    }

    /// `A[Check]` or `B{Paid?}`.
    pub(super) fn node_with_id(&mut self) -> (Span, TermKind) {
        let (start, mistakes) = (self.cursor.enter(), self.mistakes);
        let id = self.cursor.leaf();
        let node = match self.cursor.peek() {
            Some(Rule::bad_diamond) => self.read_diamond().1,
            _ => self.node(Link::Start).node().copied().unwrap_or(Mention::anonymous(Kind::Transition)),
        };
        let span = self.cursor.leave(start);
        let mut error = self
            .diagnostic(Code::NeedsBrackets, id, format!("`{}` cannot stand before a node", excerpt(id.of(self.text))))
            .with_help("a node goes by its text, as in `[Check order]`, or by a short name, as in `[A \"Check order\"]`");
        if let Mention { name: Some(name), label: None, refinement: None, .. } = node
            && self.mistakes == mistakes
        {
            let label = literal::quoted(&literal::name(name.of(self.text)));
            let meant = literal::bracketed(node.kind, &format!("{} {label}", id.of(self.text)));
            error = error.with_edit(format!("Write `{}`", excerpt(&meant)), span, meant);
        }
        self.mistakes += 1;
        self.mend(error);
        (span, TermKind::Node(Mention::anonymous(node.kind)))
    }

    /// Whether the file has `id{…}` or `id(…)`, or their fix `(id "…")`, or `(id)`.
    pub(super) fn is_id_of_state(&mut self, id: &str) -> bool {
        let text = self.text;
        let is_border = |character: char| !character.is_alphanumeric() && character != '_';
        let ids = self.state_ids.get_or_insert_with(|| {
            let before = text.split_inclusive(['{', '(']).filter_map(|part| part.strip_suffix(['{', '(']));
            let before = before.filter_map(|part| part.rsplit(is_border).next());
            let inside = text.split('(').skip(1).filter_map(|part| {
                let (word, rest) = part.split_at(part.find(is_border)?);
                rest.trim_start().starts_with(['"', ')']).then_some(word)
            });
            before.chain(inside).collect()
        });
        ids.contains(id)
    }

    pub(super) fn subgraph(&self, words: Span) -> Option<Diagnostic> {
        words.of(self.text).starts_with("subgraph ").then(|| {
            self.diagnostic(Code::Syntax, words, "there is no `subgraph`").with_help(
                "to say who does a step, give it a role: `[Pack] @Warehouse`. To frame some steps, make them a part: \
                 `[Prepare = flow { in -> [Pick] -> [Pack] -> out }]`",
            )
        })
    }

    /// `[[Pack]]`, `([Done])` or `((Begin))`, where `inside` lies between the outer brackets.
    pub(super) fn doubled_brackets(&self, node: Span, inside: Span) -> Option<Diagnostic> {
        let text = inside.of(self.text);
        let name = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let name = name.or_else(|| text.strip_prefix('(')?.strip_suffix(')')).filter(|name| is_bare(name))?;
        let error = self
            .diagnostic(Code::NeedsQuotes, node, "a node has one pair of brackets")
            .with_help("a step stands in `[square]` brackets, and a question or a state in `(round)` ones");
        Some(error.with_edit("Remove the inner brackets", inside, name).with_edit(
            "Keep them in the name",
            inside,
            literal::quoted(text),
        ))
    }

    /// The error for `text`, if it starts with a line such as `flowchart TD`.
    pub(super) fn mermaid_header(&self, text: Span, in_block: bool) -> Option<Diagnostic> {
        let line = text.of(self.text).split(['\n', '\r']).next()?.trim_end();
        let mut words = line.split_whitespace();
        let is_header = matches!(
            (words.next()?, words.next(), words.next()),
            ("flowchart" | "graph", Some("TD" | "TB" | "BT" | "LR" | "RL"), None) | ("flowchart", None, _)
        );
        let span = Span::new(text.start as usize, text.start as usize + line.len());
        let error = is_header
            .then(|| self.diagnostic(Code::Syntax, span, format!("`{line}` is Mermaid's first line")))?;
        let rest = self.text[span.end as usize..].trim_start();
        if in_block || rest.starts_with("flow ") {
            return Some(error.labelled("a `flow` needs none").with_edit("Remove it", span, ""));
        }
        let (end, line_end) = (Span::new(0, self.text.len()).after(), line_end(self.text));
        let closer = format!("{}}}{line_end}", if self.text.ends_with(['\n', '\r']) { "" } else { line_end });
        let error = error.with_help("a flowchart is `flow Name { … }`, and leads from `in` to `out`");
        Some(error.with_fix("Make it a `flow`", [Edit::new(span, "flow Main {"), Edit::new(end, closer)]))
    }
}
