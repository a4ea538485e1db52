//! Blocks and their chains.

use super::fresh_names::FreshNames;
use super::{Rule, TreeBuilder};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::graph::{Keyword, Kind, Side};
use crate::source::{Span, line_end};
use crate::syntax::{BlockExpression, Form, Link, Mention, Term, TermKind, literal};
use crate::wording::excerpt;

impl TreeBuilder<'_> {
    /// The keyword that `word` is, or was plainly meant to be.
    pub(super) fn keyword(&mut self, word: Span) -> Option<Keyword> {
        let written = word.of(self.text);
        let all = [Keyword::And, Keyword::Or, Keyword::Mixed, Keyword::Flow];
        if let Some(keyword) = all.into_iter().find(|keyword| keyword.as_str() == written) {
            return Some(keyword);
        }
        let meant = match written.to_lowercase().as_str() {
            "and" | "parallel" | "par" => Some(Keyword::And),
            "or" | "xor" | "choice" => Some(Keyword::Or),
            "mixed" => Some(Keyword::Mixed),
            "flow" | "flowchart" | "graph" | "process" | "workflow" => Some(Keyword::Flow),
            _ => None,
        };
        let mut error = self
            .diagnostic(
                Code::UnknownKeyword,
                word,
                format!("a block cannot start with `{}`", excerpt(written)),
            )
            .labelled("expected `flow`, `and`, `or` or `mixed`")
            .with_help("a flowchart starts with `flow`, in small letters");
        if let Some(meant) = meant.map(Keyword::as_str) {
            error = error.with_edit(format!("Write `{meant}`"), word, meant);
        }
        self.mend(error);
        meant
    }

    pub(super) fn body(&mut self, keyword: Option<Keyword>, keyword_span: Span) -> BlockExpression {
        let role = self.cursor.take(Rule::role).filter(|&role| self.check_role(role)).unwrap_or_default();
        let (opener, mistakes) = (self.cursor.leaf(), self.mistakes);
        let mut terms = Vec::new();
        loop {
            if self.cursor.peek() == Some(Rule::chain) {
                self.chain(&mut terms);
            } else if let Some(span) = self.cursor.take(Rule::bad_statement) {
                self.fail(self.skipped_chain(span, true));
            } else {
                break;
            }
        }
        terms.shrink_to_fit();
        let braces = self.close_braces(opener, mistakes);
        BlockExpression { keyword, keyword_span, role, braces, terms, damaged: self.mistakes > mistakes }
    }

    /// Reads what ends the braces that start at `opener`, and returns their whole span.
    pub(super) fn close_braces(&mut self, opener: Span, mistakes_before: usize) -> Span {
        let (rule, end) = (self.cursor.peek(), self.cursor.leaf());
        match rule {
            Some(Rule::bad_nesting) => self.too_deep(end),
            Some(Rule::missing_brace) => {
                // A mistake inside may have hidden the brace.
                if self.mistakes == mistakes_before {
                    self.mend(self.unclosed_brace(opener, end));
                }
                self.mistakes += 1;
            }
            _ => {}
        }
        opener.to(end)
    }

    /// `gap` is where the partner of `brace` is missing.
    fn unclosed_brace(&self, brace: Span, gap: Span) -> Diagnostic {
        let lines = self.file.lines();
        let line = lines.span_at(brace.start);
        let next = self.text.len() - self.text[gap.end as usize..].trim_start().len();
        let indent =
            |line: Span| line.of(self.text).chars().take_while(|first| first.is_whitespace()).count();
        if next < self.text.len() && indent(lines.span_at(next as u32)) > indent(line) {
            let word = self.text[next..].split(|character: char| !character.is_alphabetic()).next();
            let definition = Span::new(next, next + word.map_or(0, str::len));
            return self
                .diagnostic(Code::Unclosed, definition, "a definition cannot stand inside a block")
                .also(brace, "this block is still open")
                .with_help("move it below the block's `}`, and use it there as in `[Step = Name]`");
        }
        let closer = if gap.start <= line.end && !brace.to(gap).of(self.text).contains("//") {
            " }".to_owned()
        } else {
            format!("{}}}", line_end(&self.text[line.end as usize..]))
        };
        self.diagnostic(Code::Unclosed, brace, "this `{` is never closed")
            .labelled("the block starts here")
            .also(gap, "`}` is missing here")
            .with_help("a block ends with `}`, before the next definition starts")
            .with_edit("Add `}`", gap, closer)
    }

    fn chain(&mut self, terms: &mut Vec<Term>) {
        let start = self.cursor.enter();
        let (first, mistakes) = (terms.len(), self.mistakes);
        let mut link = Link::Start;
        while let Some(rule) = self.cursor.peek() {
            if let Some(last) = terms[first..].last_mut()
                && self.tag(last)
            {
                continue;
            }
            let Some(term) = self.term(rule, link) else {
                link = self.between_terms(rule, link, terms[first..].last(), self.mistakes > mistakes);
                continue;
            };
            terms.push(term);
            link = Link::Arrow;
        }
        self.cursor.leave(start);
    }

    fn term(&mut self, rule: Rule, link: Link) -> Option<Term> {
        let (span, kind) = match rule {
            Rule::place | Rule::transition => return Some(self.node(link)),
            Rule::input => (self.cursor.leaf(), TermKind::Border(Side::In)),
            Rule::output => (self.cursor.leaf(), TermKind::Border(Side::Out)),
            Rule::bad_word => self.bare_word(link),
            Rule::bad_diamond => self.diamond(),
            Rule::bad_id => self.node_with_id(),
            Rule::bad_inline_block => self.unbracketed_block(),
            _ => return None,
        };
        Some(Term { span, link, kind })
    }

    /// Reads what is no term, and returns the link that the next term has.
    fn between_terms(&mut self, rule: Rule, link: Link, previous: Option<&Term>, in_doubt: bool) -> Link {
        if rule == Rule::labelled_arrow {
            return self.labelled_arrow();
        }
        let span = self.cursor.leaf();
        let previous = previous.map_or(span, |term| term.span);
        let error = match rule {
            Rule::comma => return Link::Comma,
            Rule::bad_arrow => return self.wrong_arrow(span),
            Rule::ampersand => return Link::Ampersand,
            Rule::bad_label => return self.wrong_label(span),
            Rule::bad_separator => {
                let (link, what, moved) = if span.of(self.text) == "," {
                    (Link::Comma, "a comma", ",")
                } else {
                    (Link::Ampersand, "`&`", " &")
                };
                let error =
                    self.diagnostic(Code::Syntax, span, format!("a line cannot start with {what}")).with_fix(
                        "Move it to the line before",
                        [Edit::new(previous.after(), moved), Edit::new(span, "")],
                    );
                self.mend(error);
                return link;
            }
            Rule::missing_link => self
                .diagnostic(Code::Syntax, previous.until(span), "an arrow or a comma is missing here")
                .labelled("expected `->` or `,`")
                .with_edit("Put one after the other", previous.after(), " ->")
                .with_edit("Put them side by side", previous.after(), ","),
            // The text that follows says better what is wrong.
            Rule::missing_term if self.cursor.peek() == Some(Rule::bad_statement_end) => return Link::Start,
            Rule::missing_term => {
                let (what, length) = match link {
                    Link::Comma => ("comma", 1),
                    Link::Ampersand => ("`&`", 1),
                    _ => ("arrow", 2),
                };
                let start = self.text.floor_char_boundary((span.end as usize).saturating_sub(length));
                self.diagnostic(
                    Code::Syntax,
                    Span::new(start, span.end as usize),
                    format!("nothing follows this {what}"),
                )
                .labelled("the chain stops here")
                .with_help("go on with a `[step]`, a `(state)` or `out`, or remove it")
            }
            _ => self.role_of_several_words(span).unwrap_or_else(|| self.skipped_chain(span, false)),
        };
        if in_doubt {
            self.mistakes += 1;
        } else {
            self.fail(error);
        }
        Link::Start
    }

    fn wrong_arrow(&mut self, span: Span) -> Link {
        let written = span.of(self.text);
        let error = self
            .diagnostic(Code::WrongArrow, span, format!("`{}` is not an arrow", excerpt(written)))
            .labelled("expected `->`");
        if written.contains(['<', '←', '↔', '⇐', '⇔', '⟵', '⟷']) {
            self.fail(error.with_help("the only arrow is `->`: put what comes first on its left"));
        } else if written.ends_with('|') {
            self.fail(error.with_help("write `->`, or put a label inside the arrow, as in `-yes->`"));
        } else if written == "=" {
            self.fail(
                error.with_help("a refinement stands inside the node's brackets, as in `[Pay = Payment]`"),
            );
        } else {
            self.mend(error.with_edit("Write `->`", span, "->"));
            return Link::Arrow;
        }
        Link::Start
    }

    /// A name without brackets. It is read as the step or the border that it most likely is.
    fn bare_word(&mut self, link: Link) -> (Span, TermKind) {
        let span = self.cursor.leaf();
        let written = span.of(self.text);
        let shown = excerpt(written);
        let at_end = matches!(self.cursor.peek(), None | Some(Rule::bad_statement_end));
        let side = match written.to_lowercase().as_str() {
            "in" | "start" | "begin" | "input" if link == Link::Start => Some(Side::In),
            "out" | "end" | "stop" | "output" if at_end => Some(Side::Out),
            _ => None,
        };
        if let Some(side) = side {
            let (word, verb) = side.pick(("in", "starts"), ("out", "ends"));
            let error = self
                .diagnostic(
                    Code::NeedsBrackets,
                    span,
                    format!("a block {verb} at `{word}`, not at `{shown}`"),
                )
                .with_edit(format!("Write `{word}`"), span, word);
            self.mend(error);
            return (span, TermKind::Border(side));
        }
        let mut error = self
            .diagnostic(Code::NeedsBrackets, span, format!("`{shown}` needs brackets"))
            .labelled("a step or a state?")
            .with_help(
                "a step stands in `[square]` brackets, and a state where a case waits in `(round)` ones",
            );
        if let Some(arrows) = self.between_arrows(span) {
            error = error.with_edit("Make it an answer", arrows, literal::labelled_arrow(written));
        }
        let mut kinds = [(Kind::Transition, "step"), (Kind::Place, "state")];
        if self.is_id_of_state(written) {
            kinds.reverse();
        }
        for (kind, what) in kinds {
            error = error.with_edit(format!("Make it a {what}"), span, literal::bracketed(kind, written));
        }
        self.fail(self.mermaid_header(span, true).or_else(|| self.subgraph(span)).unwrap_or(error));
        (span, TermKind::Node(Mention::anonymous(Kind::Transition)))
    }

    /// For the `yes` of `(Paid?) -> yes -> [Ship]`, its span with both arrows.
    fn between_arrows(&self, word: Span) -> Option<Span> {
        let before = self.text[..word.start as usize].trim_end_matches(' ').strip_suffix("->")?;
        let after = self.text[word.end as usize..].trim_start_matches(' ').strip_prefix("->")?;
        let is_answer =
            before.trim_end().ends_with("?)") || ["yes", "no", "else"].contains(&word.of(self.text));
        is_answer.then(|| Span::new(before.len(), self.text.len() - after.len()))
    }

    fn unbracketed_block(&mut self) -> (Span, TermKind) {
        let start = self.cursor.enter();
        let word = self.cursor.leaf();
        let keyword = self.keyword(word);
        let stem = if keyword == Some(Keyword::Or) { "Choose" } else { "Work" };
        let name = self.fresh_names.get_or_insert_with(|| FreshNames::new(self.text)).next(stem);
        let block = self.body(keyword, word);
        let span = self.cursor.leave(start);
        let error = self
            .diagnostic(Code::NeedsBrackets, word, "a block inside a chain needs a node to stand in")
            .with_fix(
                "Make it the content of a step",
                [Edit::new(span.before(), format!("[{name} = ")), Edit::new(span.after(), "]")],
            );
        self.mend(error);
        self.add(span, Form::Block(block));
        (span, TermKind::Node(Mention::anonymous(Kind::Transition)))
    }
}
