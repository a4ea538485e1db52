//! A walk over pest's flat list of tokens, which is much cheaper than its nested pairs.

use pest::Token;
use pest::iterators::Tokens;

use super::Rule;
use crate::source::Span;

pub(super) struct Cursor<'text> {
    tokens: Tokens<'text, Rule>,
    /// The next token that is no comment: a rule's start, or `None` for an end; and its offset.
    next: (Option<Rule>, u32),
    /// The comments that were passed.
    pub comments: Vec<Span>,
}

impl<'text> Cursor<'text> {
    pub fn new(tokens: Tokens<'text, Rule>) -> Self {
        let mut cursor = Cursor { tokens, next: (None, 0), comments: Vec::new() };
        cursor.advance();
        cursor
    }

    /// The rule that starts next, or `None` at the end of the enclosing one.
    pub fn peek(&self) -> Option<Rule> {
        self.next.0
    }

    /// Steps into the next rule, and returns where it starts.
    pub fn enter(&mut self) -> u32 {
        self.advance()
    }

    /// Steps out of the rule that started at `start`, past whatever is left of it.
    pub fn leave(&mut self, start: u32) -> Span {
        let mut depth = 0;
        while depth > 0 || self.peek().is_some() {
            depth += if self.peek().is_some() { 1 } else { -1 };
            self.advance();
        }
        Span { start, end: self.advance() }
    }

    /// Steps over the next rule.
    pub fn leaf(&mut self) -> Span {
        let start = self.enter();
        self.leave(start)
    }

    /// Steps over the next rule if it is `rule`.
    pub fn take(&mut self, rule: Rule) -> Option<Span> {
        (self.peek() == Some(rule)).then(|| self.leaf())
    }

    fn advance(&mut self) -> u32 {
        let passed = self.next.1;
        let mut comment_start = 0;
        self.next = loop {
            match self.tokens.next() {
                Some(Token::Start { rule: Rule::comment, pos }) => comment_start = pos.pos(),
                Some(Token::End { rule: Rule::comment, pos }) => {
                    self.comments.push(Span::new(comment_start, pos.pos()))
                }
                Some(Token::Start { rule: Rule::EOI, .. } | Token::End { rule: Rule::EOI, .. }) => {}
                Some(Token::Start { rule, pos }) => break (Some(rule), pos.pos() as u32),
                Some(Token::End { pos, .. }) => break (None, pos.pos() as u32),
                None => break (None, passed),
            }
        };
        passed
    }
}
