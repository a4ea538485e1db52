//! Full-width punctuation, as input methods for Chinese and Japanese give it.
//!
//! Inside a name these characters are ordinary text, so the grammar cannot have rules for them.
//! Instead, a line with an error is read again with ASCII in their place. If that helps, they are
//! the cause, and one message about them stands for the line's errors.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse_as_written;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::{SourceFile, Span};
use crate::syntax::{Form, TokenKind, Tree};

pub(super) fn explain(file: &Arc<SourceFile>, tree: &mut Tree, diagnostics: &mut Vec<Diagnostic>) {
    let (text, lines) = (file.text(), file.lines());
    let edits = edits(text, tree);
    if edits.is_empty() {
        return;
    }
    let still_wrong = lines_with_errors(&SourceFile::new(file.path(), edited(text, &edits)));
    let mut explained = FxHashMap::default();
    diagnostics.retain(|error| {
        let span = error.primary.span;
        let next = edits.get(edits.partition_point(|edit| edit.span.end < span.start));
        // The error is at such a character, or only white space lies between them.
        let beside = next
            .map(|edit| edit.span)
            .filter(|next| next.start <= span.end || span.until(*next).of(text).trim_start().is_empty());
        let line = lines.span_at(beside.unwrap_or(span).start);
        let on_line = edits.partition_point(|edit| edit.span.start < line.start)
            ..edits.partition_point(|edit| edit.span.start < line.end);
        let is_cause = error.is_error()
            && !on_line.is_empty()
            && (!still_wrong.contains(&lines.line_of(span.start))
                || (beside.is_some() && error.fixes.is_empty()));
        if is_cause {
            explained.insert(line, on_line);
        }
        !is_cause
    });
    let mut explained: Vec<_> = explained.into_iter().collect();
    explained.sort_by_cached_key(|(line, _)| *line);
    for (line, on_line) in explained {
        // In `net A = lib。B`, it is no further mistake that there is no net `lib`.
        tree.skipped.push(line);
        diagnostics.push(diagnostic(file, &edits[on_line]));
    }
}

/// One message for the edits of a line.
fn diagnostic(file: &Arc<SourceFile>, edits: &[Edit]) -> Diagnostic {
    let Edit { span, text: meant } = &edits[0];
    let message =
        format!("`{}` is full-width punctuation, and does not count as `{meant}`", span.of(file.text()));
    let title = match edits {
        [_] => format!("Write `{meant}`"),
        _ => "Use half-width punctuation on this line".to_owned(),
    };
    Diagnostic::new(Code::Syntax, file, *span, message)
        .labelled(format!("expected `{meant}`"))
        .with_help("switch the input method to half-width punctuation; only names and labels can hold the full-width kind")
        .with_fix(title, edits.to_vec())
}

fn edited(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for edit in edits {
        result.extend([&text[done..edit.span.start as usize], &edit.text]);
        done = edit.span.end as usize;
    }
    result + &text[done..]
}

fn lines_with_errors(file: &Arc<SourceFile>) -> FxHashSet<usize> {
    let errors = parse_as_written(file).1.into_iter().filter(Diagnostic::is_error);
    errors.map(|error| file.lines().line_of(error.primary.span.start)).collect()
}

/// The punctuation that starts `text`, in either width: its ASCII form, and its length as written.
fn punctuation(text: &str) -> Option<(&'static str, usize)> {
    let mut characters = text.chars();
    let (first, second) = (characters.next()?, characters.next().unwrap_or(' '));
    let both = first.len_utf8() + second.len_utf8();
    let meant = match (first, second) {
        ('-' | '－' | 'ー' | '—', '>' | '＞' | '》' | '〉') => return Some(("->", both)),
        ('／', '／') | ('、', '、') => return Some(("//", both)),
        (',' | '，' | '、', _) => ",",
        ('&' | '＆', _) => "&",
        ('@' | '＠', _) => "@",
        (';' | '；', _) => ";",
        ('.' | '．' | '。', _) => ".",
        ('=' | '＝', _) => "=",
        ('(' | '（', _) => "(",
        (')' | '）', _) => ")",
        ('[' | '［' | '【' | '「', _) => "[",
        (']' | '］' | '】' | '」', _) => "]",
        ('{' | '｛', _) => "{",
        ('}' | '｝', _) => "}",
        _ => return None,
    };
    Some((meant, first.len_utf8()))
}

