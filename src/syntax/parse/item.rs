//! Imports and definitions.

use super::{Parser, Rule};
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::{Definition, ExpressionId, Form, Import, literal};
use crate::wording::excerpt;

impl Parser<'_> {
    pub(super) fn items(&mut self) {
        // After a brace has gone astray, the lines that follow are not mistakes of their own.
        let mut astray = false;
        let mut previous_end = None;
        while let Some(rule) = self.cursor.peek() {
            let mistakes = self.mistakes;
            let span = match rule {
                Rule::import => self.import(),
                Rule::net_definition | Rule::block_definition => self.definition(rule, previous_end),
                _ => {
                    let span = self.cursor.leaf();
                    let is_import = span.of(self.text).starts_with("import");
                    if is_import || !astray {
                        let error = self.skipped_item(span, rule == Rule::bad_item_end);
                        self.fail(error);
                    }
                    self.tree.skipped.push(span);
                    astray |= !is_import;
                    continue;
                }
            };
            astray = self.mistakes > mistakes || (astray && self.follows_open_block(span));
            previous_end = Some(span.end);
        }
    }

    /// Whether the definition at `span` stands inside a block that was not closed.
    fn follows_open_block(&self, span: Span) -> bool {
        let last = self.diagnostics.last();
        last.is_some_and(|last| last.code == Code::Unclosed)
            && self.text[..span.start as usize].ends_with([' ', '\t'])
    }

    fn import(&mut self) -> Span {
        let start = self.cursor.enter();
        let mistakes = self.mistakes;
        let path = self.string();
        let alias = self.cursor.take(Rule::identifier);
        let span = self.cursor.leave(start);
        if let Some(alias) = alias {
            self.check_name(alias);
        }
        if self.mistakes == mistakes && literal::unescape(path.of(self.text)).bad_escapes.is_empty() {
            self.tree.imports.push(Import { span, path, alias });
        } else {
            self.tree.skipped.push(span);
        }
        span
    }

    fn definition(&mut self, rule: Rule, previous_end: Option<u32>) -> Span {
        let documentation = self.comments_since(previous_end);
        let start = self.cursor.enter();
        let first = ExpressionId(self.tree.expressions.len() as u32);
        let keyword = (rule == Rule::block_definition).then(|| self.cursor.leaf());
        let mut name = self.cursor.leaf();
        let keyword = keyword.map(|word| {
            // `Order { … }` lacks its keyword, not its name.
            if name.start == name.end && literal::is_identifier(&word.of(self.text).to_lowercase()) {
                name = word;
                let error = self
                    .diagnostic(
                        Code::UnknownKeyword,
                        word,
                        format!("`{}` does not say what kind of block it is", excerpt(word.of(self.text))),
                    )
                    .with_help(
                        "write `and` before the name for parallel work, or `or` for choices and loops",
                    );
                self.mend(error);
                return (None, word);
            }
            (self.keyword(word), word)
        });
        self.check_name(name);
        let value = match keyword {
            Some((keyword, word)) => {
                let block = self.body(keyword, word);
                self.add(word.to(block.braces), Form::Block(block))
            }
            None => self.expression(),
        };
        let span = self.cursor.leave(start);
        self.tree.definitions.push(Definition { span, name, value, first, documentation });
        span
    }

    /// The comments that stand on lines of their own since the item before.
    fn comments_since(&self, previous_end: Option<u32>) -> std::ops::Range<usize> {
        let comments = &self.cursor.comments;
        let Some(end) = previous_end else { return 0..comments.len() };
        let mut first = comments.partition_point(|comment| comment.start < end);
        if let Some(comment) = comments.get(first)
            && !Span::new(end as usize, comment.start as usize).of(self.text).contains(['\n', '\r'])
        {
            first += 1;
        }
        first..comments.len()
    }

    fn check_name(&mut self, span: Span) {
        let name = span.of(self.text);
        if literal::is_identifier(name) {
            return;
        }
        let shown = excerpt(name);
        let mut error = if name.is_empty() {
            self.diagnostic(Code::BadName, span, "this net has no name")
                .with_help("name it with one word, as in `and Order { … }`")
        } else if literal::RESERVED.contains(&name) {
            self.diagnostic(Code::BadName, span, format!("`{shown}` is a keyword, so it cannot be a name"))
        } else {
            self.diagnostic(Code::BadName, span, format!("`{shown}` cannot be the name of a net")).with_help(
                "such a name is one word of letters, digits and `_`, and does not start with a digit",
            )
        };
        if let Some(better) = literal::identifier_from(name) {
            error = error.with_edit(format!("Name it `{}`", excerpt(&better)), span, better);
        }
        self.tree.skipped.push(span);
        self.mend(error);
    }
}
