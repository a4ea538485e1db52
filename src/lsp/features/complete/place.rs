//! What may be typed at the cursor, going by the brackets before it.
//!
//! A half-typed line is missing from the tree, so this reads the text.

use crate::graph::Kind;
use crate::source::Span;

#[derive(Debug)]
pub(super) enum Place {
    /// The start of an import or a definition.
    Item,
    /// Inside the quotes of an import.
    ImportPath,
    /// After `=`, `substitute`, `pc(` or `tc(`.
    Expression,
    /// In braces, outside any node. `after` is `{` at the start of a statement, `>` or `,`.
    Statement { brace: u32, after: char },
    /// In a node's brackets, after the segments of `path`.
    Name { brace: u32, kind: Kind, path: Vec<Span> },
}

enum Opener {
    File,
    Brace(u32),
    Node(Kind, Vec<Span>),
    Completion,
}

struct Frame {
    opener: Opener,
    /// Whether an expression has begun in it.
    valued: bool,
}

struct Scanner<'a> {
    /// It ends at the cursor.
    text: &'a str,
    frames: Vec<Frame>,
    /// The last punctuation, with `{` for whatever starts a statement and `=` for an expression.
    after: char,
    /// Where the text since then, and since any comment, starts.
    run: usize,
}

/// The place at the end of `text`, and what has been typed there. No bracket is open at `start`.
pub(super) fn find(text: &str, start: usize) -> Option<(Place, Span)> {
    let frames = vec![Frame { opener: Opener::File, valued: false }];
    let mut scanner = Scanner { text, frames, after: '{', run: start };
    let mut at = start;
    while at < text.len() {
        at += scanner.step(at)?;
    }
    scanner.place()
}

/// The length of the string that starts `text`, and whether it is closed.
fn string(text: &str) -> (usize, bool) {
    let mut escaped = true;
    for (at, character) in text.char_indices() {
        match character {
            '\n' | '\r' => return (at, false),
            '"' if !escaped => return (at + 1, true),
            _ => escaped = character == '\\' && !escaped,
        }
    }
    (text.len(), false)
}

impl Scanner<'_> {
    fn run_until(&self, end: usize) -> Span {
        let run = self.text[self.run..end].trim_start();
        Span::new(end - run.len(), end)
    }

    fn is_in_name(&self) -> bool {
        matches!(self.frames.last(), Some(Frame { opener: Opener::Node(..), valued: false }))
    }

    fn close_one(&mut self) -> bool {
        self.frames.pop_if(|frame| matches!(frame.opener, Opener::Node(..) | Opener::Completion)).is_some()
    }

    fn close_nodes(&mut self) {
        while self.close_one() {}
    }

    /// Reads one piece and returns its length, or `None` if the cursor is in a comment.
    fn step(&mut self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let run = self.run_until(at);
        let (length, after) = match rest.as_bytes() {
            [b'/', b'/', ..] => (rest.find(['\n', '\r'])?, self.after),
            [b'/', b'*', ..] => (rest[2..].find("*/")? + 4, self.after),
            [b'"', ..] => return Some(string(rest).0),
            [b'<' | b'>' | b'=' | b'!', b'=', ..] if self.is_in_name() => return Some(2),
            [b'.', ..] if self.is_in_name() => {
                if let Opener::Node(_, path) = &mut self.frames.last_mut()?.opener {
                    path.push(run);
                }
                (1, '.')
            }
            [b'(', ..]
                if !self.is_in_name()
                    && matches!(run.of(self.text).split_whitespace().next_back(), Some("pc" | "tc")) =>
            {
                self.frames.push(Frame { opener: Opener::Completion, valued: true });
                (1, '=')
            }
            [bracket @ (b'[' | b'('), ..] => {
                if self.is_in_name() {
                    self.close_one();
                }
                let kind = if *bracket == b'(' { Kind::Place } else { Kind::Transition };
                self.frames.push(Frame { opener: Opener::Node(kind, Vec::new()), valued: false });
                (1, '[')
            }
            [b']' | b')', ..] => {
                self.close_one();
                (1, ']')
            }
            [b'{', ..] => {
                self.frames.push(Frame { opener: Opener::Brace(at as u32), valued: false });
                (1, '{')
            }
            [b'}', ..] => {
                self.close_nodes();
                self.frames.pop_if(|frame| matches!(frame.opener, Opener::Brace(_)));
                (1, ']')
            }
            [b'=', ..] => {
                self.frames.last_mut()?.valued = true;
                (1, '=')
            }
            [b'-', b'>', ..] | [b',', ..] => {
                self.close_nodes();
                if rest.starts_with(',') { (1, ',') } else { (2, '>') }
            }
            [b'\n' | b'\r', ..] if run.start == run.end && matches!(self.after, '=' | '>' | ',') => {
                (1, self.after)
            }
            [b'\n' | b'\r' | b';', ..] => {
                self.close_nodes();
                self.frames.last_mut()?.valued = false;
                (1, '{')
            }
            _ => {
                return Some(
                    rest.find(|next| "/\"<>=!.()[]{}-,\n\r;".contains(next)).unwrap_or(rest.len()).max(1),
                );
            }
        };
        // A comment after a word does not undo that word.
        let spent = rest.starts_with('/') && run.start < run.end;
        (self.after, self.run) = (if spent { ']' } else { after }, at + length);
        Some(length)
    }

    fn place(mut self) -> Option<(Place, Span)> {
        let run = self.run_until(self.text.len());
        let typed = run.of(self.text);
        let ending = |rest: &str| Span { start: run.end - rest.len() as u32, end: run.end };
        let is_word = |text: &str| text.chars().all(|next| pest::unicode::XID_CONTINUE(next) || next == '.');
        let frame = self.frames.pop()?;
        if frame.valued {
            let mut words = typed.rsplit(char::is_whitespace);
            let last = words.next()?;
            let fits =
                self.after == '=' && is_word(last) && words.all(|word| matches!(word, "" | "substitute"));
            return fits.then(|| (Place::Expression, ending(last)));
        }
        match (frame.opener, self.frames.last()) {
            (Opener::File, _) if self.after == '{' => match typed.strip_prefix("import").map(str::trim_start)
            {
                Some(path) if path.starts_with('"') && !string(path).1 => {
                    Some((Place::ImportPath, ending(&path[1..])))
                }
                _ => is_word(typed).then_some((Place::Item, run)),
            },
            (Opener::Brace(brace), _) if matches!(self.after, '{' | '>' | ',') && is_word(typed) => {
                Some((Place::Statement { brace, after: self.after }, run))
            }
            (Opener::Node(kind, path), Some(&Frame { opener: Opener::Brace(brace), valued: false })) => {
                let in_name = if typed.starts_with('"') { !string(typed).1 } else { !typed.contains('"') };
                (in_name && self.after != ']').then_some((Place::Name { brace, kind, path }, run))
            }
            _ => None,
        }
    }
}