/// The edits that put ASCII for each full-width mark that is not part of a name, in source order.
fn edits(text: &str, tree: &Tree) -> Vec<Edit> {
    let names = whole_names(text, tree);
    let (mut edits, mut done) = (Vec::new(), 0);
    let mut name = OpenName::default();
    for token in tree.tokens.iter() {
        match token.kind {
            TokenKind::LineEnd => name = OpenName::default(),
            TokenKind::Comment
            | TokenKind::String
            | TokenKind::BareLabel
            | TokenKind::Condition
            | TokenKind::Role => {}
            _ if names.contains(&token.span) => {}
            _ => {
                for (offset, _) in token.span.of(text).char_indices() {
                    let start = token.span.start as usize + offset;
                    let Some((meant, length)) = punctuation(&text[start..]).filter(|_| done <= start) else {
                        continue;
                    };
                    done = start + length;
                    let (before, written, after) = (&text[..start], &text[start..done], &text[done..]);
                    if !written.is_ascii() && name.holds(meant, before, after) {
                        continue;
                    }
                    name.pass(meant, before);
                    if !written.is_ascii() {
                        edits.push(Edit::new(Span::new(start, done), meant));
                    }
                    if meant == "//" {
                        done += after.find(['\n', '\r']).unwrap_or(after.len());
                    }
                }
            }
        }
    }
    edits
}

/// The names that the parser has read to their proper end.
fn whole_names(text: &str, tree: &Tree) -> FxHashSet<Span> {
    let mut names = FxHashSet::default();
    for expression in &tree.expressions {
        if let Form::Substitute(substitute) = &expression.form {
            names.extend(substitute.replacements.iter().flat_map(|replacement| &replacement.path));
        }
        names.extend(expression.form.terms().iter().filter_map(|term| {
            let node = term.node()?;
            node.name.filter(|_| {
                node.refinement.is_some() || node.tags > 0 || term.span.of(text).ends_with([']', ')'])
            })
        }));
    }
    names
}

/// The name of a node that is being read, if any.
#[derive(Default)]
struct OpenName {
    /// The ASCII forms of the node's brackets.
    brackets: Option<(&'static str, &'static str)>,
    /// How many brackets of the same kind are open inside the name.
    depth: usize,
}

impl OpenName {
    /// Whether a full-width mark that looks like `meant` is part of the name.
    fn holds(&mut self, meant: &str, before: &str, after: &str) -> bool {
        let Some((opener, closer)) = self.brackets else { return false };
        if meant == opener {
            self.depth += 1;
        } else if meant == closer {
            let Some(outer) = self.depth.checked_sub(1) else { return false };
            self.depth = outer;
        } else if meant == "=" {
            // Before a word it is taken for a refinement. If that is wrong, the next message says so.
            let compares = before.ends_with(['<', '>', '!', '＜', '＞', '！', '＝']);
            return compares || !after.trim_start().starts_with(pest::unicode::XID_START);
        }
        true
    }

    /// Goes past punctuation that is not part of a name.
    fn pass(&mut self, meant: &str, before: &str) {
        let brackets = match meant {
            "." | "," | "&" | "@" => return,
            "[" => Some(("[", "]")),
            "(" if !["pc", "tc"].iter().any(|word| before.trim_end().ends_with(word)) => Some(("(", ")")),
            _ => None,
        };
        *self = OpenName { brackets, depth: 0 };
    }
}
