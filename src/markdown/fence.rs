//! Finds the fences of a page, and maps positions in their source back to it.

use std::sync::Arc;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use crate::diagnostic::{Diagnostic, Edit};
use crate::source::{SourceFile, Span, line_end};

const LANGUAGE: &str = "andor";

pub(crate) struct Fence {
    pub page: Arc<SourceFile>,
    /// From `andor` to the end of its line.
    pub info: Span,
    /// With LF between its lines, and none after the last.
    pub(super) source: String,
    /// The page's lines that hold the source, without the last line end.
    pub(super) lines: Span,
    /// Pairs of offsets in the source and in the page, between which the two advance together.
    pieces: Vec<(u32, u32)>,
    /// What keeps a new line inside the quotes and lists around the fence.
    prefix: String,
    line_end: &'static str,
}

impl Fence {
    pub fn all_in(page: &Arc<SourceFile>) -> Vec<Fence> {
        let text = without_lone_returns(page.text());
        let (mut fences, mut open, line_end) = (Vec::new(), None, line_end(page.text()));
        for (event, range) in Parser::new(&text).into_offset_iter() {
            match (event, &mut open) {
                (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))), _) => {
                    open = Fence::opened_at(page, range.start as u32, line_end);
                }
                (Event::Text(piece), Some(fence)) => fence.push(&piece, range.start as u32),
                (Event::End(TagEnd::CodeBlock), _) => fences.extend(open.take().map(Fence::closed)),
                _ => {}
            }
        }
        fences
    }

    /// A fence that another parser has cut out of the page `path`, with this many lines before it.
    #[cfg(javascript)]
    pub fn cut_from(path: &std::path::Path, lines_before: usize, info: &str, source: &str) -> Option<Fence> {
        let opening = "\n".repeat(lines_before) + "```" + &info.replace(['\n', '\r'], " ") + "\n";
        let page = SourceFile::new(path, opening.clone() + source);
        let mut fence = Fence::opened_at(&page, lines_before as u32, "\n")?;
        fence.push(source, opening.len() as u32);
        Some(fence.closed())
    }

    /// `None` if the fence whose marks start at `start` holds another language.
    fn opened_at(page: &Arc<SourceFile>, start: u32, line_end: &'static str) -> Option<Fence> {
        let line = page.lines().span_at(start);
        let (before, opening) = line.of(page.text()).split_at((start - line.start) as usize);
        let info = opening.trim_start_matches(['`', '~']).trim_start();
        info.split_whitespace().next().filter(|word| word.eq_ignore_ascii_case(LANGUAGE))?;
        // The marker of a list item stands on its first line only.
        let mut prefix = before.replace(|mark| !matches!(mark, '>' | '\t'), " ");
        prefix.extend(prefix.ends_with('>').then_some(' '));
        Some(Fence {
            page: page.clone(),
            info: Span { start: line.end - info.len() as u32, end: line.end },
            source: String::new(),
            lines: line.after(),
            pieces: Vec::new(),
            prefix,
            line_end,
        })
    }

    fn push(&mut self, piece: &str, at: u32) {
        // The compiler would drop a byte-order mark, and so shift every position.
        let kept = if self.source.is_empty() { piece.trim_start_matches('\u{feff}') } else { piece };
        self.pieces.push((self.source.len() as u32, at + (piece.len() - kept.len()) as u32));
        self.source += kept;
    }

    fn closed(mut self) -> Fence {
        self.source.truncate(self.source.strip_suffix('\n').unwrap_or(&self.source).len());
        let line_at = |offset| self.page.lines().span_at(self.in_page(offset));
        self.lines = line_at(0).to(line_at(self.source.len() as u32));
        self
    }

    fn in_page(&self, offset: u32) -> u32 {
        let started = self.pieces.partition_point(|&(start, _)| start <= offset);
        let Some(&(start, at)) = self.pieces[..started].last() else { return self.info.end };
        // Spaces that stand for a part of a tab have no place of their own.
        let next = self.pieces.get(started).map_or(u32::MAX, |&(_, next)| next);
        let found = self.page.text().floor_char_boundary((at + (offset - start)).min(next) as usize) as u32;
        // Nothing may point between a CR and its LF.
        found.min(self.page.lines().span_at(found).end)
    }

    /// Moves all that points into `source`, which is this fence's, to the page.
    pub(super) fn relocate(&self, mut diagnostic: Diagnostic, source: &Arc<SourceFile>) -> Diagnostic {
        let moved = |span: Span| Span { start: self.in_page(span.start), end: self.in_page(span.end) };
        if Arc::ptr_eq(&diagnostic.primary.file, source) {
            for edit in diagnostic.fixes.iter_mut().flat_map(|fix| &mut fix.edits) {
                *edit = self.edit_of_page(moved(edit.span), &edit.text);
            }
        }
        for label in diagnostic.related.iter_mut().chain([&mut diagnostic.primary]) {
            if Arc::ptr_eq(&label.file, source) {
                (label.file, label.span) = (self.page.clone(), moved(label.span));
            }
        }
        diagnostic
    }

    fn edit_of_page(&self, span: Span, text: &str) -> Edit {
        // A blank line may lack some of the prefix, which text on it needs.
        let line = self.page.lines().span_at(span.start);
        let lacking = self.prefix.strip_prefix(line.of(self.page.text())).filter(|_| !text.is_empty());
        let text = text.replace('\n', &[self.line_end, &self.prefix].concat());
        Edit::new(span, lacking.unwrap_or_default().to_owned() + &text)
    }

    /// What stands in place of [`Fence::lines`] for other source.
    pub(super) fn as_lines(&self, source: &str) -> String {
        let prefixed = |line: &str| match line {
            "" => self.prefix.trim_end().to_owned(),
            _ => self.prefix.clone() + line,
        };
        source.split('\n').map(prefixed).collect::<Vec<_>>().join(self.line_end)
    }
}

/// CommonMark counts a CR alone as a line end, but the parser does not everywhere.
fn without_lone_returns(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}
